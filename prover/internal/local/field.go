package local

import (
	"fmt"
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// FieldBase returns the Base for k.
func FieldBase(s *pari.Session, k *parinf.Field) Base {
	if k.K.IsQ() {
		return Q(s)
	}
	b := &fieldBase{s: s, k: k, ring: kv.NewRing(s, k), above: map[string][]Place{}, chains: map[fieldChainKey][]kv.Poly{}}
	for _, v := range b.ring.Reals() {
		b.real = append(b.real, &fieldReal{b, v})
	}
	return b
}

// A fieldBase is a number field other than Q.
type fieldBase struct {
	s      *pari.Session
	k      *parinf.Field
	ring   *kv.Ring
	real   []Place
	above  map[string][]Place
	chains map[fieldChainKey][]kv.Poly
}

func (b *fieldBase) Field() nf.Field { return b.k.K }

func (b *fieldBase) Real() []Place { return b.real }

func (b *fieldBase) Above(p *big.Int) []Place {
	key := string(p.Bytes())
	if b.above[key] == nil {
		for _, v := range b.ring.Above(new(big.Int).Set(p)) {
			b.above[key] = append(b.above[key], &fieldPrime{base: b, v: v})
		}
	}
	return b.above[key]
}

func (b *fieldBase) class(at kv.Completion, u nf.Elem) f2.Vec {
	return f2.Vec{uint64(at.Class(b.ring.Integral(nf.Poly{u})[0]))}
}

// A fieldPrime is a finite place of a number field.
type fieldPrime struct {
	base *fieldBase
	v    *kv.Prime
	last *fieldCover
}

// String gives generators of the ideal, as in "(13, a + 4)".
func (p *fieldPrime) String() string {
	return fmt.Sprintf("(%v, %s)", p.v.P, nf.Format(p.base.ring.Elem(p.v.Uniformizer)))
}

func (p *fieldPrime) Prime() *big.Int { return p.v.P }

func (p *fieldPrime) Class(u nf.Elem) f2.Vec { return p.base.class(p.v, u) }

// A fieldReal is a real place of a number field.
type fieldReal struct {
	base *fieldBase
	v    *kv.Real
}

// String gives an interval that holds the image of a and none of its
// conjugates, as in "real (0 < a < 2)".
func (p *fieldReal) String() string {
	return fmt.Sprintf("real (%s < a < %s)", p.v.Lower.RatString(), p.v.Upper.RatString())
}

func (p *fieldReal) Prime() *big.Int { return nil }

func (p *fieldReal) Class(u nf.Elem) f2.Vec { return p.base.class(p.v, u) }
