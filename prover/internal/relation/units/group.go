// Package units finds L(2,S), the elements of a number field L modulo squares
// whose valuations are even outside S, with no class number and no regulator.
//
// It sieves for elements that factor over a set T of small prime ideals. Modulo
// squares, the T-units have the dimension r₁ + r₂ + #T, so once quadratic
// characters show that many to be independent, there are no more. One further
// element for each prime ideal up to a bound shows that T generates the class
// group modulo squares. Then the T-units are L(2,T), and L(2,S) follows by linear
// algebra.
//
// Every result depends only on the field and the arguments, and not on what was
// asked before. A Group is for one goroutine at a time.
package units

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
	"github.com/twocover/twocover/prover/internal/relation/box"
	"github.com/twocover/twocover/prover/internal/relation/echelon"
)

// maxDegree bounds the degree of a field.
const maxDegree = 40

// A failure is why the search gave up. It unwinds to the exported function.
type failure struct{ error }

var (
	errLost   = failure{errors.New("its lattices do not fit machine words")}
	errScarce = failure{errors.New("its smooth elements are too rare")}
)

// A Group is the T-units of a field modulo squares. It outlives its session.
type Group struct {
	*order
	omega   fractions
	frame   frame
	awkward *big.Int // a multiple of the primes that divide the index or the frame
	primes  map[uint64]*prime

	factorBase
	relations []*relation
	matrix    echelon.Matrix
	// kernel has sets of relations whose products are a basis of L(2,∅).
	kernel []f2.Vec

	covered   int // the ideals up to this norm are used, or have a cover
	grh       int // see GRHBound
	products  map[string][]*big.Int
	reduction []*reduction

	// The session, the field in it, and storage to reuse, during a call.
	scratch scratch
	s       *pari.Session
	nf      pari.Gen
}

type scratch struct {
	sieve   box.Sieve
	lattice *lattice.Lattice
}

// during runs work with a session, and returns the failure that ended it.
func (g *Group) during(s *pari.Session, nf pari.Gen, work func()) (err error) {
	g.s, g.nf = s, nf
	defer func() { g.s, g.nf, g.scratch = nil, pari.Gen{}, scratch{} }()
	s.Scope(func() {
		defer func() {
			switch r := recover().(type) {
			case nil:
			case failure:
				err = r.error
			default:
				panic(r)
			}
		}()
		work()
	})
	return err
}

// New finds the group of an nf in y, of degree 2 or more, or says why it is out of
// reach. If the field has a generator t that is a root of a small primitive form,
// the relations will be small polynomials in t. Otherwise the form is nil, and t is
// not used.
func New(s *pari.Session, nf, t pari.Gen, form zx.Poly) (*Group, error) {
	if n := s.Call("(K)->poldegree(K.pol)", nf).Small(); n > maxDegree {
		return nil, fmt.Errorf("its degree is %d, past the limit of %d", n, maxDegree)
	}
	g := &Group{order: newOrder(s, nf), primes: map[uint64]*prime{}, products: map[string][]*big.Int{}}
	if g.order == nil {
		return nil, errLost
	}
	err := g.during(s, nf, func() {
		g.omega = g.readFractions(s.Call("_.zk", nf))
		g.setFrame(t, form)
		g.grh = g.grhBound()
		c := g.newCollector()
		for c.collect(); !g.coverUpTo(g.grh, 3, c.admit); {
			c.collect()
		}
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}
