package cache

import (
	"context"
	"errors"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
)

// isomorphism returns a map between two curves over Q, if it finds one before ctx ends.
func isomorphism(ctx context.Context, from, to arith.Curve) (iso.Isomorphism, bool) {
	if len(from.Field) > 0 || len(to.Field) > 0 || len(from.F)+len(from.H) == 0 {
		return iso.Isomorphism{}, false
	}
	return iso.FindContext(ctx, iso.Curve{F: from.F, H: from.H}, iso.Curve{F: to.F, H: to.H})
}

// moveTo carries an entry over to another model, if that is of the same curve.
// The result has yet to be checked.
func (e Entry) moveTo(ctx context.Context, curve arith.Curve) (Entry, bool) {
	change, ok := isomorphism(ctx, e.Curve, curve)
	if !ok {
		return Entry{}, false
	}
	// The arithmetic of the move is only safe on a valid claim.
	if e.fault = e.check(); e.fault == nil && e.Certificate != nil {
		e.Certificate, e.fault = moveCertificate(e.Certificate, change, curve)
	} else if e.fault == nil && e.Partial != nil {
		moved := PartialList{Points: movePoints(e.Partial.Points, change)}
		if e.Partial.Infinite != nil {
			moved.Infinite, e.fault = moveCertificate(e.Partial.Infinite, change, curve)
		}
		e.Partial = &moved
	}
	e.Curve, e.Moved = curve, true
	return e, true
}

func moveCertificate(data []byte, change iso.Isomorphism, to arith.Curve) ([]byte, error) {
	c, err := certificate.Decode(data)
	if err != nil {
		return nil, err
	}
	switch {
	case c.Point != nil:
		*c.Point = certificate.Point(change.Point(iso.Point(*c.Point)))
	case c.NoPoints != nil:
		moveModel(&c.NoPoints.Model, change)
	case c.Points != nil:
		moveList(c.Points, change)
	case c.Rank != nil:
		if c.Rank.Jacobian {
			var ok bool
			if change, ok = iso.Find(jacobianOf(arith.Curve(c.Curve)), jacobianOf(to)); !ok {
				return nil, errors.New("its Jacobian cannot be carried over")
			}
		}
		moveModel(&c.Rank.Descent.Model, change)
		// A cubic is its own Jacobian, and the model of a quartic's is then one of it too.
		if c.Rank.Jacobian && len(nf.Q.CompleteSquare(to.F, to.H)) == 4 {
			c.Rank.Jacobian = false
		}
	}
	c.Curve = certificate.Curve(to)
	return certificate.Encode(c)
}

// jacobianOf returns the curve of the descent in a rank claim that has Jacobian set.
func jacobianOf(c arith.Curve) iso.Curve {
	if r := nf.Q.CompleteSquare(c.F, c.H); len(r) == 5 {
		return iso.Curve{F: iso.Jacobian(nf.Q, r)}
	}
	return iso.Curve{F: c.F, H: c.H}
}

func moveModel(m **certificate.Model, change iso.Isomorphism) {
	*m = (*certificate.Model)(change.Model((*iso.Model)(*m)))
}

// moveList changes the list, and the one part of the proof that names the first curve.
func moveList(claim *certificate.Points, change iso.Isomorphism) {
	switch claim.List = movePoints(claim.List, change); {
	case len(claim.Maps) > 0:
		m := &claim.Maps[0]
		m.P, m.Q, m.W = change.Map(m.P, m.Q, m.F, m.W)
	case claim.NoPoints != nil:
		moveModel(&claim.NoPoints.Model, change)
	case claim.Sieved != nil:
		moveModel(&claim.Sieved.Descent.Model, change)
	}
}

func movePoints(points []certificate.Point, change iso.Isomorphism) []certificate.Point {
	moved := make([]certificate.Point, len(points))
	for i, p := range points {
		moved[i] = certificate.Point(change.Point(iso.Point(p)))
	}
	return sorted(moved)
}

// sorted puts points in the prover's order, each once. It overwrites them.
func sorted(points []certificate.Point) []certificate.Point {
	compare := func(a, b certificate.Point) int { return iso.ComparePoints(iso.Point(a), iso.Point(b)) }
	slices.SortFunc(points, compare)
	return slices.CompactFunc(points, func(a, b certificate.Point) bool { return compare(a, b) == 0 })
}
