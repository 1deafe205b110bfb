package sieve

import (
	"iter"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
)

// A liftedClass is the image of a class modulo p²: its reduction, and the drift of its
// product with multiplier·exponent (Lemma 9).
type liftedClass struct {
	jacobian.Class
	drift vector
}

func (a liftedClass) IsZero() bool { return a.Class.IsZero() && slices.Max(a.drift) == 0 }

// A liftedGroup is the product of the classes modulo p and of F_p^genus.
type liftedGroup struct {
	meter      *exact.Checker
	curve      *jacobian.Curve
	p          uint64
	genus      int
	generators []liftedClass
}

// liftedImage returns what a prime says modulo its square.
func (s *problem) liftedImage(curve *jacobian.Curve, prime certificate.SievePrime, open iter.Seq[jacobian.Point]) Image {
	exponent := prime.Exponent * prime.P
	if exponent >= maxGroup || prime.Multiplier > maxModulus/exponent {
		exact.Reject(kindExponent, "at %d, which is lifted, the exponent times the prime is not below 2³¹, or the multiplier times that is past 2⁶²", prime.P)
	}
	lifted := curve.Lift(s.G, s.divisors)
	drift := func(a jacobian.Class, what string) vector {
		if a = lifted.Times(prime.Multiplier*prime.Exponent, a); !a.IsZero() {
			exact.Reject(kindExponent, "at %d, which is lifted, the exponent does not kill %s", prime.P, what)
		}
		return lifted.Drift(a)
	}
	group := &liftedGroup{meter: s.Checker, curve: curve, p: prime.P, genus: s.G.Degree()/2 - 1}
	for i, g := range curve.Generators {
		group.generators = append(group.generators, liftedClass{g, drift(lifted.Generators[i], "a generator")})
	}
	lifts := func(yield func(liftedClass) bool) {
		for P := range open {
			class, first, tangent := curve.Class(P), drift(lifted.Class(lifted.LiftPoint(P)), "a point"), curve.Tangent(P.Z)
			for t := range prime.P {
				if !yield(liftedClass{class, group.combine(first, t, tangent)}) {
					return
				}
			}
		}
	}
	return ImageOf(s.Checker, group, lifts, prime.Multiplier, exponent)
}

// combine returns x + n·y.
func (g *liftedGroup) combine(x vector, n uint64, y vector) vector {
	g.meter.Spend(int64(40 + 8*g.genus))
	sum := make(vector, g.genus)
	for i := range sum {
		sum[i] = (x[i] + n%g.p*y[i]) % g.p
	}
	return sum
}

func (g *liftedGroup) Images() []liftedClass { return g.generators }

func (g *liftedGroup) Zero() liftedClass { return liftedClass{jacobian.Zero, make(vector, g.genus)} }

func (g *liftedGroup) Add(a, b liftedClass) liftedClass {
	return liftedClass{g.curve.Add(a.Class, b.Class), g.combine(a.drift, 1, b.drift)}
}

func (g *liftedGroup) Times(n uint64, a liftedClass) liftedClass {
	return liftedClass{g.curve.Times(n, a.Class), g.combine(g.Zero().drift, n, a.drift)}
}

func (g *liftedGroup) Key(a liftedClass) []byte {
	key := g.curve.Key(a.Class)
	for _, d := range a.drift {
		key = append(key, byte(d), byte(d>>8))
	}
	return key
}

func (g *liftedGroup) ClassBytes() int64 { return g.curve.ClassBytes() + 32 + 10*int64(g.genus) }
