package xi

import (
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor/scan"
)

// A Lattice holds the ξ of one class. It keeps nothing on PARI's stack.
type Lattice struct {
	scan.Lattice
	algebra *Algebra
	basis   *pari.Saved
	primes  int // Split has yet to try so many of the first primes
}

func (l *Lattice) load(s *pari.Session) basis {
	saved := s.Load(l.basis)
	return basis{saved.At(0), saved.At(1), saved.At(2)}
}

// A basis is n elements ξᵢ of A, as three matrices.
type basis struct {
	forms  pari.Gen // of the polynomials δ·ξᵢ·ξⱼ mod G
	real   pari.Gen // column i is ξᵢ in real space, scaled and rounded
	change pari.Gen // column i is ξᵢ on the fields' own bases, one after the other
}

// Lattices returns lattices of ξ for the sum of the selected classes, and for
// polynomials u of the given degree. Each rational divisor class with that δ is a
// linear space of ξ, and one of the lattices suits it.
func (a *Algebra) Lattices(s *pari.Session, selected f2.Vec, degree int) (lattices []*Lattice) {
	s.Scope(func() {
		whole := a.ideal(s, selected, degree)
		for _, b := range a.components(s, whole, degree) {
			lattices = append(lattices, a.export(s, b, degree, len(a.primes)))
		}
	})
	return lattices
}

// ideal returns the largest ideal of ξ on which δ·ξ² has no worse poles than θ^degree.
func (a *Algebra) ideal(s *pari.Session, selected f2.Vec, degree int) basis {
	excess := make([][]int, len(a.fields)) // the valuations of δ·(1, θ)^−degree
	for i, k := range a.fields {
		for r, v := range k.places {
			excess[i] = append(excess[i], degree*v.pole)
			for j := range selected.Ones {
				excess[i][r] += a.part(s, i, j).valuations[r]
			}
		}
	}
	scalar := a.rescale(s, excess)
	a.spend(idealTicks)

	g := s.IntPoly(pari.X, a.g)
	var forms, reals []pari.Gen
	for i, k := range a.fields {
		nf, delta := s.Load(k.nf), scalar
		exponents := pari.Map(excess[i], func(e int) pari.Gen { return s.Small(-(e >> 1)) })
		ideal := s.Call("idealfactorback", nf, s.Load(k.ideals), s.Vec(exponents...))
		for j := range selected.Ones {
			saved := s.Load(a.part(s, i, j).saved)
			delta, ideal = s.Call("nfeltmul", nf, delta, saved.At(0)), s.Call("idealmul", nf, ideal, saved.At(1))
		}
		delta = s.Call("nfalgtobasis", nf, delta)
		reduced := s.Call("(K, I, W)->I = idealhnf(K, I); I *= qflll(I); I *= qflll(W * I); [I, W * I]",
			nf, ideal, k.embedding(s, nf, g, delta, degree))
		forms, reals = append(forms, k.forms(s, nf, g, delta, reduced.At(0))), append(reals, reduced.At(1))
	}
	parts := s.Call(`(F, R)->my(e); [matconcat(matdiagonal(F)),
		round(matconcat(matdiagonal(R)) << (40 - vecmin(concat([[exponent(c) | c <- Vec(r)] | r <- R]))), &e)]`,
		s.Vec(forms...), s.Vec(reals...))
	identity := s.Call("matid", s.Small(len(a.g)-1))
	b := basis{parts.At(0), parts.At(1), identity}
	if len(a.fields) > 1 {
		return a.sublattice(s, b, identity)
	}
	return b
}

// rescale returns the scalar by which δ has the smallest squarefree part, and adds
// its valuations to those given.
func (a *Algebra) rescale(s *pari.Session, excess [][]int) pari.Gen {
	gains := make([]int, len(a.primes))
	for i, k := range a.fields {
		for r, v := range k.places {
			gains[v.over] += v.f * (excess[i][r]&1 - (excess[i][r]+v.e)&1)
		}
	}
	for i, k := range a.fields {
		for r, v := range k.places {
			if gains[v.over] > 0 {
				excess[i][r] += v.e
			}
		}
	}
	scalar := s.Small(1)
	for i, p := range a.primes {
		if gains[i] > 0 {
			scalar = s.Mul(scalar, s.Int(p))
		}
	}
	return scalar
}

