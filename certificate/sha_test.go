package certificate

import (
	"bytes"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/testkit"
)

// withSha gives someElliptic a subspace of Sha, of the given dimension.
func withSha(dimension int) *Certificate {
	c := someElliptic()
	e := c.Rank.Elliptic
	e.Sha = &Sha{slices.Repeat([]*big.Int{big.NewInt(1)}, dimension), make([]Obstruction, 1<<dimension-1), someElliptic().Rank.Elliptic.Places}
	e.Sha.Places.Field = nil
	return c
}

func TestMalformedShaIsNotEncoded(t *testing.T) {
	for _, test := range []struct {
		about, kind string
		dimension   int
		change      func(*Elliptic)
	}{
		{"no basis", "malformed", 0, func(*Elliptic) {}},
		{"a long basis", "limit", maxSha + 1, func(*Elliptic) {}},
		{"too few obstructions", "malformed", 2, func(e *Elliptic) { e.Sha.Obstructions = e.Sha.Obstructions[1:] }},
		{"too many obstructions", "malformed", 2, func(e *Elliptic) { e.Sha.Obstructions = make([]Obstruction, 4) }},
		{"field data", "malformed", 1, func(e *Elliptic) { e.Sha.Places.Field = e.Places.Field }},
		{"no witness", "malformed", 1, func(e *Elliptic) { e.Sha.Places.Real[0].Image.Witnesses = nil }},
		{"no model", "malformed", 1, func(e *Elliptic) { e.Model = nil }},
	} {
		c := withSha(test.dimension)
		test.change(c.Rank.Elliptic)
		_, err := Encode(c)
		if e, ok := errors.AsType[*Error](err); !ok || e.Kind != test.kind {
			t.Errorf("%s: %v, want %s", test.about, err, test.kind)
		}
	}
}

func TestTheFieldsOfADescentAreCounted(t *testing.T) {
	data, err := Encode(withSha(maxSha))
	testkit.Must(t, err)
	_, err = Decode(data)
	testkit.Must(t, err)
	// The descent comes last, after the bounds and the flag.
	before, fields, _ := bytes.Cut(data, []byte{0x84, 0, 1, 0, 0x86})
	for words, descent := range map[string][]byte{"0 fields": {0x80}, "7 fields": slices.Concat([]byte{0x87}, fields, []byte{0})} {
		_, err = Decode(slices.Concat(before, []byte{0x84, 0, 1, 0}, descent))
		if e, ok := errors.AsType[*Error](err); !ok || e.Kind != "malformed" || !strings.Contains(e.Detail, words) {
			t.Errorf("a descent with %s gives %v", words, err)
		}
	}
}
