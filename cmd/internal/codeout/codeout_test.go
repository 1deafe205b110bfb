package codeout

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover"
)

func runGP(t *testing.T, code string) string {
	t.Helper()
	gp := exec.CommandContext(t.Context(), "gp", "-q", "-f")
	gp.Stdin = strings.NewReader(code)
	out, err := gp.CombinedOutput()
	if err != nil {
		t.Fatalf("gp: %v\n%s", err, out)
	}
	return strings.TrimSpace(string(out))
}

// example returns a curve with a point at x = 0, and the class −θ(2 + θ)².
func example(t *testing.T, field, curve string) (arith.Curve, prover.SelmerSet, prover.Covers) {
	t.Helper()
	c := known.CurveOver(field, curve)
	k := nf.New(c.Field)
	delta := k.PolyMod(nf.Ints(0, -4, -4, -1), k.CompleteSquare(c.F, c.H))
	set := prover.SelmerSet{Classes: []prover.SelmerClass{{Delta: delta}}, Exact: true}
	d, err := prover.New(prover.Options{}).Covers(t.Context(), c, set.Classes, prover.QuotientChoice{})
	if err != nil {
		t.Fatal(err)
	}
	return c, set, d
}

// checks tests the code of an example: U = 1/(2 + θ) lies over x = 0.
const checks = `
n = poldegree(modulus); R = 4*curve[1] + curve[2]^2;
u = Vecrev(lift(1/Mod(2 + t, modulus)), n); if(n % 2, u = concat(u, 1));
U = [eval(Str("u", i - 1)) | i <- [1 .. #u]];
P = maps[1](u);
print(#covers[1] == #u - 2, substvec(covers[1], U, u) == 0, P[1] == 0, P[2]^2 + subst(curve[2], x, 0)*P[2] == subst(curve[1], x, 0));
print([poldegree(q[1]*q[2]) == n && R % q[1] == 0 && R % q[2] == 0 && q[3][1] == polresultant(q[1], subst(lift(selmer[1]), t, x)) | q <- quotients]);
`

func TestGPCodeRuns(t *testing.T) {
	for _, test := range []struct{ field, curve, quotients string }{
		{"", "(2x^2+1)(7x^4+4x^2+1)", "[1, 1]"},
		{"", "[2x^5-x, x^3+3]", "[1]"},
		{"", "[x^3-x, 1]", "[]"},
		{"", "[x^5+x+1-x^8, 2x^4]", "[1, 1]"},
		{"a^2-2", "[x^5+ax, 1]", "[1]"},
		{"3a^2+a+2", "(x^3+a)(x^3+x+a)", "[1, 1]"},
	} {
		c, set, d := example(t, test.field, test.curve)
		code := Language("gp").Covers("", c, set, d)
		// Whatever the user has done with these names before must not matter.
		for _, before := range []string{"", "a = 'a; b = 'b; x = 1; t = 2; u0 = 3;\n", code} {
			if got := runGP(t, before+code+checks); got != "1111\n"+test.quotients {
				t.Errorf("%s: got\n%s\nfrom\n%s", c, got, code)
			}
		}
	}
}

