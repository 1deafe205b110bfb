package certificate

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/fxamacker/cbor/v2"
)

// NoteTag marks an item of a sequence that is not a certificate and claims
// nothing. An export of the cache keeps its labels in such notes.
const NoteTag = 0x32636f76

var noteHead = binary.BigEndian.AppendUint32([]byte{majorTag<<5 | 26}, NoteTag)

// A Reader splits a CBOR sequence, which is certificates laid end to end. It
// holds one certificate in memory at a time.
type Reader struct {
	// KeepNotes makes Next return notes, which it otherwise passes over.
	KeepNotes bool

	window  *window
	decoder *cbor.Decoder
}

// NewReader returns a Reader of the sequence in r.
func NewReader(r io.Reader) *Reader {
	w := &window{source: r}
	return &Reader{window: w, decoder: decoder.NewDecoder(w)}
}

// Next returns the exact bytes of the next item, for Decode or the verifier, or
// io.EOF after the last. Bytes that it cannot so return give an *Error, and
// nothing can be read past them.
func (r *Reader) Next() ([]byte, error) {
	for {
		if item, err := r.next(); r.KeepNotes || !bytes.HasPrefix(item, noteHead) {
			return item, err
		}
	}
}

func (r *Reader) next() ([]byte, error) {
	start := r.decoder.NumBytesRead()
	r.window.end = start + MaxSize
	var item cbor.RawMessage
	switch err := r.decoder.Decode(&item); {
	case err == nil && len(item) != r.decoder.NumBytesRead()-start: // package cbor drops that tag
		return nil, &Error{"non-canonical", "the item stands behind CBOR tag 55799, which is not part of its one encoding"}
	case err == nil:
		return item, nil
	case err == r.window.err: // the source's own error, or a clean end
		return nil, err
	case err == io.ErrUnexpectedEOF:
		return nil, &Error{"malformed", "the data end in the middle of a certificate"}
	default:
		return nil, classify(err)
	}
}

// A window reads its source up to an offset, and keeps the last error.
type window struct {
	source      io.Reader
	offset, end int
	err         error
}

func (w *window) Read(p []byte) (n int, err error) {
	if w.offset >= w.end {
		w.err = &Error{"limit", fmt.Sprintf("the size in bytes is past the limit of %d", MaxSize)}
		return 0, w.err
	}
	n, w.err = w.source.Read(p[:min(len(p), w.end-w.offset)])
	w.offset += n
	return n, w.err
}
