package codeout

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover"
)

// sageChecks tests the code of an example as checks does. Its arguments are the
// genus, and f and h as the user gave them.
const sageChecks = `
n = modulus.degree(); u = list(1/A(2 + t)) + [1]*(n %% 2)
X, Y = maps[0](u); F, H = curve.hyperelliptic_polynomials(); Kx.<x> = K[]
f, h = Kx(%[2]s), Kx(%[3]s); R = 4*f + h^2
assert curve.genus() == %[1]d and 4*F + H^2 == R and (h == H or h == H + 2*shift)
assert covers[0](u) is not None and X == 0 and Y^2 + H(X)*Y == F(X)
for G, cofactor, gammas in quotients:
    assert (G*cofactor).monic() == G.parent()(R.monic()) and len(gammas) == 1

print("passed", len(quotients))
`

func TestSageCodeRuns(t *testing.T) {
	if os.Getenv("TWOCOVER_SAGE") != "1" {
		t.Skip(`"make test-sage" runs this`)
	}
	var script, want strings.Builder
	for _, test := range [][2]string{
		{"", "(2x^2+1)(7x^4+4x^2+1)"}, {"", "[2x^5-x, x^3+3]"}, {"", "[x^3-x, 1]"}, {"", "x^7+x+4"},
		{"a^2-2", "[x^5+ax, 1]"}, {"3a^2+a+2", "(x^3+a)(x^3+x+a)"}, {"a^2+1", "[x^6+x/3, a]"},
		{"", "[x^5+x+1-x^8, 2x^4]"}, {"", "[x^3-x-(x^5+x^3)^2/4-(x^5+x^3)/2, x^5+x^3+1]"}, {"a^2-2", "[x^6+ax+1-2x^8, 2ax^4]"},
	} {
		c, set, d := example(t, test[0], test[1])
		script.WriteString(Language("sage").Selmer("a label", c, set) + Language("sage").Covers("", c, set, d))
		fmt.Fprintf(&script, sageChecks, c.Genus(), nf.FormatPoly(c.F, "x"), nf.FormatPoly(c.H, "x"))
		fmt.Fprintln(&want, "passed", len(d.Quotients))
	}
	script.WriteString(Language("sage").Covers("", known.Curve("2x^6+x+2"), prover.SelmerSet{Exact: true}, prover.Covers{Complete: true}))
	script.WriteString("assert selmer == covers == quotients == []\n")
	path := filepath.Join(t.TempDir(), "code.sage")
	if err := os.WriteFile(path, []byte(script.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	sage := exec.CommandContext(t.Context(), "sage", path)
	sage.Stderr = &stderr
	if out, err := sage.Output(); err != nil || string(out) != want.String() {
		t.Errorf("sage: %v\n%s%s", err, out, &stderr)
	}
}
