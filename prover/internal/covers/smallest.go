package covers

import (
	"iter"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// A quotient of genus 1 is a choice of four branch points: four roots of R or,
// for odd degree, three roots and infinity. Its field is that of the orbit of
// the choice under Galois.

// Limits on the search for quotients of genus 1.
const (
	MaxFieldDegree = 35  // of L over k: enough for any sextic or septic
	MaxQuotients   = 100 // in one list
	maxResolvent   = 500 // degree over Q: enough for any R of degree 12 over Q
)

// rootCounts returns the degrees of the factors of r that give genus 1.
func rootCounts(r nf.Poly) []int {
	switch n := len(r) - 1; {
	case n <= 4:
		return nil
	case n%2 == 1:
		return []int{3, 4}
	}
	return []int{4}
}

// compositions yields each way to take total items from the bins, as the list
// of how many come from each. It reuses the list. If whole is set, a bin is
// taken in full or not at all.
func compositions(bins []nf.Poly, total int, whole bool) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		taken := make([]int, len(bins))
		var fill func(i, left int) bool
		fill = func(i, left int) bool {
			if i == len(bins) || left == 0 {
				return left > 0 || yield(taken)
			}
			size := len(bins[i]) - 1
			for taken[i] = min(size, left); ; taken[i]-- {
				if (!whole || taken[i]%size == 0) && !fill(i+1, left-taken[i]) {
					return false
				}
				if taken[i] == 0 {
					return true
				}
			}
		}
		fill(0, total)
	}
}

// quotientsOver yields the quotients of genus 1 that are defined over L.
func quotientsOver(s *pari.Session, l *Extension, r nf.Poly) iter.Seq[*Quotient] {
	return func(yield func(*Quotient) bool) {
		factors := l.factor(s, l.embed(r))
		for _, degree := range rootCounts(r) {
			for taken := range compositions(factors, degree, true) {
				g := nf.Ints(1)
				for i, m := range taken {
					if m > 0 {
						g = l.absolute.PolyMul(g, factors[i])
					}
				}
				h, _ := l.absolute.PolyDivMod(l.embed(r), g)
				if !yield(&Quotient{Over: l, G: g, H: h}) {
					return
				}
			}
		}
	}
}

// An orbit is a Galois orbit of choices of roots.
type orbit struct {
	taken     []int   // how many roots each factor of R over k gives
	separator nf.Poly // its sum over the chosen roots tells the choices apart
	modulus   nf.Poly // the polynomial over k of that sum
}

// A search finds the small orbits of size 2 or more.
type search struct {
	s       *pari.Session
	k       *parinf.Field
	factors []nf.Poly
	// limit is the largest size still wanted. It falls to the least size found,
	// but not below 2.
	limit  int
	fixed  bool // whether it stays as it is instead
	orbits []orbit
	// unseen is the least size of an orbit that the search may have missed.
	unseen int
}

// smallest returns one quotient of genus 1 from each Galois orbit whose field
// has the least degree, or degree 2. It reports whether it found them all.
func smallest(s *pari.Session, k *parinf.Field, base *Extension, r nf.Poly) (quotients []*Quotient, complete bool) {
	quotients, complete = collect(quotientsOver(s, base, r))
	if !complete || len(rootCounts(r)) == 0 {
		return quotients, complete
	}
	q := search{s: s, k: k, factors: factorOverBase(s, k, r), limit: MaxFieldDegree, unseen: MaxFieldDegree + 1}
	if len(quotients) > 0 {
		q.limit = 2
	}
	q.visitAll(r)
	for _, o := range q.orbits {
		if len(o.modulus)-1 > q.limit {
			continue
		}
		if len(quotients) == MaxQuotients {
			return quotients, false
		}
		quotients = append(quotients, q.realize(o, r, base.Name))
	}
	return quotients, len(quotients) > 0 && q.unseen > q.limit
}

// Factors returns the monic quartic factors of an r of even degree over Q, with their
// fields: one from each Galois orbit of at most the given size, the smallest first.
func Factors(s *pari.Session, r nf.Poly, size int) (factors []certificate.Quotient) {
	k := parinf.New(s, nf.Q)
	base, err := newExtension(s, k, nf.Ints(0, 1), safeName(""))
	if err != nil {
		s.Fail(err)
	}
	quotients, _ := collect(quotientsOver(s, base, r))
	q := search{s: s, k: k, factors: factorOverBase(s, k, r), limit: size, fixed: true}
	q.visitAll(r)
	slices.SortStableFunc(q.orbits, func(a, b orbit) int { return len(a.modulus) - len(b.modulus) })
	for _, o := range q.orbits[:min(len(q.orbits), MaxQuotients)] {
		quotients = append(quotients, q.realize(o, r, base.Name))
	}
	for _, quotient := range quotients {
		factors = append(factors, certificate.Quotient{Field: quotient.Over.absolute.Modulus(), Factor: quotient.G})
	}
	return factors
}

