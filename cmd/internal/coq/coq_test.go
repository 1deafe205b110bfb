package coq

import (
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/prover"
)

// closed is what Print Assumptions says of a theorem that needs no axiom.
const closed = "Closed under the global context\n"

func needCoq(t *testing.T) {
	if os.Getenv("TWOCOVER_COQ") == "" {
		t.Skip("needs Coq: make proof-test")
	}
}

func coqc(t *testing.T, text string, flags ...string) (string, error) {
	file := filepath.Join(t.TempDir(), "Exported.v")
	testkit.Must(t, os.WriteFile(file, []byte(text), 0o600))
	args := append(flags, "-q", "-noglob", "-Q", "../../../proof", "Twocover", file)
	output, err := exec.CommandContext(t.Context(), "coqc", args...).CombinedOutput()
	return string(output), err
}

// extracted returns the verdicts of the checker in OCaml on the n theorems of a file.
func extracted(t *testing.T, text string, n int) []string {
	command := exec.CommandContext(t.Context(), "../../../proof/extracted/check")
	command.Stdin = strings.NewReader(text)
	output, err := command.CombinedOutput()
	verdicts := strings.Fields(string(output))
	if err != nil || len(verdicts) != n {
		t.Fatalf("%v, of %d theorems:\n%s", err, n, output)
	}
	return verdicts
}

func decode(t *testing.T, data []byte) *certificate.Certificate {
	c, err := certificate.Decode(data)
	testkit.Must(t, err)
	return c
}

func vector(t *testing.T, name string) *certificate.Certificate {
	return decode(t, testkit.ReadFile(t, "../../../verifier/testdata/vectors/"+name+".cbor"))
}

// prove returns the certificate of a curve with no points.
func prove(t *testing.T, curve string) *certificate.Certificate {
	result, err := prover.New(prover.Options{SearchHeight: 10}).Prove(t.Context(), known.Curve(curve))
	testkit.Must(t, err)
	if result.Outcome != prover.Local && result.Outcome != prover.Descent {
		t.Fatalf("%s: the outcome is %v", curve, result.Outcome)
	}
	return decode(t, result.Certificate)
}

func mustDerive(t *testing.T, c *certificate.Certificate) *hints {
	h, err := derive(t.Context(), c)
	testkit.Must(t, err)
	return h
}

const (
	twistLocal   = "91453x^6 - 182906x^5 + 91453x^2 - 182906x - 274359"
	twistDescent = "-94222833x^6 + 62815222x^5 + 94222833x^4 - 31407611x^3 + 94222833x^2 + 94222833x - 62815222"
	// Modulo its prime, this is a constant times a square.
	nearlySquare = "-36674x^4 - 18333x^3 + 18359x^2 + 36690x + 8"
	// The factors meet modulo 3132272419, which does not divide the model.
	largeResultant = "(113x^2 - 450x - 489)(-6x^4 - 20x^3 - 26x^2 - 12x - 8)"
	// The prover gives five elements, and three products of them obstruct.
	manyElements = "(260x^2 - 778x - 471)(8x^4 - 29x^3 + 22x^2 - 3x + 8)"
	// Its prime is a square modulo 8 and every odd prime below 227.
	pseudosquare = "11641399247947921(x^6 + x^4 + 2x^3 - 3x^2 + 2x + 1)"
)

func TestTheoremIsAboutTheUsersEquation(t *testing.T) {
	text, err := new(Exporter).Export(t.Context(), prove(t, "[2x^6 - x^2/4 + x/2 + 7/4, x + 1]"))
	testkit.Must(t, err)
	if want := "no_rational_point\n  [7 # 4; 1 # 2; -1 # 4; 0; 0; 0; 2]%Q\n  [1; 1]%Q.\n"; !strings.Contains(text, want) {
		t.Errorf("no %q in\n%s", want, text)
	}
}

// twoLinear has genus 21. The product of its two elements obstructs, and neither does alone.
func twoLinear() *certificate.Certificate {
	c := claim("5(x^44 - x^40 - x^7 + 3x^6 + 4x^5 - 6x^4 - 2x^3 + 10x^2 - 8x + 1)", 2,
		certificate.Element{Poly: nf.Ints(0, 1)}, certificate.Element{Poly: nf.Ints(-1, 1)})
	places := &c.NoPoints.Places
	places.Real[0].Image.Values, places.Primes[0].Places[0].Image.Values = []uint64{0}, []uint64{0}
	places.Primes = append(places.Primes, certificate.Prime{
		P: big.NewInt(5), Places: []certificate.FinitePlace{{Image: certificate.Image{Values: []uint64{1, 2}}}},
	})
	return c
}

func TestLinearElementsHaveNoBoundOnTheGenus(t *testing.T) {
	if h := mustDerive(t, twoLinear()); len(h.elements) != 2 {
		t.Errorf("got %d elements, want 2", len(h.elements))
	}
}

