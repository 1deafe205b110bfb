package corpus

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/iso"
)

// maxModels bounds the lists of coefficients that Classes goes through. About
// a quarter of them start a class, which takes some 20 bytes to remember.
const maxModels = 200_000_000

// ErrTooMany is the cause of Classes's error for a genus and height that have
// too many curves to list. Sample has no such limit.
var ErrTooMany = errors.New("too many curves to list")

// Classes yields one model from each Q-isomorphism class of the curves
// y² = f(x) of the genus whose coefficients are integers of absolute value at
// most height. Such an f is squarefree, of degree 2·genus+1 or 2·genus+2. In
// genus 1 the classes are those of double covers of the line.
//
// Each model has the least height in its class. The order is fixed, and by
// increasing height, so a lower height gives the start of the same list.
func Classes(genus int, height int64) (iter.Seq[arith.Curve], error) {
	if err := checkBox(genus, height); err != nil {
		return nil, err
	}
	if math.Pow(2*float64(height)+1, float64(2*genus+3)) > maxModels {
		return nil, fmt.Errorf("%w: genus %d and height %d have %d^%d equations, over the limit of %d million",
			ErrTooMany, genus, height, 2*height+1, 2*genus+3, maxModels/1_000_000)
	}
	return func(yield func(arith.Curve) bool) {
		seen := classSet{height, map[uint32]uint32{}}
		for h := int64(1); h <= height; h++ {
			for f := range modelsOfHeight(genus, h) {
				if f.leadsOrbit() && f.smooth() && seen.add(f) && !yield(f.curve()) {
					return
				}
			}
		}
	}, nil
}

// modelsOfHeight yields, in one slice, the lists of coefficients whose largest
// absolute value is h.
func modelsOfHeight(genus int, h int64) iter.Seq[model] {
	return func(yield func(model) bool) {
		f := make(model, 2*genus+3)
		for f.unpack(0, h); f.height() < h || yield(f); {
			i := 0
			for ; i < len(f) && f[i] == h; i++ {
				f[i] = -h
			}
			if i == len(f) {
				return
			}
			f[i]++
		}
	}
}

// leadsOrbit reports whether f is the greatest, leading coefficient first, of
// the four models that x ↦ ±x and x ↦ ±1/x make of it.
func (f model) leadsOrbit() bool {
	return !f.below(false, -1) && !f.below(true, 1) && !f.below(true, -1)
}

// below compares f with f(sign·x), reversed or not.
func (f model) below(reversed bool, sign int64) bool {
	for i, s := len(f)-1, int64(1); i >= 0; i, s = i-1, s*sign {
		c := f[i]
		if reversed {
			c = f[len(f)-1-i]
		}
		if f[i] != s*c {
			return f[i] < s*c
		}
	}
	return false
}

// pack returns the coefficients plus height, as digits in base 2·height+1.
func (f model) pack(height int64) (code uint32) {
	for _, c := range f {
		code = code*uint32(2*height+1) + uint32(c+height)
	}
	return code
}

func (f model) unpack(code uint32, height int64) {
	base := uint32(2*height + 1)
	for i := len(f) - 1; i >= 0; i-- {
		f[i], code = int64(code%base)-height, code/base
	}
}

// A classSet holds one packed model of each class met so far, under the first
// free number from its bucket on.
type classSet struct {
	height int64
	models map[uint32]uint32
}

// add reports whether the class of f is new, and remembers it.
func (s classSet) add(f model) bool {
	for slot := iso.Bucket(f); ; slot++ {
		code, taken := s.models[slot]
		if !taken {
			s.models[slot] = f.pack(s.height)
			return true
		}
		g := make(model, len(f))
		g.unpack(code, s.height)
		if _, ok := iso.Find(iso.Curve{F: f.curve().F}, iso.Curve{F: g.curve().F}); ok {
			return false
		}
	}
}
