// Package memory finds the limits on the memory of this process.
package memory

import (
	"cmp"
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// Unlimited stands for no limit.
const Unlimited = math.MaxInt64

// Limits are in bytes.
type Limits struct {
	// Address is the address space that "ulimit -v" and "ulimit -d" still leave.
	// Memory counts against it once it is reserved.
	Address uint64
	// Resident is the limit of the control group or Slurm job. Only memory that is
	// used counts against it.
	Resident uint64
}

// Find returns the limits in force.
func Find() Limits {
	root := os.DirFS("/")
	status := read(root, "proc/self/status")
	return Limits{
		Address:  min(left(syscall.RLIMIT_AS, status, "VmSize:"), left(syscall.RLIMIT_DATA, status, "VmData:")),
		Resident: min(controlGroup(root), slurm(os.Getenv)),
	}
}

// left returns a resource's limit, less the kilobytes that a line of status gives.
func left(resource int, status, name string) uint64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || uint64(limit.Cur) >= Unlimited {
		return Unlimited
	}
	_, rest, _ := strings.Cut(status, name)
	kilobytes, _, _ := strings.Cut(rest, "kB")
	return uint64(limit.Cur) - min(uint64(limit.Cur), number(kilobytes)<<10)
}

// controlGroup returns the least limit on this process's group and those above it,
// in either version of Linux's control groups.
func controlGroup(root fs.FS) uint64 {
	least := uint64(Unlimited)
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		mount, file := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(controllers, ","), "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for group = path.Join("/", group); ; group = path.Dir(group) {
			least = min(least, cmp.Or(number(read(root, path.Join(mount, group, file))), Unlimited))
			if group == "/" {
				break
			}
		}
	}
	return least
}

// slurm returns the memory of a job on this node. Some sites enforce it by watching
// the job, with no control group.
func slurm(getenv func(string) string) uint64 {
	cores := cmp.Or(number(getenv("SLURM_CPUS_ON_NODE")), number(getenv("SLURM_CPUS_PER_TASK")), 1)
	megabytes := cmp.Or(number(getenv("SLURM_MEM_PER_NODE")), number(getenv("SLURM_MEM_PER_CPU"))*cores)
	return cmp.Or(megabytes<<20, Unlimited)
}

// read returns "" for a file that cannot be read.
func read(root fs.FS, name string) string {
	data, _ := fs.ReadFile(root, name)
	return string(data)
}

// number returns 0 for text that is no number.
func number(text string) uint64 {
	n, _ := strconv.ParseUint(strings.TrimSpace(text), 10, 63)
	return n
}
