package verifier

// A certificate may ask for so much work and memory, and more for each of its
// bytes. A unit of work is about a nanosecond, but is counted and not timed, so
// that a verdict is the same on every machine.
const (
	baseWork      = 500_000_000
	workPerByte   = 100_000
	baseMemory    = 24 << 20
	memoryPerByte = 128
)

// A checker is the state of one verification.
type checker struct {
	work   int64  // units left
	memory int64  // bytes left
	place  string // the place being checked, for the error; empty for none
}

func newChecker(size int) *checker {
	return &checker{work: baseWork + workPerByte*int64(size), memory: baseMemory + memoryPerByte*int64(size)}
}

// spend pays for work before it is done.
func (c *checker) spend(units int64) {
	if c.work -= units; c.work < 0 {
		outOfWork()
	}
}

func outOfWork() {
	reject(KindLimit, "it is past the limit on verifier work, %d steps and %d for each byte", baseWork, workPerByte)
}

// hold pays for memory that stays in use. A function whose data die with it
// starts with: defer c.restore(c.memory).
func (c *checker) hold(bytes int64) {
	if c.memory -= bytes; c.memory < 0 {
		reject(KindLimit, "it is past the limit on verifier memory, %d bytes and %d for each byte", baseMemory, memoryPerByte)
	}
}

func (c *checker) restore(memory int64) { c.memory = memory }
