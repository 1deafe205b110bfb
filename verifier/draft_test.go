package verifier

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// This file drafts certificates over Q for the tests. A draft has the fewest
// values and classes that the verifier will take, which is what a forger wants.

// unmetered returns a checker with no limits.
func unmetered() *exact.Checker { return &exact.Checker{Work: 1 << 60, Memory: 1 << 60} }

// kindOfVerdict returns "valid", or the kind of the rejection.
func kindOfVerdict(data []byte) string {
	_, err := Verify(data)
	if e, ok := errors.AsType[*Error](err); ok {
		return string(e.Kind)
	} else if err != nil {
		panic(err)
	}
	return "valid"
}

func encoded(cert *certificate.Certificate) []byte {
	data, err := certificate.Encode(cert)
	if err != nil {
		panic(err)
	}
	return data
}

func qnumber(num, den int64) certificate.Number {
	if num == 0 {
		return nil
	}
	return certificate.Number{big.NewRat(num, den)}
}

func wire(f exact.Poly) certificate.Poly {
	g := make(certificate.Poly, len(f))
	for i, a := range f {
		if a != exact.Zero {
			g[i] = certificate.Number{new(big.Rat).SetInt(a.Big())}
		}
	}
	return g
}

func wireAll(polys []exact.Poly) []certificate.Poly { return lists.Map(polys, wire) }

// draftNoPoints lists the given places, where 0 is the real one.
func draftNoPoints(g exact.Poly, elements []exact.Poly, places ...int64) *certificate.Certificate {
	claim := &certificate.NoPoints{Places: draftPlaces(g, places, func(int64) []exact.Poly { return elements })}
	for _, l := range elements {
		claim.Elements = append(claim.Elements, certificate.Element{Poly: wire(l)})
	}
	return &certificate.Certificate{Curve: certificate.Curve{F: wire(g)}, NoPoints: claim}
}

func draftSelmer(g exact.Poly, generators []exact.Poly, tests func(p int64) []exact.Poly, places ...int64) *certificate.Certificate {
	claim := &certificate.Selmer{Scale: qnumber(1, 1), Generators: wireAll(generators), Places: draftPlaces(g, places, tests)}
	for i := range claim.Places.Real {
		claim.Places.Real[i].Image.Tests = wireAll(tests(0))
	}
	for _, prime := range claim.Places.Primes {
		prime.Places[0].Image.Tests = wireAll(tests(prime.P.Int64()))
	}
	return learnClasses(&certificate.Certificate{Curve: certificate.Curve{F: wire(g)}, Selmer: claim})
}

// learnClasses adds each class that the check of a Selmer claim misses.
func learnClasses(cert *certificate.Certificate) *certificate.Certificate {
	for claim := cert.Selmer; ; {
		e := exact.Try(func() { check(unmetered(), cert) })
		if e == nil {
			return cert
		}
		exponents := new(big.Int)
		if _, err := fmt.Sscanf(e.Detail, "the class with the exponents 0x%x", exponents); err != nil {
			panic(e)
		}
		claim.Classes = append(claim.Classes, certificate.Class{Exponents: exponents})
	}
}

func draftPlaces(g exact.Poly, places []int64, elements func(p int64) []exact.Poly) (all certificate.Places) {
	for _, p := range places {
		l := localAt(g, p, elements(p))
		if p == 0 {
			samples := draftSamples(g)
			image := learnImage(l, func() { l.CheckReal(g, samples) })
			all.Real = []certificate.RealPlace{{Image: image, Samples: samples}}
			continue
		}
		cover := certificate.FinitePlace{Affine: draftDisc(l, g), Infinity: draftDisc(l, l.Shift(g.Reversed(rational.EvenDegree(g)), exact.Zero, l.V.P))}
		cover.Image = learnImage(l, func() { l.CheckLine(g, cover) })
		all.Primes = append(all.Primes, certificate.Prime{P: big.NewInt(p), Places: []certificate.FinitePlace{cover}})
	}
	return all
}

func localAt(g exact.Poly, p int64, elements []exact.Poly) *rational.Local {
	l := rational.NewLocal(unmetered(), exact.Place{P: exact.FromInt(p)})
	for _, element := range elements {
		l.AddElement(l.Euclid(g, element))
	}
	return l
}