func TestRefusals(t *testing.T) {
	cube := certificate.Element{Poly: nf.Ints(0, 0, 0, 1)}
	// The prime is refused before any work on the element, which would be refused too.
	huge := claim("5x^50 + x + 5", 3, cube)
	huge.NoPoints.Places.Primes[0].P = new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 521), big.NewInt(1))
	for want, c := range map[string]*certificate.Certificate{
		"only the claim no-points": vector(t, "point"),
		"only curves over Q":       vector(t, "field-sqrt2"),
		"a prime of 521 bits":      huge,
		"more than 1000 times":     prove(t, "-(x^2 - 2)^2*2^3000 - 1"),
		"would take about":         prove(t, "-x^4 - 7^11000"),
		"in degree 50":             claim("5x^50 + x + 5", 2, cube),
		"every odd prime below":    claim(fmt.Sprintf("(%v + 1)(x^4 + x + 1)", new(big.Int).MulRange(1, 1000)), 2, cube),
	} {
		if _, err := new(Exporter).Export(t.Context(), c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestStatementFailsForCurvesWithPoints(t *testing.T) {
	needCoq(t)
	if output, err := coqc(t, string(testkit.ReadFile(t, "testdata/Meaning.v"))); err != nil {
		t.Errorf("%v:\n%s", err, output)
	}
}

// No name or notation of the checker may change how Coq reads a theorem.
func TestCoqReadsTheUsersEquation(t *testing.T) {
	needCoq(t)
	text, err := new(Exporter).Export(t.Context(), prove(t, "y^2 - x*y - y/3 = -x^4 - 5/7"))
	testkit.Must(t, err)
	output, err := coqc(t, text+`
Fail Check check_sound.
Fail Check Level.
Check no_points : Twocover.Statement.no_rational_point
  (Qmake (Zneg 5) 7 :: Qmake Z0 1 :: Qmake Z0 1 :: Qmake Z0 1 :: Qmake (Zneg 1) 1 :: nil)
  (Qmake (Zneg 1) 3 :: Qmake (Zneg 1) 1 :: nil).`)
	if err != nil {
		t.Errorf("%v:\n%s", err, output)
	}
}

func TestCoqAccepts(t *testing.T) {
	needCoq(t)
	all := []*certificate.Certificate{twoLinear()}
	for _, name := range []string{ // These have version 1.
		"sextic", "quartic", "genus-50", "model", "root", "extra-primes", "factored", "local-real", "local-2", "local-3", "large-prime",
	} {
		all = append(all, vector(t, name))
	}
	for _, curve := range []string{
		"2x^6 + x + 2", "-x^6 + 2x^5 + 3x^4 - x^3 + x^2 + x - 3", // the examples of Bruin and Stoll
		"[2x^6 - x^2/4 + x/2 + 7/4, x + 1]", "[-x^8 + 2x^6 + x + 2, 2x^4]", "2(3x+1)^6 + (3x+1)(5x-2)^5 + 2(5x-2)^6",
		twistLocal, twistDescent, nearlySquare, largeResultant, manyElements, pseudosquare,
		"-x^6 + x^5 + 3x^4 - 3x^3 + x^2 - 2", // One basis gives a minor with roots where G is −2, 3 and −6.
	} {
		all = append(all, prove(t, curve))
	}
	seen := map[string]bool{}
	for _, row := range known.Families() {
		if row.Outcome == "descent" && !seen[row.Source] {
			all, seen[row.Source] = append(all, prove(t, row.Text)), true
		}
	}
	if !slices.ContainsFunc(all, func(c *certificate.Certificate) bool {
		_, products := needed(c.NoPoints, maxPencil)
		return len(products) > 1 && len(products) < len(c.NoPoints.Elements)
	}) {
		t.Error("no certificate has several products of elements")
	}
	var file strings.Builder
	exporter := new(Exporter)
	for _, c := range all {
		text, err := exporter.Export(t.Context(), c)
		testkit.Must(t, err)
		fmt.Fprintln(&file, text)
	}
	if output, err := coqc(t, file.String()); err != nil || output != strings.Repeat(closed, len(all)) {
		t.Errorf("%v, of %d theorems:\n%s", err, len(all), output)
	}
	if verdicts := extracted(t, file.String(), len(all)); slices.Contains(verdicts, "rejected") {
		t.Errorf("the extracted checker says %v", verdicts)
	}
}

// rejections is a file in which each Qed must fail.
type rejections struct{ texts []string }

func (r *rejections) add(h *hints) {
	text := h.text(len(r.texts) + 1)
	r.texts = append(r.texts, text[:strings.LastIndex(text, "Qed.")]+"Fail Qed. Abort.")
}

// alter adds the hints with one field changed.
func alter[T any](r *rejections, h *hints, field *T, value T) {
	old := *field
	*field = value
	r.add(h)
	*field = old
}

func (r *rejections) check(t *testing.T) {
	if output, err := coqc(t, strings.Join(r.texts, "\n")); err != nil || len(r.texts) == 0 {
		t.Errorf("%v, of %d theorems:\n%s", err, len(r.texts), output)
	}
	if verdicts := extracted(t, strings.Join(r.texts, "\n"), len(r.texts)); slices.Contains(verdicts, "accepted") {
		t.Errorf("the extracted checker says %v", verdicts)
	}
}

func TestCoqRejectsAlteredHints(t *testing.T) {
	needCoq(t)
	r := new(rejections)
	next := func(n *big.Int) *big.Int { return new(big.Int).Add(n, big.NewInt(1)) }
	h := mustDerive(t, vector(t, "sextic"))
	numbers := []**big.Int{&h.integral[1], &h.denominator, &h.model[1], &h.ratio[0], &h.ratio[1]}
	levels := h.elements[0]
	for i := range levels {
		l := &levels[i]
		numbers = append(numbers, &l.odd[0], &l.mixed[0], &l.other[0], &l.even[0])
		if i > 0 { // At the first level the cofactor is 1, and 2 would serve as well.
			numbers = append(numbers, &l.bezout[0][0])
		}
		for _, link := range l.links {
			numbers = append(numbers, &link[0][0], &link[1][0])
		}
		unproved := *l
		unproved.bezout = [3]form{}
		alter(r, h, l, unproved)
		alter(r, h, &h.elements[0], levels[:i])
	}
	for _, n := range numbers {
		alter(r, h, n, next(*n))
	}
	for i := range h.places {
		alter(r, h, &h.places, slices.Delete(slices.Clone(h.places), i, i+1))
		alter(r, h, &h.places, append(slices.Clone(h.places), h.places[i]))
	}
	alter(r, h, &h.elements, nil)
	alter(r, h, &h.primes, nil)
	alter(r, h, &h.moves, []pair{{new(big.Int), big.NewInt(1)}})
	alter(r, h, &h.curve.H, nf.Ints(1))
	composite := big.NewInt(561)
	h.primes = append([]pair{{composite, big.NewInt(2)}, {big.NewInt(7), big.NewInt(3)}, {big.NewInt(5), big.NewInt(2)}, {big.NewInt(3), big.NewInt(2)}}, h.primes...)
	alter(r, h, &h.places, append(slices.Clone(h.places), composite))

	h = mustDerive(t, prove(t, twistDescent))
	alter(r, h, &h.primes[0][1], big.NewInt(4))
	r.check(t)
}

// claim says, with no proof, that a curve has no point at a place. With an element,
// it claims a descent at that prime and the real place.
func claim(curve string, place int64, elements ...certificate.Element) *certificate.Certificate {
	c := known.Curve(curve)
	var places certificate.Places
	if len(elements) > 0 {
		places.Real = []certificate.RealPlace{{Image: certificate.Image{Values: []uint64{1}}}}
	}
	image := certificate.Image{Values: make([]uint64, len(elements))}
	places.Primes = []certificate.Prime{{P: big.NewInt(place), Places: []certificate.FinitePlace{{Image: image}}}}
	return &certificate.Certificate{
		Curve:    certificate.Curve{F: c.F, H: c.H},
		NoPoints: &certificate.NoPoints{Elements: elements, Places: places},
	}
}

func TestCoqRejectsCurvesWithPoints(t *testing.T) {
	needCoq(t)
	r := new(rejections)
	// The points are ordinary, at infinity for even and for odd degree, and at a root.
	for _, curve := range []string{"2x^6 + 3x^2 + 2x + 2", "x^6 + 3x^2 + 3", "3x^5 + 2", "-(x - 1)(x - 2)(x^2 + 1)"} {
		for _, place := range []int64{0, 2, 3, 1000003} {
			r.add(mustDerive(t, claim(curve, place)))
		}
	}
	// Modulo the prime, the only points are at a root.
	r.add(mustDerive(t, claim("1000003(x^4 + x + 1000003)", 1000003)))
	r.add(mustDerive(t, claim("2x^4 + 1000003^2", 1000003)))
	// Here θ has norm 1, so every identity holds. But a minor vanishes at the point, or
	// there is no obstruction.
	for _, curve := range []string{"2x^6 + 3x^2 + 2x + 2", "-x^6 + 5x^3 + x - 1"} {
		for _, l := range []certificate.Poly{nf.Ints(0, 1), nf.Ints(0, 0, 0, 1)} {
			r.add(mustDerive(t, claim(curve, 2, certificate.Element{Poly: l})))
		}
	}
	r.check(t)
}
