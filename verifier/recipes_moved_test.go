package verifier

import (
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/verifier/internal/exact"
)

const movedFolder = "testdata/moved"

// movedSamples came from the prover. Each is a Selmer claim with a model, whose classes all have points.
var movedSamples = [][2]string{
	{"even", "a quartic after a change of x with entries of three digits"},
	{"odd", "a cubic after an affine change"},
	{"even-to-odd", "the curve is a quartic with a root, and the model a cubic"},
	{"with-h", "a quintic with h"},
}

// oddToEven takes a proof for x⁴ + ax³ + 3x to 3x³ + ax + 1, by x ↦ 1/x.
func oddToEven(t testing.TB) *certificate.Certificate {
	cert, one := decodedVector(t, movedFolder, "unmoved"), knumber("1")
	k := nf.New(cert.Curve.Field)
	cert.Curve.F, cert.Selmer.Model = kpoly("1,0 1,,3"), &certificate.Model{B: one, C: one, Scale: one}
	for _, class := range cert.Selmer.Classes {
		if class.Known == nil {
			continue
		}
		if p := &class.Known.Point; p.Infinite || len(p.X) == 0 {
			p.Infinite = !p.Infinite
		} else {
			p.X, p.Y = k.Inv(p.X), k.Div(p.Y, k.Mul(p.X, p.X))
		}
	}
	return cert
}

func movedRecipes(t testing.TB) (b cookbook) {
	alter := func(name string, verdict exact.Kind, about, sample string, change func(*certificate.Certificate)) {
		cert := decodedVector(t, movedFolder, sample)
		change(cert)
		b.add(name, verdict, about, cert)
	}
	claim := func(name string, verdict exact.Kind, about, sample string, change func(*certificate.Selmer)) {
		alter(name, verdict, about, sample, func(c *certificate.Certificate) { change(c.Selmer) })
	}
	for _, s := range movedSamples {
		claim(s[0], valid, s[1], s[0], func(*certificate.Selmer) {})
		claim(s[0]+"-class-missing", exact.KindClasses, "the class of a point is left out", s[0], func(s *certificate.Selmer) { s.Classes = s.Classes[1:] })
		claim(s[0]+"-points-swapped", exact.KindKnownPoint, "two classes have each other's points", s[0], func(s *certificate.Selmer) {
			first, second := s.Classes[0].Known, s.Classes[1].Known
			first.Point, second.Point = second.Point, first.Point
		})
	}
	claim("unmoved", valid, "a quartic with a root, and no model", "unmoved", func(*certificate.Selmer) {})
	b.add("odd-to-even", valid, "the curve is a cubic, and the model a quartic", oddToEven(t))
	one, k := knumber("1"), nf.New(decodedVector(t, movedFolder, "odd").Curve.Field)
	claim("no-span", valid, "a model needs no span", "even", func(s *certificate.Selmer) { s.Span = nil })
	claim("two-scales", valid, "both scales count", "even", func(s *certificate.Selmer) { s.Scale, s.Model.Scale = s.Model.Scale, one })
	claim("singular", exact.KindModel, "the determinant is 0", "even", func(s *certificate.Selmer) { s.Model.C, s.Model.D = s.Model.A, s.Model.B })
	claim("scale-zero", exact.KindModel, "the scale of the model is 0", "even", func(s *certificate.Selmer) { s.Model.Scale = nil })
	claim("claim-scale-zero", exact.KindModel, "the scale of the claim is 0", "even", func(s *certificate.Selmer) { s.Scale = nil })
	claim("point-of-model", exact.KindPoint, "a known point lies on the model, and not on the curve", "odd", func(s *certificate.Selmer) {
		s.Classes[1].Known.Point = certificate.Point{Y: one}
	})
	claim("span-of-other-model", "algebra", "the span is that of another model", "odd", func(s *certificate.Selmer) {
		s.Model.A, s.Generators, s.Places.Real, s.Places.Primes = k.Mul(s.Model.A, knumber("4")), nil, nil, nil
		s.Classes = []certificate.Class{{Exponents: exact.Zero.Big()}}
	})
	alter("twist", exact.KindDisc, "the proof is given for a twist", "odd", func(c *certificate.Certificate) { c.Curve.F = k.PolyScale(c.Curve.F, knumber("3")) })
	claim("model-left-out", exact.KindDisc, "the proof is given for the curve itself", "odd", func(s *certificate.Selmer) { s.Model = nil })

	cert := decodedVector(t, movedFolder, "even")
	cert.Selmer.Span = nil
	data := encoded(cert)
	data[2] = 1
	b.raw("version-1", "version", "a model belongs to version 2", data)
	// The claim is the last item: it gets a sixth field.
	plain := string(encoded(cubicSelmer()))
	at := strings.Index(plain, "\x04\x85")
	b.raw("over-q", "malformed", "a Selmer claim over Q has no model", []byte(plain[:2]+"\x02"+plain[3:at]+"\x04\x86"+plain[at+2:]+"\x85\x01\x00\x00\x01\x01"))
	return b
}

func TestMovedVectorsFollowTheirRecipes(t *testing.T) { checkRecipes(t, movedFolder, movedRecipes(t)) }

func TestMovedVectors(t *testing.T) { checkVerdicts(t, vectorsIn(t, movedFolder)) }

func TestAStatementSaysThatTheGeneratorsAreOnAModel(t *testing.T) {
	s, err := Verify(vectorIn(t, movedFolder, "no-span"))
	if err != nil || !strings.Contains(s.Proved(), "generators, after its change of model, then") {
		t.Errorf("%q: %v", s.Proved(), err)
	}
}
