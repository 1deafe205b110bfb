package chabauty

// A local is a point of the Jacobian modulo the square of one prime: an affine point
// or none, plus the point that is 0 modulo p and has the parameter −X/Y = drift.
type local struct {
	affine      bool
	x, y, drift residue
}

// add is the group law (Lemma C3).
func (w *place) add(P, Q local) local {
	drift := w.plus(P.drift, 1, Q.drift)
	if !P.affine {
		P, Q = Q, P
	}
	if P.drift = drift; !Q.affine {
		return P
	}
	rise, run := w.plus(P.y, -1, Q.y), w.plus(P.x, -1, Q.x)
	if !w.isUnit(run) { // then the slope is also (x₁² + x₁x₂ + x₂² + A)/(y₁ + y₂)
		gap := run
		rise, run = w.plus(w.plus(w.A, 1, w.times(P.x, P.x)), 1, w.times(Q.x, w.plus(P.x, 1, Q.x))), w.plus(P.y, 1, Q.y)
		switch {
		case w.isUnit(run):
		case w.isUnit(P.y): // the sum is the step from −Q to P, measured by dX/2Y
			return local{drift: w.plus(drift, 1, w.over(gap, w.plus(P.y, 1, P.y)))}
		default: // or by dY/(3X² + A), which is the same
			return local{drift: w.plus(drift, 1, w.over(run, rise))}
		}
	}
	slope := w.over(rise, run)
	x := w.plus(w.plus(w.times(slope, slope), -1, P.x), -1, Q.x)
	return local{true, x, w.plus(w.times(slope, w.plus(P.x, -1, x)), -1, P.y), drift}
}

// An element has a point for each place of a group.
type element []local

// IsZero reports whether the element is 0 modulo p.
func (a element) IsZero() bool {
	for _, P := range a {
		if P.affine {
			return false
		}
	}
	return true
}

// A group is the product of the Jacobian's reductions at some places above one prime.
// For the sieve its elements count modulo p.
type group struct {
	places     []*place
	generators []element
}

func (s *problem) newGroup(places []*place) *group {
	g := &group{places: places}
	for _, P := range s.generators {
		s.Hold(g.ClassBytes())
		image := g.Zero()
		for i, w := range places {
			image[i] = w.reducePoint(P[0], P[1])
		}
		g.generators = append(g.generators, image)
	}
	return g
}

func (g *group) Images() []element { return g.generators }

func (g *group) Zero() element { return make(element, len(g.places)) }

func (g *group) Add(a, b element) element {
	sum := g.Zero()
	for i, w := range g.places {
		sum[i] = w.add(a[i], b[i])
	}
	return sum
}

func (g *group) Times(n uint64, a element) element {
	sum := g.Zero()
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			sum = g.Add(sum, a)
		}
		if n > 1 {
			a = g.Add(a, a)
		}
	}
	return sum
}

func (g *group) Key(a element) (key []byte) {
	for i, w := range g.places {
		w.meter.Spend(int64(40 + 20*w.degree))
		if !a[i].affine {
			key = append(key, 0)
			continue
		}
		key = append(key, 1)
		for _, c := range w.digits(w.digits(nil, a[i].x, false), a[i].y, false) {
			key = append(key, byte(c), byte(c>>8))
		}
	}
	return key
}

func (g *group) ClassBytes() int64 { return 64 + 140*int64(len(g.places)) }

// drift returns the image in F_pⁿ of an element that is 0 modulo p.
func (g *group) drift(a element) (vector []uint64) {
	for i, w := range g.places {
		vector = w.digits(vector, a[i].drift, true)
	}
	return vector
}
