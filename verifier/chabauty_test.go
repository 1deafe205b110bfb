package verifier

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
)

func TestEachSpanOfEllipticChabautyPassesOnGRH(t *testing.T) {
	for i := -1; i < 5; i++ {
		cert := decodedVector(t, chabautyFolder, "grh")
		spans := []*certificate.Span{cert.Points.Covered.Selmer.Span}
		for _, q := range cert.Points.Covered.Quotients {
			if q.Points != nil {
				spans = append(spans, q.Points.Sieved.Descent.Span)
			} else {
				spans = append(spans, q.Chabauty.Descent.Span)
			}
		}
		for j, span := range spans { // the bounds reach Minkowski's too
			for k := range span.Fields {
				span.Fields[k].GRH = span.Fields[k].GRH && j == i
			}
			if span.Base != nil {
				span.Base.GRH = false
			}
		}
		s, err := Verify(encoded(cert))
		if err != nil || s.Method != "elliptic-chabauty" || slices.Contains(s.Assumes, "GRH") != (i >= 0) {
			t.Errorf("with GRH in span %d, %s assumes %v: %v", i, s.Method, s.Assumes, err)
		}
	}
}

// alterHints makes a random change to a sieve. Most of them leave its checks of form satisfied.
func alterHints(r *rand.Rand, proof *certificate.Chabauty) {
	s := &proof.Sieve
	i := r.IntN(len(s.Primes))
	prime, places := &s.Primes[i], &proof.Places[i]
	switch r.IntN(9) {
	case 0:
		prime.Chabauty = !prime.Chabauty
	case 1:
		prime.Multiplier *= []uint64{0, 2, 3, prime.P}[r.IntN(4)]
	case 2:
		prime.Multiplier, prime.Exponent = prime.Multiplier*prime.Exponent, 1
	case 3:
		prime.Exponent *= 2
	case 4:
		*places = append(*places, (*places)[r.IntN(len(*places))])
	case 5:
		*places = (*places)[r.IntN(len(*places)):]
	case 6:
		s.Steps = s.Steps[:r.IntN(len(s.Steps)+1)]
	case 7:
		s.Modulus *= 1 + r.Uint64N(6)
	default:
		lone := certificate.SievePrime{P: prime.P, Multiplier: prime.Multiplier * prime.Exponent * (1 + r.Uint64N(12)), Exponent: 1, Chabauty: true}
		s.Primes, proof.Places = append(s.Primes, lone), append(proof.Places, *places)
	}
}

// The list is left whole, so a rejection for it means that the quotient was taken to lack a point that it has.
func TestAQuotientThatLacksAPointIsNeverAccepted(t *testing.T) {
	r, sieved := rand.New(rand.NewPCG(41, 3)), 0
	for _, name := range []string{"bruin-stoll", "cubic-field", "roots", "central"} {
		for i, q := range decodedVector(t, chabautyFolder, name).Points.Covered.Quotients {
			for _, lost := range q.Chabauty.Known {
				if name == "central" && len(lost.Y) == 0 { // it is no point
					continue
				}
				for changes := range 6 {
					cert := decodedVector(t, chabautyFolder, name)
					proof := cert.Points.Covered.Quotients[i].Chabauty
					proof.Known = slices.DeleteFunc(proof.Known, func(P certificate.Point) bool { return reflect.DeepEqual(P.X, lost.X) && P.Infinite == lost.Infinite })
					for range changes {
						alterHints(r, proof)
					}
					switch verdict := kindOfVerdict(encoded(cert)); verdict {
					case "valid", "list":
						t.Fatalf("%s: quotient %d passes without %v, after %d changes", name, i, lost, changes)
					case "incomplete":
						sieved++
					}
				}
			}
		}
	}
	if sieved < 30 {
		t.Errorf("only %d proofs came as far as the sieve", sieved)
	}
}

func TestEllipticChabautyNeverAcceptsAShortList(t *testing.T) {
	r := rand.New(rand.NewPCG(41, 4))
	for _, s := range chabautySamples {
		for lost := range s.points {
			cert := decodedVector(t, chabautyFolder, s.name)
			cert.Points.List = slices.Delete(cert.Points.List, lost, lost+1)
			if proof := cert.Points.Covered.Quotients[0].Chabauty; proof != nil && r.IntN(2) == 0 {
				alterHints(r, proof)
			}
			if accepted(cert) {
				t.Errorf("%s is accepted without point %d", s.name, lost)
			}
		}
	}
}
