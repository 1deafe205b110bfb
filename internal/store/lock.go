package store

import (
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// patience is how long a process waits for a lease. Leases are far shorter, so
// it only runs out if the holder is stopped or its disk hangs.
var patience = time.Minute

// A lock is held by one process at a time, and goes round. Whoever is next
// holds the gate while it waits. That tells the holder to give way, and keeps
// it from coming straight back. The system frees both if a process dies.
type lock struct{ gate, main *flock.Flock }

func acquire(dir string) (*lock, error) {
	shared := flock.SetPermissions(0o666)
	l := &lock{flock.New(filepath.Join(dir, "gate.lock"), shared), flock.New(filepath.Join(dir, "main.lock"), shared)}
	taken := make(chan error, 1)
	go func() {
		err := l.gate.Lock()
		if err == nil {
			err = errors.Join(l.main.Lock(), l.gate.Unlock())
		}
		taken <- err
	}()
	select {
	case err := <-taken:
		if err != nil {
			l.release()
		}
		return l, err
	case <-time.After(patience):
		go func() {
			<-taken
			l.release()
		}()
		return nil, fmt.Errorf("another process has held it for %v", patience)
	}
}

// wanted reports whether another process waits.
func (l *lock) wanted() bool {
	free, _ := l.gate.TryLock()
	l.gate.Unlock()
	return !free
}

func (l *lock) release() { l.main.Unlock() }
