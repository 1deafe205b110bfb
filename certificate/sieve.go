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
	// Places, if set, strike out cosets modulo 2. They have tests, as in a Selmer claim.
	Places *Places
}

// A SievePrime maps each divisor class to Multiplier times its reduction modulo
// P. Exponent kills the images of the generators and of the curve's points.
type SievePrime struct {
	P, Multiplier, Exponent uint64
	// Chabauty is set if the test modulo P² closes residue classes of listed points.
	Chabauty bool
	// Lifted is set if the sieve also takes the classes modulo P².
	Lifted bool
}

// A SieveStep passes to a subgroup of the given index: the kernel of a character.
type SieveStep struct {
	Index uint64
	// Character has the values, below Index, on the basis of the present subgroup.
	Character []uint64
}

func (w *writer) sieve(s *Sieve) {
	w.record(5, s.Places != nil)
	writeList(w, s.Divisors, w.divisor)
	writeList(w, s.Counted, w.uint)
	writeList(w, s.Primes, w.sievePrime)
	w.uint(s.Modulus)
	writeList(w, s.Steps, w.sieveStep)
	if s.Places != nil {
		w.selmer = true
		w.places(*s.Places)
		w.selmer = false
	}
}

func (r *reader) sieve() *Sieve {
	hasPlaces := r.record("a sieve", 5)
	s := &Sieve{readList(r, r.divisor), readList(r, r.uint), readList(r, r.sievePrime), r.uint(), readList(r, r.sieveStep), nil}
	if hasPlaces {
		r.selmer = true
		s.Places = new(r.places())
		r.selmer = false
	}
	return s
}

// The bits of a prime's marks.
const markChabauty, markLifted = 1, 2

func (w *writer) sievePrime(p SievePrime) {
	var marks uint64
	if p.Chabauty {
		marks |= markChabauty
	}
	if p.Lifted {
		marks |= markLifted
	}
	w.record(3, marks != 0)
	w.uint(p.P)
	w.uint(p.Multiplier)
	w.uint(p.Exponent)
	if marks != 0 {
		w.uint(marks)
	}
}

func (r *reader) sievePrime() SievePrime {
	marked := r.record("a prime of the sieve", 3)
	p := SievePrime{P: r.uint(), Multiplier: r.uint(), Exponent: r.uint()}
	if marked {
		marks := r.uint()
		p.Chabauty, p.Lifted = marks&markChabauty != 0, marks&markLifted != 0
	}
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
