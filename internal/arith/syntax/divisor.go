package syntax

import (
	"errors"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
)

// A Divisor is one as a user gave it, which may not be on any curve: the points with
// U(x) = 0 and y = V(x), and perhaps one at infinity.
type Divisor struct {
	U, V     nf.Poly
	Infinity *Point
}

var errDivisor = errors.New("a divisor is [u, v] for polynomials in x, or a point (x, y)")

// ParseDivisor reads a divisor on a curve of the given genus over Q: "[u, v]", Magma's
// "(u, v, d)", Sage's "(u, y - v)", or a point with its y as ParsePoint reads one. Two
// numbers are a point, but for "[1, 0]", which is zero.
func ParseDivisor(text string, k nf.Field, genus int) (d Divisor, err error) {
	text = strings.TrimFunc(strings.NewReplacer(`"`, "", "'", "").Replace(text), IsBlank)
	switch strings.Join(strings.Fields(text), "") {
	case "[1,0]", "(1,0,0)", "(1)":
		return Divisor{U: nf.Ints(1)}, nil
	}
	if !strings.Contains(text, "x") {
		return pointDivisor(text, k, genus)
	}
	if ends := text[:1] + text[len(text)-1:]; (ends == "[]" || ends == "()" || ends == "<>") && depth(strings.Split(text[1:], ",")[0]) == 0 {
		text = text[1 : len(text)-1]
	}
	parts := strings.Split(text, ",")
	if len(parts) != 2 && len(parts) != 3 {
		return d, errDivisor
	}
	if d.U, err = Poly(parts[0], k); err != nil {
		return d, err
	}
	if d.V, err = ordinate(parts[1], k); err != nil || len(parts) == 2 {
		return d, err
	}
	degree, err := Elem(parts[2], nf.Q)
	if err != nil {
		return d, err
	}
	switch excess := nf.Coord(nf.Sub(degree, nf.Int64(int64(len(d.U)-1))), 0); {
	case !excess.IsInt() || excess.Sign() < 0:
		return d, errors.New("in (u, v, d), d is an integer, and at least the degree of u")
	case excess.Sign() > 0:
		d.Infinity = &Point{Infinite: true, HasY: true, Y: nf.Coeff(d.V, genus+1)}
	}
	return d, nil
}

// ordinate reads v from "v" or "y - v".
func ordinate(text string, k nf.Field) (nf.Poly, error) {
	rest, isSage := strings.CutPrefix(strings.TrimFunc(text, IsBlank), "y")
	if rest = strings.TrimFunc(rest, IsBlank); !isSage || rest != "" && rest[0] != '+' && rest[0] != '-' {
		return Poly(text, k)
	}
	opposite, err := Poly("0"+rest, k)
	return nf.PolySub(nil, opposite), err
}

func pointDivisor(text string, k nf.Field, genus int) (Divisor, error) {
	p, err := ParsePoint(text, k, genus)
	switch {
	case err != nil:
		return Divisor{}, err
	case p.Infinite:
		return Divisor{U: nf.Ints(1), Infinity: &p}, nil
	case !p.HasY:
		return Divisor{}, errDivisor
	}
	return Divisor{U: nf.Poly{nf.Neg(p.X), nf.Int64(1)}, V: nf.PolyTrim(nf.Poly{p.Y})}, nil
}
