package show

import (
	"html"
	"regexp"
	"strings"
	"testing"
)

func TestMathML(t *testing.T) {
	for formula, want := range map[string]string{
		"-1/2*x^12": `<math><mo form="prefix">−</mo><mfrac><mn>1</mn><mn>2</mn></mfrac><mspace width="0.1em"></mspace><msup><mi>x</mi><mrow><mn>12</mn></mrow></msup></math>`,
		"Q_p < ∞":   `<math><msub><mi class="field">Q</mi><mrow><mi>p</mi></mrow></msub><mo form="infix">&lt;</mo><mi class="upright">∞</mi></math>`,
	} {
		if got := mathML(formula); got != want {
			t.Errorf("%s: %s", formula, got)
		}
	}
}

func TestHTMLSaysWhatTheTextSays(t *testing.T) {
	tags, layout := regexp.MustCompile(`<[^<>]*>`), strings.NewReplacer(" ", "", "\n", "", "*", "", "^", "", "_", "", "/", "", "−", "-")
	eachVector(t, func(name, _ string, proof *Proof, err error) {
		if err == nil && layout.Replace(html.UnescapeString(tags.ReplaceAllString(proof.HTML(), ""))) != layout.Replace(proof.Text()) {
			t.Errorf("%s:\n%s", name, proof.HTML())
		}
	})
}
