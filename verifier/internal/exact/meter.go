// Package exact is the verifier's arithmetic: integers, polynomials over Z, Q and
// F_p, Hilbert symbols and primality. A Checker pays for each operation before it
// runs, and Reject ends a verification. Comments cite docs/certificate.md.
package exact

import "github.com/twocover/twocover/certificate"

// A certificate may ask for so much work and memory, and more as it grows. Work
// grows with the square of the size, as a Selmer claim pairs each generator with
// each test. A step is about a nanosecond, but is counted and not timed, so that
// a verdict is the same on every machine.
const (
	baseWork      = 400_000_000
	workPerSquare = 20
	mostWork      = 1_000_000_000_000
	baseMemory    = 24 << 20
	memoryPerByte = 128
)

// A Checker meters one verification.
type Checker struct {
	Work   int64  // steps left
	Memory int64  // bytes left
	Place  string // the place being checked, for the error; empty for none
}

// NewChecker allows the work and memory for a certificate of so many bytes.
func NewChecker(size int) *Checker {
	n := int64(min(size, certificate.MaxSize))
	return &Checker{Work: min(baseWork+workPerSquare*n*n, mostWork), Memory: baseMemory + memoryPerByte*n}
}

// Spend pays for work before it is done.
func (c *Checker) Spend(steps int64) {
	if c.Work -= steps; c.Work < 0 {
		outOfWork()
	}
}

func outOfWork() {
	Reject(KindLimit, "it is past the limit on verifier work, %d + %d·size² steps (up to %d·size² for a Selmer set or a rank over a number field) and at most %d",
		baseWork, workPerSquare, fieldWorkPerSquare, int64(mostWork))
}

// Hold pays for memory that stays in use. A function whose data die with it
// starts with: defer c.Restore(c.Memory).
func (c *Checker) Hold(bytes int64) {
	if c.Memory -= bytes; c.Memory < 0 {
		Reject(KindLimit, "it is past the limit on verifier memory, %d bytes and %d for each byte", baseMemory, memoryPerByte)
	}
}

// Room checks that there is memory for data that will soon be dropped.
func (c *Checker) Room(bytes int64) {
	c.Hold(bytes)
	c.Memory += bytes
}

func (c *Checker) Restore(memory int64) { c.Memory = memory }

// fieldWorkPerSquare replaces workPerSquare in a Selmer claim, whose symbols cost
// several times more for each byte than over Q. A short claim gets less, one for
// each 80 bytes, so that it is still refused quickly.
const fieldWorkPerSquare = 100

// AllowForField sets the work of a new checker, for a certificate of that size.
func (c *Checker) AllowForField(cert *certificate.Certificate, size int64) {
	if len(cert.Curve.Field) > 0 && (cert.Selmer != nil || cert.Rank != nil) || cert.Points != nil && cert.Points.Covered != nil {
		rate := min(max(size/80, workPerSquare), fieldWorkPerSquare)
		c.Work = min(baseWork+rate*size*size, mostWork)
	}
}
