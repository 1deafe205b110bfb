package selmer

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

func someValues(r *rand.Rand, n int, mask uint64) (values []uint64) {
	for range n {
		values = append(values, r.Uint64()&mask)
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func TestSumsetAgreesWithEnumeration(t *testing.T) {
	r, obstructed := rand.New(rand.NewPCG(3, 1)), 0
	for range 2000 {
		var images [][]uint64
		sums := []uint64{0}
		for range 1 + r.IntN(4) {
			image, next := someValues(r, 1+r.IntN(4), 1<<63|0b1111), []uint64{}
			for _, sum := range sums {
				for _, value := range image {
					next = append(next, sum^value)
				}
			}
			images, sums = append(images, image), next
		}
		got := exact.Try(func() { rational.CheckObstruction(exact.NewChecker(0), images) }) == nil
		if got == slices.Contains(sums, 0) {
			t.Fatalf("%v: obstructs is %v", images, got)
		} else if got {
			obstructed++
		}
	}
	if obstructed < 400 || obstructed > 1600 {
		t.Errorf("%d of 2000 obstruct", obstructed)
	}
}

func TestSearchAgreesWithEnumeration(t *testing.T) {
	r, inhabited := rand.New(rand.NewPCG(3, 2)), 0
	for range 1000 {
		generators, cuts := r.IntN(8), make([]Cut, r.IntN(5))
		for i := range cuts {
			cuts[i].Values = someValues(r, r.IntN(9), 1<<63|0b11)
			for range generators {
				cuts[i].Images = append(cuts[i].Images, r.Uint64()&(1<<63|0b11))
			}
		}
		var survivors, others []certificate.Class
		for e := range int64(1) << generators {
			class := certificate.Class{Exponents: big.NewInt(e)}
			if slices.ContainsFunc(cuts, func(k Cut) bool { return !rational.Holds(k.Values, imageOf(k, class.Exponents)) }) {
				others = append(others, class)
			} else {
				survivors = append(survivors, class)
			}
		}
		accepts := func(classes []certificate.Class) bool {
			return exact.Try(func() { CheckClasses(exact.NewChecker(0), generators, cuts, classes) }) == nil
		}
		if !accepts(survivors) || len(survivors) > 0 && accepts(survivors[1:]) || len(others) > 0 && accepts(append(survivors, others[0])) {
			t.Fatalf("the survivors of %v are %v", cuts, survivors)
		}
		inhabited += min(1, len(survivors))
	}
	if inhabited < 300 {
		t.Errorf("only %d sets were not empty", inhabited)
	}
}

func imageOf(k Cut, exponents *big.Int) (sum uint64) {
	for j, image := range k.Images {
		sum ^= image * uint64(exponents.Bit(j))
	}
	return sum
}

func TestSearchDoesNotListTheSpan(t *testing.T) {
	r, planted := rand.New(rand.NewPCG(3, 3)), new(big.Int)
	const generators = 150
	for j := range generators {
		planted.SetBit(planted, j, r.UintN(2))
	}
	cuts := make([]Cut, 20)
	for i := range cuts {
		for range generators {
			cuts[i].Images = append(cuts[i].Images, r.Uint64()&0xfff)
		}
		cuts[i].Values = append(someValues(r, 4, 0xfff), imageOf(cuts[i], planted))
		slices.Sort(cuts[i].Values)
	}
	if e := exact.Try(func() { CheckClasses(exact.NewChecker(0), generators, cuts, []certificate.Class{{Exponents: planted}}) }); e != nil {
		t.Error(e)
	}
}

func TestSquareCutsAgreeWithSquareRoots(t *testing.T) {
	r, c := rand.New(rand.NewPCG(3, 4)), exact.NewChecker(1<<30)
	for range 300 {
		numbers := make([]exact.Integer, 6)
		for i := range numbers {
			numbers[i] = exact.FromInt(1 - 2*r.Int64N(2))
			for _, p := range []int64{2, 3, 5} {
				numbers[i] = c.Mul(numbers[i], c.Pow(exact.FromInt(p), r.IntN(5)))
			}
		}
		cuts := SquareCuts(c, numbers[:5], numbers[5])
		for e := range int64(32) {
			n := numbers[5]
			for j := range 5 {
				n = c.Mul(n, c.Pow(numbers[j], int(e>>j&1)))
			}
			if slices.ContainsFunc(cuts, func(k Cut) bool { return !rational.Holds(k.Values, imageOf(k, big.NewInt(e))) }) == c.IsSquare(n) {
				t.Fatalf("the cuts of %v are wrong on the product %v", numbers, n)
			}
		}
	}
}

func TestCostlySearchesAreRefused(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 2))
	var images [][]uint64
	var cuts []Cut
	for range 24 {
		values := someValues(r, 16, 1<<32-1)
		images = append(images, append(values, 0))
		k := Cut{Values: someValues(r, 24, 0xff)}
		for range 100 {
			k.Images = append(k.Images, r.Uint64()&0xff)
		}
		cuts = append(cuts, k)
	}
	for name, check := range map[string]func(*exact.Checker){
		"sumset": func(c *exact.Checker) { rational.CheckObstruction(c, images) },
		"search": func(c *exact.Checker) { CheckClasses(c, 100, cuts, nil) },
	} {
		if e := exact.Try(func() { check(exact.NewChecker(0)) }); e == nil || e.Kind != exact.KindLimit {
			t.Errorf("%s: %v", name, e)
		}
	}
}
