package strategy

import (
	"errors"
	"fmt"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/chabauty"
	"github.com/twocover/twocover/prover/internal/covers"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/elliptic"
	"github.com/twocover/twocover/prover/internal/local/rational"
	"github.com/twocover/twocover/prover/internal/model"
)

// mostChabautyDegree bounds the fields of elliptic Chabauty. Their cubic algebras have
// three times the degree, and their class groups set the limit.
const mostChabautyDegree = 6

// A covering is the work of elliptic Chabauty on the even model of a listing.
type covering struct {
	factors []*quarticFactor // the cheapest first
	missing string
	// hopeless is set once some class has no quotient that could serve.
	hopeless bool
}

// A quarticFactor divides the curve's polynomial over a field L. Each class of the
// Selmer set gives a twist of it, and classes may share one.
type quarticFactor struct {
	certificate.Quotient
	k      *parinf.Field
	twists []*twist
}

// A twist is a quotient, with the work on its points. Its proof is set once that is done.
type twist struct {
	certificate.Quotient
	factor   *quarticFactor
	listing  *listing          // over Q
	quartic  *chabauty.Quartic // otherwise
	round    round             // the last that it was tried in
	failure  error
	hopeless bool
}

func (t *twist) done() bool { return t.Points != nil || t.Chabauty != nil }

// known returns the points with a rational x, once they are all known.
func (t *twist) known() []certificate.Point {
	if t.Points != nil {
		return t.Points.List
	}
	return t.Chabauty.Known
}

// byCovers is elliptic Chabauty. It waits until the sieve has had its first chance.
func (l *listing) byCovers() bool {
	if l.genus() == 1 || l.round == rounds[0] && !l.hopeless {
		return false
	}
	if l.covering == nil {
		l.covering = l.newCovering()
	}
	c := l.covering
	if c.hopeless {
		return false
	}
	var chosen []*twist
	for _, class := range l.selmerSet().Classes {
		t := l.serve(class)
		if t == nil {
			return false
		}
		if !slices.Contains(chosen, t) {
			chosen = append(chosen, t)
		}
	}
	return l.claimCovers(chosen)
}

func (l *listing) newCovering() *covering {
	l.enter("looking for quotients of genus 1")
	c, g := new(covering), zx.Rats(l.even.G)
	for _, factor := range covers.Factors(l.s, g, mostChabautyDegree) {
		c.factors = append(c.factors, &quarticFactor{Quotient: factor, k: parinf.New(l.s, nf.New(factor.Field))})
	}
	if len(c.factors) == 0 {
		c.hopeless, c.missing = true, fmt.Sprintf("no quartic factor lies over a field of degree up to %d", mostChabautyDegree)
	}
	return c
}

// serve returns the cheapest quotient of a class whose points are known, or nil.
func (l *listing) serve(class descent.Class) *twist {
	c := l.covering
	var twists []*twist
	for _, factor := range c.factors {
		if twists = append(twists, factor.twist(l, class)); twists[len(twists)-1].done() {
			return twists[len(twists)-1]
		}
	}
	c.hopeless = true
	for _, t := range twists {
		if !t.hopeless && t.round != l.round {
			t.round = l.round
			if l.enter("elliptic Chabauty"); l.try(t) {
				c.hopeless = false
				return t
			}
		}
		if c.hopeless {
			c.hopeless, c.missing = t.hopeless, fmt.Sprintf("no quotient serves one of %d classes: %v", len(l.selmerSet().Classes), t.failure)
		}
	}
	return nil
}

// twist returns the quotient that the points of a class lead to.
func (f *quarticFactor) twist(l *listing, class descent.Class) *twist {
	k := f.k.K
	gamma := k.PolyNorm(f.Factor, class.Delta)
	for _, t := range f.twists {
		if _, same := f.k.Sqrt(k.Mul(gamma, t.Twist)); same {
			return t
		}
	}
	t := &twist{Quotient: f.Quotient, factor: f}
	l.s.Scope(func() {
		t.Twist = f.k.ToElem(l.s.Call("(K, g)->nfbasistoalg(K, nfeltmul(K, g, nfeltpow(K, idealredmodpower(K, g, 2), 2)))", f.k.NF, f.k.Elem(gamma)))
	})
	f.twists = append(f.twists, t)
	return t
}

// try works on a quotient with the effort of the round, and reports whether it is done.
func (l *listing) try(t *twist) bool {
	k := t.factor.k
	f := k.K.PolyScale(t.Factor, t.Twist)
	if k.K.IsQ() {
		if t.listing == nil {
			t.listing = &listing{jacobian: l.another(f).jacobian(), parent: l}
		}
		if t.listing.round = l.round; run(t.listing, listingSteps()) {
			t.Points = t.listing.complete
			t.Points.List = t.listing.points()
		}
		t.failure, t.hopeless = errors.New("over Q, "+t.listing.missing), t.listing.infinite()
		return t.done()
	}
	if t.quartic == nil {
		t.quartic = chabauty.New(k.K, f, elliptic.Options{Certify: l.prover.Certify, Progress: l.enter, Cache: &l.prover.fields})
	}
	for _, x := range l.knownAbscissas() {
		t.quartic.Try(k, x)
	}
	t.Chabauty, t.failure = t.quartic.Prove(l.s, k, l.prover.effort(l.round.divisors), l.prover.effort(l.round.sieve))
	t.hopeless = errors.Is(t.failure, chabauty.ErrHopeless)
	return t.done()
}

// claimCovers writes the proof, given quotients that serve all the classes.
func (l *listing) claimCovers(chosen []*twist) bool {
	l.enter("writing the certificate")
	c, base, g := l.covering, rational.Q(l.s), zx.Rats(l.even.G)
	curve := l.another(g).curve
	set := l.selmerClaim()
	var err error
	if set.Span, err = l.selmerSet().Span(l.s, base); err != nil {
		c.hopeless, c.missing = true, err.Error()
		return false
	}
	proof := &certificate.Covered{Selmer: *set}
	for _, class := range set.Classes {
		delta := nf.Ints(1)
		for j, generator := range set.Generators {
			if class.Exponents.Bit(j) == 1 {
				delta = nf.Q.PolyMod(nf.Q.PolyMul(delta, generator), g)
			}
		}
		for j, t := range chosen {
			k := t.factor.k
			if root, serves := k.Sqrt(k.K.Mul(t.Twist, k.K.PolyNorm(t.Factor, delta))); serves {
				proof.Choices = append(proof.Choices, certificate.Choice{Quotient: j, Root: root})
				break
			}
		}
	}
	for _, t := range chosen {
		proof.Quotients = append(proof.Quotients, t.Quotient)
		for _, point := range t.known() { // the search on the curve may have missed one
			if _, err := curve.PointAt(model.Rationals{}, model.X{Infinite: point.Infinite, Value: point.X}); err == nil {
				l.addPoint(nf.Coord(point.X, 0))
			}
		}
	}
	// The proof has no change of model, so the cache needs a map, even the identity, to carry it.
	identity := certificate.Map{P: nf.Ints(0, 1), Q: nf.Ints(1), F: g, W: nf.Ints(1)}
	l.complete = &certificate.Points{Maps: []certificate.Map{l.even.MapThere(l.s, identity)}, Covered: proof}
	return true
}
