package arith

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/limit"
	"github.com/twocover/twocover/internal/testkit"
)

// dense writes a polynomial with n+1 coefficients, each of the given digits.
func dense(n, digits int) string {
	var terms []string
	for i := range n + 1 {
		terms = append(terms, fmt.Sprintf("%s%03d*x^%d", strings.Repeat("7", digits-3), i*i%1000, i))
	}
	return strings.Join(terms, " + ")
}

type sized struct {
	name, field, text string
	want              error
}

func pastLimits() []sized {
	return []sized{
		{"exponent", "", "x^999999999", limit.ErrExponent},
		{"tower", "", "9^9^9^9", limit.ErrExponent},
		{"degree", "", "x^257+1", limit.ErrDegree},
		{"degree of h", "", "[x,x^129]", limit.ErrDegree},
		{"long list", "", "[" + strings.Repeat("1,", 1e6) + "1]", limit.ErrDegree},
		{"long spaced list", "", strings.Repeat("1 ", 1e6), limit.ErrDegree},
		{"long row", "", strings.Repeat("1\t", 1e6), limit.ErrDegree},
		{"digits", "", "x^3+" + strings.Repeat("9", limit.Digits+1), limit.ErrDigits},
		{"megabytes of digits", "", strings.Repeat("9", 4e6), limit.ErrDigits},
		{"power", "", "x^3+(10^9999)^99999", limit.ErrDigits},
		{"brackets", "", strings.Repeat("(", 1e6), limit.ErrNesting},
		{"lists", "", strings.Repeat("[", 1e6), limit.ErrNesting},
		{"rings", "", strings.Repeat("R!", 1e6), limit.ErrNesting},
		{"carets", "", strings.Repeat("1^", 1e6), limit.ErrNesting},
		{"fractions", "", strings.Repeat(`\frac{`, 1e5), limit.ErrNesting},
		{"line", "", strings.Repeat(" ", limit.Line) + "x^3+1", limit.ErrLine},
		{"many terms", "", strings.Repeat("x+", 2e6), limit.ErrWork},
		{"many letters", "", strings.Repeat("1x/x*", 8e5), limit.ErrWork},
		{"many signs", "", strings.Repeat("-", 4e6) + "x^257", limit.ErrDegree},
		{"two variables", "", "(x+y+1)^256", limit.ErrWork},
		{"big products", "", strings.Repeat("10^9999+", 1e5), limit.ErrWork},
		{"big fractions", "", strings.Repeat("3^9000/7^5000*x+", 1e5), limit.ErrWork},
		{"wide products", "", "(x+1)^256*(y+1)^256*10^9000", limit.ErrWork},
		{"inverses", "a^32-a-1", strings.Repeat("1/(a+2)^99+", 1e5), limit.ErrWork},
		{"field products", "a^32-a-1", "(x+a+1)^256", limit.ErrWork},
	}
}

func withinLimits() []sized {
	var factors string
	for i := range limit.Degree {
		factors += fmt.Sprintf("(x-%d)", i)
	}
	return []sized{
		{"largest", "", dense(limit.Degree, limit.Digits), nil},
		{"largest pair", "", "[" + dense(limit.Degree, limit.Digits) + "," + dense(limit.Degree/2, limit.Digits) + "]", nil},
		{"twisted", "", "3y^2 = " + dense(limit.Degree, 1000), nil},
		{"power of ten", "", "x^6+10^9999", nil},
		{"linear factors", "", factors, nil},
		{"Horner", "", strings.Repeat("(", 256) + "1" + strings.Repeat(")*x+1", 256), nil},
		{"largest field", "a^32-a-1", "x^256 + (a+1)^31*x^77 + x/(a^5+3) + a", nil},
		{"dense over a field", "a^32-a-1", "(a+1)^31*(" + dense(limit.Degree, 10) + ")+1", nil},
	}
}

func (s sized) check(t testing.TB) {
	if _, err := ParseCurve(s.text, mustField(t, s.field)); !errors.Is(err, s.want) {
		t.Errorf("%s: got %v, want %v", s.name, err, s.want)
	}
}

func TestLimits(t *testing.T) {
	for _, s := range append(pastLimits(), withinLimits()...) {
		s.check(t)
	}
}

// BenchmarkLimits gives the cost of the worst input known, on either side of
// the limits.
func BenchmarkLimits(b *testing.B) {
	for _, s := range append(pastLimits(), withinLimits()...) {
		b.Run(s.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				s.check(b)
			}
		})
	}
}

func TestCheckRejectsMalformedCurves(t *testing.T) {
	zero, one := new(big.Rat), big.NewRat(1, 1)
	huge := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), limit.Bits))
	cubic := nf.Ints(1, 0, 0, 1)
	testkit.Must(t, (Curve{F: cubic}).Check())
	for name, c := range map[string]Curve{
		"zero value":        {},
		"nil number":        {F: nf.Poly{{nil}, nil, nil, {one}}},
		"zero coordinate":   {F: nf.Poly{{one}, {zero}, nil, {one}}},
		"zero at the top":   {F: nf.Poly{{one}, nil, nil, {one}, nil}},
		"zero at h's top":   {F: cubic, H: nf.Poly{nil}},
		"a over Q":          {F: nf.Poly{{one, one}, nil, nil, {one}}},
		"huge denominator":  {F: nf.Poly{{huge}, nil, nil, {one}}},
		"linear field":      {Field: nf.Elem{one, one}, F: cubic},
		"nil in the field":  {Field: nf.Elem{one, nil, one}, F: cubic},
		"zero ends a field": {Field: nf.Elem{one, one, zero}, F: cubic},
	} {
		if c.Check() == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func BenchmarkCheckSextic(b *testing.B) {
	c := Curve{F: nf.Ints(10, -2, -1, 9, -10, -6, -9)}
	for b.Loop() {
		testkit.Must(b, c.Check())
	}
}
