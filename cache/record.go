package cache

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fxamacker/cbor/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/verifier"
)

// This file is the stored format, which docs/cache.md specifies. Every later
// release must read it.

// A model names one equation, in the syntax of PARI/GP.
type model struct {
	Curve string `cbor:"0,keyasint"`
	Field string `cbor:"1,keyasint,omitempty"`
}

func modelOf(c arith.Curve) model {
	if len(c.Field) == 0 {
		return model{Curve: c.String()}
	}
	return model{c.String(), nf.Format(c.Field)}
}

func (m model) parse() (arith.Curve, error) {
	field, err := arith.ParseField(m.Field)
	if err != nil {
		return arith.Curve{}, err
	}
	return arith.ParseCurve(m.Curve, arith.ParseOptions{Field: field})
}

func (m model) hash() []byte {
	sum := sha256.Sum256([]byte(m.Field + ";" + m.Curve))
	return sum[:8]
}

// A record is an Entry as it is stored. The value of a key is a list of them.
type record struct {
	model
	Outcome     Outcome      `cbor:"2,keyasint"`
	Labels      []string     `cbor:"3,keyasint,omitempty"`
	Attempts    []Attempt    `cbor:"4,keyasint,omitempty"`
	Selmer      *SelmerSet   `cbor:"5,keyasint,omitempty"`
	Certificate []byte       `cbor:"6,keyasint,omitempty"`
	Writer      uint32       `cbor:"7,keyasint,omitempty"` // tells the Cache that stored it from others
	Partial     *PartialList `cbor:"8,keyasint,omitempty"`
	Rank        *RankNote    `cbor:"9,keyasint,omitempty"`
	Searches    []Search     `cbor:"10,keyasint,omitempty"`
}

// classKey is shared by all models of a curve over Q, and holds their verdicts.
// Over a number field each model has its own.
func classKey(ctx context.Context, c arith.Curve, m model) ([]byte, error) {
	if len(c.Field) > 0 {
		return append([]byte{'k'}, m.hash()...), nil
	}
	key, err := iso.KeyContext(ctx, iso.Curve{F: c.F, H: c.H})
	return append([]byte{'q'}, key[:]...), err
}

// selmerKey holds the Selmer sets of one model, just after its class's key.
func selmerKey(class []byte, m model) []byte { return slices.Concat(class, m.hash()) }

// shelfKey holds the lists or the ranks of the curves of a class's key.
func shelfKey(class []byte, s shelf) []byte { return append(slices.Clip(class), byte(s)) }

var encoding, decoding = codecs()

func codecs() (cbor.EncMode, cbor.DecMode) {
	enc, errEnc := cbor.EncOptions{Sort: cbor.SortCoreDeterministic, TextMarshaler: cbor.TextMarshalerTextString}.EncMode()
	dec, errDec := cbor.DecOptions{
		TextUnmarshaler:  cbor.TextUnmarshalerTextString,
		DupMapKey:        cbor.DupMapKeyEnforcedAPF,
		MaxArrayElements: certificate.MaxSize, // the default would bound labels and classes
	}.DecMode()
	if err := errors.Join(errEnc, errDec); err != nil {
		panic(err)
	}
	return enc, dec
}

func decodeRecords(value []byte) (records []record, _ error) {
	if len(value) == 0 {
		return nil, nil
	}
	if err := decoding.Unmarshal(value, &records); err != nil {
		return nil, fmt.Errorf("it cannot be decoded: %w", err)
	}
	return records, nil
}

// record returns the stored form of an entry that has been checked.
func (e Entry) record(writer uint32) record {
	r := record{modelOf(e.Curve), e.Outcome, union(e.Labels, nil), nil, e.Selmer, e.Certificate, writer, e.Partial, e.Rank, nil}
	for _, a := range e.Attempts {
		a.Reason = strings.ToValidUTF8(a.Reason, "\uFFFD")
		r.Attempts = addAttempt(r.Attempts, a, Attempt.coversAll)
	}
	for _, s := range e.Searches {
		s.Reason = strings.ToValidUTF8(s.Reason, "\uFFFD")
		r.Searches = addAttempt(r.Searches, s, Search.coversAll)
	}
	return r
}

// entry returns the record, which is on the given curve, without verifying it.
func (r record) entry(curve arith.Curve, limits verifier.Limits) Entry {
	return Entry{Curve: curve, Outcome: r.Outcome, Labels: r.Labels, Attempts: r.Attempts, Selmer: r.Selmer, Certificate: r.Certificate,
		Partial: r.Partial, Rank: r.Rank, Searches: r.Searches, limits: limits}
}

// parsed is entry for a record whose curve is not at hand.
func (r record) parsed(limits verifier.Limits) Entry {
	curve, err := r.parse()
	e := r.entry(curve, limits)
	if err != nil {
		e.fault = fmt.Errorf("its curve cannot be read: %w", err)
	}
	return e
}

// union returns the sorted labels of both lists, as CBOR can hold them.
func union(a, b []string) []string {
	labels := slices.Concat(a, b)
	for i, label := range labels {
		labels[i] = strings.ToValidUTF8(label, "\uFFFD")
	}
	slices.Sort(labels)
	return slices.DeleteFunc(slices.Compact(labels), func(label string) bool { return label == "" })
}
