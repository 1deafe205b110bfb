package verifier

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

// A checker is the state of one verification.
type checker struct {
	work   int64  // steps left
	memory int64  // bytes left
	place  string // the place being checked, for the error; empty for none
}

func newChecker(size int) *checker {
	n := int64(min(size, certificate.MaxSize))
	return &checker{work: min(baseWork+workPerSquare*n*n, mostWork), memory: baseMemory + memoryPerByte*n}
}

// spend pays for work before it is done.
func (c *checker) spend(steps int64) {
	if c.work -= steps; c.work < 0 {
		outOfWork()
	}
}

func outOfWork() {
	reject(KindLimit, "it is past the limit on verifier work, %d + %d·size² steps (up to %d·size² for a Selmer set over a number field) and at most %d",
		baseWork, workPerSquare, fieldWorkPerSquare, int64(mostWork))
}

// hold pays for memory that stays in use. A function whose data die with it
// starts with: defer c.restore(c.memory).
func (c *checker) hold(bytes int64) {
	if c.memory -= bytes; c.memory < 0 {
		reject(KindLimit, "it is past the limit on verifier memory, %d bytes and %d for each byte", baseMemory, memoryPerByte)
	}
}

// room checks that there is memory for data that will soon be dropped.
func (c *checker) room(bytes int64) {
	c.hold(bytes)
	c.memory += bytes
}

func (c *checker) restore(memory int64) { c.memory = memory }
