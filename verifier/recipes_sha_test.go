package verifier

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// shaRecipes alter the proof that the paper's curve over Q(√2) has rank 0.
func shaRecipes(t testing.TB, b *cookbook) {
	curve := decodedVector(t, ellipticFolder, "pairing").Curve
	k, G := nf.New(curve.Field), curve.F // the model changes nothing, and G is x³ + Ax + B
	A, B := G[1], G[0]
	descent := func(name string, verdict exact.Kind, about string, change func(*certificate.Elliptic)) {
		cert := decodedVector(t, ellipticFolder, "pairing")
		change(cert.Rank.Elliptic)
		b.add("pairing-"+name, verdict, about, cert)
	}
	sha := func(name string, verdict exact.Kind, about string, change func(*certificate.Sha)) {
		descent(name, verdict, about, func(e *certificate.Elliptic) { change(e.Sha) })
	}
	first := func(name string, verdict exact.Kind, about string, change func(*certificate.Obstruction)) {
		sha(name, verdict, about, func(s *certificate.Sha) { change(&s.Obstructions[0]) })
	}
	witnesses := func(s *certificate.Sha, change func([]certificate.Number) []certificate.Number) {
		for i := range s.Places.Real {
			s.Places.Real[i].Image.Witnesses = change(s.Places.Real[i].Image.Witnesses)
		}
		for _, prime := range s.Places.Primes {
			for i := range prime.Places {
				prime.Places[i].Image.Witnesses = change(prime.Places[i].Image.Witnesses)
			}
		}
	}
	scale := func(o *certificate.Obstruction, by string) {
		for i, f := range o.Form {
			o.Form[i] = k.PolyScale(f, knumber(by))
		}
		o.Scalar = k.Mul(o.Scalar, k.Pow(knumber(by), 2))
	}

	// The prover wrote this one for the class of a point, against another class.
	b.raw("pairing-of-a-point", "sha", "a curve of rank 2 is given the bound 1, and all is in order but the sum of the symbols", vectorIn(t, ellipticFolder, "pairing-of-a-point"))
	descent("left-out", "bounds", "nothing is excluded", func(e *certificate.Elliptic) { e.Sha = nil })
	sha("one-dimension", "bounds", "one class is excluded, which leaves the bound 1", func(s *certificate.Sha) {
		s.Basis, s.Obstructions = s.Basis[:1], s.Obstructions[:1]
		witnesses(s, func(ts []certificate.Number) []certificate.Number { return ts[:1] })
	})
	sha("basis-twice", "sha", "a vector and its obstruction are given twice", func(s *certificate.Sha) {
		s.Basis[1], s.Obstructions[1] = s.Basis[0], s.Obstructions[0]
	})
	sha("basis-swapped", "sha", "the obstructions are for other classes", func(s *certificate.Sha) { slices.Reverse(s.Basis) })
	descent("basis-negative", "sha", "a vector has its bits in a negative number", func(e *certificate.Elliptic) {
		e.Sha.Basis[0].Sub(e.Sha.Basis[0], big.NewInt(1<<len(e.Generators)))
	})
	sha("basis-long", "sha", "a vector has a bit past the generators", func(s *certificate.Sha) { s.Basis[0].SetBit(s.Basis[0], 40, 1) })
	descent("outside-w", "sha", "a class is multiplied by 3, whose norm is no square, and its scalars are divided by 3", func(e *certificate.Elliptic) {
		e.Sha.Basis[0].SetBit(e.Sha.Basis[0], len(e.Generators), 1)
		e.Generators = append(e.Generators, kpoly("3"))
		for _, i := range []int{0, 2} {
			e.Sha.Obstructions[i].Scalar = k.Mul(e.Sha.Obstructions[i].Scalar, knumber("1/3"))
		}
	})
	first("conic-off", "sha", "a conic is moved off that of its class", func(o *certificate.Obstruction) { o.Conic[1] = nf.PolyAdd(o.Conic[1], kpoly("1")) })
	first("conic-times-theta", "sha", "a conic is multiplied by θ, which leaves a term in θ², and the scalar follows the term in θ", func(o *certificate.Obstruction) {
		for i, u := range o.Conic {
			o.Conic[i] = k.PolyMod(k.PolyMul(u, kpoly(",1")), G)
		}
		o.Scalar = k.Div(o.Scalar, nf.Neg(A))
	})
	first("conic-cubic", "sha", "G(θ) is added to a conic", func(o *certificate.Obstruction) { o.Conic[0] = nf.PolyAdd(o.Conic[0], G) })
	first("form-quintic", "sha", "a form has a term x⁵", func(o *certificate.Obstruction) { o.Form[0] = nf.PolyAdd(o.Form[0], kpoly(",,,,,1")) })
	first("conic-constant", "sha", "the conic is one point, and the form is a square", func(o *certificate.Obstruction) {
		o.Conic[1], o.Conic[2] = nil, nil
		for i := range o.Form {
			o.Form[i] = o.Form[i][:1]
		}
	})
	first("scalar-wrong", "sha", "a scalar has the other sign", func(o *certificate.Obstruction) { o.Scalar = nf.Neg(o.Scalar) })
	first("scalar-times-4", "sha", "a scalar is multiplied by a square, and its form is not", func(o *certificate.Obstruction) { o.Scalar = k.Mul(o.Scalar, knumber("4")) })
	first("scalar-zero", "sha", "a scalar and its form are 0", func(o *certificate.Obstruction) { scale(o, "") })
	first("form-negated", valid, "a form has the other sign, which changes only single symbols", func(o *certificate.Obstruction) { scale(o, "-1") })
	first("form-multiple", exact.KindMissingPlace, "a form is multiplied by a prime that is not listed", func(o *certificate.Obstruction) { scale(o, "1009") })
	sha("form-pole", exact.KindMissingPlace, "t is moved by 1/1009, which keeps the scalar, the quartic and the symbols", func(s *certificate.Sha) {
		o, step := &s.Obstructions[0], knumber("1/1009")
		witnesses(s, func(ts []certificate.Number) []certificate.Number {
			return append([]certificate.Number{nf.Sub(ts[0], step)}, ts[1:]...)
		})
		moved := nf.PolyAdd(o.Form[1], k.PolyScale(o.Form[2], step))
		o.Form[0], o.Form[1] = nf.PolyAdd(o.Form[0], k.PolyScale(moved, step)), nf.PolyAdd(moved, k.PolyScale(o.Form[2], step))
	})
	sha("real-left-out", exact.KindMissingPlace, "a real place is left out", func(s *certificate.Sha) { s.Places.Real = s.Places.Real[1:] })
	sha("two-left-out", exact.KindMissingPlace, "2 is left out", func(s *certificate.Sha) { s.Places.Primes = s.Places.Primes[1:] })
	sha("prime-left-out", exact.KindMissingPlace, "the last prime is left out", func(s *certificate.Sha) { s.Places.Primes = s.Places.Primes[:len(s.Places.Primes)-1] })
	for _, p := range []*big.Int{big.NewInt(-1), big.NewInt(0), big.NewInt(1)} {
		sha("prime-is-"+strings.Replace(p.String(), "-", "minus-", 1), exact.KindPrimality, p.String()+" is listed as a prime", func(s *certificate.Sha) {
			s.Places.Primes = slices.Insert(s.Places.Primes, 0, certificate.Prime{P: p})
		})
	}
	sha("ideal-left-out", exact.KindMissingPlace, "2 has no place", func(s *certificate.Sha) { s.Places.Primes[0].Places = nil })
	sha("witness-left-out", "witness", "the last obstruction has no witnesses", func(s *certificate.Sha) {
		witnesses(s, func(ts []certificate.Number) []certificate.Number { return ts[:2] })
	})
	sha("witness-double-root", "witness", "the class is 1, with q = 4G, and the form is x² at each witness", func(s *certificate.Sha) {
		s.Basis, s.Obstructions = []*big.Int{new(big.Int)}, []certificate.Obstruction{{
			Conic:  [3]certificate.Poly{{A, nil, knumber("2")}, kpoly(",2"), kpoly("-1")},
			Scalar: B,
			Form:   [3]certificate.Poly{kpoly(",,1"), {nf.Add(B, B), A}, {k.Mul(k.Mul(A, A), knumber("1/4")), nf.Neg(B)}},
		}}
		witnesses(s, func([]certificate.Number) []certificate.Number { return make([]certificate.Number, 1) })
	})
	sha("witness-no-point", "witness", "each witness is 0", func(s *certificate.Sha) {
		witnesses(s, func([]certificate.Number) []certificate.Number { return make([]certificate.Number, 3) })
	})
}
