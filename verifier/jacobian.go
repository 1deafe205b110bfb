package verifier

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/span"
)

// This file words the claims that rest on the Jacobian: Rank and Points.

func assumptions(proof *certificate.Span) []string {
	if span.AssumesGRH(proof) {
		return []string{"GRH"}
	}
	return nil
}

func (s Statement) provedRank(field string) string {
	rank := rankText(s.RankLower, s.RankUpper)
	if len(s.Assumes) > 0 {
		rank = fmt.Sprint("rank at least ", s.sureRank)
	}
	return fmt.Sprintf("The Jacobian of %s has %s over %s.", equationText(s.Curve), rank, field)
}

func rankText(lower, upper int) string {
	if lower == upper {
		return fmt.Sprint("rank ", lower)
	}
	return fmt.Sprintf("rank at least %d and at most %d", lower, upper)
}

func (s Statement) provedPoints() string {
	names := make([]string, len(s.Points))
	for i, point := range s.Points {
		if names[i] = exact.PointText(point); point.Infinite && s.pole {
			names[i] = "a point at infinity"
		}
	}
	curve, number, list := equationText(s.Curve), count(len(names), "point", "points"), strings.Join(names, ", ")
	switch {
	case len(s.Assumes) == 0 && len(names) == 0:
		return fmt.Sprintf("%s has no point over Q.", curve)
	case len(s.Assumes) == 0:
		return fmt.Sprintf("%s has exactly %s over Q: %s.", curve, number, list)
	case len(names) == 0:
		return fmt.Sprintf("The proof about %s passes every check, but its conclusion needs GRH.", curve)
	}
	return fmt.Sprintf("%s has at least %s over Q: %s.", curve, number, list)
}

func hypotheses(grh bool) []string {
	if grh {
		return []string{"GRH"}
	}
	return nil
}
