package strategy

import (
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover/internal/local/rational"
)

func TestTheDescentOverFieldsServesOverQToo(t *testing.T) {
	for _, equation := range []string{"2x^6+x+2", "2x^4-34", "-x^6+2x^5+3x^4-x^3+x^2+x-3", "x^6/2+x/4+1/2"} {
		p := New(Options{})
		w, _ := p.watch(t.Context())
		result, err := attempt(p, w, known.Curve(equation), func(f *proof) (Result, error) {
			(&overField{proof: f, k: parinf.New(f.s, nf.Q), base: rational.Q(f.s), g: f.curve.G, change: f.curve.Change()}).classGroups()
			return f.result()
		})
		if result.Outcome != Descent {
			t.Errorf("%s: got %v, %v", equation, result.Outcome, err)
		}
	}
}

func TestTwistsShareAForm(t *testing.T) {
	nftest.WithPARI(t, func(s *pari.Session) {
		p := New(Options{})
		form := p.form(s, zx.Ints(2, 1, 0, 0, 3))
		if p.form(s, zx.Ints(2, -1, 0, 0, 3)) == form || p.form(s, zx.Ints(-2, -1, 0, 0, -3)) != form {
			t.Error("a form must be shared by f and -f alone")
		}
	})
}
