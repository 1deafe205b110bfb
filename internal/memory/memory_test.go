package memory

import (
	"testing"
	"testing/fstest"
)

func TestControlGroups(t *testing.T) {
	for groups, want := range map[string]uint64{
		"0::/job/step/task\n":               2000,
		"0::/free\n":                        Unlimited,
		"5:cpu:/job\n4:blkio,memory:/a/b\n": 3000,
		"4:memory:/not/mounted\n0::/\n":     9000,
		"":                                  Unlimited,
	} {
		root := fstest.MapFS{}
		for name, text := range map[string]string{
			"proc/self/cgroup":                             groups,
			"sys/fs/cgroup/free/memory.max":                "max\n",
			"sys/fs/cgroup/job/memory.max":                 "2000\n",
			"sys/fs/cgroup/job/step/memory.max":            "5000\n",
			"sys/fs/cgroup/job/step/task/memory.max":       "max\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes":   "9000\n",
			"sys/fs/cgroup/memory/a/memory.limit_in_bytes": "3000\n",
		} {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := controlGroup(root); got != want {
			t.Errorf("%q: got %d, want %d", groups, got, want)
		}
	}
}

func TestSlurm(t *testing.T) {
	for want, env := range map[uint64]map[string]string{
		2 << 30:   {"SLURM_MEM_PER_CPU": "2048"},
		8 << 30:   {"SLURM_MEM_PER_CPU": "2048", "SLURM_CPUS_ON_NODE": "4"},
		500 << 20: {"SLURM_MEM_PER_NODE": "500", "SLURM_CPUS_ON_NODE": "4"},
		Unlimited: {"SLURM_MEM_PER_NODE": "0"},
	} {
		if got := slurm(func(name string) string { return env[name] }); got != want {
			t.Errorf("%v: got %d, want %d", env, got, want)
		}
	}
}
