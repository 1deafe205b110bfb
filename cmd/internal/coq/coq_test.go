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

func decode(t *testing.T, data []byte) *certificate.Certificate {
	c, err := certificate.Decode(data)
	testkit.Must(t, err)
	return c
}

func vector(t *testing.T, name string) *certificate.Certificate {
	return decode(t, testkit.ReadFile(t, "../../../verifier/testdata/vectors/"+name+".cbor"))
}

// prove returns the certificate of a curve, or nil if it is not one of no points.
func prove(t *testing.T, curve string) *certificate.Certificate {
	result, err := prover.New(prover.Options{SearchHeight: 10}).Prove(t.Context(), known.Curve(curve))
	testkit.Must(t, err)
	if result.Outcome != prover.Local && result.Outcome != prover.Descent {
		return nil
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
)

func TestTheoremIsAboutTheUsersEquation(t *testing.T) {
	text, err := new(Exporter).Export(t.Context(), prove(t, "[2x^6 - x^2/4 + x/2 + 7/4, x + 1]"))
	testkit.Must(t, err)
	if want := "no_rational_point\n  [7 # 4; 1 # 2; -1 # 4; 0; 0; 0; 2]%Q\n  [1; 1]%Q.\n"; !strings.Contains(text, want) {
		t.Errorf("no %q in\n%s", want, text)
	}
}

func TestRefusals(t *testing.T) {
	for want, c := range map[string]*certificate.Certificate{
		"only the claim no-points": vector(t, "point"),
		"only curves over Q":       vector(t, "field-sqrt2"),
	} {
		if _, err := new(Exporter).Export(t.Context(), c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCoqAccepts(t *testing.T) {
	needCoq(t)
	var all []*certificate.Certificate
	for _, name := range []string{"sextic", "quartic", "model", "root", "factored", "local-real", "local-2", "local-3"} {
		all = append(all, vector(t, name))
	}
	for _, curve := range []string{
		"2x^6 + x + 2", "-x^6 + 2x^5 + 3x^4 - x^3 + x^2 + x - 3", // the examples of Bruin and Stoll
		"[2x^6 - x^2/4 + x/2 + 7/4, x + 1]", "[-x^8 + 2x^6 + x + 2, 2x^4]", "2(3x+1)^6 + (3x+1)(5x-2)^5 + 2(5x-2)^6",
		twistLocal, twistDescent,
	} {
		all = append(all, prove(t, curve))
	}
	seen := map[string]bool{}
	for _, row := range known.Families() {
		if row.Outcome == "descent" && !seen[row.Source] && !strings.Contains(row.Source, "large prime") {
			all, seen[row.Source] = append(all, prove(t, row.Text)), true
		}
	}
	if !slices.ContainsFunc(all, func(c *certificate.Certificate) bool { return len(c.NoPoints.Elements) > 1 }) {
		t.Error("no certificate has several elements")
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
		for _, link := range l.links {
			numbers = append(numbers, &link[0][0], &link[1][0])
		}
		unproved := *l
		unproved.bezoutMixed, unproved.bezoutOther = [2]form{}, [2]form{}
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

// claim says, with no proof, that a curve has no point at a place. With elements,
// it claims a descent at that prime and the real place.
func claim(curve string, place int64, elements ...certificate.Element) *certificate.Certificate {
	c := known.Curve(curve)
	image := certificate.Image{Values: make([]uint64, len(elements))}
	places := certificate.Places{Primes: []certificate.Prime{{P: big.NewInt(place), Places: []certificate.FinitePlace{{Image: image}}}}}
	if place == 0 || len(elements) > 0 {
		places.Real = []certificate.RealPlace{{Image: image}}
	}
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
		for _, place := range []int64{0, 2, 3} {
			r.add(mustDerive(t, claim(curve, place)))
		}
	}
	// Here θ has norm 1, so every identity holds. But a minor vanishes at the point, or
	// there is no obstruction.
	for _, curve := range []string{"2x^6 + 3x^2 + 2x + 2", "-x^6 + 5x^3 + x - 1"} {
		r.add(mustDerive(t, claim(curve, 2, certificate.Element{Poly: nf.Ints(0, 1)})))
	}
	r.check(t)
}
