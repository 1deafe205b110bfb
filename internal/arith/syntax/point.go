package syntax

import (
	"errors"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
)

// A Point is a point as a user gave it, which may not be on any curve. At
// infinity, Y is the value of y/x^(g+1).
type Point struct {
	Infinite, HasY bool
	X, Y           nf.Elem
}

// ParsePoint reads "x", "(x, y)", "infinity", or "(X : Y : Z)" in the weighted
// plane of a curve of the given genus. Square brackets, or none, do as well,
// and so does a point as twocover prints it, in text or JSON.
func ParsePoint(text string, k nf.Field, genus int) (Point, error) {
	text = strings.TrimSuffix(strings.TrimFunc(strings.ReplaceAll(text, `"`, ""), IsBlank), " at infinity")
	if slices.Contains([]string{"infinity", "inf", "oo", "∞"}, strings.TrimLeft(strings.ToLower(text), "+-")) {
		return Point{Infinite: true}, nil
	}
	parts := strings.Split(strings.ReplaceAll(text, ":", ","), ",")
	if len(parts) > 3 || len(parts) == 2 && strings.Contains(text, ":") {
		return Point{}, errors.New("a point is x, (x, y), (X : Y : Z) or infinity")
	}
	first, last := &parts[0], &parts[len(parts)-1]
	if len(parts) > 1 && depth(*first) == 1 && depth(*last) == -1 && strings.ContainsAny(text[:1], "([") && strings.ContainsAny(text[len(text)-1:], ")]") {
		*first, *last = (*first)[1:], (*last)[:len(*last)-1]
	}
	u := make([]nf.Elem, len(parts))
	for i, part := range parts {
		var err error
		if u[i], err = Elem(part, k); err != nil {
			return Point{}, err
		}
	}
	switch {
	case len(u) == 1:
		return Point{X: u[0]}, nil
	case len(u) == 2:
		return Point{HasY: true, X: u[0], Y: u[1]}, nil
	case len(u[2]) > 0:
		return Point{HasY: true, X: k.Div(u[0], u[2]), Y: k.Div(u[1], k.Pow(u[2], genus+1))}, nil
	case len(u[0]) > 0:
		return Point{Infinite: true, HasY: true, Y: k.Div(u[1], k.Pow(u[0], genus+1))}, nil
	}
	return Point{}, errors.New("the coordinates X and Z are both zero")
}

// depth counts the brackets that text leaves open.
func depth(text string) int {
	return strings.Count(text, "(") + strings.Count(text, "[") - strings.Count(text, ")") - strings.Count(text, "]")
}
