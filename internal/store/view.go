package store

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"

	"github.com/dgraph-io/badger/v4"
)

// A view reads a database without changing any of its files, whatever state a
// killed writer has left them in. Badger cannot do that: it cuts its logs to
// length and deletes stray tables. So it is given a private folder, with links to
// the tables and the finished part of each log.
//
// A view outlasts a lease, because Badger never unmaps the logs that it has opened
// for reading.
type view struct {
	db    *badger.DB
	state string // of the files when it was opened
}

// refresh makes v show the present state of dir.
func (v *view) refresh(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	var names []string
	var state strings.Builder
	for _, e := range entries {
		if info, err := e.Info(); err == nil && info.Size() > 0 {
			names = append(names, e.Name())
			fmt.Fprintln(&state, e.Name(), info.Size(), info.ModTime())
		}
	}
	if v.db != nil && state.String() == v.state {
		return nil
	}
	v.close()
	private, err := os.MkdirTemp("", "twocover-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(private) // Badger holds all that it needs
	for _, name := range names {
		if err := mirror(filepath.Join(dir, name), filepath.Join(private, name)); err != nil {
			return err
		}
	}
	if v.db, err = badger.Open(badgerOptions(private).WithReadOnly(true)); err == nil {
		v.state = state.String()
	}
	return err
}

func (v *view) close() {
	db := v.db
	if *v = (view{}); db != nil {
		db.Close() // there is nothing to save
	}
}

func mirror(from, to string) error {
	if filepath.Ext(from) != ".mem" {
		from, err := filepath.Abs(from)
		return cmp.Or(err, os.Symlink(from, to))
	}
	log, err := os.ReadFile(from)
	if n := committed(log); err == nil && n > 0 {
		return os.WriteFile(to, log[:n], 0o600)
	}
	return err
}

// committed returns the length of a write-ahead log up to the end of its last
// whole transaction, or 0 if it has none. After the log's header, an entry is two
// bytes of flags; the lengths of its key and value and its expiry, as varints; the
// key; the value; and a checksum.
func committed(log []byte) (end int) {
	const header, inTransaction = 20, 1 << 6
	for at := header; at+2 < len(log); {
		next := at + 2
		var fields [3]uint64
		for i := range fields {
			value, n := binary.Uvarint(log[next:])
			if n <= 0 || value > uint64(len(log)) {
				return end
			}
			fields[i], next = value, next+n
		}
		next += int(fields[0] + fields[1])
		if fields[0] == 0 || next+crc32.Size > len(log) || crc32.Checksum(log[at:next], crc32.MakeTable(crc32.Castagnoli)) != binary.BigEndian.Uint32(log[next:]) {
			return end
		}
		if log[at]&inTransaction == 0 {
			end = next + crc32.Size
		}
		at = next + crc32.Size
	}
	return end
}
