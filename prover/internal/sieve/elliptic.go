package sieve

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/divisor"
)

// torsionPoints gives the points of y² = G that the covering map, by the Hessian,
// sends to torsion points of the Jacobian.
const torsionPoints = `(G)->my([a,b,c,d,e]=Vec(G), x=variable(G), L=List(), y,
E=ellinit([-27*(12*a*e-3*b*d+c^2), -27*(72*a*c*e+9*b*c*d-27*a*d^2-27*e*b^2-2*c^3)]), T=elltors(E), S=[[0]],
H=Pol([3*b^2-8*a*c, 4*(b*c-6*a*d), 2*(2*c^2-24*a*e-3*b*d), 4*(c*d-6*b*e), 3*d^2-8*c*e], x));
for(i=1, #T[2], S=concat([[elladd(E, P, ellmul(E, T[3][i], j)) | P<-S] | j<-[1..T[2][i]]]));
foreach(Set([if(#P==1, G, 3*H-4*P[1]*G) | P<-S]), f,
foreach(nfroots(, f), r, if(issquare(subst(G, x, r), &y), listput(L, [r, y])))); Vec(L)`

// elliptic is for genus 1, with a generator of odd degree. That is a point.
func (z *prover) elliptic() (*certificate.Sieve, error) {
	if z.Rank > 0 {
		if len(z.Points) == 0 {
			z.addDivisorPoint(divisor.Reduce(z.s, z.G, z.Divisors[z.odd]))
		}
		return nil, ErrRank
	}
	z.s.Scope(func() {
		for _, P := range z.s.Call(torsionPoints, z.s.IntPoly(pari.X, z.G)).Items() {
			z.addPoint(Point{P.At(0).Rat(), P.At(1).Rat()})
		}
	})
	// The verifier finds the torsion by itself, within a bound from counting. That
	// falls to the largest number of points on an isogenous curve, at most 16.
	proof, bound := &certificate.Sieve{Modulus: 1}, uint64(0)
	for bound == 0 || bound > 16 || bound != uint64(len(z.Points)) && len(z.primes) < 10 {
		if z.bound == maxPrime {
			return nil, ErrReach
		}
		old := len(z.primes)
		z.extend(z.bound + 1)
		for _, r := range z.primes[old:] {
			if less := gcd(bound, r.order/2); less != bound {
				bound, proof.Counted = less, append(proof.Counted, r.p)
			}
		}
	}
	return proof, nil
}
