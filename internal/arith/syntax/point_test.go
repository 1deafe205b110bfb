package syntax

import (
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
)

func TestParsePoint(t *testing.T) {
	for text, want := range map[string]string{
		"-1": "-1", "(1+2)/4": "3/4", "0": "0", " -oo ": "infinity", "Infinity": "infinity",
		"(1/2, -3)": "1/2 -3", "[1,0]": "1 0", "(1+1)/2, (3)": "1 3", "((1), (2))": "1 2",
		"(1 : 16 : 2)": "1/2 2", "[2, 8, 0]": "infinity 1",
		"": "error", "(1:2)": "error", "(0:1:0)": "error", "1,2,3,4": "error", "(1, x)": "error", ",": "error",
	} {
		p, err := ParsePoint(text, nf.New(nil), 2)
		got := nf.Format(p.X)
		if p.Infinite {
			got = "infinity"
		}
		if p.HasY {
			got += " " + nf.Format(p.Y)
		}
		if err != nil {
			got = "error"
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
