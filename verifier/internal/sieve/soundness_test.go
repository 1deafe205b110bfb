package sieve

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
)

// brief allows about 20 ms.
func brief() *exact.Checker { return &exact.Checker{Work: 2e7, Memory: 1 << 24} }

// alter changes one hint. Each choice takes a number from next.
func alter(proof *certificate.Sieve, next func() uint64) {
	numbers := []*uint64{&proof.Modulus}
	for i := range proof.Counted {
		numbers = append(numbers, &proof.Counted[i])
	}
	for i := range proof.Primes {
		numbers = append(numbers, &proof.Primes[i].P, &proof.Primes[i].Multiplier, &proof.Primes[i].Exponent)
	}
	for i, step := range proof.Steps {
		numbers = append(numbers, &proof.Steps[i].Index)
		for j := range step.Character {
			numbers = append(numbers, &step.Character[j])
		}
	}
	pick := func(n int) int { return int(next() % uint64(n)) }
	number, small := numbers[pick(len(numbers))], []uint64{2, 3, 5, 7, 11, 13, 17, 19}[pick(8)]
	switch choice := pick(11); {
	case choice == 0:
		*number = next()
	case choice == 1:
		*number *= small
	case choice == 2:
		*number /= small
	case choice == 3:
		*number = -next()
	case choice == 4:
		proof.Counted = append(proof.Counted, small)
	case choice == 5 && len(proof.Steps) > 0:
		step := proof.Steps[pick(len(proof.Steps))]
		step.Character = slices.Clone(step.Character)
		proof.Steps = append(proof.Steps, step)
	case len(proof.Primes) > 0:
		p := &proof.Primes[pick(len(proof.Primes))]
		switch choice {
		case 6:
			p.Chabauty = !p.Chabauty
		case 7:
			p.Multiplier, p.Exponent = p.Multiplier*small, p.Exponent/small
		case 8:
			p.Multiplier, p.Exponent = p.Multiplier/small, p.Exponent*small
		case 9:
			p.Lifted = !p.Lifted
		default:
			proof.Primes = append(proof.Primes, *p)
		}
	}
}

// forge writes as strong a sieve as it can, whether or not the list is complete.
// It takes each small prime and each l up to 7 that the verifier lets pass.
func forge(s *sample) {
	k := len(s.Divisors)
	s.Sieve = certificate.Sieve{Modulus: 1}
	orders := map[uint64]uint64{}
	for p := uint64(3); p < 60 && (p < 20 || len(s.G) <= 7) && (p < 8 || len(s.G) <= 9); p += 2 {
		c := brief()
		if exact.Try(func() { orders[p] = jacobian.Reduce(c, polyOf(s.G), s.divisors(c), p).Order() }) == nil {
			s.Sieve.Counted = append(s.Sieve.Counted, p)
		}
	}
	passes := func(prime certificate.SievePrime) bool {
		trial := *s
		trial.Sieve.Primes = []certificate.SievePrime{prime}
		r := trial.check(brief())
		return r == nil || r.Kind == kindIncomplete
	}
	if len(orders) == 0 {
		return
	}
	first := s.Sieve.Counted[0]
	ls := slices.DeleteFunc([]uint64{2, 3, 5, 7}, func(l uint64) bool {
		return !passes(certificate.SievePrime{P: first, Multiplier: orders[first], Exponent: l})
	})
	var primes []certificate.SievePrime
	for _, p := range s.Sieve.Counted {
		prime := certificate.SievePrime{P: p, Multiplier: orders[p], Exponent: 1, Chabauty: true}
		for _, l := range ls {
			prime.Multiplier, prime.Exponent = prime.Multiplier/powerIn(orders[p], l), prime.Exponent*powerIn(orders[p], l)
		}
		prime.Chabauty = len(s.Points) > 0 && passes(prime)
		prime.Lifted = slices.Contains(ls, p) && len(s.G) <= 9
		primes = append(primes, prime)
	}
	s.Sieve.Primes = primes
	for _, l := range []uint64{2, 2, 3, 2, 5, 3, 7, 2} {
		for i := 0; i < k && slices.Contains(ls, l); i++ {
			character := make([]uint64, k)
			character[i] = 1
			s.Sieve.Steps = append(s.Sieve.Steps, certificate.SieveStep{Index: l, Character: character})
		}
		s.Sieve.Modulus *= l
	}
}

