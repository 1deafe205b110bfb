package iso

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"slices"
	"sync"

	"github.com/twocover/twocover/internal/arith/zx"
)

// A Key is shared by all models of a curve. Curves that are not isomorphic
// seldom share one, twists included, but only Find can tell.
//
// It is a hash of what the curve looks like modulo small odd primes, each time
// in the model that is minimal there. Caches store keys, so nothing in this
// file may change the key of any curve.
type Key [8]byte

const (
	// A key ends once keyDepth primes have each told the curve from half of
	// its quadratic twists. Most primes do, but few for a curve with many
	// automorphisms, so the primes also end at keyPrimeLimit.
	keyDepth      = 20
	keyPrimeLimit = 1 << 9
	bucketDepth   = 8
)

// KeyOf returns the key of c.
func KeyOf(c Curve) Key {
	key, _ := KeyContext(context.Background(), c)
	return key
}

// KeyContext is KeyOf, but may give up once ctx has ended. Only a model that is far
// from minimal takes long.
func KeyContext(ctx context.Context, c Curve) (Key, error) {
	f, _ := integralForm(c.completed())
	return f.key(ctx, keyDepth)
}

// Bucket is a cheaper and coarser key, for the curve y² = Σ fᵢxⁱ with 2g+3
// coefficients. It is not meant to be stored.
func Bucket(f []int64) uint32 {
	g := zeroForm(len(f) - 1)
	for i, c := range f {
		g[i].SetInt64(c)
	}
	key, _ := g.key(context.Background(), bucketDepth)
	return binary.LittleEndian.Uint32(key[:])
}

func (f form) key(ctx context.Context, depth int) (Key, error) {
	if f.degree() < 4 || zx.BitLen(f) == 0 {
		return Key{}, nil
	}
	record := binary.AppendUvarint(make([]byte, 0, 256), uint64(f.degree()))
	r := make([]uint64, len(f))
	for _, p := range keyPrimes() {
		t, ok := p.minimalTally(ctx, f, r)
		if !ok {
			return Key{}, context.Cause(ctx)
		}
		record = t.appendTo(record)
		if t.count[square] != t.count[nonSquare] {
			if depth--; depth == 0 {
				break
			}
		}
	}
	sum := sha256.Sum256(record)
	return Key(sum[:]), nil
}

// The values of the quadratic character.
const (
	zero = iota
	square
	nonSquare
)

// A keyPrime is a prime with its quadratic character.
type keyPrime struct {
	prime
	character []uint8
}

var keyPrimes = sync.OnceValue(func() (primes []keyPrime) {
	for p := primeAfter(2); p.P < keyPrimeLimit; p = primeAfter(p.P) {
		character := slices.Repeat([]uint8{nonSquare}, int(p.P))
		for x := range p.P {
			character[p.Reduce(x*x)] = square
		}
		character[0] = zero
		primes = append(primes, keyPrime{p, character})
	}
	return primes
})

// A tally describes p^v·R, for a form R that is not zero modulo p. It counts
// the points of the line over F_p by the characters of R and of its Hessian,
// which GL₂(Z_p) and squares leave alone. The Hessian keeps apart many curves
// with the same number of points, such as supersingular twists.
type tally struct {
	oddContent bool
	count      [3][3]uint16
}

func (t tally) appendTo(record []byte) []byte {
	record = append(record, 0)
	if t.oddContent {
		record[len(record)-1] = 1
	}
	for _, row := range t.count {
		for _, count := range row {
			record = binary.AppendUvarint(record, uint64(count))
		}
	}
	return record
}

// minimalTally returns the tally of the model of f that is minimal at p, with
// r for scratch, or false if ctx ends first.
//
// The valuation of the discriminant of a primitive model is convex on the tree
// of lattices. A step towards a root of multiplicity m modulo p adds
// (n−1)(n−2v) to it, where v ≤ m is the valuation of the content that appears.
// So the descent below ends at a minimum, and if every m there is below n/2,
// it is the only one. Otherwise the tally is empty, whichever minimum it was.
func (p keyPrime) minimalTally(ctx context.Context, f form, r []uint64) (tally, bool) {
	n := f.degree()
	steps := f.discriminantBits() / n // only a singular f uses them up
	f, content := p.primitive(f, r)
	for range steps {
		count, root, m := p.scan(r)
		if 2*m < n {
			return tally{content%2 == 1, count}, true
		}
		if f = f.compose(ctx, p.discAround(root), nil); f == nil {
			return tally{}, false
		}
		var v int
		if f, v = p.primitive(f, r); 2*v <= n {
			break
		}
		content += v
	}
	return tally{}, true
}

func (p prime) discAround(root uint64) matrix {
	if root == p.P {
		return newMatrix(1, 0, 0, int64(p.P))
	}
	return newMatrix(int64(p.P), int64(root), 0, 1)
}

// primitive returns f/p^v and v, the valuation of the content of f, and sets r
// to the quotient modulo p.
func (p prime) primitive(f form, r []uint64) (_ form, v int) {
	for !p.reduce(r, f) {
		// Square the divisor while it still divides, so that a vast v is cheap.
		e, power := 1, new(big.Int).SetUint64(p.P)
		for f.divisibleBy(new(big.Int).Mul(power, power)) {
			e, power = 2*e, power.Mul(power, power)
		}
		f, v = f.quo(power), v+e
	}
	return f, v
}

// scan returns the counts of a tally, and the multiple root of r that has the
// greatest multiplicity m, or m = 0.
func (p keyPrime) scan(r []uint64) (count [3][3]uint16, root uint64, m int) {
	n := len(r) - 1
	for x := uint64(0); x <= p.P; x++ {
		c0, c1, c2 := r[n], r[n-1], r[n-2]
		if x < p.P {
			c0, c1, c2 = p.taylor(r, x)
		}
		// The Hessian is n·R·R″ − (n−1)·R′², and R″ = 2c₂.
		hessian := p.Reduce(2*uint64(n)*c0*c2 + uint64(n-1)*c1*(p.P-c1))
		count[p.character[c0]][p.character[hessian]]++
		if c0|c1 == 0 {
			if order := p.multiplicity(r, x); order > m {
				root, m = x, order
			}
		}
	}
	return count, root, m
}

// taylor returns the first three coefficients of r(x + t) in t.
func (p keyPrime) taylor(r []uint64, x uint64) (c0, c1, c2 uint64) {
	c0 = r[len(r)-1]
	// Residues are below 2⁹ and so is x+1, so six steps stay below 2⁶³.
	for i := len(r) - 2; i >= 0; {
		for last := max(i-5, 0); i >= last; i-- {
			c0, c1, c2 = c0*x+r[i], c1*x+c0, c2*x+c1
		}
		c0, c1, c2 = p.Reduce(c0), p.Reduce(c1), p.Reduce(c2)
	}
	return c0, c1, c2
}

func (p keyPrime) multiplicity(r []uint64, x uint64) int {
	e := make([]uint64, len(r))
	p.expandAt(e, r, x)
	return slices.IndexFunc(e, func(c uint64) bool { return c != 0 })
}
