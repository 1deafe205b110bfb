package certificate

// A Sieve shows that a curve has no rational points but the listed ones, by the
// Mordell–Weil sieve and Chabauty's test. It starts from the divisors and the
// rank of a descent. docs/certificate-sieve.md specifies it.
type Sieve struct {
	// Divisors are further generators, after those of the descent.
	Divisors []Divisor
	// Counted lists the primes at which the verifier counts the divisor classes.
	// They bound the torsion, and show that the generators are saturated.
	Counted []uint64
	// Primes strike cosets out.
	Primes []SievePrime
	// Steps is a chain of subgroups, whose cosets are sieved modulo Modulus.
	Modulus uint64
	Steps   []SieveStep
}

// A SievePrime maps each divisor class to Multiplier times its reduction modulo
// P. Exponent kills the images of the generators and of the curve's points.
type SievePrime struct {
	P, Multiplier, Exponent uint64
	// Chabauty is set if the test modulo P² closes residue classes of listed points.
	Chabauty bool
}

// A SieveStep passes to a subgroup of the given index: the kernel of a character.
type SieveStep struct {
	Index uint64
	// Character has the values, below Index, on the basis of the present subgroup.
	Character []uint64
}

func (w *writer) sieve(s *Sieve) {
	w.array(5)
	writeList(w, s.Divisors, w.divisor)
	writeList(w, s.Counted, w.uint)
	writeList(w, s.Primes, w.sievePrime)
	w.uint(s.Modulus)
	writeList(w, s.Steps, w.sieveStep)
}

func (r *reader) sieve() *Sieve {
	r.tuple("a sieve", 5)
	return &Sieve{readList(r, r.divisor), readList(r, r.uint), readList(r, r.sievePrime), r.uint(), readList(r, r.sieveStep)}
}

func (w *writer) sievePrime(p SievePrime) {
	w.record(3, p.Chabauty)
	w.uint(p.P)
	w.uint(p.Multiplier)
	w.uint(p.Exponent)
	if p.Chabauty {
		w.uint(1)
	}
}

func (r *reader) sievePrime() SievePrime {
	flagged := r.record("a prime of the sieve", 3)
	p := SievePrime{P: r.uint(), Multiplier: r.uint(), Exponent: r.uint()}
	p.Chabauty = flagged && r.uint() != 0
	return p
}

func (w *writer) sieveStep(s SieveStep) {
	w.array(2)
	w.uint(s.Index)
	writeList(w, s.Character, w.uint)
}

func (r *reader) sieveStep() SieveStep {
	r.tuple("a step of the sieve", 2)
	return SieveStep{r.uint(), readList(r, r.uint)}
}
