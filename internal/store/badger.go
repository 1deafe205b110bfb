package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
)

const (
	// formatVersion covers the keys and values too. Badger keeps it in its
	// manifest, and opens no database of another version.
	formatVersion = 1

	// Each lease that writes leaves a small table. This many are merged.
	smallTables = 8
	// minRoom is more than a lease writes, compaction included.
	minRoom = 32 << 20
	// Checksums of this many bytes take about a millisecond.
	smallDatabase = 4 << 20
)

// anchorKey is written in each lease. Badger merges small tables only if their
// ranges of keys overlap, and this makes them.
var anchorKey = []byte{0}

// badgerOptions make a database cheap to open: no caches to build, and a small
// memtable to clear.
func badgerOptions(dir string) badger.Options {
	o := badger.DefaultOptions(dir)
	o.ExternalMagicVersion = formatVersion
	o.Logger = stallLogger{}
	o.MetricsEnabled = false
	o.DetectConflicts = false // a lease has one writer
	o.BypassLockGuard = true  // the lease is the lock
	// Writes go to a mapped file, which outlives the process. Close syncs it.
	o.SyncWrites = false
	o.Compression, o.BlockCacheSize = options.None, 0
	o.ChecksumVerificationMode, o.VerifyValueChecksum = options.OnBlockRead, true
	o.MemTableSize, o.NumMemtables = 2<<20, 2
	o.BaseTableSize, o.BaseLevelSize = 1<<20, 2<<20
	o.NumCompactors = 2
	o.NumLevelZeroTables, o.NumLevelZeroTablesStall = smallTables, 1000
	// Only a rare, large value goes to the value log. The threshold must be
	// within a transaction, 15% of a memtable, and a value within a log file.
	o.ValueThreshold, o.ValueLogFileSize = 256<<10, 32<<20
	return o
}

// openBadger opens the database in dir. For reading, it returns nil if there is
// none, and writes nothing unless a killed writer has left its log.
func openBadger(dir string, write bool) (*badger.DB, error) {
	found, err := inspect(dir)
	switch {
	case err != nil:
		return nil, err
	case !found.manifest && found.tables:
		// Badger would start afresh, and delete the tables.
		return nil, damaged(errors.New("its MANIFEST is missing"))
	case !found.manifest && !write:
		return nil, nil
	}
	o := badgerOptions(dir)
	o.ReadOnly = !write && !found.unclean
	if !o.ReadOnly {
		if err := cmp.Or(os.MkdirAll(dir, 0o777), checkWritable(dir), checkRoom(dir)); err != nil {
			return nil, err
		}
	}
	db, err := badger.Open(o)
	if err != nil {
		return nil, explainOpen(err)
	}
	if !o.ReadOnly {
		shareFiles(dir)
	}
	return db, nil
}

// shareFiles gives the two files that Badger keeps from other users the mode of
// one that it creates under the umask, as it does all the rest.
func shareFiles(dir string) {
	if model, err := os.Stat(filepath.Join(dir, "DISCARD")); err == nil {
		for _, name := range []string{badger.ManifestFilename, badger.KeyRegistryFileName} {
			os.Chmod(filepath.Join(dir, name), model.Mode().Perm()) // only their owner can
		}
	}
}

func checkWritable(dir string) error {
	const write = 2
	return syscall.Access(dir, write)
}

type contents struct{ manifest, tables, unclean bool }

// inspect looks at Badger's files, and removes the empty logs that a kill can
// leave as one is created or deleted: Badger does not open with them.
func inspect(dir string) (found contents, _ error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return found, nil
	}
	for _, e := range entries {
		extension := filepath.Ext(e.Name())
		found.manifest = found.manifest || e.Name() == badger.ManifestFilename
		found.tables = found.tables || extension == ".sst"
		if extension != ".mem" && extension != ".vlog" {
			continue
		}
		if info, errInfo := e.Info(); errInfo == nil && info.Size() == 0 {
			err = cmp.Or(err, os.Remove(filepath.Join(dir, e.Name())))
		} else if extension == ".mem" {
			found.unclean = true
		}
	}
	return found, err
}

// checkRoom refuses a disk that is nearly full. Badger writes through mapped
// files, where a full disk is not an error but a SIGBUS.
func checkRoom(dir string) error {
	var disk syscall.Statfs_t
	if syscall.Statfs(dir, &disk) == nil && disk.Blocks > 0 && uint64(disk.Bavail)*uint64(disk.Bsize) < minRoom {
		return fmt.Errorf("its disk has less than %d MB free", minRoom>>20)
	}
	return nil
}

// explainOpen names the cause of Badger's error, which it has turned to text.
func explainOpen(err error) error {
	if strings.Contains(err.Error(), "external magic number") {
		return errors.New("it was written by a later version of twocover")
	}
	for _, cause := range []syscall.Errno{syscall.EROFS, syscall.EACCES, syscall.EPERM, syscall.ENOSPC,
		syscall.EDQUOT, syscall.EFBIG, syscall.EMFILE, syscall.ENOMEM, syscall.ENODEV} {
		if strings.Contains(err.Error(), cause.Error()) {
			return cause
		}
	}
	return damaged(err)
}

func damaged(err error) error {
	if err == nil {
		return nil
	}
	cause, _, _ := strings.Cut(strings.TrimSpace(err.Error()), "\n")
	return fmt.Errorf("it is damaged (%.160s); \"twocover cache remove --all\" starts a new one", cause)
}

func checkIfSmall(db *badger.DB) error {
	var size int64
	for _, level := range db.Levels() {
		size += level.Size
	}
	if size > smallDatabase {
		return nil
	}
	return damaged(db.VerifyChecksum())
}

// closeBadger first does the upkeep that Badger leaves to a long-lived process.
func closeBadger(db *badger.DB) error {
	o := db.Opts()
	if o.ReadOnly {
		return db.Close()
	}
	defer shareFiles(o.Dir) // a compaction may write a new manifest
	if overfull(db, 2) {
		// The compactors sleep for up to a second after Open.
		for deadline := time.Now().Add(2 * time.Second); overfull(db, 1) && time.Now().Before(deadline); {
			time.Sleep(tick)
		}
	}
	db.RunValueLogGC(0.5) // an error only says that nothing was collected
	o.CompactL0OnClose = db.Levels()[0].NumTables+1 >= smallTables
	if err := db.Close(); err != nil || !o.CompactL0OnClose {
		return err
	}
	db, err := badger.Open(o)
	if err != nil {
		return explainOpen(err)
	}
	return db.Close()
}

// overfull reports whether a middle level is past a multiple of its size.
func overfull(db *badger.DB, factor int64) bool {
	levels := db.Levels()
	return slices.ContainsFunc(levels[1:len(levels)-1], func(l badger.LevelInfo) bool {
		return l.Size > factor*l.TargetSize
	})
}

// stallLogger drops Badger's messages, but for the one that it repeats for ever
// when it cannot write a table.
type stallLogger struct{}

func (stallLogger) Errorf(format string, args ...any) {
	if strings.Contains(format, "retrying") {
		onStall(fmt.Sprintf(format, args...))
	}
}
func (stallLogger) Warningf(string, ...any) {}
func (stallLogger) Infof(string, ...any)    {}
func (stallLogger) Debugf(string, ...any)   {}
