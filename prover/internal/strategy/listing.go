package strategy

import (
	"errors"
	"fmt"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/quotient"
	"github.com/twocover/twocover/prover/internal/sieve"
)

// A round gives each method of a listing so much effort, in units of about a
// millisecond. All are tried with little before any is tried with much.
type round struct{ divisors, sieve int }

var rounds = []round{{firstEffort, 300}, {500, 3000}, {10000, 20000}}

// listingSteps are the methods that prove a list of points complete. A quotient has
// smaller fields than the curve, so it comes before the curve's own class groups.
func listingSteps() []step[*listing] {
	return []step[*listing]{
		{"", (*listing).byObstruction},
		{"", (*listing).byQuotients},
		{"", (*listing).byClassGroups},
		{"", (*listing).bySieve},
		{"", (*listing).byIsogenies},
		{"", (*listing).byCovers},
	}
}

const sieveStage = "the Mordell–Weil sieve"

// mostIsogenies bounds a chain of maps between curves of genus 1.
const mostIsogenies = 3

// A listing is the work on all the rational points of a curve over Q: the user's, or
// a quotient of it.
type listing struct {
	*jacobian
	round round
	// complete, which has no List, shows that xs has the x of every point.
	complete *certificate.Points
	missing  string // what the sieve lacks
	hopeless bool   // whether more effort would be lost on it

	descended *overQ    // once byObstruction has run
	grouped   bool      // whether byClassGroups has
	covering  *covering // once byCovers has

	parent   *listing
	from     certificate.Map // from the parent's curve
	children []*listing      // nil until they are looked for
}

// list tries the steps in each round, and reports whether the list is complete.
func (l *listing) list(steps []step[*listing]) bool {
	for i, r := range rounds {
		if i == 1 {
			l.searchPoints(l.prover.SearchHeight)
		}
		if l.round = r; run(l, steps) {
			return true
		}
	}
	return false
}

// byObstruction runs the steps of Prove that need no class group.
func (l *listing) byObstruction() bool {
	if len(l.xs) > 0 || l.descended != nil {
		return false
	}
	l.descended = l.overQ(l.prover.SearchHeight)
	return run(l.descended, stepsWithoutClassGroups) && l.adoptVerdict()
}

func (l *listing) byClassGroups() bool {
	if len(l.xs) > 0 || l.grouped {
		return false
	}
	l.grouped = true
	return l.descended.classGroups() && l.adoptVerdict()
}

// adoptVerdict takes over the claim of a step of Prove, and reports whether it is
// that there is no point.
func (l *listing) adoptVerdict() bool {
	if point := l.cert.Point; point != nil {
		l.addPoint(l.even.Here(model.X{Infinite: point.Infinite, Value: point.X}))
		return false
	}
	l.complete = &certificate.Points{NoPoints: l.cert.NoPoints}
	return true
}

// bySieve finds generators, and sieves. With a known point that needs Chabauty's
// test, and so a rank below the genus.
func (l *listing) bySieve() bool {
	if l.hopeless {
		return false
	}
	if l.descent == nil {
		if err := l.descend(nil); err != nil {
			return l.lacks(true, "the rank is missing: %v", err)
		}
	}
	tooHigh := func() bool { return len(l.xs) > 0 && l.descent.RankWithPoint() >= l.genus() }
	effort := l.round.divisors
	if tooHigh() && (l.genus() > 1 || l.parent != nil) {
		effort = firstEffort // they could only sharpen the reason
	}
	if l.genus() == 1 && l.round != rounds[0] && len(l.xs) > 0 {
		if l.searchQuartics(nil); l.infinite() {
			effort = firstEffort
		} else {
			l.sharpen()
		}
	}
	if !l.searchDivisors(l.prover.effort(effort)) && l.round != rounds[0] {
		l.descent.Saturate(l.s, l.pointDivisors())
	}
	lower, _ := l.descent.Bounds()
	switch upper := l.descent.RankWithPoint(); {
	case tooHigh() && lower >= l.genus():
		return l.lacks(true, "a rank below the genus is missing: the rank is at least %d", lower)
	case tooHigh():
		return l.lacks(false, "a sharper rank bound is missing: the rank is from %d to %d, and must be below the genus", lower, upper)
	case !l.descent.Spans():
		return l.lacks(false, "a generator or a sharper rank bound is missing: the search found no divisor for %d of the Selmer group's dimensions, and the rank is at most %d",
			l.descent.Missing(), max(upper, 0))
	}
	l.enter(sieveStage)
	problem := sieve.Problem{
		G: l.even.G, Divisors: slices.Concat(l.descent.Divisors, l.descent.Torsion()), Rank: l.descent.RankWithPoint(),
		Selmer: l.selmerOn, Workers: l.prover.Workers,
	}
	for _, x := range l.xs {
		problem.Points = append(problem.Points, sieve.Point{X: x, Y: l.ordinate(x)})
	}
	result, err := sieve.Prove(l.s, problem, l.prover.effort(l.round.sieve))
	for _, point := range result.Points {
		l.addPoint(point.X)
	}
	switch {
	case errors.Is(err, sieve.ErrRank):
		return l.bySieve() // it has found a point, so this words the reason
	case errors.Is(err, sieve.ErrEffort):
		return l.lacks(false, "time is missing: %v", err)
	case err != nil:
		return l.lacks(true, "%v", err)
	}
	l.complete = &certificate.Points{Sieved: &certificate.Sieved{Descent: l.claim(true), Known: l.xs, Sieve: *result.Sieve}}
	return true
}

