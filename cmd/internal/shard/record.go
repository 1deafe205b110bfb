package shard

import (
	"bufio"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// A shard's record is a file of JSON lines: a header, one line for each result
// and, once the shard has finished, a trailer.
const (
	recordFormat    = "twocover-shard"
	recordVersion   = 1
	recordExtension = ".jsonl"
)

// A Run says what the shards of one run have in common.
type Run struct {
	Command string `json:"command"`
	// Settings spells out every option that can change a result.
	Settings string `json:"settings"`
}

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Run
	Shard
}

type trailer struct {
	Results int64  `json:"results"`
	Input   string `json:"input"`
	Cached  Cached `json:"cached,omitempty"`
}

// Cached says what a shard's cache holds of its results. A record need not say.
type Cached string

// The values of Cached.
const (
	CachedAll     Cached = "all"
	CachedPart    Cached = "part"    // the cache failed
	CachedNothing Cached = "nothing" // there was nothing to keep
	CachedOff     Cached = "off"     // --no-cache
)

type recordLine[T any] struct {
	Result *T       `json:"result,omitempty"`
	End    *trailer `json:"end,omitempty"`
}

// A Recorder writes a shard's results, of type T, for OpenAll to read. A nil
// one records nothing.
type Recorder[T any] struct {
	file    *os.File
	buffer  *bufio.Writer
	encoder *json.Encoder
	results int64
}

// NewRecorder starts the shard's record in dir, in place of any earlier one.
func NewRecorder[T any](dir string, run Run, s Shard) (*Recorder[T], error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	// An earlier attempt that is still alive must not write into this file.
	path := filepath.Join(dir, s.Name()+recordExtension)
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if err := json.NewEncoder(file).Encode(header{recordFormat, recordVersion, run, s}); err != nil {
		file.Close()
		return nil, err
	}
	buffer := bufio.NewWriter(file)
	return &Recorder[T]{file: file, buffer: buffer, encoder: json.NewEncoder(buffer)}, nil
}

// Add records the shard's next result.
func (r *Recorder[T]) Add(result T) error {
	if r == nil {
		return nil
	}
	r.results++
	return r.encoder.Encode(recordLine[T]{Result: &result})
}

// Finish marks the record as complete. The input is a digest of the whole
// run's input, or empty if the Run's settings determine that.
func (r *Recorder[T]) Finish(input string, cached Cached) error {
	if r == nil {
		return nil
	}
	err := r.encoder.Encode(recordLine[T]{End: &trailer{r.results, input, cached}})
	return errors.Join(err, r.buffer.Flush(), r.file.Sync())
}

// Close releases the file. Without Finish, the record counts as cut short.
func (r *Recorder[T]) Close() {
	if r != nil {
		r.buffer.Flush()
		r.file.Close()
	}
}
