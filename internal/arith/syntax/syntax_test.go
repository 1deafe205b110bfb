package syntax

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lists"
)

var root2 = nf.New(nf.Lower(nf.Ints(-2, 0, 1)))

// randomExpression returns a text and, by package nf, its value.
func randomExpression(random *rand.Rand, k nf.Field, depth int) (string, nf.Poly) {
	if depth == 0 {
		n := random.Int64N(20)
		return []string{"x", "a", fmt.Sprint(n)}[n%3], []nf.Poly{nf.Ints(0, 1), {{new(big.Rat), big.NewRat(1, 1)}}, nf.Ints(n)}[n%3]
	}
	s, f := randomExpression(random, k, depth-1)
	t, g := randomExpression(random, k, random.IntN(depth))
	switch choice := random.IntN(6); {
	case choice == 0:
		return s + " - (" + t + ")", nf.PolySub(f, g)
	case choice == 1:
		return "(" + s + ")(" + t + ")", k.PolyMul(f, g)
	case choice == 2:
		return "-(" + s + ")^2", nf.PolySub(nil, k.PolyMul(f, f))
	case choice == 3 && len(g) == 1:
		return "(" + s + ")/(" + t + ")", k.PolyScale(f, k.Inv(g[0]))
	case choice == 4 && len(g) > 0:
		return `\frac{(` + t + ")*(" + s + ")}{" + t + "}", f
	}
	return s + " + " + t, nf.PolyAdd(f, g)
}

func TestPolyAgreesWithFieldArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, k := range []nf.Field{root2, nf.New(nf.Lower(nf.Ints(1, 1, 0, 0, 3)))} {
		for range 500 {
			text, want := randomExpression(random, k, 5)
			if got, err := Poly(text, k); err != nil || !nf.PolyEqual(got, want) {
				t.Fatalf("%s: got %s, %v; want %s", text, nf.FormatPoly(got, "x"), err, nf.FormatPoly(want, "x"))
			}
		}
	}
}

func TestElem(t *testing.T) {
	for text, want := range map[string]string{"0": "0", "−3/6": "-1/2", "1/(1+a)": "a - 1", "a^-3": "1/4*a"} {
		if got, err := Elem(text, root2); err != nil || nf.Format(got) != want {
			t.Errorf("%s: got %s, %v; want %s", text, nf.Format(got), err, want)
		}
	}
	for _, text := range []string{"", "x", "a", "1,2"} {
		if _, err := Elem(text, nf.Q); err == nil {
			t.Errorf("%q is read as a rational", text)
		}
	}
}

func TestPolyOver(t *testing.T) {
	for _, test := range []struct {
		k                nf.Field
		over, text, want string
	}{
		{nf.Q, "α²+α+2", `(x^2-1/2)(x^2-\alpha)`, "1/2*alpha; 0; -alpha - 1/2; 0; 1"},
		{nf.Q, "a^2+a+2", "x - 2/a", "a + 1; 1"},
		{root2, "b^2 = a", "b^4x + a/b", "b; 2"},
		{root2, "a*b^2-1", "x/(a+b) + b^2", "1/2*a; (-1/7*a - 4/7)*b + (4/7*a + 2/7)"},
	} {
		over, err := ParseExtension(test.over, test.k)
		if err != nil {
			t.Fatal(err)
		}
		f, err := PolyOver(test.text, test.k, over)
		got := lists.Map(f, func(c nf.Poly) string { return nf.FormatPoly(c, over.Name) })
		if err != nil || strings.Join(got, "; ") != test.want {
			t.Errorf("%s over %s: got %q, %v", test.text, test.over, got, err)
		}
	}
}

func FuzzPolyOver(f *testing.F) {
	f.Add("b^2-a", "x^2/(a+b) - b")
	f.Add("b^2-2", "x/(a-b)")
	f.Fuzz(func(t *testing.T, overText, text string) {
		over, err := ParseExtension(overText, root2)
		if err != nil {
			return
		}
		coefficients, _ := PolyOver(text, root2, over)
		for _, c := range coefficients {
			if len(c) >= len(over.Modulus) {
				t.Errorf("%q over %q is not reduced", text, overText)
			}
		}
	})
}

func TestParsePoint(t *testing.T) {
	for text, want := range map[string]string{
		"-1": "-1", "(1+2)/4": "3/4", "0": "0", " -oo ": "infinity", "Infinity": "infinity",
		"(1/2, -3)": "1/2 -3", "[1,0]": "1 0", "(1+1)/2, (3)": "1 3", "((1), (2))": "1 2",
		"(1 : 16 : 2)": "1/2 2", "[2, 8, 0]": "infinity 1",
		"": "error", "(1:2)": "error", "(0:1:0)": "error", "1,2,3,4": "error", "(1, x)": "error", ",": "error",
	} {
		p, err := ParsePoint(text, nf.New(nil), 2)
		got := nf.Format(p.X)
		if p.Infinite {
			got = "infinity"
		}
		if p.HasY {
			got += " " + nf.Format(p.Y)
		}
		if err != nil {
			got = "error"
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
