package sieve

import (
	"bytes"
	"encoding/json"
	"flag"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
)

var update = flag.Bool("update", false, "write the faulty vectors afresh")

const folder = "../../testdata/sieve/"

// A sample is a line of the vectors.
type sample struct {
	Name     string
	Verdict  exact.Kind
	G        []*big.Int
	Divisors []sampleDivisor
	Rank     int
	Points   []samplePoint
	Sieve    certificate.Sieve
}

type sampleDivisor struct {
	U []*big.Int
	V []*big.Rat
}

type samplePoint struct{ X, Y *big.Rat }

// valid returns fresh copies of the vectors that are accepted.
func valid(t testing.TB) (samples []*sample) {
	data, err := os.ReadFile(folder + "valid.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		samples = append(samples, new(sample))
		if err := json.Unmarshal(line, samples[len(samples)-1]); err != nil {
			t.Fatal(err)
		}
	}
	return samples
}

func named(t testing.TB, name string) *sample {
	samples := valid(t)
	return samples[slices.IndexFunc(samples, func(s *sample) bool { return s.Name == name })]
}

func polyOf(f []*big.Int) (g exact.Poly) {
	for _, a := range f {
		g = append(g, exact.FromBig(a))
	}
	return g
}

func (s *sample) divisors(c *exact.Checker) (list []Divisor) {
	for _, d := range s.Divisors {
		list = append(list, Divisor{U: polyOf(d.U), V: c.FromRats(d.V)})
	}
	return list
}

func (s *sample) check(c *exact.Checker) *exact.Rejection {
	var points []Point
	for _, P := range s.Points {
		points = append(points, Point{exact.FromRat(P.X), exact.FromRat(P.Y)})
	}
	return exact.Try(func() { Check(c, polyOf(s.G), s.divisors(c), s.Rank, points, &s.Sieve) })
}

// drop removes point i and its opposite.
func (s *sample) drop(i int) {
	x := s.Points[i].X
	s.Points = slices.DeleteFunc(slices.Clone(s.Points), func(P samplePoint) bool { return P.X.Cmp(x) == 0 })
}

func written(coefficients ...int64) (f certificate.Poly) {
	for _, a := range coefficients {
		f = append(f, certificate.Number{big.NewRat(a, 1)})
	}
	return f
}

func integers(coefficients ...int64) (f []*big.Int) {
	for _, a := range coefficients {
		f = append(f, big.NewInt(a))
	}
	return f
}

func counting(p uint64) func(*sample) {
	return func(s *sample) { s.Sieve.Counted = append(s.Sieve.Counted, p) }
}

// bare replaces the curve, and counts at one prime.
func bare(p uint64, G ...int64) func(*sample) {
	return func(s *sample) { s.G, s.Divisors, s.Sieve.Counted = integers(G...), nil, []uint64{p} }
}

const (
	empty   = "rank 2 with no point"
	rank1   = "rank 1"
	further = "rank 1 with a further generator"
	genus3  = "genus 3 and rank 2"
	five    = "genus 1 with 5 points"
	refined = "a lifted prime of bad reduction, and local conditions"
	local   = "no point, with a lifted prime and local conditions"
)

