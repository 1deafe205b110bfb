package cache

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover"
)

const twoClasses = "2*x^6 + x^4 + 3*x^2 - 2"

// sampleEntries are one of each kind. The frozen samples were written from them.
func sampleEntries(t *testing.T) []Entry {
	curve := known.Curve(twoClasses)
	set, err := prover.New(prover.Options{}).Selmer(t.Context(), curve)
	must(t, err)
	selmer := Entry{Curve: curve, Selmer: &SelmerSet{Exact: set.Exact, PrimeBound: set.PrimeBound, Assumes: set.Assumes}}
	selmer.Certificate, err = set.Certificate(t.Context())
	must(t, err)
	for _, class := range set.Classes {
		selmer.Selmer.Classes = append(selmer.Selmer.Classes, SelmerClass(class))
	}
	return []Entry{
		selmer,
		proved(t, curve),
		proved(t, known.Curve(withNone), "first"),
		proved(t, known.Curve("-x^6 - 1"), "b", "a"),
		proved(t, known.CurveOver("a^2-2", "x^6 + a*x + 2")),
		undecided("3*x^6 + x + 5", 100, time.Second, "open"),
	}
}

var sampleContents = []string{
	"-x^6 - 1 local [a b]",
	withNone + " descent [first]",
	twoClasses + " point []",
	twoClasses + " selmer [] size 2",
	"3*x^6 + x + 5 undecided [open] 100/1s",
	"x^6 + a*x + 2 point []",
}

func export(t *testing.T, c *Cache) []byte {
	t.Helper()
	var data bytes.Buffer
	_, err := c.Export(t.Context(), &data)
	must(t, err)
	return data.Bytes()
}

func importAll(t *testing.T, c *Cache, data []byte) {
	t.Helper()
	_, err := c.Import(t.Context(), bytes.NewReader(data), func(i int, err error) { t.Errorf("entry %d: %v", i, err) })
	must(t, err)
}

func TestAnExportLosesNothing(t *testing.T) {
	from, to := open(t, t.TempDir()), open(t, t.TempDir())
	put(t, from, sampleEntries(t)...)
	wantContents(t, from, sampleContents...)
	data := export(t, from)
	for range 2 {
		importAll(t, to, data)
		if !bytes.Equal(export(t, to), data) {
			t.Error("an export changes on its way through another cache")
		}
	}
}

func TestAnImportMerges(t *testing.T) {
	from, dir := open(t, t.TempDir()), t.TempDir()
	put(t, from, proved(t, known.Curve(withNone), "a"), undecided(withPoint, 1, 0, "b"))
	put(t, open(t, dir), undecided(withNone, 1, 0, "c"), proved(t, known.Curve(withPoint), "d"))
	to := open(t, dir)
	importAll(t, to, export(t, from))
	wantContents(t, to, withNone+" descent [a c]", withPoint+" point [b d]")
}

func TestAnImportVerifies(t *testing.T) {
	point, none := proved(t, known.Curve(withPoint)), proved(t, known.Curve(withNone))
	forged := slices.Clone(point.Certificate)
	forged[len(forged)-1] ^= 4
	var data bytes.Buffer
	for _, e := range []Entry{
		{Certificate: forged},
		{Curve: point.Curve, Certificate: none.Certificate, Labels: []string{"swapped"}},
		none,
		{Certificate: point.Certificate[:5]},
	} {
		must(t, writeEntry(&data, e))
	}
	c := open(t, t.TempDir())
	var rejected []int
	n, err := c.Import(t.Context(), &data, func(i int, _ error) { rejected = append(rejected, i) })
	if n != 1 || err == nil || !slices.Equal(rejected, []int{1, 2}) {
		t.Errorf("took %d, rejected %v, error %v", n, rejected, err)
	}
	wantContents(t, c, withNone+" descent []")
}

// frozen returns a copy of a sample cache, and a cache that has imported its export.
// The samples are never written again: every release must read them.
func frozen(t *testing.T, name string) []*Cache {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", name))))
	data, err := os.ReadFile(filepath.Join("testdata", name+".cbor"))
	must(t, err)
	imported := open(t, t.TempDir())
	importAll(t, imported, data)
	return []*Cache{open(t, dir), imported}
}

func TestFrozenSamples(t *testing.T) {
	for _, c := range frozen(t, "v1") {
		wantContents(t, c, sampleContents...)
		_, err := c.Get(t.Context(), known.Curve("2x^6 + x^5 + 2"))
		must(t, err)
		_, err = c.Get(t.Context(), known.CurveOver("a^2-2", "x^6 + a*x + 2"))
		must(t, err)
		_, err = c.GetSelmer(t.Context(), known.Curve(twoClasses), Effort{})
		must(t, err)
		put(t, c, proved(t, known.Curve(withPoint)))
	}
}