// mustFail requires that a point which is not listed keeps its coset alive, and
// that no change of the hints helps.
func mustFail(t *testing.T, r *rand.Rand, s *sample, alterations int) {
	t.Helper()
	if rejection := s.check(exact.NewChecker(0)); rejection == nil || rejection.Kind != kindIncomplete {
		t.Fatalf("%+v: the verdict is %v", s, rejection)
	}
	for range alterations {
		altered := *s
		altered.Sieve.Counted, altered.Sieve.Primes = slices.Clone(s.Sieve.Counted), slices.Clone(s.Sieve.Primes)
		altered.Sieve.Steps = slices.Clone(s.Sieve.Steps)
		for i, step := range s.Sieve.Steps {
			altered.Sieve.Steps[i].Character = slices.Clone(step.Character)
		}
		for range 1 + r.IntN(3) {
			alter(&altered.Sieve, func() uint64 { return r.Uint64N(200) })
		}
		if altered.check(brief()) == nil {
			t.Fatalf("%+v is accepted", altered)
		}
	}
}

func TestDroppedPointIsMissed(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	forged := 0
	for _, whole := range valid(t) {
		for i, P := range whole.Points {
			if P.Y.Sign() < 0 {
				continue
			}
			s := *whole
			s.drop(i)
			if len(s.G) == 5 { // only the counted primes matter
				mustFail(t, r, &s, 3)
				continue
			}
			mustFail(t, r, &s, 100)
			forge(&s)
			mustFail(t, r, &s, 20)
		}
		if forge(whole); len(whole.G) > 5 && whole.check(brief()) == nil {
			forged++
		}
	}
	if forged < 4 {
		t.Errorf("forge proves only %d true lists, so its failures show little", forged)
	}
}

// The curve y² = v² + (bx − a)·u·w has a point of 40 digits. The generators are the
// divisor above u, and its sum with the point.
func TestPlantedPointIsMissed(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	c := &exact.Checker{Work: 1 << 60, Memory: 1 << 60}
	random := func(degree int) (f exact.Poly) {
		for range degree + 1 {
			f = append(f, exact.FromInt(1+r.Int64N(30)))
		}
		return f
	}
	large := func() exact.Integer {
		return c.Add(c.Pow(exact.FromInt(1e13+r.Int64N(1e13)), 3), exact.FromInt(r.Int64N(1e9)))
	}
	whole := func(f exact.Poly) (g []*big.Int) {
		for _, a := range f {
			g = append(g, a.Big())
		}
		return g
	}
	for trial := range 30 {
		genus := 1 + trial%3
		u, v := random(2), random(genus+1)
		both := c.MulPoly(exact.Poly{large(), large()}, u)
		G := c.AddPoly(c.MulPoly(v, v), c.MulPoly(both, random(2*genus-1)))
		var V []*big.Rat
		for _, a := range v {
			V = append(V, new(big.Rat).SetInt(a.Big()))
		}
		s := &sample{G: whole(G), Divisors: []sampleDivisor{{whole(u), V}, {whole(both), V}}, Rank: 2}
		forge(s)
		mustFail(t, r, s, 20)
	}
}

// FuzzHints alters the hints of a list that lacks a point.
func FuzzHints(f *testing.F) {
	for i := range uint8(16) {
		f.Add(i, i, []byte{i, 3 * i, 7, 1, 2, 3, 5 * i, 9})
	}
	f.Fuzz(func(t *testing.T, which, point uint8, choices []byte) {
		samples := slices.DeleteFunc(valid(t), func(s *sample) bool { return len(s.Points) == 0 })
		s := samples[int(which)%len(samples)]
		s.drop(int(point) % len(s.Points))
		for choices = choices[:min(len(choices), 400)]; len(choices) > 0; {
			alter(&s.Sieve, func() (n uint64) {
				if len(choices) > 0 {
					n, choices = uint64(choices[0]), choices[1:]
				}
				return n
			})
		}
		if s.check(brief()) == nil {
			t.Fatalf("%+v is accepted", s)
		}
	})
}
