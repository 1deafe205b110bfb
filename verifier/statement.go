package verifier

import (
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
	"github.com/twocover/twocover/verifier/internal/points"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/span"
)

// A Claim is the kind of statement that a certificate makes.
type Claim string

// The claims.
const (
	Point    Claim = "point"     // the curve has a rational point
	NoPoints Claim = "no-points" // it has none
	Selmer   Claim = "selmer"    // its rational points have certain classes
	Rank     Claim = "rank"      // the rank of its Jacobian lies between two bounds
	Points   Claim = "points"    // a list has all its rational points
)

// A Statement is what an accepted certificate shows.
type Statement struct {
	Claim Claim
	// Curve is the curve of the claim, as its author wrote it.
	Curve certificate.Curve
	// Place is set for a local obstruction, and only then: it names the place
	// with no points, as "real" or a prime over Q.
	Place string
	// Point is set for the claim Point. At infinity, its Y is a coordinate only
	// if deg h ≤ g + 1.
	Point *certificate.Point
	// Generators, Classes and Known are set for the claim Selmer. They count its
	// generators, its classes, and the classes that a known point gives.
	Generators, Classes, Known int
	// RankLower and RankUpper are set for the claim Rank.
	RankLower, RankUpper int
	// Points is set for the claim Points, and is then not nil.
	Points []certificate.Point
	// Method is set for the claims Points and NoPoints. It is "local", "descent",
	// "sieve", "rank-0", "chabauty", "quotient" or "elliptic-chabauty", and more may
	// be added.
	Method string
	// SieveRank is set for the claim Points, if its proof has a sieve. It is the rank of
	// the Jacobian of the proof's last curve, if that curve has a point and Assumes holds.
	SieveRank int
	// Assumes lists what Conditional rests on and the verifier cannot check. It
	// is empty for Point and NoPoints. The other claims may assume "GRH", and a Selmer
	// claim with no span assumes "the generators span A(2,S)". Proved never rests on it.
	Assumes []string

	pole     bool // Point is at infinity, where y/x^(g+1) has a pole
	sureRank int  // the part of RankLower that needs no hypothesis

	spans bool // a Selmer claim proves that its generators span, if Assumes holds
	moved bool // its generators are written on another model of the curve
}

func claimOf(cert *certificate.Certificate) Claim {
	switch {
	case cert.Point != nil:
		return Point
	case cert.NoPoints != nil:
		return NoPoints
	case cert.Rank != nil:
		return Rank
	case cert.Points != nil:
		return Points
	}
	return Selmer
}

// worded completes the statement of a claim that has passed its checks.
func (s Statement) worded(c *exact.Checker, cert *certificate.Certificate) Statement {
	s.Claim, s.Curve, s.Point = claimOf(cert), cert.Curve, cert.Point
	s.pole = (s.Claim == Points || s.Claim == Point && s.Point.Infinite) && hasPole(c, cert.Curve)
	switch s.Claim {
	case NoPoints:
		s.Method = points.NoPointsMethod(s.Place)
	case Rank:
		proof := cert.Rank.Descent.Span
		if cert.Rank.Elliptic != nil {
			proof = cert.Rank.Elliptic.Span
		}
		s.RankLower, s.RankUpper, s.Assumes = cert.Rank.Lower, cert.Rank.Upper, assumptions(proof)
	case Points:
		s.Points = append([]certificate.Point{}, cert.Points.List...)
	}
	if claim := cert.Selmer; claim != nil {
		s.Generators, s.Classes, s.moved = len(claim.Generators), len(claim.Classes), claim.Model != nil
		for _, class := range claim.Classes {
			if class.Known != nil {
				s.Known++
			}
		}
		if s.spans = claim.Span != nil; s.spans && span.AssumesGRH(claim.Span) || !s.spans && !claim.Certified {
			s.Assumes = []string{"GRH"}
		}
		if !s.spans {
			s.Assumes = append(s.Assumes, "the generators span A(2,S)")
		}
	}
	return s
}

// hasPole reports whether deg h > g + 1, which terms that cancel in 4f + h² allow.
func hasPole(c *exact.Checker, curve certificate.Curve) bool {
	switch degree := len(curve.H) - 1; {
	case 2*degree != len(curve.F)-1:
		return false
	case len(curve.Field) > 0:
		return 2*degree > field.EvenDegree(c, curve)
	default:
		return 2*degree > rational.EvenDegree(rational.ReadCurve(c, curve).R.Num)
	}
}

