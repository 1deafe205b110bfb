// Package rational is package local over Q, in machine words where they suffice.
package rational

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
)

// Q returns the rational field as a Base.
func Q(s *pari.Session) local.Base { return rationals{s} }

type rationals struct{ s *pari.Session }

func (rationals) Field() nf.Field                  { return nf.Q }
func (q rationals) Real() []local.Place            { return []local.Place{NewPlace(q.s, nil)} }
func (q rationals) Above(p *big.Int) []local.Place { return []local.Place{NewPlace(q.s, p)} }

func (q rationals) Record(images []local.Image) certificate.Places {
	var places certificate.Places
	for _, image := range images {
		image.Cover.(*Cover).Record(&places, image.Record())
	}
	return places
}

// A Place is a place of Q.
type Place struct {
	s     *pari.Session
	p     *big.Int // nil for the real place
	small fp.Field // has P = 0 unless p fits package fp, or is 2
	// symbols has bit 8a+b set if the Hilbert symbol of the classes a and b is −1.
	symbols uint64
}

// A class is an element of Q_v modulo squares. At the real place bit 0 is the
// sign. At a prime bit 0 is the parity of the valuation, and the other bits
// describe the unit part u: for odd p, whether it is no square; for p = 2,
// (u−1)/2 and (u²−1)/8.
type class uint8

// The tables of Hilbert symbols.
var (
	realSymbols   = symbolTable(func(a, b class) class { return a & b })
	tameSymbols1  = symbolTable(func(a, b class) class { return a&(b>>1) ^ b&(a>>1) })
	tameSymbols3  = symbolTable(func(a, b class) class { return a&(b>>1) ^ b&(a>>1) ^ a&b })
	dyadicSymbols = symbolTable(func(a, b class) class { return a&(b>>2) ^ b&(a>>2) ^ (a&b)>>1 })
)

func symbolTable(symbol func(a, b class) class) (table uint64) {
	for i := range class(64) {
		table |= uint64(symbol(i>>3, i&7)&1) << i
	}
	return table
}

// NewPlace returns the place of the prime p, or the real place if p is nil.
func NewPlace(s *pari.Session, p *big.Int) *Place {
	v := &Place{s: s, p: p}
	switch {
	case p == nil:
		v.symbols = realSymbols
	case p.Bit(0) == 0:
		v.symbols = dyadicSymbols
	case p.Bit(1) == 0:
		v.symbols = tameSymbols1
	default:
		v.symbols = tameSymbols3
	}
	if p != nil && p.IsUint64() && p.Uint64() < fp.MaxPrime {
		v.small = fp.New(p.Uint64())
	}
	return v
}

func (v *Place) String() string {
	if v.p == nil {
		return "real"
	}
	return v.p.String()
}

// Prime implements local.Place.
func (v *Place) Prime() *big.Int { return v.p }

// Class implements local.Place.
func (v *Place) Class(u nf.Elem) f2.Vec {
	return f2.Vec{uint64(v.class(u[0].Num()) ^ v.class(u[0].Denom()))}
}

// Hilbert reports whether the Hilbert symbol of two non-zero integers is −1.
func (v *Place) Hilbert(a, b *big.Int) bool { return v.symbol(v.class(a), v.class(b)) == 1 }

// Cover implements local.Place.
func (v *Place) Cover(f nf.Poly) local.Cover { return v.CoverInts(zx.FromRats(f)) }

func (v *Place) dyadic() bool { return v.small.P == 2 }

func (v *Place) symbol(a, b class) class { return class(v.symbols>>(a<<3|b)) & 1 }

// class returns the class of a non-zero n.
func (v *Place) class(n *big.Int) class {
	if n.IsInt64() && (v.p == nil || v.small.P != 0) {
		return v.smallClass(n.Int64())
	}
	switch {
	case v.p == nil:
		return v.smallClass(int64(n.Sign()))
	case v.dyadic():
		twos := int(n.TrailingZeroBits())
		unit := new(big.Int).Rsh(n, uint(twos)).Bits()[0] & 7
		return class(twos&1) | v.smallClass(int64(unit)*int64(n.Sign()))
	}
	valuation, unit := v.split(n)
	if v.nonResidue(unit) {
		return class(valuation&1) | 2
	}
	return class(valuation & 1)
}

// smallClass is class in machine words, for the real place or a small prime.
func (v *Place) smallClass(n int64) class {
	switch p := int64(v.small.P); p {
	case 0:
		return class(uint64(n) >> 63)
	case 2:
		twos := bits.TrailingZeros64(uint64(n))
		n >>= twos
		return class(twos&1) | class(n&2) | class((n^n<<1)&4)
	default:
		var c class
		r := v.small.Int64(n)
		for ; r == 0; r = v.small.Int64(n) {
			n, c = n/p, c^1
		}
		if v.small.NonSquare(r) {
			c |= 2
		}
		return c
	}
}

// nonResidue reports whether n is not a square modulo an odd p.
func (v *Place) nonResidue(n *big.Int) bool {
	if v.small.P != 0 {
		return v.small.NonSquare(v.small.Int(n))
	}
	return big.Jacobi(n, v.p) < 0
}

// split writes a non-zero n as p^valuation·unit, for an odd p.
func (v *Place) split(n *big.Int) (valuation int, unit *big.Int) {
	if v.small.P != 0 && v.small.Int(n) != 0 {
		return 0, n
	}
	return zx.Remove(n, v.p)
}

// infinite is the valuation of zero, small enough to add to.
const infinite = 1 << 40

func (v *Place) valuation(n *big.Int) int {
	if n.Sign() == 0 {
		return infinite
	}
	if v.dyadic() {
		return int(n.TrailingZeroBits())
	}
	if p := int64(v.small.P); p != 0 && n.IsInt64() {
		valuation := 0
		for rest := n.Int64(); rest%p == 0; rest /= p {
			valuation++
		}
		return valuation
	}
	valuation, _ := v.split(n)
	return valuation
}

// Record adds the cover, with its image, to the local data of a certificate.
func (c *Cover) Record(places *certificate.Places, image certificate.Image) {
	v := c.place
	if v.p == nil {
		places.Real = []certificate.RealPlace{{Image: image, Samples: lists.Map(c.samples, sample.rat)}}
		return
	}
	i, _ := slices.BinarySearchFunc(places.Primes, v.p, func(q certificate.Prime, p *big.Int) int { return q.P.Cmp(p) })
	places.Primes = slices.Insert(places.Primes, i, certificate.Prime{
		P:      v.p,
		Proof:  local.ProvePrime(v.s, v.p),
		Places: []certificate.FinitePlace{{Image: image, Affine: c.affine, Infinity: c.infinity}},
	})
}