// Each fault has the kind of its rejection, and words of the message.
var faults = []struct {
	name, base string
	kind       exact.Kind
	words      string
	apply      func(*sample)
}{
	{"65 generators", empty, exact.KindLimit, "generators", func(s *sample) { s.Divisors = slices.Repeat(s.Divisors[:1], 65) }},
	{"a divisor with U = 0", further, kindDivisor, "lie", func(s *sample) { s.Sieve.Divisors[0].U = nil }},
	{"a divisor off the curve", further, kindDivisor, "lie", func(s *sample) { s.Sieve.Divisors[0].V = written(1 + 5*7*7*11*11*23*23) }},
	{"a point off the curve", rank1, exact.KindPoint, "not on", func(s *sample) { s.Points = append(s.Points, samplePoint{big.NewRat(5, 1), new(big.Rat)}) }},
	{"a point without its opposite", rank1, kindIncomplete, "0 times", func(s *sample) { s.Points = s.Points[:4] }},
	{"points listed twice, in place of others", five, kindIncomplete, "2 times", func(s *sample) { copy(s.Points, s.Points[2:4]) }},
	{"a pair of points left out", rank1, kindIncomplete, "survives", func(s *sample) { s.drop(4) }},
	{"a Weierstrass point left out", rank1, kindIncomplete, "survives", func(s *sample) { s.drop(0) }},
	{"a torsion point left out", "rank 0", kindIncomplete, "survives", func(s *sample) { s.drop(1) }},

	{"the prime 2", empty, jacobian.KindPrime, "odd prime", counting(2)},
	{"a prime past the bound", empty, jacobian.KindPrime, "odd prime", counting(8209)},
	{"a composite prime", empty, jacobian.KindPrime, "odd prime", counting(35)},
	{"a prime of a leading coefficient of U", "twist of X1(13)", jacobian.KindPrime, "denominator", func(s *sample) {
		s.Divisors, s.Sieve.Counted = []sampleDivisor{{U: s.G}}, []uint64{673}
	}},
	{"a prime of a denominator of V", "twist of X1(13)", jacobian.KindPrime, "denominator", counting(5)},
	{"a prime with no centre", empty, jacobian.KindPrime, "each x", bare(3, 1, -1, 0, 1, 0, 0, 3)},
	{"a prime of bad reduction", empty, jacobian.KindPrime, "singular", bare(5, 5, 0, 1, 1, 0, 0, 2)},
	{"a counted prime of bad reduction", refined, jacobian.KindPrime, "is singular", counting(3)},
	{"Chabauty's test at a prime of bad reduction", refined, jacobian.KindPrime, "is singular", func(s *sample) { s.Sieve.Primes[0].Chabauty = true }},
	{"a singular point that is not regular", empty, jacobian.KindPrime, "may reduce", bare(5, 25, 0, 1, 1, 0, 0, 2)},
	{"a divisor that is not primitive", empty, jacobian.KindPrime, "principal", func(s *sample) {
		bare(3, 2, 0, 5, 0, 4, 0, 1)(s) // (x² + 1)²·(x² + 2), which no descent would give
		s.G[0] = big.NewInt(2 + 9)
		s.Divisors = []sampleDivisor{{U: integers(1, 0, 1), V: []*big.Rat{big.NewRat(3, 1)}}}
	}},
	{"a prime with a cusp at infinity", empty, jacobian.KindPrime, "singular", bare(5, 2, 1, 0, 1, 0, 5, 5)},
	{"a prime with no point", empty, jacobian.KindPrime, "no smooth point", bare(3, 2, 0, 1, 0, 0, 0, 2)},
	{"a count past 2³²", genus3, exact.KindLimit, "2³²", counting(2003)},
	{"a count past the work", genus3, exact.KindLimit, "work", counting(1009)},

	{"the exponent 0", empty, kindExponent, "between", func(s *sample) { s.Sieve.Primes[0].Exponent = 0 }},
	{"an exponent past the bound", empty, kindExponent, "between", func(s *sample) { s.Sieve.Primes[0].Exponent <<= 24 }},
	{"a multiplier that would overflow", empty, kindExponent, "between", func(s *sample) { s.Sieve.Primes[0].Multiplier = 1<<63 + 1 }},
	{"an exponent too small for a generator", empty, kindExponent, "generator", func(s *sample) { s.Sieve.Primes[0].Exponent /= 3 }},
	{"an exponent that kills only the generators", "rank 0", kindExponent, "a point", func(s *sample) {
		// The point (0, 1) lies outside the 2-torsion, which is all that is left.
		s.drop(1)
		s.Divisors, s.Sieve.Primes[0].Exponent = s.Divisors[1:], 2
	}},
	{"a lifted exponent past the bound", local, kindExponent, "times the prime", func(s *sample) { s.Sieve.Primes[0].Exponent <<= 29 }},
	{"a lifted multiplier that would overflow", local, kindExponent, "times the prime", func(s *sample) {
		s.Sieve.Primes = []certificate.SievePrime{{P: 13, Multiplier: 144 * (maxModulus/144 - 1), Exponent: 1, Lifted: true}}
	}},
	{"a lifted exponent too small for a generator", local, kindExponent, "lifted, the exponent does not kill a generator", func(s *sample) { s.Sieve.Primes[0].Multiplier = 1 }},
	{"a lifted exponent that kills only the generators", "rank 0", kindExponent, "lifted, the exponent does not kill a point", func(s *sample) {
		s.drop(1)
		s.Divisors, s.Sieve.Primes[0].Exponent, s.Sieve.Primes[0].Lifted = s.Divisors[1:], 2, true
	}},
	{"a subgroup past the bound", genus3, exact.KindLimit, "2³¹", func(s *sample) {
		s.Rank, s.Sieve.Primes = 0, []certificate.SievePrime{{P: 1283, Multiplier: 1, Exponent: 2049821952}}
	}},

	{"no counted prime", "rank 0", kindSaturation, "no prime", func(s *sample) { s.Sieve.Counted = nil }},
	{"too few counted primes", empty, kindSaturation, "span", func(s *sample) { s.Sieve.Counted = s.Sieve.Counted[:2] }},
	{"a lifted prime that is not shown to be saturated", local, kindSaturation, "order 3", func(s *sample) { s.Sieve.Counted, s.Sieve.Primes = nil, s.Sieve.Primes[:1] }},
	{"a higher rank", empty, kindSaturation, "span", func(s *sample) { s.Rank++ }},
	{"torsion left out of the generators", further, kindSaturation, "modulo 5", func(s *sample) {
		s.drop(0)
		s.Sieve.Divisors, s.Sieve.Steps = nil, nil
	}},
	{"too few dimensions modulo p²", "genus 4 and rank 1", kindChabauty, "span", func(s *sample) { s.Rank++ }},
	{"no test modulo p²", rank1, kindIncomplete, "survives", func(s *sample) {
		for i := range s.Sieve.Primes {
			s.Sieve.Primes[i].Chabauty = false
		}
	}},

	{"a prime that is not lifted", local, kindIncomplete, "survives", func(s *sample) { s.Sieve.Primes[0].Lifted = false }},
	{"no local conditions", local, kindIncomplete, "survives", func(s *sample) { s.Sieve.Places = nil }},
	{"a local value left out", local, exact.KindImage, "", func(s *sample) { s.Sieve.Places.Primes[0].Places[0].Image.Values = []uint64{0} }},
	{"a test whose norm is no square", local, exact.KindNorm, "test 1", func(s *sample) { s.Sieve.Places.Primes[0].Places[0].Image.Tests[0] = written(0, 1) }},
	{"local conditions on 17 generators", local, exact.KindLimit, "16 generators", func(s *sample) { s.Divisors = slices.Repeat(s.Divisors, 9)[:17] }},
	{"local conditions on a generator that meets y = 0", refined, exact.KindCommonFactor, "generator", func(s *sample) {
		s.Sieve.Divisors = []certificate.Divisor{{U: written(0, 1, 1), V: written(2, 2)}}
	}},

	{"the modulus 0", empty, kindStep, "modulus", func(s *sample) { s.Sieve.Modulus = 0 }},
	{"a modulus past the bound", empty, kindStep, "modulus", func(s *sample) { s.Sieve.Modulus <<= 48 }},
	{"a modulus too small", empty, kindIncomplete, "survives", func(s *sample) { s.Sieve.Modulus /= 25 }},
	{"a short character", empty, kindStep, "values", func(s *sample) { s.Sieve.Steps[1].Character = []uint64{1} }},
	{"a character with no 1", empty, kindStep, "values", func(s *sample) { s.Sieve.Steps[2].Character[0] = 2 }},
	{"a value as large as the index", empty, kindStep, "values", func(s *sample) { s.Sieve.Steps[1].Character[1] = 2 }},
	{"an index past the bound", empty, kindStep, "values", func(s *sample) { s.Sieve.Steps[6].Index = 1<<16 + 4 }},
	{"the last step left out", empty, kindIncomplete, "survives", func(s *sample) { s.Sieve.Steps = s.Sieve.Steps[:6] }},
	{"a prime left out", empty, kindIncomplete, "survives", func(s *sample) { s.Sieve.Primes = s.Sieve.Primes[1:] }},
	{"an empty sieve", empty, kindIncomplete, "survives", func(s *sample) { s.Sieve = certificate.Sieve{Modulus: 1} }},
	{"a vast search", empty, exact.KindLimit, "work", func(s *sample) {
		idle := certificate.SieveStep{Index: 1 + s.Sieve.Modulus, Character: []uint64{1, 0}} // it keeps the basis
		s.Sieve.Steps = append([]certificate.SieveStep{idle, idle}, s.Sieve.Steps...)
	}},

	{"genus 1 with no counted prime", five, kindSaturation, "bound", func(s *sample) { s.Sieve.Counted = nil }},
	{"genus 1 with a weak bound", five, kindSaturation, "bound", func(s *sample) { s.Sieve.Counted = []uint64{19} }},
	{"genus 1 with points of order 5 left out", five, kindIncomplete, "has 5", func(s *sample) { s.drop(0) }},
	{"genus 1 with a point of order 2 left out", "genus 1 with 2 points of 8", kindIncomplete, "has 2", func(s *sample) { s.drop(0) }},
	{"genus 1 with 14 points of 16", "genus 1 with 16 points", kindIncomplete, "has 16", func(s *sample) { s.drop(1) }},
	{"genus 1 with no point listed", five, kindIncomplete, "survives", func(s *sample) { s.Points = nil }},
}

func TestVectors(t *testing.T) {
	for _, s := range valid(t) {
		if r := s.check(exact.NewChecker(0)); r != nil {
			t.Errorf("%s: %v", s.Name, r)
		}
	}
	var faulty bytes.Buffer
	for _, fault := range faults {
		s := named(t, fault.base)
		s.Name, s.Verdict = fault.name, fault.kind
		fault.apply(s)
		if r := s.check(exact.NewChecker(0)); r == nil || r.Kind != fault.kind || !strings.Contains(r.Detail, fault.words) {
			t.Errorf("%s: the rejection is %v, and should be of the kind %s, with %q", fault.name, r, fault.kind, fault.words)
		}
		if err := json.NewEncoder(&faulty).Encode(s); err != nil {
			t.Fatal(err)
		}
	}
	if *update {
		if err := os.WriteFile(folder+"faulty.jsonl", faulty.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if data, _ := os.ReadFile(folder + "faulty.jsonl"); !bytes.Equal(data, faulty.Bytes()) {
		t.Error("faulty.jsonl is out of date: run this test with -update")
	}
}
