package sieve

import (
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

type triple [3]uint64

// spanOf lists the subgroup of (Z/e)³ that the rows generate.
func spanOf(rows []vector, e uint64) map[triple]bool {
	span, queue := map[triple]bool{{}: true}, []triple{{}}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, row := range rows {
			x := queue[0]
			if x = (triple{(x[0] + row[0]) % e, (x[1] + row[1]) % e, (x[2] + row[2]) % e}); !span[x] {
				span[x], queue = true, append(queue, x)
			}
		}
	}
	return span
}

func randomRows(r *rand.Rand, n int) (rows []vector) {
	for range n {
		scale := 1 + r.Uint64N(6)
		rows = append(rows, vector{scale * r.Uint64N(40), scale * r.Uint64N(40), scale * r.Uint64N(40)})
	}
	return rows
}

func TestQuotientAgainstEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for range 200 {
		e, rows := 1+r.Uint64N(18), randomRows(r, r.IntN(5))
		span, forms := spanOf(rows, e), joinCoprime(quotient(brief(), rows, 3, e))
		if sizeOf(forms)*uint64(len(span)) != e*e*e {
			t.Fatalf("%v modulo %d: the forms %v have the wrong size", rows, e, forms)
		}
		for n := range e * e * e {
			x, vanish := triple{n % e, n / e % e, n / e / e}, true
			for _, f := range forms {
				vanish = vanish && f.at(x[:]) == 0
			}
			if vanish != span[x] {
				t.Fatalf("%v modulo %d: the forms %v are wrong at %v", rows, e, forms, x)
			}
		}
	}
}

// Whatever the steps, a vector that passes at all primes keeps a coset alive. Once
// the lattice is 12·Z³, nothing else does.
func TestChainAgainstEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	verdicts := map[bool]int{}
	for range 200 {
		var images []Image
		var spans []map[triple]bool
		for range 3 {
			im := Image{exponent: []uint64{4, 6, 12}[r.IntN(3)], relations: randomRows(r, 2), logs: randomRows(r, 2)}
			images, spans = append(images, im), append(spans, spanOf(im.relations, im.exponent))
		}
		exists := false
		for n := range uint64(12 * 12 * 12) {
			x, all := triple{n % 12, n / 12 % 12, n / 144}, true
			for i, im := range images {
				e, passes := im.exponent, false
				for _, log := range im.logs {
					for _, sign := range []uint64{1, e - 1} {
						passes = passes || spans[i][triple{(x[0] + sign*log[0]) % e, (x[1] + sign*log[1]) % e, (x[2] + sign*log[2]) % e}]
					}
				}
				all = all && passes
			}
			exists = exists || all
		}
		verdicts[exists]++
		var steps []certificate.SieveStep
		survives := func() bool {
			return newChain(exact.NewChecker(0), 3, images, steps, 12).survives(0, true)
		}
		for range r.IntN(4) {
			n := 2 + r.Uint64N(5)
			character := vector{r.Uint64N(n), r.Uint64N(n), r.Uint64N(n)}
			character[r.IntN(3)] = 1
			steps = append(steps, certificate.SieveStep{Index: n, Character: character})
		}
		if exists && !survives() {
			t.Fatalf("%v: the steps %v lose a vector", images, steps)
		}
		for _, character := range []vector{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} {
			steps = append(steps, certificate.SieveStep{Index: 12, Character: character})
		}
		if survives() != exists {
			t.Fatalf("%v: after the steps %v the verdict should be %v", images, steps, exists)
		}
	}
	if min(verdicts[true], verdicts[false]) < 20 {
		t.Errorf("the verdicts are one-sided: %v", verdicts)
	}
}
