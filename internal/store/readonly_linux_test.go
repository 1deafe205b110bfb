package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func useFlock(t *testing.T, f func(fd, how int) error) {
	flock = f
	t.Cleanup(func() { flock = syscall.Flock })
}

// nfsFlock has the rule of NFS, in flock(2): an exclusive lock needs a descriptor
// that is open for writing, and a shared one a descriptor that is open for reading.
func nfsFlock(fd, how int) error {
	flags, _, _ := syscall.Syscall(syscall.SYS_FCNTL, uintptr(fd), syscall.F_GETFL, 0)
	if mode := flags & syscall.O_ACCMODE; how&syscall.LOCK_EX != 0 && mode == syscall.O_RDONLY || how&syscall.LOCK_SH != 0 && mode == syscall.O_WRONLY {
		return syscall.EBADF
	}
	return syscall.Flock(fd, how)
}

// asReader runs f with no right to write in dir: as another user, if it can.
func asReader(t *testing.T, dir string, f func()) {
	if os.Getuid() == 0 {
		const nobody = 65534
		must(t, os.Chmod(filepath.Dir(dir), 0o755))
		if err := syscall.Setresuid(nobody, nobody, 0); err != nil {
			t.Skip("cannot become another user:", err)
		}
		defer syscall.Setresuid(0, 0, 0)
	} else {
		chmodAll := func(file, folder fs.FileMode) {
			must(t, filepath.WalkDir(dir, func(path string, e fs.DirEntry, err error) error {
				return errors.Join(err, os.Chmod(path, map[bool]fs.FileMode{false: file, true: folder}[e.IsDir()]))
			}))
		}
		chmodAll(0o444, 0o555)
		defer chmodAll(0o644, 0o755)
	}
	f()
}

func TestSharersLoseNoUpdateOnNFS(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o022))
	useFlock(t, nfsFlock)
	TestSharersLoseNoUpdate(t)
}

func TestAReaderOnNFSKeepsAWriterOutAndSeesIt(t *testing.T) {
	useFlock(t, nfsFlock)
	defer syscall.Umask(syscall.Umask(0o022))
	dir := t.TempDir()
	fill(t, dir, 0, 1, 10)
	var reader *lock
	asReader(t, dir, func() { reader, _ = acquire(dir) })
	if reader.main == nil || reader.readOnly == nil || reader.wanted() {
		t.Fatalf("the reader has %+v", reader)
	}
	writers := make(chan *lock, 1)
	go func() {
		writer, _ := acquire(dir)
		writers <- writer
	}()
	for !reader.wanted() { // the test's timeout catches a writer that is never seen
		time.Sleep(tick)
	}
	if len(writers) > 0 {
		t.Error("the writer did not wait")
	}
	reader.release()
	(<-writers).release()
}

func TestAFileSystemWithoutLocksIsOnlyRead(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, 0, 3, 10)
	must(t, os.WriteFile(filepath.Join(dir, "db", "000099.sst"), []byte("a writer's next table"), 0o666))
	useFlock(t, func(int, int) error { return syscall.ENOLCK })
	s := open(t, dir)
	_, err := s.Swap(t.Context(), []Swap{{Key: keyOf(9), New: []byte{1}}})
	if n := count(t, dir); n != 3 || err == nil || !strings.Contains(err.Error(), "cannot be locked") || s.Clear(t.Context()) == nil || len(files(dir, "*.sst")) != 2 {
		t.Errorf("%d keys, error %v, files %v", n, err, files(dir, "*"))
	}
}

func TestModesFollowTheUmask(t *testing.T) {
	for _, umask := range []int{0o002, 0o027, 0o077} {
		dir, old := t.TempDir(), syscall.Umask(umask)
		fill(t, dir, 0, 3, 10)
		syscall.Umask(old)
		for _, path := range append(files(dir, "*"), filepath.Join(dir, "main.lock"), filepath.Join(dir, "gate.lock")) {
			if info, err := os.Stat(path); err != nil || int(info.Mode()) != 0o666&^umask {
				t.Errorf("umask %03o: %s has mode %v", umask, path, info.Mode())
			}
		}
	}
}

// killedWriter returns a database with 3 keys in a table and 2 in the log, one of
// them with a large value, as a kill in the midst of a sixth leaves it.
func killedWriter(t *testing.T) string {
	live, dir := t.TempDir(), t.TempDir()
	fill(t, live, 0, 3, 10)
	d := newDatabase(live)
	d.mu.Lock() // the lease lasts
	defer d.mu.Unlock()
	defer d.end()
	for i, size := range []int{10, 1 << 19, 10} {
		_, err := d.serve(request{Op: opSwap, Swaps: []Swap{{Key: keyOf(3 + i), New: make([]byte, size)}}})
		must(t, err)
	}
	must(t, os.Mkdir(filepath.Join(dir, "db"), 0o777))
	for _, path := range files(live, "*") {
		data, err := os.ReadFile(path)
		info, errInfo := os.Stat(path)
		must(t, errors.Join(err, errInfo))
		if filepath.Ext(path) == ".mem" {
			data[committed(data)-1] ^= 1
		}
		must(t, os.WriteFile(filepath.Join(dir, "db", filepath.Base(path)), data[:min(len(data), 4<<20)], info.Mode()))
	}
	for name, data := range map[string]string{"db/00007.mem": "", "db/000009.vlog": "", "db/000099.sst": "half a table", "gate.lock": "", "main.lock": ""} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(data), 0o666))
	}
	return dir
}

func TestAReadOnlyDatabaseIsServed(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o022))
	for _, state := range []string{"clean", "clean, no locks", "clean, NFS", "killed", "killed, no locks", "killed, NFS"} {
		t.Run(state, func(t *testing.T) {
			dir := t.TempDir()
			if fill(t, dir, 0, 5, 10); strings.Contains(state, "killed") {
				dir = killedWriter(t)
			}
			if strings.Contains(state, "no locks") {
				must(t, errors.Join(os.Remove(filepath.Join(dir, "gate.lock")), os.Remove(filepath.Join(dir, "main.lock"))))
			} else if strings.Contains(state, "NFS") {
				useFlock(t, nfsFlock)
			}
			s := open(t, dir)
			asReader(t, dir, func() {
				for range 2 { // a refused write ends the lease
					page, err := s.Scan(t.Context(), nil)
					_, errWrite := s.Swap(t.Context(), []Swap{{Key: keyOf(9), New: []byte{1}}})
					if len(page) != 5 || err != nil || errWrite == nil || !strings.Contains(errWrite.Error(), "permission denied") {
						t.Errorf("%d keys, error %v; writing: %v", len(page), err, errWrite)
					}
				}
			})
			fill(t, dir, 10, 1, 10) // the owner loses nothing, and the reader sees what is new
			asReader(t, dir, func() {
				if page, err := s.Scan(t.Context(), nil); len(page) != 6 || err != nil || s.Close() != nil {
					t.Errorf("afterwards %d keys, error %v", len(page), err)
				}
			})
		})
	}
}
