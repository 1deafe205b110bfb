package textform

import (
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
)

func decode(text string) ([]byte, error) { return io.ReadAll(Decoded(strings.NewReader(text))) }

func sample(random *rand.Rand) []byte {
	data := []byte{0xa3}
	for range 10 + random.IntN(400) {
		data = append(data, byte(random.Uint32()))
	}
	return data
}

func TestWrappingLosesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	breaks := []string{"\n", "\r\n", "-\n", "- ", "\u00ad\n", "\u2010\n", " ", "\u00a0", "\u200b", "\f", "\t"}
	typeset := strings.NewReplacer("ffi", "ﬃ", "ff", "ﬀ", "fi", "ﬁ", "fl", "ﬂ", "st", "ﬆ")
	shape := regexp.MustCompile(`^TC[A-Za-z0-9]+ZZ$`)
	for range 300 {
		a, b := sample(random), sample(random)
		if !shape.MatchString(Encode(a)) {
			t.Fatal(Encode(a))
		}
		wrapped := []rune("\ufeff")
		for _, r := range typeset.Replace(Encode(a) + Encode(b) + ".") {
			if random.IntN(9) == 0 {
				wrapped = append(wrapped, []rune(breaks[random.IntN(len(breaks))])...)
			}
			wrapped = append(wrapped, r)
		}
		for text, want := range map[string][]byte{
			string(wrapped): append(bytes.Clone(a), b...), string(a): a,
			base64.StdEncoding.EncodeToString(a) + "\n": a, base64.RawURLEncoding.EncodeToString(a): a,
		} {
			if got, err := decode(text); err != nil || !bytes.Equal(got, want) {
				t.Fatalf("%q: %v", text, err)
			}
		}
	}
}

func TestAMiscopiedTextIsNeverRead(t *testing.T) {
	text := Encode(sample(rand.New(rand.NewPCG(3, 4))))
	for i := len(opening); i < len(text); i++ {
		for _, bad := range []string{text[:i], text[:i] + text[i+1:], text[:i] + "7" + text[i:], text[:i] + string(text[i]^1) + text[i+1:]} {
			data, err := decode(bad)
			if e, ok := errors.AsType[*certificate.Error](err); !ok || e.Kind != "malformed" || len(data) > 0 {
				t.Fatalf("%s: %v", bad, err)
			}
		}
	}
}
