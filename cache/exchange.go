package cache

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/fxamacker/cbor/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/batch"
	"github.com/twocover/twocover/verifier"
)

// An export is a CBOR sequence of certificates and notes. A note holds what no
// certificate does: labels, attempts, a Selmer set, searches or a Selmer rank. It
// stands just before the certificate of its entry, if there is one. It claims nothing,
// and a verifier passes over it. Only the last two need version 2.
const noteVersion = 2

// majorMap is the CBOR major type of a certificate.
const majorMap = 5

// noteStart is the first byte of a note, whose tag has its shortest form.
const noteStart = 0xda

type note struct {
	Version int
	Record  record   // with no certificate
	_       struct{} `cbor:",toarray"`
}

// Export writes every entry to w, as a CBOR sequence that Import and
// twocover-verify read, and counts them. It leaves out, with a warning, those
// that cannot be read.
func (c *Cache) Export(ctx context.Context, w io.Writer) (exported int, _ error) {
	out := bufio.NewWriter(w)
	for e, err := range c.All(ctx) {
		if err != nil {
			return exported, cmp.Or(out.Flush(), err)
		}
		if e.fault == nil && e.Certificate != nil {
			e.fault = decoding.Wellformed(e.Certificate) // or it would spoil all that follows
		}
		if e.fault != nil {
			c.warn(fmt.Errorf("leaving out an entry: %w", e.fault))
			continue
		}
		if err := writeEntry(out, e); err != nil {
			return exported, err
		}
		exported++
	}
	return exported, out.Flush()
}

func writeEntry(w io.Writer, e Entry) error {
	if len(e.Labels) > 0 || len(e.Attempts) > 0 || e.Selmer != nil || e.Rank != nil || len(e.Searches) > 0 {
		n := note{Version: 1, Record: e.record(0)}
		if n.Record.Certificate = nil; e.Rank != nil || len(e.Searches) > 0 {
			n.Version = noteVersion
		}
		if err := encoding.NewEncoder(w).Encode(cbor.Tag{Number: certificate.NoteTag, Content: n}); err != nil {
			return err
		}
	}
	_, err := w.Write(e.Certificate)
	return err
}

// Import verifies each entry of an export, or each certificate of a sequence,
// and merges it as Put does. It counts those that it took, and tells reject of
// the others by their position, from 1. Bytes that are neither a CBOR map nor a
// note end the import with an error, and the entries before them are kept.
func (c *Cache) Import(ctx context.Context, r io.Reader, reject func(position int, err error)) (imported int, _ error) {
	position := 0
	err := batch.Stream[exported, addition]{
		Jobs: c.options.Jobs,
		Work: func(ctx context.Context, x exported) (addition, error) {
			if x.err != nil {
				return addition{}, x.err
			}
			e := x.entry(c.options.Limits)
			if err := e.check(); err != nil {
				return addition{entry: Entry{fault: err}}, nil
			}
			return c.prepare(ctx, e)
		},
		Emit: func(additions []addition) error {
			for _, a := range additions {
				if position++; a.entry.fault != nil {
					reject(position, a.entry.fault)
				} else if err := c.add(ctx, a); err != nil {
					return err
				} else {
					imported++
				}
			}
			return nil
		},
	}.Run(ctx, readExport(r))
	return imported, cmp.Or(c.Flush(ctx), err)
}

// An exported is one entry of an export, or the error that ends it.
type exported struct {
	note        *record
	certificate []byte
	err         error
}

func (x exported) entry(limits verifier.Limits) Entry {
	if x.note != nil {
		x.note.Certificate = x.certificate
		return x.note.parsed(limits)
	}
	c, err := certificate.Decode(x.certificate)
	if err != nil {
		return Entry{fault: fmt.Errorf("its certificate is rejected: %w", err)}
	}
	// The verifier takes curves that the parser's limits would keep from coming back.
	curve := arith.Curve(c.Curve)
	return Entry{Curve: curve, Certificate: x.certificate, fault: curve.Check(), limits: limits}
}

func readExport(r io.Reader) iter.Seq[exported] {
	return func(yield func(exported) bool) {
		reader := certificate.NewReader(r)
		reader.KeepNotes = true
		for {
			x := readExported(reader)
			if x.err == io.EOF || !yield(x) || x.err != nil {
				return
			}
		}
	}
}

func readExported(reader *certificate.Reader) (x exported) {
	item, err := reader.Next()
	if err != nil || item[0]>>5 == majorMap {
		return exported{certificate: item, err: err}
	}
	// Text often reads as a long run of tiny CBOR items, which are no entries.
	var tag cbor.RawTag
	if item[0] != noteStart || decoding.Unmarshal(item, &tag) != nil || tag.Number != certificate.NoteTag {
		return exported{err: errors.New("the data are neither a certificate nor an export")}
	}
	var n note
	if err := decoding.Unmarshal(tag.Content, &n); n.Version > noteVersion {
		return exported{err: errors.New("it was exported by a later version of twocover")}
	} else if err != nil {
		return exported{err: fmt.Errorf("a note cannot be decoded: %w", err)}
	}
	if x.note = &n.Record; x.note.Outcome != Undecided && x.note.Outcome != Incomplete {
		if x.certificate, x.err = reader.Next(); x.err == io.EOF {
			x.err = errors.New("the data end between a note and its certificate")
		}
	}
	return x
}
