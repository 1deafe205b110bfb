package store

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

// patience is how long a process waits for a lease. Leases are far shorter, so
// it only runs out if the holder is stopped or its disk hangs.
var patience = time.Minute

// flock is the system call, for tests to give it the rules of other file systems.
var flock = syscall.Flock

// A lock is held by one writer at a time, and goes round. Whoever is next holds
// the gate while it waits. That tells the holder to give way, and keeps it from
// coming straight back. The system frees both if a process dies.
//
// A process that cannot lock the folder for itself may still read it. It shares
// the lock if it can, and otherwise goes without.
type lock struct {
	dir        string
	gate, main *os.File // nil if they cannot be opened
	readOnly   error    // why the lock is not exclusive, if it is not
}

func acquire(dir string) (*lock, error) {
	l, taken := &lock{dir: dir}, make(chan struct{})
	go func() {
		defer close(taken)
		l.gate, _ = take(filepath.Join(dir, "gate.lock"))
		l.main, l.readOnly = take(filepath.Join(dir, "main.lock"))
		if l.gate != nil {
			lockFile(l.gate, syscall.LOCK_UN)
		}
	}()
	select {
	case <-taken:
		return l, nil
	case <-time.After(patience):
		go func() {
			<-taken
			l.release()
		}()
		return nil, fmt.Errorf("another process has held it for %v", patience)
	}
}

// take waits for the lock on a file. An error says why it is not exclusive: it is
// then shared, or the file is nil.
func take(path string) (*os.File, error) {
	// NFS gives an exclusive lock only on a descriptor that is open for writing.
	file, errOpen := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if errOpen != nil {
		if file, _ = os.Open(path); file == nil {
			return nil, errOpen
		}
	}
	err := lockFile(file, syscall.LOCK_EX)
	if err == nil {
		return file, nil
	}
	if lockFile(file, syscall.LOCK_SH) != nil {
		file.Close()
		file = nil
	}
	return file, cmp.Or(errOpen, fmt.Errorf("%s cannot be locked: %w", filepath.Base(path), err))
}

func lockFile(file *os.File, how int) error {
	for {
		if err := flock(int(file.Fd()), how); err != syscall.EINTR {
			return err
		}
	}
}

// wanted reports whether another process waits, or may be at work.
func (l *lock) wanted() bool {
	if l.gate == nil { // a writer begins by creating it
		_, err := os.Stat(filepath.Join(l.dir, "gate.lock"))
		return err == nil
	}
	err := lockFile(l.gate, syscall.LOCK_EX|syscall.LOCK_NB)
	if err != nil && err != syscall.EWOULDBLOCK {
		err = lockFile(l.gate, syscall.LOCK_SH|syscall.LOCK_NB)
	}
	lockFile(l.gate, syscall.LOCK_UN)
	return err != nil
}

func (l *lock) release() {
	for _, file := range []*os.File{l.gate, l.main} {
		if file != nil {
			lockFile(file, syscall.LOCK_UN) // closing would not do, if a fork has the descriptor
			file.Close()
		}
	}
}
