package sieve

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor"
)

// maxLifts bounds the combinations of residues that are followed.
const maxLifts = 200

// reconstruct looks for a rational divisor of degree at most the genus, whose
// reduction is one of the candidates at each prime that has any. It uses the primes
// from the given one on, until their product has so many bits. It returns the
// irreducible parts of the divisor, up to sign, and keeps those that are points.
func (z *prover) reconstruct(from, bits int, candidates func(*reduction) []class) []divisor.Divisor {
	var lifts []zx.Poly
	modulus, tried, idle := big.NewInt(1), 0, 0
	for _, p := range fp.Primes(maxPrime)[len(fp.Primes(from)):] {
		if idle++; idle > 20 || len(lifts) > maxLifts || modulus.BitLen() > bits || z.spent() {
			break
		}
		r := reduce(z.G, z.Divisors, uint64(p))
		if r == nil || r.singular {
			continue
		}
		// A divisor can lose degree modulo p, and that prime is passed over.
		us := r.abscissas(candidates(r))
		if z.work += r.work; len(us) == 0 || len(lifts) > 0 && len(us[0]) < len(lifts[0]) {
			continue
		}
		if len(lifts) == 0 || len(us[0]) > len(lifts[0]) {
			lifts, modulus, tried = []zx.Poly{zx.Make(len(us[0]))}, big.NewInt(1), 0
		}
		lifts, idle = remainders(lifts, modulus, us, r.k), 0
		if modulus = new(big.Int).Mul(modulus, big.NewInt(int64(p))); modulus.BitLen() < tried+tried/8 {
			continue
		}
		tried = modulus.BitLen()
		for _, u := range lifts {
			if parts := z.recognize(u, modulus); len(parts) > 0 {
				return parts
			}
		}
	}
	return nil
}

// abscissas returns the distinct monic polynomials in x of those classes that have
// the highest degree, or none if a class has no such polynomial.
func (r *reduction) abscissas(classes []class) (us []fp.Poly) {
	for _, a := range classes {
		u := slices.Clone(r.pair(a).u)
		if u[0] == 0 || len(u) > r.genus+1 {
			return nil
		}
		slices.Reverse(u)
		r.shift(u, r.k.Neg(r.centre))
		if u = r.k.Monic(u); !slices.ContainsFunc(us, func(old fp.Poly) bool { return slices.Equal(old, u) }) {
			us = append(us, u)
		}
	}
	slices.SortStableFunc(us, func(f, g fp.Poly) int { return len(g) - len(f) })
	return slices.DeleteFunc(us, func(u fp.Poly) bool { return len(u) < len(us[0]) })
}

// remainders joins each lift with each polynomial modulo a new prime.
func remainders(lifts []zx.Poly, modulus *big.Int, us []fp.Poly, k fp.Field) (joined []zx.Poly) {
	inverse := k.Inv(k.Int(modulus))
	for _, lift := range lifts {
		for _, u := range us {
			next := zx.Make(len(u))
			for i, a := range lift {
				next[i].SetUint64(k.Mul(k.Sub(u[i], k.Int(a)), inverse))
				next[i].Add(next[i].Mul(next[i], modulus), a)
			}
			joined = append(joined, next)
		}
	}
	return joined
}

// smallFactors gives the irreducible factors of the polynomial whose coefficients
// are a multiple of v modulo m, if one is far shorter than chance would make it.
const smallFactors = `(v,m)->my(H=mathnfmodid(Mat(v),m), w=H*qflll(H)[,1]);
if(!w[#w] || (4*normlp(w))^#v>m^(#v-1), [], Vec(factor(Polrev(w))[,1]))`

// recognize returns divisors above the factors of a small polynomial that is a
// multiple of u modulo the modulus.
func (z *prover) recognize(u zx.Poly, modulus *big.Int) (parts []divisor.Divisor) {
	z.work += int64(2e4 + 500*modulus.BitLen())
	var factors []zx.Poly
	z.s.Scope(func() {
		for _, f := range z.s.Call(smallFactors, z.s.Col(pari.Map(u, z.s.Int)...), z.s.Int(modulus)).Items() {
			factors = append(factors, f.Ints(pari.X))
		}
	})
	for _, f := range factors {
		d, ok := divisor.FromU(z.s, z.G, f)
		if !ok {
			return nil
		}
		if !d.IsZero() {
			z.addDivisorPoint(d)
			parts = append(parts, d)
		}
	}
	return parts
}

// addDivisorPoint keeps the divisor if it is a point.
func (z *prover) addDivisorPoint(d divisor.Divisor) {
	if len(d.U) == 2 {
		P := Point{new(big.Rat).SetFrac(new(big.Int).Neg(d.U[0]), d.U[1]), new(big.Rat)}
		for _, a := range slices.Backward(d.V) {
			P.Y.Add(P.Y.Mul(P.Y, P.X), a)
		}
		z.addPoint(P)
	}
}
