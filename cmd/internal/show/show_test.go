package show

import (
	"errors"
	"flag"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/verifier"
)

var update = flag.Bool("update", false, "write the expected proofs again")

const vectorFolder = "../../../verifier/testdata/vectors"

func proofOf(t *testing.T, name string) (*Proof, error) {
	data, err := os.ReadFile(filepath.Join(vectorFolder, name+".cbor"))
	if err != nil {
		t.Fatal(err)
	}
	return New(data, verifier.Limits{})
}

// eachVector visits the verifier's test vectors, but for those that ask for vast work.
func eachVector(t *testing.T, visit func(name, verdict string, proof *Proof, err error)) {
	index, err := os.ReadFile(filepath.Join(vectorFolder, "index.tsv"))
	rows := strings.Split(strings.TrimSpace(string(index)), "\n")[1:]
	if err != nil || len(rows) < 100 {
		t.Fatalf("%d vectors: %v", len(rows), err)
	}
	for _, row := range rows {
		if fields := strings.Split(row, "\t"); fields[1] != "limit" {
			name := strings.TrimSuffix(fields[0], ".cbor")
			proof, err := proofOf(t, name)
			visit(name, fields[1], proof, err)
		}
	}
}

func TestExpectedProofs(t *testing.T) {
	for _, file := range []string{"sextic.txt", "sextic.tex", "model.txt", "local-3.txt", "local-real.txt", "infinity-with-h.txt", "selmer.txt",
		"selmer-empty.txt", "field-sqrt2.txt", "field-model.txt", "field-model.tex", "field-local-real.txt", "field-selmer-even.txt", "field-point.tex",
		"../span/reducible.txt", "../span/grh.tex", "../span/field-grh.txt", "../moved/even-to-odd.txt"} {
		form := filepath.Ext(file)
		name := strings.TrimSuffix(file, form)
		proof, err := proofOf(t, name)
		if err != nil {
			t.Fatal(err)
		}
		got, path := proof.Text(), filepath.Join("testdata", strings.TrimPrefix(file, "../"))
		if form == ".tex" {
			got = proof.LaTeX()
		}
		if *update {
			if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || got != string(want) {
			t.Errorf("%s: %v\n%s", file, err, got)
		}
	}
}

func TestOnlyWhatIsVerifiedIsCalledProved(t *testing.T) {
	eachVector(t, func(name, verdict string, proof *Proof, err error) {
		if verdict != "valid" {
			if e, ok := errors.AsType[*verifier.Error](err); !ok || string(e.Kind) != verdict || proof != nil {
				t.Errorf("%s: got %v, want %s", name, err, verdict)
			}
			return
		}
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for _, form := range []string{proof.Text(), proof.LaTeX()} {
			proved, assumed, conditional := strings.Cut(strings.Join(strings.Fields(form), " "), "Not proved.")
			if conditional != (proof.Statement.Claim == verifier.Selmer) || conditional == strings.Contains(proved, "Theorem") ||
				strings.Contains(proved, "Selmer") || strings.Contains(proved, "GRH") ||
				strings.Contains(assumed, "GRH") != (conditional && name != "selmer-certified") {
				t.Errorf("%s:\n%s", name, form)
			}
		}
	})
}

func textOf(t *testing.T, cert *certificate.Certificate) string {
	data, err := certificate.Encode(cert)
	if err != nil {
		t.Fatal(err)
	}
	proof, err := New(data, verifier.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(proof.Text()), " ")
}

// On y² + (2x³ + x²)·y = −x⁶ − x⁵ + 2x⁴ + 1, where 4f + h² = 9x⁴ + 4, y grows like −x³.
func TestAPoleAtInfinityIsGivenNoValue(t *testing.T) {
	curve := certificate.Curve{F: nf.Ints(1, 0, 0, 0, 2, -1, -1), H: nf.Ints(0, 0, 1, 2)}
	point := certificate.Point{Infinite: true, Y: nf.Int64(1)}
	known := &certificate.KnownPoint{Point: point, Scalar: nf.Int64(1), Root: nf.Ints(1)}
	selmer := &certificate.Selmer{Scale: nf.Int64(1), Classes: []certificate.Class{{Exponents: new(big.Int), Known: known}}}
	for _, cert := range []*certificate.Certificate{{Curve: curve, Point: &point}, {Curve: curve, Selmer: selmer}} {
		if text := textOf(t, cert); !strings.Contains(text, "the expansion of y has the coefficient 1 at x^2") || strings.Contains(text, ": 0)") {
			t.Error(text)
		}
	}
}

func TestALongModelIsNotMultipliedOut(t *testing.T) {
	f := make(nf.Poly, 257)
	f[0], f[256] = nf.Int64(-1), nf.Int64(-1)
	model := &certificate.Model{A: nf.Int64(2), D: nf.Int64(3), Scale: nf.Int64(5)}
	claim := &certificate.NoPoints{Model: model, Places: certificate.Places{Real: make([]certificate.RealPlace, 1)}}
	text := textOf(t, &certificate.Certificate{Curve: certificate.Curve{F: f}, NoPoints: claim})
	if !strings.Contains(text, "G(x) = (5)^2*(3)^256*r((2*x)/(3)) r(x) = -x^256 - 1") {
		t.Error(text)
	}
}

func TestValueSets(t *testing.T) {
	for _, test := range []struct {
		values []uint64
		digits int
		want   string
	}{
		{nil, 2, "none"},
		{[]uint64{0}, 0, "the empty vector"},
		{[]uint64{1, 6}, 3, "100, 011"},
		{[]uint64{1 << 63}, 64, strings.Repeat("0", 63) + "1"},
		{[]uint64{0, 1, 2, 3, 4, 5, 6, 7}, 3, "all 8"},
		{[]uint64{8, 9, 10, 11, 12, 13, 14, 15}, 4, "0001 plus the span of 1000, 0100, 0010"},
		{[]uint64{0, 1, 2, 3, 4, 5, 6}, 3, "000, 100, 010, 110, 001, 101, 011"},
		{[]uint64{0, 1, 2, 3, 4, 5, 6, 8}, 4, "0000, 1000, 0100, 1100, 0010, 1010, 0110, 0001"},
	} {
		if got := plain(valueSet(test.values, test.digits)); got != test.want {
			t.Errorf("%v: got %q, want %q", test.values, got, test.want)
		}
	}
}

func TestLaTeXFormulas(t *testing.T) {
	long := strings.Repeat("7", 20)
	for formula, want := range map[string]string{
		"-11/2*x^12 + a*θ":        `$-\frac{11}{2} x^{12} + a \theta$`,
		"δ_10*δ_2":                `$\delta_{10} \delta_{2}$`,
		"Q_13":                    `$\mathbf{Q}_{13}$`,
		long + long + "1/2*x":     `$(` + long + `\allowbreak ` + long + `\allowbreak 1/2) x$`,
		"(2*x + 1)/(1/3*x - 1/2)": `$(2 x + 1)/(\frac{1}{3} x - \frac{1}{2})$`,
	} {
		if got := latexFormula(formula); got != want {
			t.Errorf("%s: got %s, want %s", formula, got, want)
		}
	}
}

func TestLaTeXCompilesWithinTheMargins(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	document := `\documentclass{article}\begin{document}` + "\n"
	eachVector(t, func(_, _ string, proof *Proof, err error) {
		if err == nil {
			document += proof.LaTeX() + "\n"
		}
	})
	for _, proof := range jacobianProofs(t) {
		document += proof.LaTeX() + "\n"
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "all.tex"), []byte(document+`\end{document}`), 0o666); err != nil {
		t.Fatal(err)
	}
	latex := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex")
	latex.Dir = folder
	if out, err := latex.CombinedOutput(); err != nil || strings.Contains(string(out), `Overfull \hbox`) {
		t.Errorf("%v\n%s", err, out)
	}
}
