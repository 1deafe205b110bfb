package cache

import (
	"bytes"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover"
)

func TestASetThatAssumesLessReplacesAnother(t *testing.T) {
	curve := known.Curve("x^3 - 113")
	set, err := prover.New(prover.Options{}).Selmer(t.Context(), curve)
	must(t, err)
	data, err := set.Certificate(t.Context())
	must(t, err)
	stored := &SelmerSet{Assumes: []string{grh}}
	for _, class := range set.Classes {
		stored.Classes = append(stored.Classes, SelmerClass(class))
	}
	var entries []Entry // from the best to the worst
	for _, weaken := range []func(*certificate.Selmer){
		func(*certificate.Selmer) {},
		func(s *certificate.Selmer) { s.Span.Fields[0].GRH = true },
		func(s *certificate.Selmer) { s.Span, s.Certified = nil, true },
		func(s *certificate.Selmer) { s.Span = nil },
	} {
		cert, err := certificate.Decode(data)
		must(t, err)
		weaken(cert.Selmer)
		e := Entry{Curve: curve, Selmer: stored}
		e.Certificate, err = certificate.Encode(cert)
		must(t, err)
		entries = append(entries, e)
	}
	c := open(t, t.TempDir())
	for i, first := range entries {
		for j, second := range entries {
			effort := Effort{SearchHeight: 1 + i, PrimeBound: 1 + j}
			stored.Effort = effort
			first.Labels, second.Labels = []string{"first"}, []string{"second"}
			put(t, c, first, second)
			got, err := c.GetSelmer(t.Context(), curve, effort)
			if err != nil || !bytes.Equal(got.Certificate, entries[min(i, j)].Certificate) || len(got.Labels) != 2 {
				t.Errorf("after sets %d and %d, the cache has the labels %v and another certificate (%v)", i, j, got.Labels, err)
			}
		}
	}
}
