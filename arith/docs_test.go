package arith

import (
	"regexp"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/testkit"
)

func TestFormsInTheManualAreRead(t *testing.T) {
	page := testkit.ReadFile(t, "../docs/input.md")
	_, table, _ := strings.Cut(string(page), "## Forms")
	table, _, _ = strings.Cut(table, "A variable is")
	examples := regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(table, -1)
	if len(examples) < 20 {
		t.Fatalf("found only %d examples", len(examples))
	}
	for _, example := range examples {
		if _, err := ParseCurve(example[1], ParseOptions{}); err != nil {
			t.Errorf("%s: %v", example[1], err)
		}
	}
}
