package pari

// #include "bridge.h"
import "C"

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/twocover/twocover/internal/memory"
)

// ErrMemory is wrapped by the error of work that outgrows its stack.
var ErrMemory = errors.New("out of memory")

// maxStack is the size of a stack that nothing else limits.
const maxStack = 1 << (28 + 4*(^uint(0)>>63))

// jobOverhead is the address space that a job takes beside its stack: those of two
// threads, and some room to allocate.
const jobOverhead = 32 << 20

// ShareMemory sizes the stacks for so many sessions at once, unless a session has
// run already. Otherwise they are sized for one on each core.
func ShareMemory(jobs int) { sharedBy = jobs }

var sharedBy = runtime.GOMAXPROCS(0)

// stackSize shares out two thirds of what the limits leave. The rest is for Go, and
// for what PARI keeps outside its stacks.
func stackSize(limits memory.Limits, jobs int) uint64 {
	n := uint64(jobs)
	address := limits.Address - min(limits.Address, n*jobOverhead)
	return min(min(address, limits.Resident)/3*2/n, maxStack) &^ (1<<20 - 1)
}

// overflow returns the error for a stack that has proved too small.
func overflow(size C.size_t) error {
	if size >= maxStack {
		return fmt.Errorf("%w: the PARI stack overflows at its limit of %d MB", ErrMemory, size>>20)
	}
	return fmt.Errorf("%w: the PARI stack overflows at %d MB, one job's share of the memory limit; allow more memory, or fewer jobs", ErrMemory, size>>20)
}

// allocated returns the bytes that C holds from malloc, or 0 if that is not known.
func allocated() int { return int(C.tc_allocated()) }
