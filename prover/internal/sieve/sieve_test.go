package sieve

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor"
)

// solved returns problems with all their points, as the verifier has accepted them.
func solved(t testing.TB) map[string]Problem {
	data, err := os.ReadFile("../../../verifier/testdata/sieve/valid.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	problems := map[string]Problem{}
	for line := range bytes.Lines(data) {
		var row struct {
			Name string
			Problem
		}
		if err := json.Unmarshal(line, &row); err != nil {
			t.Fatal(err)
		}
		problems[row.Name] = row.Problem
	}
	return problems
}

func parse(t testing.TB, text string) (p Problem) {
	if err := json.Unmarshal([]byte(text), &p); err != nil {
		t.Fatal(err)
	}
	return p
}

func solve(t testing.TB, p Problem, effort int) (r Result, err error) {
	inSession(t, func(s *pari.Session) { r, err = Prove(s, p, effort) })
	return r, err
}

func TestFindsAllPointsFromNone(t *testing.T) {
	for name, p := range solved(t) {
		want := fmt.Sprint(p.Points)
		p.Points = nil
		if r, err := solve(t, p, 1000); err != nil || fmt.Sprint(r.Points) != want {
			t.Errorf("%s: the points are %v (%v), not %s", name, r.Points, err, want)
		}
	}
}

func times(s *pari.Session, G zx.Poly, n uint64, d divisor.Divisor) divisor.Divisor {
	return multiple(n, d, divisor.Divisor{}, func(a, b divisor.Divisor) divisor.Divisor { return divisor.Add(s, G, a, b) })
}

// The curve of Bruin and Stoll whose smallest point has x = 1519/601.
const farPoint = `{"G":[-3,3,-1,0,-2,-2,3],"Rank":2,"Divisors":[{"U":[1,-1,0,1],"V":["0","-1","1"]},{"U":[-3,-3,-4,4],"V":["-3/2","-3","1/2"]}]}`

// The point lies outside all but the first of these subgroups.
func TestFindsPointFromAnySubgroupOfOddIndex(t *testing.T) {
	for _, n := range []uint64{1, 3, 5, 17} {
		p := parse(t, farPoint)
		inSession(t, func(s *pari.Session) {
			for i, d := range p.Divisors {
				p.Divisors[i] = times(s, p.G, n, d)
			}
		})
		if r, err := solve(t, p, 5000); !errors.Is(err, ErrRank) || len(r.Points) != 2 || r.Points[0].X.Cmp(big.NewRat(1519, 601)) != 0 {
			t.Errorf("with index %d²: the points are %v (%v)", n, r.Points, err)
		}
	}
}

func TestRepairsSaturation(t *testing.T) {
	for _, c := range []struct {
		name string
		l, n uint64 // the first generator is multiplied by n
	}{{"rank 2 with no point", 3, 3}, {"rank 2 with no point", 7, 7}, {"genus 3 and rank 2", 3, 3}, {"rank 1 with a further generator", 5, 1}} {
		p := solved(t)[c.name]
		inSession(t, func(s *pari.Session) {
			p.Points, p.Divisors[0] = nil, times(s, p.G, c.n, p.Divisors[0])
			z := &prover{Problem: p, s: s, genus: len(p.G)/2 - 1, budget: 1e10}
			z.restart(p.Divisors)
			z.extend(uint64(600 / (z.genus * z.genus) * 2))
			before := z.saturation(c.l, z.countable()).proved()
			if z.repair(); before || !z.saturation(c.l, z.countable()).proved() {
				t.Errorf("%s: saturated at %d before: %t; the generators are now %v", c.name, c.l, before, z.Divisors)
			}
		})
	}
}

// On y² = v² + (bx − a)·u·w the generators are D, the divisor above u, and the point
// plus 3D. The point has 30 digits.
func TestFindsPlantedPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for trial := range 6 {
		genus := 2 + trial%2
		u, _ := zx.Primitive(randomPoly(random, 2, 9))
		large := zx.Mul(randomPoly(random, 0, 1e15), randomPoly(random, 1, 1e15))
		line, _ := zx.Primitive(zx.Add(large, randomPoly(random, 1, 1e15)))
		v := randomPoly(random, genus+1, 9)
		p := Problem{G: zx.Add(zx.Mul(v, v), zx.Mul(zx.Mul(line, u), randomPoly(random, 2*genus-1, 9))), Rank: 2}
		inSession(t, func(s *pari.Session) {
			D, _ := divisor.FromU(s, p.G, u)
			P, _ := divisor.FromU(s, p.G, line)
			p.Divisors = []divisor.Divisor{D, divisor.Add(s, p.G, P, times(s, p.G, 3, D))}
		})
		x := new(big.Rat).SetFrac(new(big.Int).Neg(line[0]), line[1])
		r, err := solve(t, p, 5000)
		if !slices.ContainsFunc(r.Points, func(P Point) bool { return P.X.Cmp(x) == 0 }) || errors.Is(err, ErrRank) != (genus == 2) {
			t.Errorf("%v: the points are %v (%v), without x = %v", p.G, r.Points, err, x)
		}
	}
}

// A curve of rank 3 that takes the sieve about a tenth of a second.
const hard = `{"G":[-3,3,2,3,2,0,-2],"Rank":3,"Divisors":[{"U":[1,0,1],"V":["0","-1"]},{"U":[-4,7,-4,3],"V":["3","-7/3","-1/3"]},{"U":[-4,0,1,1],"V":["2","-3/2","3/2"]}]}`

func TestReasons(t *testing.T) {
	for _, c := range []struct {
		problem string
		effort  int
		want    error
	}{
		{hard, 5, ErrEffort},
		{`{"G":[1,1,0,0,2],"Rank":1,"Divisors":[{"U":[0,1],"V":["1"]}]}`, 1000, ErrRank},
		// Bielliptic, with a point that the involution fixes.
		{`{"G":[1,6,23,52,79,70,29],"Rank":1,"Divisors":[{"U":[1,1],"V":["2"]},{"U":[0,1],"V":["1"]}],"Points":[{"X":"-1","Y":"2"},{"X":"0","Y":"1"}]}`, 1000, ErrChabauty},
	} {
		if r, err := solve(t, parse(t, c.problem), c.effort); !errors.Is(err, c.want) || r.Sieve != nil {
			t.Errorf("%s: the error is %v, not %v", c.problem, err, c.want)
		}
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	p := parse(t, hard)
	alone, err := solve(t, p, 5000)
	p.Workers = 3
	if together, _ := solve(t, p, 5000); err != nil || !reflect.DeepEqual(alone, together) {
		t.Errorf("one worker gives %v (%v), and three give %v", alone.Sieve, err, together.Sieve)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := pari.Do(ctx, func(s *pari.Session) error {
		cancel()
		_, err := Prove(s, parse(t, hard), 5000)
		return err
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func BenchmarkProve(b *testing.B) {
	problems := solved(b)
	problems["rank 3"] = parse(b, hard)
	for _, name := range []string{"rank 0", "rank 1", "rank 2 with no point", "rank 3", "genus 3 and rank 2"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := solve(b, problems[name], 5000); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