// CurveText returns the curve as "f" or "[f,h]", in the syntax of PARI/GP.
func (s Statement) CurveText() string { return curveText(s.Curve) }

// FieldText returns the polynomial in a that defines the base field, in the
// syntax of PARI/GP. It is empty for Q.
func (s Statement) FieldText() string {
	if len(s.Curve.Field) == 0 {
		return ""
	}
	return exact.NumberText(s.Curve.Field)
}

// Proved returns the sentence that the verifier proved, with no hypothesis.
func (s Statement) Proved() string {
	curve, field := equationText(s.Curve), "Q"
	if s.FieldText() != "" {
		field = "Q[a]/(" + s.FieldText() + ")"
	}
	switch {
	case s.Claim == Rank:
		return s.provedRank(field)
	case s.Claim == Points:
		return s.provedPoints()
	case s.pole:
		return fmt.Sprintf("%s has a point at infinity over %s.", curve, field)
	case s.Claim == Point:
		return fmt.Sprintf("%s has the point %s over %s.", curve, exact.PointText(*s.Point), field)
	case s.Claim == NoPoints && s.Place == "":
		return fmt.Sprintf("%s has no point over %s.", curve, field)
	case s.Claim == NoPoints:
		return fmt.Sprintf("%s has no point over %s, and so none over %s.", curve, completionText(s.Place, field), field)
	case s.Claim != Selmer:
		return ""
	}
	if s.spans && len(s.Assumes) == 0 {
		if s.Classes == 0 {
			return fmt.Sprintf("The fake 2-Selmer set of %s over %s is empty, so the curve has no point.", curve, field)
		}
		return fmt.Sprintf("The fake 2-Selmer set of %s over %s, which holds the class of every point, lies in a list of %s, of which %s from a known point.",
			curve, field, count(s.Classes, "class", "classes"), count(s.Known, "comes", "come"))
	}
	span := "the span of the certificate's " + count(s.Generators, "generator", "generators")
	if s.moved {
		span += ", after its change of model"
	}
	if s.Classes == 0 {
		return fmt.Sprintf("No point of %s over %s has its class in %s.", curve, field, span)
	}
	return fmt.Sprintf("If a point of %s over %s has its class in %s, then that class is in a list of %d, of which %s from a known point.",
		curve, field, span, s.Classes, count(s.Known, "comes", "come"))
}

// Conditional returns what follows from Proved if Assumes holds. It is empty if
// Assumes is.
func (s Statement) Conditional() string {
	switch {
	case len(s.Assumes) == 0:
		return ""
	case s.Claim == Rank:
		return fmt.Sprintf("If GRH holds, then it has %s.", rankText(s.RankLower, s.RankUpper))
	case s.Claim == Points && len(s.Points) == 0:
		return fmt.Sprintf("If GRH holds, then %s has no point over Q.", equationText(s.Curve))
	case s.Claim == Points:
		return "If GRH holds, then it has no others."
	}
	word := "the prover's word"
	if s.Assumes[0] == "GRH" {
		word += " under GRH"
	}
	conclusion := fmt.Sprintf("the fake 2-Selmer set has at most %s, and the list holds the class of every point", count(s.Classes, "class", "classes"))
	if s.Classes == 0 {
		conclusion = "the fake 2-Selmer set is empty, and the curve has no point"
	}
	if s.spans {
		return fmt.Sprintf("If GRH holds, then the generators span A(2,S), and so %s.", conclusion)
	}
	return fmt.Sprintf("If the generators span A(2,S), which is %s and was not checked, then %s.", word, conclusion)
}

func completionText(place, field string) string {
	switch {
	case field != "Q":
		return "the completion at the place " + place
	case place == exact.RealName:
		return "R"
	}
	return "Q_" + place
}

func count(n int, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return fmt.Sprint(n, " ", plural)
}

func curveText(c certificate.Curve) string {
	if len(c.H) == 0 {
		return exact.PolyText(c.F)
	}
	return "[" + exact.PolyText(c.F) + "," + exact.PolyText(c.H) + "]"
}

func equationText(c certificate.Curve) string {
	if len(c.H) == 0 {
		return "y^2 = " + exact.PolyText(c.F)
	}
	return "y^2 + (" + exact.PolyText(c.H) + ")*y = " + exact.PolyText(c.F)
}