// embedding returns the matrix that sends ξ to real space, where its squared length
// is the sum of |δ·ξ²|/|G′|^(degree/(n−2)) over the roots. That is the size of u, and
// does not depend on the coordinate x. It raises the precision until δ is accurate.
func (k *field) embedding(s *pari.Session, nf, g, delta pari.Gen, degree int) pari.Gen {
	for {
		matrix := s.Call(`(K, g, c, delta, degree, bits)->my(M = K[5][1], t = nfalgtobasis(K, subst(g', 'x, 'y / c) % K.pol));
			my(E = Mat([delta, t]), values = abs(M * E), bounds = abs(M) * abs(E), rows = List());
			for(r = 1, #M~,
				for(i = 1, 2, if(exponent(bounds[r, i]) > exponent(values[r, i]) + bits - 64, return([])));
				my(weight = sqrt((1 + (r > K.r1)) * values[r, 1] / (1. * values[r, 2])^(degree / (poldegree(g) - 2))));
				my(row = M[r, ] * bitprecision(weight, bits));
				listput(rows, real(row));
				if(r > K.r1, listput(rows, imag(row))));
			[matconcat(Col(rows))]`, nf, g, s.Int(zx.Lead(k.factor)), delta, s.Small(degree), s.Small(k.bits))
		if matrix.Len() > 0 {
			return matrix.At(0)
		}
		k.bits *= 2
		nf = s.Call("(K, bits)->localbitprec(bits); nfnewprec(K)", nf, s.Small(k.bits))
		k.nf = s.Save(nf)
	}
}

// forms returns the polynomials that are δ·ξᵢ·ξⱼ in this field, and 0 in the others.
func (k *field) forms(s *pari.Session, nf, g, delta, xis pari.Gen) pari.Gen {
	return s.Call(`(K, g, h, delta, X)->my(c = pollead(h), n = #X, rest = g / h, U = matrix(n, n));
		my(back = [subst(w, 'y, c * 'x) * rest | w <- K.zk], scale = denominator(content(back)));
		back *= scale;
		delta = nfeltdiv(K, delta, subst(rest, 'x, 'y / c) % K.pol);
		for(i = 1, n, my(row = nfeltmul(K, delta, X[, i]));
			for(j = 1, i, my(z = nfalgtobasis(K, nfeltmul(K, row, X[, j])), d = denominator(z));
				U[i, j] = U[j, i] = back * (z * d) / (d * scale)));
		U`, nf, g, s.IntPoly(pari.X, k.factor), delta, xis)
}

// sublattice returns a reduced basis of the span of the columns of an integer matrix.
func (a *Algebra) sublattice(s *pari.Session, b basis, columns pari.Gen) basis {
	a.spend(sublatticeTicks)
	c := s.Call("(R, C)->C * qflll(R * C)", b.real, columns)
	return basis{s.Call("(U, C)->C~ * U * C", b.forms, c), s.Mul(b.real, c), s.Mul(b.change, c)}
}

func primitive(s *pari.Session, forms pari.Gen) pari.Gen {
	return s.Call("(U)->U / content([content(u) | u <- concat(Vec(U))])", forms)
}

func (a *Algebra) export(s *pari.Session, b basis, degree, primes int) *Lattice {
	a.spend(exportTicks)
	forms := primitive(s, b.forms)
	l := &Lattice{scan.Lattice{Degree: degree}, a, s.Save(s.Vec(b.forms, b.real, b.change)), primes}
	for i, column := range forms.Items() {
		var row []zx.Poly
		for _, u := range column.Items()[:i+1] {
			row = append(row, zx.Trim(u.Ints(pari.X)))
		}
		l.Forms = append(l.Forms, row)
	}
	// A float64 has no room for a lattice that is skew by more than this.
	rows := s.Call(`(R)->my(least = vecmin([exponent(c) | c <- Vec(R)]));
		[round(c * 2^(40 - max(least, exponent(c) - 16))) | c <- Vec(R)]`, b.real)
	for _, row := range rows.Items() {
		l.Rows = append(l.Rows, row.Smalls())
	}
	if len(a.fields) > 1 {
		l.Parts = a.fingerprints(s, b.change)
	}
	return l
}

// fingerprints returns, for each field, a linear form that vanishes where ξ does.
func (a *Algebra) fingerprints(s *pari.Session, change pari.Gen) (forms [][]int) {
	first := 1
	for _, k := range a.fields {
		last := first + len(k.factor) - 2
		form := s.Call("(C, i, j)->[c % 2^40 | c <- sum(r = i, j, 1000003^r * C[r, ])]", change, s.Small(first), s.Small(last))
		forms, first = append(forms, form.Smalls()), last+1
	}
	return forms
}