func (q *search) visitAll(r nf.Poly) {
	for _, degree := range rootCounts(r) {
		for taken := range compositions(q.factors, degree, false) {
			q.s.Scope(func() { q.visit(slices.Clone(taken)) })
		}
	}
}

func collect(all iter.Seq[*Quotient]) (quotients []*Quotient, complete bool) {
	for q := range all {
		if len(quotients) == MaxQuotients {
			return quotients, false
		}
		quotients = append(quotients, q)
	}
	return quotients, true
}

// visit finds the small orbits among the choices of taken[i] roots of factor i.
func (q *search) visit(taken []int) {
	// Galois permutes the roots of a factor transitively, so the choices in an
	// orbit cover them all, and so do their complements.
	count, least := big.NewInt(1), 1
	for i, m := range taken {
		if n := len(q.factors[i]) - 1; m%n != 0 {
			count.Mul(count, new(big.Int).Binomial(int64(n), int64(m)))
			least = max(least, (n-1)/min(m, n-m)+1)
		}
	}
	if least == 1 || least > q.limit {
		return
	}
	if count.Cmp(big.NewInt(int64(maxResolvent/q.k.K.Degree()))) > 0 {
		q.unseen = min(q.unseen, least)
		return
	}
	// The first four power sums determine a choice, so only finitely many j fail.
	for j := int64(0); !q.split(taken, nf.Ints(0, 1, j, j*j, j*j*j), int(count.Int64())); j++ {
	}
}

// split records the small factors of the resolvent, or reports that the
// separator does not tell the choices in them apart.
func (q *search) split(taken []int, separator nf.Poly, count int) bool {
	factored := q.s.Call("nffactor", q.k.NF, q.resolvent(taken, separator, count))
	var small []orbit
	for i, factor := range factored.At(0).Items() {
		if len(factor.Coefficients(pari.X))-1 > q.limit {
			continue
		}
		if factored.At(1).At(i).Small() > 1 {
			return false
		}
		small = append(small, orbit{taken, separator, monic(q.k.K, q.k.ToPoly(factor))})
	}
	for _, o := range small {
		if !q.fixed {
			q.limit = min(q.limit, max(len(o.modulus)-1, 2))
		}
	}
	q.orbits = append(q.orbits, small...)
	return true
}

// resolvent returns the polynomial whose roots are the sums of the separator φ
// over the count choices.
//
// The series Σ exp(z·sum) is the product, over the factors, of an elementary
// symmetric function eₘ of the exp(z·φ(θ)). Newton's identities give eₘ from
// the power sums of φ(θ), and then the resolvent from its own power sums.
func (q *search) resolvent(taken []int, separator nf.Poly, count int) pari.Gen {
	s, series := q.s, q.s.Small(1)
	for i, m := range taken {
		if m == 0 {
			continue
		}
		series = s.Mul(series, s.Call(`(f, phi, m, n)->my(p = polsym(charpoly(Mod(phi, f)), n), e = vector(m + 1, i, 1));
			my(P = vector(m, j, Ser(vector(n + 1, i, p[i] * j^(i - 1) / (i - 1)!))));
			for(j = 1, m, e[j + 1] = sum(i = 1, j, (-1)^(i - 1) * e[j - i + 1] * P[i]) / j); e[m + 1]`,
			q.k.Poly(q.factors[i]), q.k.Poly(separator), s.Small(m), s.Small(count)))
	}
	return s.Call(`(S, n)->my(p = vector(n, i, i! * polcoef(S, i, 'x)), c = vector(n + 1, i, 1));
		for(j = 1, n, c[j + 1] = -sum(i = 1, j, c[j - i + 1] * p[i]) / j); Pol(c)`, series, s.Small(count))
}

// realize returns the quotient for one choice in the orbit.
func (q *search) realize(o orbit, r nf.Poly, name string) *Quotient {
	l, err := newExtension(q.s, q.k, o.modulus, name)
	if err != nil {
		q.s.Fail(err)
	}
	l, value := l.simplified(q.s, q.k)
	for quotient := range quotientsOver(q.s, l, r) {
		if q.takes(quotient, o.taken) && nf.Equal(sumOverRoots(l.absolute, quotient.G, l.embed(o.separator)), value) {
			return quotient
		}
	}
	panic("covers: a factor of the resolvent has no choice of roots")
}

// takes reports whether G has taken[i] roots of each factor i.
func (q *search) takes(quotient *Quotient, taken []int) bool {
	for i, m := range taken {
		u, v := quotient.Over.embed(q.factors[i]), quotient.G
		for len(v) > 0 {
			u, v = v, quotient.Over.absolute.PolyMod(u, v)
		}
		if len(u)-1 != m {
			return false
		}
	}
	return true
}

// sumOverRoots returns the sum of φ over the roots of a monic g: the residue of
// φ·g′/g at infinity.
func sumOverRoots(l nf.Field, g, phi nf.Poly) nf.Elem {
	return nf.Coeff(l.PolyMod(l.PolyMul(phi, nf.Derivative(g)), g), len(g)-2)
}
