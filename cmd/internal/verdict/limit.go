package verdict

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/twocover/twocover/verifier"
)

var workShape = regexp.MustCompile(`^\d+(\.\d+)?([eE]\+?\d\d?)?$`)

// ParseWorkLimit reads the value of --work-limit.
func ParseWorkLimit(text string) (verifier.Limits, error) {
	const most = 1e18
	if workShape.MatchString(text) {
		if n, ok := new(big.Rat).SetString(text); ok && n.IsInt() && n.Sign() > 0 && n.Cmp(big.NewRat(most, 1)) <= 0 {
			return verifier.Limits{Work: n.Num().Int64()}, nil
		}
	}
	return verifier.Limits{}, fmt.Errorf("--work-limit %q is not a number of steps from 1 to 1e18, such as 1e12", text)
}

// ForWork reports whether a message is, or quotes, the verifier's refusal to do more
// work. The prover's reasons and the cache's attempts keep only those words.
func ForWork(message string) bool { return strings.Contains(message, "the limit on verifier work") }

// WithRemedy names the option in a message that is ForWork.
func WithRemedy(message string) string {
	const remedy = "; --work-limit raises that limit"
	if ForWork(message) && !strings.Contains(message, remedy) {
		return message + remedy
	}
	return message
}
