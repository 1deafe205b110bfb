package relation

import (
	"math/big"
	"sync"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
)

// maxModuli bounds the size of a product, at 31 bits each.
const maxModuli = 256

var firstModuli = sync.OnceValue(func() []uint64 {
	primes := []uint64{fp.MaxPrime - 1}
	for len(primes) < 10 {
		primes = append(primes, primeBelow(primes[len(primes)-1]))
	}
	return primes
})

// moduli yields the largest primes of package fp.
func moduli(yield func(int, fp.Field) bool) {
	var p uint64
	for i := range maxModuli {
		if first := firstModuli(); i < len(first) {
			p = first[i]
		} else {
			p = primeBelow(p)
		}
		if !yield(i, fp.New(p)) {
			return
		}
	}
}

func primeBelow(p uint64) uint64 {
	for p -= 2; !new(big.Int).SetUint64(p).ProbablyPrime(0); {
		p -= 2
	}
	return p
}

// Product returns a small primitive polynomial that equals the product of a set
// of the relations, modulo squares and scalars, or nil if it finds none.
func (a *Algebra) Product(relations []*Relation, set f2.Vec, check func()) zx.Poly {
	parts, denominator := make([]zx.Poly, len(a.fields)), big.NewInt(1)
	for i, f := range a.fields {
		var factors []*Relation
		for j := range set.Ones {
			if relations[j].field == f {
				factors = append(factors, relations[j])
			}
		}
		part, d := f.product(factors, check)
		if part == nil {
			return nil
		}
		for j := range i {
			parts[j] = zx.Scale(parts[j], d)
		}
		parts[i] = zx.Scale(part, denominator)
		denominator.Mul(denominator, d)
	}
	l, _ := zx.Primitive(a.glue(parts))
	return l
}

// glue returns a polynomial that is parts[i] times a square in field i. With c
// the product of the other factors of f, c² is such a square, and 0 elsewhere.
func (a *Algebra) glue(parts []zx.Poly) (sum zx.Poly) {
	if len(parts) == 1 {
		return parts[0]
	}
	for i, f := range a.fields {
		c := zx.Ints(1)
		for _, other := range a.fields {
			if other != f {
				c = zx.Mul(c, other.g)
			}
		}
		reduced, exponent := zx.PseudoRem(zx.Mul(parts[i], c), f.g)
		if exponent%2 == 1 {
			reduced = zx.Scale(reduced, zx.Lead(f.g))
		}
		sum = zx.Add(sum, zx.Mul(reduced, c))
	}
	return sum
}

// product returns a small element in the square class of the product of the
// relations, as a polynomial and a denominator. The large product is never
// formed: the small one is found modulo a few primes.
func (f *field) product(relations []*Relation, check func()) (zx.Poly, *big.Int) {
	switch {
	case len(relations) == 0:
		return zx.Ints(1), big.NewInt(1)
	case len(relations) == 1:
		return zx.Ints(relations[0].poly...), big.NewInt(1)
	case !f.fits():
		return nil, nil
	}
	q := f.balance(relations)
	w := f.inverseRoot(q, check)
	if w == nil {
		return nil, nil
	}
	lifted, modulus := zx.Make(f.degree), big.NewInt(1)
	var scratch big.Int
	for i, k := range moduli {
		check()
		residues := f.residue(k, q, w)
		if residues == nil {
			continue
		}
		inverse := k.Inv(k.Int(modulus))
		for j, c := range lifted {
			var r uint64
			if j < len(residues) {
				r = residues[j]
			}
			c.Add(c, scratch.Mul(modulus, scratch.SetUint64(k.Mul(k.Sub(r, k.Int(c)), inverse))))
		}
		if modulus.Mul(modulus, scratch.SetUint64(k.P)); i > 0 && (i < 8 || i%4 == 3) {
			if l, d := reconstruct(lifted, modulus); l != nil {
				return l, d
			}
		}
	}
	return nil, nil
}

// residue returns quotient·γ² over k, or nil if k divides its denominator.
func (f *field) residue(k fp.Field, q *quotient, w *walk) fp.Poly {
	g := k.Poly(f.g)
	if len(g) != len(f.g) {
		return nil
	}
	g, gamma := k.Monic(g), w.vector(k, 0)
	numerator, denominator, l := k.MulMod(gamma, gamma, g), fp.Poly{1}, make(fp.Poly, f.degree)
	for i, r := range q.relations {
		for j, c := range r.poly {
			l[j] = k.Int64(c)
		}
		if q.Signs[i] > 0 {
			numerator = k.MulMod(l[:len(r.poly)], numerator, g)
		} else {
			denominator = k.MulMod(l[:len(r.poly)], denominator, g)
		}
	}
	inverse, ok := k.InvMod(denominator, g)
	if !ok || len(numerator) == 0 {
		return nil
	}
	return k.MulMod(numerator, inverse, g)
}

// reconstruct returns the polynomial and denominator that the residues stand for,
// if they are much smaller than chance would make them, and otherwise nil.
func reconstruct(residues zx.Poly, modulus *big.Int) (zx.Poly, *big.Int) {
	const margin = 16
	d, l := big.NewInt(1), zx.Make(len(residues))
	for i, c := range residues {
		r, multiplier := zx.Fraction(l[i].Mod(l[i].Mul(c, d), modulus), modulus, func(r, e *big.Int) bool {
			return r.BitLen()+e.BitLen()+d.BitLen()+margin <= modulus.BitLen()
		})
		if r == nil {
			return nil, nil
		}
		for _, earlier := range l[:i] {
			earlier.Mul(earlier, multiplier)
		}
		l[i].Set(r)
		d.Mul(d, multiplier)
	}
	if l = zx.Trim(l); len(l) == 0 || zx.BitLen(l)+d.BitLen()+margin/2 > modulus.BitLen() {
		return nil, nil
	}
	return l, d
}
