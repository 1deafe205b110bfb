package verifier

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/span"
)

func TestSpanVectorsFollowTheirRecipes(t *testing.T) { checkRecipes(t, spanFolder, spanRecipes(t)) }

func TestSpanVectors(t *testing.T) { checkVerdicts(t, vectorsIn(t, spanFolder)) }

func decodedSpanSample(t testing.TB, name string) *certificate.Certificate {
	cert, err := certificate.Decode(vectorIn(t, spanFolder, name))
	if err != nil {
		t.Fatal(err)
	}
	return cert
}

func TestASpanAssumesGRHOrNothing(t *testing.T) {
	for _, sample := range spanSamples {
		s, err := Verify(vectorIn(t, spanFolder, sample.name))
		var assumes []string
		proved, conditional := "The fake 2-Selmer set of y^2 = ", ""
		if sample.grh {
			assumes, proved, conditional = []string{"GRH"}, "If a point of y^2 = ", "If GRH holds, then the generators span A(2,S), and so the fake 2-Selmer set has at most"
		}
		if err != nil || s.Classes != sample.size || !slices.Equal(s.Assumes, assumes) || !strings.HasPrefix(s.Proved(), proved) ||
			!strings.HasPrefix(s.Conditional(), conditional) || (s.Conditional() != "") != sample.grh {
			t.Errorf("%s: %v\n%+v\n%s\n%s", sample.name, err, s, s.Proved(), s.Conditional())
		}
	}
	cert := decodedSpanSample(t, "field-even")
	cert.Selmer.Span.Fields[0].GRH, cert.Selmer.Span.Base.GRH = false, true
	if !span.AssumesGRH(cert.Selmer.Span) {
		t.Error("a base under GRH goes unnoticed")
	}
}

// Whatever generators are left, a span is accepted only if they give every class.
func TestNoSpanHidesAClass(t *testing.T) {
	for _, sample := range spanSamples {
		for i := range decodedSpanSample(t, sample.name).Selmer.Generators {
			if i > 3 {
				break
			}
			cert := decodedSpanSample(t, sample.name)
			spanEdit{cert: cert, Span: cert.Selmer.Span}.setGenerators(slices.Delete(cert.Selmer.Generators, i, i+1)...)
			if got := kindOfVerdict(encoded(cert)); got != "span" {
				t.Errorf("%s without generator %d: the verdict is %s", sample.name, i+1, got)
			}
		}
	}
}

// FuzzSpan starts from the vectors. On the curve of a sample, no list that is too
// short may be accepted with a span.
func FuzzSpan(f *testing.F) {
	var curves []certificate.Curve
	for _, sample := range spanSamples {
		curves = append(curves, decodedSpanSample(f, sample.name).Curve)
	}
	for _, v := range vectorsIn(f, spanFolder) {
		if v.verdict != string(exact.KindLimit) {
			f.Add(v.data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Verify(data)
		if err != nil || !s.spans {
			return
		}
		i := slices.IndexFunc(curves, func(curve certificate.Curve) bool { return reflect.DeepEqual(curve, s.Curve) })
		if i >= 0 && s.Classes < spanSamples[i].size {
			t.Errorf("%s has %d classes, and a list of %d is accepted", spanSamples[i].name, spanSamples[i].size, s.Classes)
		}
	})
}

// BenchmarkSpan checks a sample with and without its span.
func BenchmarkSpan(b *testing.B) {
	for _, name := range []string{"minkowski", "class-group", "grh", "field-even"} {
		cert := decodedSpanSample(b, name)
		b.Run(name+"/with", func(b *testing.B) { benchmarkVerify(b, encoded(cert)) })
		cert.Selmer.Span = nil
		b.Run(name+"/without", func(b *testing.B) { benchmarkVerify(b, encoded(cert)) })
	}
}