func (l *listing) lacks(hopeless bool, format string, args ...any) bool {
	l.hopeless, l.missing = hopeless, fmt.Sprintf(format, args...)
	if l.parent == nil {
		l.hint(l.sieveLacks())
	}
	return false
}

// sieveLacks ends another reason with what the sieve has last lacked, if it has been tried.
func (l *listing) sieveLacks() string {
	if l.missing == "" {
		return ""
	}
	return "; for the sieve, " + l.missing
}

// infinite reports whether the curve is known to have infinitely many points.
func (l *listing) infinite() bool {
	if l.genus() > 1 || len(l.xs) == 0 || l.descent == nil {
		return false
	}
	lower, _ := l.descent.Bounds()
	return lower > 0
}

func (l *listing) byQuotients() bool { return l.genus() > 1 && l.byChildren() }

// byIsogenies goes to a 2-isogenous curve, on which the descent may be sharper.
func (l *listing) byIsogenies() bool {
	if l.genus() > 1 || l.descent == nil || l.descent.Spans() || l.infinite() {
		return false
	}
	return l.byChildren()
}

// byChildren pulls back the points of the first quotient whose own are complete.
func (l *listing) byChildren() bool {
	if l.children == nil {
		l.findChildren()
	}
	for _, child := range l.children {
		for _, x := range l.xs {
			child.addPoint(child.even.Here(quotient.Image(child.from, l.even.There(x))))
		}
		if child.round = l.round; !run(child, listingSteps()) {
			continue
		}
		for _, image := range child.xs {
			for _, x := range quotient.PullBack(child.from, child.even.There(image)) {
				if _, err := l.curve.PointAt(model.Rationals{}, x); err == nil {
					l.addPoint(l.even.Here(x))
				}
			}
		}
		l.complete = child.complete
		l.complete.Maps = slices.Insert(l.complete.Maps, 0, child.from)
		return true
	}
	return false
}

func (l *listing) findChildren() {
	l.enter("looking for quotients")
	l.children = []*listing{}
	for _, m := range quotient.Find(l.s, l.even.G) {
		if f := l.another(m.F); !l.goesBack(f.curve) {
			l.children = append(l.children, &listing{jacobian: f.jacobian(), parent: l, from: l.even.MapThere(l.s, m)})
		}
	}
	slices.SortStableFunc(l.children, func(a, b *listing) int { return a.genus() - b.genus() })
}

// another starts the work on y² = f, in the same session and time.
func (l *listing) another(f nf.Poly) *proof {
	curve := arith.Curve{F: f}
	return &proof{watch: l.watch, prover: l.prover, s: l.s, curve: model.NewCurve(curve), cert: certificate.Certificate{Curve: certificate.Curve(curve)}}
}

// goesBack reports whether a chain of isogenies is long, or has met the curve.
func (l *listing) goesBack(curve model.Curve) bool {
	length := 0
	for at := l; at != nil && at.genus() == 1; at = at.parent {
		if length++; length > mostIsogenies || nf.Equal(at.curve.JInvariant(), curve.JInvariant()) {
			return true
		}
	}
	return false
}
