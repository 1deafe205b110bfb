package covers

import (
	"math/big"
	"strconv"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lists"
)

// A Quadric is Last·uₙ² + Σ Hankel[i+j]·uᵢuⱼ, over all i, j < n. Every linear
// function of δU² has this shape. Hankel has length 2n − 1.
type Quadric struct {
	Hankel []nf.Elem
	Last   nf.Elem
}

// A term is c·uᵢuⱼ, with i ≤ j and c ≠ 0.
type term struct {
	c    nf.Elem
	i, j int
}

func (q Quadric) terms(yield func(term) bool) {
	n := (len(q.Hankel) + 1) / 2
	for i := range n {
		for j := i; j < n; j++ {
			c := q.Hankel[i+j]
			if i != j {
				c = nf.Add(c, c)
			}
			if len(c) > 0 && !yield(term{c, i, j}) {
				return
			}
		}
	}
	if len(q.Last) > 0 {
		yield(term{q.Last, n, n})
	}
}

// Eval returns q(u).
func (q Quadric) Eval(k nf.Field, u []nf.Elem) (value nf.Elem) {
	for t := range q.terms {
		value = nf.Add(value, k.Mul(t.c, k.Mul(u[t.i], u[t.j])))
	}
	return value
}

// String returns q as a polynomial in u0, u1, ….
func (q Quadric) String() string {
	var text nf.Sum
	for t := range q.terms {
		if t.i == t.j {
			text.Add(nf.Format(t.c), coordinate(t.i), 2)
		} else {
			text.Add(nf.Format(t.c), coordinate(t.i)+"*"+coordinate(t.j), 1)
		}
	}
	return text.String()
}

func coordinate(i int) string { return "u" + strconv.Itoa(i) }

// primitive returns the positive rational multiple of a non-zero q whose
// coefficients have coprime integer coordinates.
func (q Quadric) primitive(k nf.Field) Quadric {
	var coefficients nf.Poly
	content := new(big.Int)
	for t := range q.terms {
		coefficients = append(coefficients, t.c)
		for _, r := range t.c {
			content.GCD(nil, nil, content, r.Num())
		}
	}
	scale := nf.Rat(new(big.Rat).SetFrac(nf.Denominator(coefficients), content))
	return Quadric{lists.Map(q.Hankel, func(c nf.Elem) nf.Elem { return k.Mul(c, scale) }), k.Mul(q.Last, scale)}
}
