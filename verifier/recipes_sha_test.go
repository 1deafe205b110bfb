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
	k := nf.New(decodedVector(t, ellipticFolder, "pairing").Curve.Field)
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

	descent("left-out", "bounds", "nothing is excluded", func(e *certificate.Elliptic) { e.Sha = nil })
	sha("one-dimension", "bounds", "one class is excluded, which leaves the bound 1", func(s *certificate.Sha) {
		s.Basis, s.Obstructions = s.Basis[:1], s.Obstructions[:1]
		witnesses(s, func(ts []certificate.Number) []certificate.Number { return ts[:1] })
	})
	sha("basis-twice", "sha", "a vector and its obstruction are given twice", func(s *certificate.Sha) {
		s.Basis[1], s.Obstructions[1] = s.Basis[0], s.Obstructions[0]
	})
	sha("basis-swapped", "sha", "the obstructions are for other classes", func(s *certificate.Sha) { slices.Reverse(s.Basis) })
	sha("basis-negative", "sha", "a vector has its bits in a negative number", func(s *certificate.Sha) { s.Basis[0].Sub(s.Basis[0], big.NewInt(1<<40)) })
	sha("basis-long", "sha", "a vector has a bit past the generators", func(s *certificate.Sha) { s.Basis[0].SetBit(s.Basis[0], 40, 1) })
	descent("outside-w", "sha", "a class is multiplied by 3, whose norm is no square", func(e *certificate.Elliptic) {
		e.Sha.Basis[0].SetBit(e.Sha.Basis[0], len(e.Generators), 1)
		e.Generators = append(e.Generators, kpoly("3"))
	})
	first("conic-off", "sha", "a conic is moved off that of its class", func(o *certificate.Obstruction) { o.Conic[1] = nf.PolyAdd(o.Conic[1], kpoly("1")) })
	first("conic-cubic", "sha", "a conic has a term in θ³", func(o *certificate.Obstruction) { o.Conic[0] = append(o.Conic[0], knumber("1")) })
	first("conic-constant", "sha", "the conic is one point, and the form is a square", func(o *certificate.Obstruction) {
		o.Conic[1], o.Conic[2] = nil, nil
		for i := range o.Form {
			o.Form[i] = o.Form[i][:1]
		}
	})
	first("scalar-wrong", "sha", "a scalar has the other sign", func(o *certificate.Obstruction) { o.Scalar = nf.Neg(o.Scalar) })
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
	sha("witness-no-point", "witness", "each witness is 0", func(s *certificate.Sha) {
		witnesses(s, func([]certificate.Number) []certificate.Number { return make([]certificate.Number, 3) })
	})
}
