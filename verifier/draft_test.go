package verifier

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
)

// This file drafts certificates over Q for the tests. A draft has the fewest
// values and classes that the verifier will take, which is what a forger wants.

// unmetered returns a checker with no limits.
func unmetered() *checker { return &checker{work: 1 << 60, memory: 1 << 60} }

// rejection returns the error with which check rejects, or nil.
func rejection(check func()) (e *Error) {
	defer func() {
		if r := recover(); r != nil {
			if e, _ = r.(*Error); e == nil {
				panic(r)
			}
		}
	}()
	check()
	return nil
}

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

// zpoly takes the constant term first.
func zpoly(coefficients ...int64) (f poly) {
	for _, a := range coefficients {
		f = append(f, fromInt(a))
	}
	return f.trim()
}

func qnumber(num, den int64) certificate.Number {
	if num == 0 {
		return nil
	}
	return certificate.Number{big.NewRat(num, den)}
}

func (f poly) wire() certificate.Poly {
	g := make(certificate.Poly, len(f))
	for i, a := range f {
		if a != zero {
			g[i] = certificate.Number{new(big.Rat).SetInt(a.big())}
		}
	}
	return g
}

func wireAll(polys []poly) (all []certificate.Poly) {
	for _, f := range polys {
		all = append(all, f.wire())
	}
	return all
}

// draftNoPoints lists the given places, where 0 is the real one.
func draftNoPoints(g poly, elements []poly, places ...int64) *certificate.Certificate {
	claim := &certificate.NoPoints{Places: draftPlaces(g, places, func(int64) []poly { return elements })}
	for _, l := range elements {
		claim.Elements = append(claim.Elements, certificate.Element{Poly: l.wire()})
	}
	return &certificate.Certificate{Curve: certificate.Curve{F: g.wire()}, NoPoints: claim}
}

func draftSelmer(g poly, generators []poly, tests func(p int64) []poly, places ...int64) *certificate.Certificate {
	claim := &certificate.Selmer{Scale: qnumber(1, 1), Generators: wireAll(generators), Places: draftPlaces(g, places, tests)}
	for i := range claim.Places.Real {
		claim.Places.Real[i].Image.Tests = wireAll(tests(0))
	}
	for _, prime := range claim.Places.Primes {
		prime.Places[0].Image.Tests = wireAll(tests(prime.P.Int64()))
	}
	cert := &certificate.Certificate{Curve: certificate.Curve{F: g.wire()}, Selmer: claim}
	for {
		e := rejection(func() { unmetered().check(cert) })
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

func draftPlaces(g poly, places []int64, elements func(p int64) []poly) (all certificate.Places) {
	for _, p := range places {
		l := localAt(g, p, elements(p))
		if p == 0 {
			samples := draftSamples(g)
			image := learnImage(l, func() { l.checkReal(g, samples) })
			all.Real = []certificate.RealPlace{{Image: image, Samples: samples}}
			continue
		}
		cover := certificate.FinitePlace{Affine: draftDisc(l, g), Infinity: draftDisc(l, l.shift(g.reversed(evenDegree(g)), zero, l.v.p))}
		cover.Image = learnImage(l, func() { l.checkLine(g, cover) })
		all.Primes = append(all.Primes, certificate.Prime{P: big.NewInt(p), Places: []certificate.FinitePlace{cover}})
	}
	return all
}

func localAt(g poly, p int64, elements []poly) *local {
	c, v := unmetered(), place{fromInt(p)}
	l := &local{checker: c, v: v, minusOne: c.class(v, one.neg())}
	for _, element := range elements {
		l.pairings = append(l.pairings, l.newPairing(c.euclid(g, element)))
	}
	return l
}

// learnImage adds each value that check misses.
func learnImage(l *local, check func()) certificate.Image {
	for e := rejection(check); e != nil; e = rejection(check) {
		var value uint64
		if _, err := fmt.Sscanf(e.Detail, "a point has the value %d", &value); err != nil {
			panic(e)
		}
		l.values = append(l.values, value)
		slices.Sort(l.values)
	}
	return certificate.Image{Values: l.values}
}

// draftSamples bisects until each piece of the line has at most one root.
func draftSamples(g poly) (samples []*big.Rat) {
	l := localAt(g, 0, nil)
	sturm := l.euclid(g, l.derivative(g))
	count := func(x *big.Rat) int {
		return variations(sturm, func(f poly) class { return l.classAt(l.v, f, fromRat(x)) })
	}
	sign := func(x *big.Rat) int { return l.eval(g, fromRat(x).num, fromRat(x).den).sign() }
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
	bound := two // Cauchy's
	for _, a := range g {
		bound = l.add(bound, l.quo(a.abs(), g.lead().abs()))
	}
	bisect(new(big.Rat).SetInt(bound.neg().big()), new(big.Rat).SetInt(bound.big()))
	take(new(big.Rat).SetInt(bound.big()))
	return samples
}

// draftDisc takes the first rule that the verifier allows.
func draftDisc(l *local, g poly) certificate.Disc {
	d := disc{radius: one, u: g}
	for l.divisible(d.u, 1, 0) {
		d.u, d.odd = d.u.each(l.quo, l.v.p), !d.odd
	}
	if rejection(func() { l.checkVoid(d) }) == nil {
		return certificate.Disc{Kind: certificate.Void}
	}
	for t := range int64(64) {
		e := rejection(func() { l.checkLeaf(d, fraction{fromInt(t), one}) })
		if e == nil || e.Kind == kindImage {
			return certificate.Disc{Kind: certificate.Leaf, Sample: qnumber(t, 1)}
		} else if !strings.Contains(e.Detail, "sample") {
			break
		}
	}
	node, residues := certificate.Disc{Kind: certificate.Split}, []integer{zero, one}
	if l.v.p != two {
		node, residues = draftFactors(l, d.u)
	}
	for _, r := range residues {
		child := l.shift(d.u, r, l.v.p)
		if d.odd {
			child = child.each(l.mul, l.v.p)
		}
		node.Children = append(node.Children, draftDisc(l, child))
	}
	return node
}

func draftFactors(l *local, u poly) (node certificate.Disc, roots []integer) {
	node.Kind = certificate.Factored
	for _, f := range factorMod(u, l.v.p.small) {
		if node.Factors = append(node.Factors, f.wire()); f.degree() == 1 {
			roots = append(roots, l.mod(f[0].neg(), l.v.p))
		}
	}
	return node, roots
}

// factorMod uses the prover's arithmetic.
func factorMod(u poly, p int64) (factors []poly) {
	var coefficients []*big.Int
	for _, a := range u {
		coefficients = append(coefficients, a.big())
	}
	k := fp.New(uint64(p))
	for _, f := range k.Factor(k.Poly(coefficients)) {
		factor := make(poly, len(f))
		for i, a := range f {
			factor[i] = fromInt(int64(a))
		}
		factors = append(factors, factor)
	}
	return factors
}
