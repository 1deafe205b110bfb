package shard

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/testkit"
)

var sampleRun = Run{"prove", "--prime-bound 0"}

func record(t *testing.T, dir string, run Run, s Shard, n int, input string) {
	t.Helper()
	r, err := NewRecorder[int](dir, run, s)
	testkit.Must(t, err)
	defer r.Close()
	var count int64
	for i := range Select(s, testkit.UpTo(n)) {
		r.Add(i)
		count++
	}
	if count != s.Share(int64(n)) {
		t.Errorf("shard %v has %d of %d inputs, but its Share is %d", s, count, n, s.Share(int64(n)))
	}
	if input != "" {
		testkit.Must(t, r.Finish(input, CachedAll))
	}
}

func TestShardsMergeIntoTheInputOrder(t *testing.T) {
	for _, n := range []int{0, 3, 11, 12, 100} {
		dir := t.TempDir()
		for i := range 11 {
			record(t, dir, sampleRun, Shard{i + 1, 11}, n, "digest")
		}
		shards, err := OpenAll([]string{dir})
		testkit.Must(t, err)
		var got []int
		for i, err := range Results[int](shards) {
			testkit.Must(t, err)
			got = append(got, i)
		}
		if !slices.Equal(got, slices.Collect(testkit.UpTo(n))) || shards.Run != sampleRun {
			t.Errorf("%d inputs: got %v of %v", n, got, shards.Run)
		}
	}
}

func TestEveryFaultyShardIsNamed(t *testing.T) {
	dir := t.TempDir()
	for _, i := range []int{2, 3, 4, 9} {
		record(t, dir, sampleRun, Shard{i, 9}, 50, "digest")
	}
	record(t, dir, Run{"prove", "--prime-bound 7"}, Shard{1, 9}, 50, "digest")
	record(t, dir, sampleRun, Shard{5, 9}, 50, "")
	record(t, dir, sampleRun, Shard{6, 9}, 50, "other")
	record(t, dir, sampleRun, Shard{1, 2}, 50, "digest")
	lost := filepath.Join(dir, "shard-9-of-9.jsonl")
	data, _ := os.ReadFile(lost)
	os.WriteFile(lost, []byte(strings.Replace(string(data), "{\"result\":17}\n", "", 1)), 0o666)

	_, err := OpenAll([]string{dir})
	if err == nil {
		t.Fatal("the shards were accepted")
	}
	lines := strings.Split(strings.ReplaceAll(err.Error(), dir+"/", ""), "\n")
	want := []string{
		"shard 1/2 (shard-1-of-2.jsonl) is from another run: the others are of 9",
		"shard 1/9 (shard-1-of-9.jsonl) is from another run: it ran",
		"shard 5/9 (shard-5-of-9.jsonl) is cut short",
		"shard 6/9 (shard-6-of-9.jsonl) is from another run: it read other curves",
		"shard 9/9 (shard-9-of-9.jsonl) is cut short",
		"shards 7,8 of 9 are missing",
	}
	if !slices.EqualFunc(lines, want, strings.HasPrefix) {
		t.Errorf("got:\n%s", strings.Join(lines, "\n"))
	}
}

func TestParse(t *testing.T) {
	if s, err := Parse("2/3"); err != nil || s != (Shard{2, 3}) {
		t.Errorf("2/3 gives %v, %v", s, err)
	}
	for _, text := range []string{"", "1", "0/3", "4/3", "-1/3", "1/0", "1/2/3", "1/99999999"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
