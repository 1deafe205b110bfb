package store

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/twocover/twocover/internal/lists"
)

const (
	// A lease ends once another process waits, which is checked at each tick.
	// It also ends when it is idle or old, since closing syncs the files and
	// drops their pages from the memory of the process.
	tick      = 10 * time.Millisecond
	idleLease = 500 * time.Millisecond
	oldLease  = 3 * time.Second

	// A page of a scan ends at either bound.
	pagePairs = 1024
	pageBytes = 1 << 20
)

// A database serves requests from Badger, within leases.
type database struct {
	dir string

	mu       sync.Mutex
	lock     *lock      // nil between leases
	db       *badger.DB // nil between leases, and while there are no files
	view     view       // db is its own, if it is in use
	writable bool
	used     time.Time
	checked  bool  // a small database has had its checksums compared
	damage   error // for the next response
}

func newDatabase(dir string) *database { return &database{dir: dir} }

func (d *database) files() string { return filepath.Join(d.dir, "db") }

func (d *database) handle(req request) (res response) {
	d.mu.Lock()
	defer d.mu.Unlock()
	err := guard(func() (err error) {
		res.Pairs, err = d.serve(req)
		return err
	})
	if err != nil {
		res.Failure = err.Error()
		d.end()
	}
	if d.damage != nil {
		res.Damage, d.damage = d.damage.Error(), nil
	}
	d.used = time.Now()
	return res
}

func (d *database) serve(req request) ([]Pair, error) {
	if req.Op == opClose {
		defer d.view.close()
		return nil, d.end()
	}
	if err := d.begin(req.Op == opSwap); err != nil {
		return nil, err
	}
	if req.Op == opClear {
		return nil, d.clear()
	}
	if err := d.open(req.Op == opSwap); err != nil {
		return nil, err
	}
	switch {
	case req.Op == opGet:
		return d.get(req.Keys)
	case d.db == nil:
		return nil, nil
	case req.Op == opSwap:
		return d.swap(req.Swaps)
	case req.Op == opScan:
		return d.scan(req.Keys[0])
	}
	return nil, damaged(d.db.VerifyChecksum())
}

// begin starts a lease, unless there is nothing to read and nothing to write.
func (d *database) begin(write bool) (err error) {
	if d.lock != nil {
		return nil
	}
	if _, err := os.Stat(d.files()); errors.Is(err, fs.ErrNotExist) && !write {
		return nil
	}
	if err := os.MkdirAll(d.dir, 0o777); err != nil {
		return err
	}
	l, err := acquire(d.dir)
	if err != nil {
		return err
	}
	d.lock = l
	go d.watch(l)
	return nil
}

// watch ends the lease under l when its time has come.
func (d *database) watch(l *lock) {
	for start, over := time.Now(), false; !over; {
		time.Sleep(tick)
		d.mu.Lock()
		if d.lock == l && (time.Since(d.used) > idleLease || time.Since(start) > oldLease || l.wanted()) {
			d.damage = cmp.Or(d.damage, d.end())
		}
		over = d.lock != l
		d.mu.Unlock()
	}
}

func (d *database) end() error {
	if d.lock == nil {
		return nil
	}
	err := guard(d.close)
	d.lock.release()
	d.lock = nil
	return err
}

func (d *database) open(write bool) (err error) {
	if d.lock == nil || d.db != nil && (d.writable || !write) {
		return nil
	}
	if err := d.close(); err != nil {
		return err
	}
	if write && d.lock.readOnly != nil {
		return d.lock.readOnly
	}
	// Even for reading, Badger mends what it can write, which needs the lock.
	if err = d.lock.readOnly; err == nil || checkWritable(d.files()) != nil {
		d.db, err = openBadger(d.files(), write)
	}
	if err != nil && !write && d.view.refresh(d.files()) == nil {
		d.db, err = d.view.db, nil
	}
	if err != nil || d.db == nil {
		return err
	}
	d.writable = write
	if !d.checked {
		d.checked = true
		d.damage = cmp.Or(d.damage, checkIfSmall(d.db))
	}
	return nil
}

func (d *database) close() error {
	db := d.db
	if d.db = nil; db == nil || db == d.view.db {
		return nil
	}
	return closeBadger(db)
}

func (d *database) clear() error {
	if d.lock == nil {
		return nil
	}
	if d.lock.readOnly != nil {
		return d.lock.readOnly
	}
	guard(d.close) // what it could not save is about to go
	// After the rename, a kill cannot leave half a database.
	trash := d.files() + ".removed"
	if err := os.RemoveAll(trash); err != nil {
		return err
	}
	if err := os.Rename(d.files(), trash); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.RemoveAll(trash)
}

func (d *database) get(keys [][]byte) ([]Pair, error) {
	pairs := make([]Pair, len(keys))
	if d.db == nil {
		return pairs, nil
	}
	return pairs, d.db.View(func(txn *badger.Txn) error {
		for i, key := range keys {
			item, err := txn.Get(key)
			if err == nil {
				pairs[i].Value, err = item.ValueCopy(nil)
			}
			if err != nil && !errors.Is(err, badger.ErrKeyNotFound) {
				return damaged(err)
			}
		}
		return nil
	})
}

func (d *database) swap(swaps []Swap) (refused []Pair, _ error) {
	keys := lists.Map(swaps, func(s Swap) []byte { return s.Key })
	present, err := d.get(keys)
	if err != nil {
		return nil, err
	}
	// A WriteBatch divides itself into transactions of the size Badger allows.
	batch := d.db.NewWriteBatch()
	defer batch.Cancel()
	err = batch.Set(anchorKey, nil)
	for i, s := range swaps {
		switch {
		case !bytes.Equal(present[i].Value, s.Old):
			refused = append(refused, Pair{s.Key, present[i].Value})
		case len(s.New) == 0:
			err = cmp.Or(err, batch.Delete(s.Key))
		default:
			err = cmp.Or(err, batch.Set(s.Key, s.New))
		}
	}
	return refused, cmp.Or(err, batch.Flush())
}

func (d *database) scan(from []byte) (page []Pair, _ error) {
	err := d.db.View(func(txn *badger.Txn) error {
		it := txn.NewIterator(badger.IteratorOptions{})
		defer it.Close()
		size := 0
		for it.Seek(from); it.Valid() && len(page) < pagePairs && size < pageBytes; it.Next() {
			value, err := it.Item().ValueCopy(nil)
			if err != nil {
				return damaged(err)
			}
			if key := it.Item().KeyCopy(nil); !bytes.Equal(key, anchorKey) {
				page, size = append(page, Pair{key, value}), size+len(value)
			}
		}
		return nil
	})
	return page, err
}

// Size returns the bytes that the database in dir takes on its disk.
func Size(dir string) (size int64) {
	entries, _ := os.ReadDir(newDatabase(dir).files())
	for _, e := range entries {
		if info, err := e.Info(); err == nil {
			const block = 512
			size += min(info.Size(), block*info.Sys().(*syscall.Stat_t).Blocks)
		}
	}
	return size
}
