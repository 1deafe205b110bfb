package certificate

import (
	"bytes"
	"io"
	"strings"
	"testing"
)

const (
	selfDescribed = "\xd9\xd9\xf7"
	noteTag       = "\xda2cov"
)

func TestReaderRefusesWhatItWouldHaveToStrip(t *testing.T) {
	good := string(mustEncode(t, somePoint()))
	for _, tag := range []string{selfDescribed, selfDescribed + selfDescribed, "\xda\x00\x00\xd9\xf7"} {
		for _, item := range []string{good, noteTag + "\x00"} {
			r := NewReader(strings.NewReader(good + tag + item + good))
			if first, err := r.Next(); err != nil || string(first) != good {
				t.Fatalf("got %x, %v", first, err)
			}
			_, err := r.Next()
			checkRefusal(t, err, "non-canonical", "55799")
		}
	}
}

func TestWhatANoteMayHold(t *testing.T) {
	good := string(mustEncode(t, somePoint()))
	for content, kind := range map[string]string{
		good: "", "\x18\x01": "", "\xf9\x3c\x00": "", "\xf6": "", "\xa2\x00\x00\x00\x00": "", selfDescribed + "\x00": "",
		strings.Repeat("\x81", 16) + "\x00": "",
		strings.Repeat("\x81", 17) + "\x00": "limit",
		"\xb1" + strings.Repeat("\x00", 34): "limit",
		"\x9f\xff":                          "non-canonical",
		"\xc2\x00":                          "malformed",
		"\xff":                              "malformed",
	} {
		item, err := NewReader(strings.NewReader(noteTag + content + good)).Next()
		if kind != "" {
			checkRefusal(t, err, kind, "")
		} else if err != nil || string(item) != good {
			t.Errorf("after a note of %x: %x, %v", content, item, err)
		}
	}
}

// The items of a sequence are its bytes: none is dropped, and none is changed.
func FuzzReader(f *testing.F) {
	good := string(mustEncode(f, somePoint()))
	for _, before := range []string{"", selfDescribed, noteTag, noteTag + selfDescribed, "\xd8\x18", "\xc6", "\xf6\xf7", "\x81" + selfDescribed} {
		f.Add([]byte(good + before + good))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := NewReader(bytes.NewReader(data))
		r.KeepNotes = true
		item, err := r.Next()
		for ; err == nil; item, err = r.Next() {
			if len(item) == 0 || !bytes.HasPrefix(data, item) {
				t.Fatalf("read %x from %x", item, data)
			}
			data = data[len(item):]
		}
		if (err == io.EOF) != (len(data) == 0) {
			t.Fatalf("%v, with %x left", err, data)
		}
	})
}