// The formulas of the JSON output, at points of the cover over a prime field.
func TestFormulasSatisfyTheEquationInGP(t *testing.T) {
	const script = `
f = %s; h = %s; M = %s; D = %s; K = %s; Q = [%s]; formulas = [%q, %q]; fraction = [%s, %s]; n = poldegree(M, t); found = 0;
{forprime(p = 101, oo, foreach(polrootsmod(K, p), r, my(m = subst(M, a, r) * Mod(1, p), roots = polrootsmod(m));
	if(#roots < n, next);
	for(x0 = 0, p - 1,
		my(w = [(x0 - s) / substvec(D, [a, t], [r, s]) | s <- roots]);
		if(vecprod(w) == 0 || !vecprod(apply(issquare, w)), next);
		my(c = if(n %% 2, 5, 1), u = concat(c * Vecrev(polinterpolate(roots, apply(sqrt, w)), n), Mod(c, p)));
		my(names = concat(vector(n + 1, i, Str("u", i - 1)), ["a"]), values = concat(u, r));
		my(at(e) = call(eval(Str("(", strjoin(names, ","), ")->", e)), values), [X, Y] = apply(at, formulas));
		if(at(Q) != 0 || X != x0 || Y^2 + substvec(h, [x, a], [X, r]) * Y != substvec(f, [x, a], [X, r]), error("wrong at ", p));
		if(substvec(fraction, eval(names), values) * [1, -Y]~ != 0, error("wrong fraction at ", p));
		if(found++ == 20, print("ok"); quit))))}
`
	for _, test := range [][2]string{
		{"", "3x^6+x+4"}, {"", "[2x^5-x, x^3+3]"}, {"", "[x^3-x, x+1]"}, {"", "[3x^4+x, x^2+1]"},
		{"a^2-2", "[x^5+ax, (a+1)x-a]"}, {"3a^2+a+2", "(ax^3+1)(x^3+x+a^2)"},
	} {
		c, set, d := example(t, test[0], test[1])
		cover, field := d.Covers[0], "a"
		if test[0] != "" {
			field = nf.Format(c.Field)
		}
		x, y, above, below := cover.GP.X, cover.GP.Y, cover.GP.YNumerator, cover.GP.YDenominator
		code := fmt.Sprintf(script, nf.FormatPoly(c.F, "x"), nf.FormatPoly(c.H, "x"), newPage("", c, set).Modulus,
			nf.FormatPoly(set.Classes[0].Delta, "t"), field, strings.Join(cover.Quadrics, ", "), x, y, above, below)
		if got := runGP(t, code); got != "ok" {
			t.Errorf("%s: %s", c, got)
		}
	}
}

// Sage and Magma refuse an h of degree above g + 1.
func TestAHighHIsShiftedAway(t *testing.T) {
	c, set, d := example(t, "", "[x^5+x-x^8-x^4, 2x^4+1]")
	for l, want := range map[Language][]string{
		"sage":  {"shift = Kx(x^4)", "HyperellipticCurve(Kx(x^5 + x), Kx(1))", " + X^4\n"},
		"magma": {"shift := Kx!(x^4);", "HyperellipticCurve(Kx!(x^5 + x), Kx!(1));", " + X^4];"},
	} {
		for _, text := range want {
			if code := l.Covers("", c, set, d); !strings.Contains(code, text) {
				t.Errorf("%q is not in\n%s", text, code)
			}
		}
	}
}

func TestLabelsStayInTheirComment(t *testing.T) {
	c, set, d := example(t, "", "x^5+x+4")
	const label = "a\nprint(77)\r\\\n*/ /* { \x1b[2J coding: utf-7\u2028\\"
	for _, l := range []Language{"gp", "sage", "magma"} {
		plain, labelled := strings.Split(l.Covers("", c, set, d), "\n"), strings.Split(l.Covers(label, c, set, d), "\n")
		if len(labelled) != len(plain)+1 || labelled[2][:2] != plain[0][:2] || strings.ContainsAny(labelled[2][2:], "\r\\*{(\x1b\u2028") {
			t.Errorf("%s: the label is %q", l, labelled[2])
		}
	}
	if got := runGP(t, Language("gp").Selmer(label, c, set)+"print(#selmer)"); got != "1" {
		t.Errorf("got %q", got)
	}
}

func TestEmptySetRuns(t *testing.T) {
	code := Language("gp").Covers("", known.Curve("2x^6+x+2"), prover.SelmerSet{Exact: true}, prover.Covers{Complete: true})
	if got := runGP(t, code+"print([selmer, covers, quotients])"); got != "[[], [], []]" {
		t.Errorf("got %q", got)
	}
}
