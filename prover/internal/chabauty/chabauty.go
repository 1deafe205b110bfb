// Package chabauty finds the points with a rational x on a quartic over a number field
// L, by elliptic Chabauty. docs/certificate-chabauty.md specifies the proof that it writes.
package chabauty

import (
	"errors"
	"fmt"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/elliptic"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/quartic"
	"github.com/twocover/twocover/prover/internal/sieve"
)

// ErrHopeless is wrapped by the errors that more effort does not mend.
var ErrHopeless = errors.New("no proof")

// A Quartic is y² = f over L, which has a monic integral polynomial.
type Quartic struct {
	k        nf.Field
	f, cubic nf.Poly
	covering quartic.Covering // of y² = cubic
	options  elliptic.Options
	curve    *elliptic.Curve // the Jacobian, once it is needed
	known    []knownPoint
	searched int // the height of the search for them
	sieved   int // the effort with which the sieve has failed
}

// New returns a quartic on which no work has been done. The options have a Progress.
func New(k nf.Field, f nf.Poly, options elliptic.Options) *Quartic {
	cubic := model.NewCurve(arith.Curve{Field: k.Modulus(), F: f}).Jacobian().F
	return &Quartic{k: k, f: f, cubic: cubic, covering: quartic.OfJacobian(k, f), options: options}
}

// Prove spends so much effort in all on generators, and so much on the sieve.
func (q *Quartic) Prove(s *pari.Session, k *parinf.Field, generators, effort int) (*certificate.Chabauty, error) {
	if err := q.findGenerators(s, k, generators); err != nil {
		return nil, err
	}
	q.options.Progress("elliptic Chabauty")
	proof, err := q.strike(s, k, effort)
	for q.foundPoint(s, k, err) {
		q.sieved = 0
		proof, err = q.strike(s, k, effort)
	}
	if err != nil {
		return nil, err
	}
	if err := q.curve.Prepare(s); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrHopeless, err)
	}
	proof.Descent, proof.Rank = *q.curve.Claim(), q.curve.Bound
	for _, P := range q.known {
		proof.Known = append(proof.Known, P.Point)
	}
	return proof, nil
}

// foundPoint reports whether the sieve has failed for a point that is now known. One whose
// image lies outside the span of the generators is only found by a search.
func (q *Quartic) foundPoint(s *pari.Session, k *parinf.Field, failure error) bool {
	known := len(q.known)
	if errors.Is(failure, sieve.ErrChabauty) {
		q.search(s, k, mostHeight)
	}
	return errors.Is(failure, sieve.ErrPoint) || len(q.known) > known
}

// findGenerators returns nil once it has them all, and a rank below the degree.
func (q *Quartic) findGenerators(s *pari.Session, k *parinf.Field, effort int) error {
	if q.curve == nil {
		q.curve = elliptic.Descend(s, q.k, q.cubic, q.options)
	}
	e, degree := q.curve, q.k.Degree()
	q.options.Progress("searching for generators")
	q.search(s, k, 100)
	if e.Add(s, q.images()...); e.Bound >= degree && e.Lower() < degree {
		if e.PairingEffort() > effort {
			return fmt.Errorf("the Cassels pairing needs more effort, where the bound %d on the rank is not below the degree %d of the field", e.Bound, degree)
		}
		e.Pair(s)
	}
	if e.Bound >= degree {
		return fmt.Errorf("%w, as the bound %d on the rank is not below the degree %d of the field", ErrHopeless, e.Bound, degree)
	}
	if !e.Search(s, effort) {
		return fmt.Errorf("a generator is missing over a field of degree %d, where the rank is from %d to %d", degree, e.Lower(), e.Bound)
	}
	return nil
}

// lonePrimes bounds the primes at which the test modulo p² is tried alone, and
// mostHeight the search for points.
const lonePrimes, mostHeight = 60, 3000

// strike shows that the known points are all. Where the rank is at most the degree less 2,
// the test modulo p² closes most classes, and some prime needs no sieve.
func (q *Quartic) strike(s *pari.Session, k *parinf.Field, effort int) (*certificate.Chabauty, error) {
	if effort <= q.sieved {
		return nil, sieve.ErrEffort
	}
	from := &source{Quartic: q, s: s, field: k, data: q.data(s), primes: map[uint64]*prime{}}
	for _, p := range fp.Primes(lonePrimes)[2:] {
		r := from.prime(uint64(p))
		if q.sieved == 0 && r.independent && (r.dimension() >= q.curve.Bound+2 || p < 14) && len(r.open(true)) == 0 {
			lone := certificate.SievePrime{P: r.p, Multiplier: r.order, Exponent: 1, Chabauty: true}
			return &certificate.Chabauty{Sieve: certificate.Sieve{Primes: []certificate.SievePrime{lone}, Modulus: 1}, Places: [][][]uint64{r.factors()}}, nil
		}
	}
	q.sieved = effort
	found, err := sieve.Strike(s, from, len(q.curve.Points), q.curve.Bound, effort)
	if errors.Is(err, sieve.ErrReach) || errors.Is(err, sieve.ErrChabauty) {
		err = fmt.Errorf("%w: %w", ErrHopeless, err)
	}
	if err != nil {
		return nil, err
	}
	proof := &certificate.Chabauty{Sieve: *found}
	for _, prime := range found.Primes {
		proof.Places = append(proof.Places, from.primes[prime.P].factors())
	}
	return proof, nil
}

// A source gives package sieve the reductions of a quartic.
type source struct {
	*Quartic
	s      *pari.Session
	field  *parinf.Field
	data   pari.Gen
	primes map[uint64]*prime
}

func (from *source) prime(p uint64) *prime {
	if from.primes[p] == nil {
		top := 0
		for norm := p; norm <= mostNorm && top < 8; norm *= p {
			top++
		}
		from.primes[p] = from.reduce(from.s, from.data, p, top)
		from.primes[p].test()
	}
	return from.primes[p]
}

func (from *source) Reduce(p uint64) *sieve.Group {
	r := from.prime(p)
	if r.dimension() < 2 {
		return nil
	}
	g := r.group(0, len(r.places))
	for _, image := range r.open(false) {
		g.Open = append(g.Open, encode(r.places, image))
	}
	return g
}

func (from *source) Count(p uint64) (groups []*sieve.Group) {
	r := from.reduce(from.s, from.data, p, 1)
	for i := range r.places {
		groups = append(groups, r.group(i, i+1))
	}
	return groups
}

func (from *source) Try(coefficients []int64) bool {
	return from.tryCombination(from.s, from.field, coefficients)
}
