// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with data, as WriteFunc does.
func Write(path string, data []byte) error { return WriteFunc(path, writer(data)) }

// WriteUnsynced is Write for one of many files. It does not wait for the disk,
// so it guards against the death of the process, but not that of the machine.
func WriteUnsynced(path string, data []byte) error {
	return explain(path, replace(path, writer(data), func(*os.File) error { return nil }))
}

func writer(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// WriteFunc replaces the file at path with what fill writes. Whatever fails,
// the machine included, the file is the old one or the whole new one. A link is
// followed, and a device or a pipe is written in place.
func WriteFunc(path string, fill func(io.Writer) error) error {
	return explain(path, replace(path, fill, (*os.File).Sync))
}

// explain names path, and not the temporary file, of which the user knows nothing.
func explain(path string, err error) error {
	if e, ok := err.(*fs.PathError); ok {
		return fmt.Errorf("writing %s: %w", path, e.Err)
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("writing %s: %w", path, e.Err)
	}
	return err
}

func replace(path string, fill func(io.Writer) error, sync func(*os.File) error) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(buffered(file, fill), file.Close())
	}
	if err == nil {
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	temporary := filepath.Join(filepath.Dir(path), ".twocover-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		file.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if err = cmp.Or(buffered(file, fill), sync(file), file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		os.Remove(temporary)
	}
	return err
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriter(file)
	return cmp.Or(fill(w), w.Flush())
}