// learnImage adds each value that check misses.
func learnImage(l *rational.Local, check func()) certificate.Image {
	for e := exact.Try(check); e != nil; e = exact.Try(check) {
		var value uint64
		if _, err := fmt.Sscanf(e.Detail, "a point has the value %d", &value); err != nil {
			panic(e)
		}
		l.Values = append(l.Values, value)
		slices.Sort(l.Values)
	}
	return certificate.Image{Values: l.Values}
}

// draftSamples bisects until each piece of the line has at most one root.
func draftSamples(g exact.Poly) (samples []*big.Rat) {
	l := localAt(g, 0, nil)
	sturm := l.Euclid(g, l.Derivative(g))
	count := func(x *big.Rat) int {
		return exact.Variations(sturm, func(f exact.Poly) exact.Class { return l.ClassAt(l.V, f, exact.FromRat(x)) })
	}
	sign := func(x *big.Rat) int { return l.Eval(g, exact.FromRat(x).Num, exact.FromRat(x).Den).Sign() }
	take := func(x *big.Rat) {
		if sign(x) > 0 && (len(samples) == 0 || count(samples[len(samples)-1]) != count(x)) {
			samples = append(samples, x)
		}
	}
	var bisect func(a, b *big.Rat)
	bisect = func(a, b *big.Rat) {
		if count(a)-count(b) <= 1 {
			take(a)
			return
		}
		middle := new(big.Rat).Set(a)
		for again := true; again; again = sign(middle) == 0 {
			middle.Add(middle, b).Quo(middle, big.NewRat(2, 1))
		}
		bisect(a, middle)
		bisect(middle, b)
	}
	bound := exact.Two // Cauchy's
	for _, a := range g {
		bound = l.Add(bound, l.Quo(a.Abs(), g.Lead().Abs()))
	}
	bisect(new(big.Rat).SetInt(bound.Neg().Big()), new(big.Rat).SetInt(bound.Big()))
	take(new(big.Rat).SetInt(bound.Big()))
	return samples
}

// draftDisc takes the first rule that the verifier allows.
func draftDisc(l *rational.Local, g exact.Poly) certificate.Disc {
	d := rational.Disc{Radius: exact.One, U: g}
	for len(d.U.Each(l.Mod, l.V.P)) == 0 {
		d.U, d.Odd = d.U.Each(l.Quo, l.V.P), !d.Odd
	}
	if exact.Try(func() { l.CheckDisc(d, certificate.Disc{Kind: certificate.Void}) }) == nil {
		return certificate.Disc{Kind: certificate.Void}
	}
	for t := range int64(64) {
		leaf := certificate.Disc{Kind: certificate.Leaf, Sample: qnumber(t, 1)}
		if e := exact.Try(func() { l.CheckDisc(d, leaf) }); e == nil || e.Kind == exact.KindImage {
			return leaf
		} else if !strings.Contains(e.Detail, "sample") {
			break
		}
	}
	node, residues := certificate.Disc{Kind: certificate.Split}, []exact.Integer{exact.Zero, exact.One}
	if l.V.P != exact.Two {
		node, residues = draftFactors(l, d.U)
	}
	for _, r := range residues {
		child := l.Shift(d.U, r, l.V.P)
		if d.Odd {
			child = child.Each(l.Mul, l.V.P)
		}
		node.Children = append(node.Children, draftDisc(l, child))
	}
	return node
}

func draftFactors(l *rational.Local, u exact.Poly) (node certificate.Disc, roots []exact.Integer) {
	node.Kind = certificate.Factored
	for _, f := range factorMod(u, l.V.P.Int64()) {
		if node.Factors = append(node.Factors, wire(f)); f.Degree() == 1 {
			roots = append(roots, l.Mod(f[0].Neg(), l.V.P))
		}
	}
	return node, roots
}

// factorMod uses the prover's arithmetic.
func factorMod(u exact.Poly, p int64) (factors []exact.Poly) {
	coefficients := lists.Map(u, exact.Integer.Big)
	k := fp.New(uint64(p))
	for _, f := range k.Factor(k.Poly(coefficients)) {
		factor := lists.Map(f, func(a uint64) exact.Integer { return exact.FromInt(int64(a)) })
		factors = append(factors, factor)
	}
	return factors
}
