package census

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/cmd/internal/shard"
)

func TestHeights(t *testing.T) {
	for text, want := range map[string]string{"3": "3", "1..4": "1..4", "100, 2..3,1,3,7": "1..3,7,100", "9223372036854775807": "9223372036854775807"} {
		heights, err := ParseHeights(text)
		if got := (Plan{Genus: 2, Heights: heights}).String(); err != nil || got != "--genus 2 --height "+want {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "0", "-1..3", "1..", "3..1", "1,,2", "1.5", "1..2..3", "1..9223372036854775807", "1..9000,20001..29000"} {
		if heights, err := ParseHeights(text); err == nil {
			t.Errorf("%q gives %d heights", text, len(heights))
		}
	}
}

// rowsOf runs a census in which the outcome of a curve is made up from its text.
func rowsOf(t *testing.T, p Plan, part shard.Shard) (rows []Row) {
	t.Helper()
	entries, err := p.Entries()
	if err != nil {
		t.Fatal(err)
	}
	tally, names := NewTally(p), map[string]bool{}
	for e := range shard.Select(part, entries) {
		if names[p.Name(e.Position)] {
			t.Fatalf("%s names two curves", p.Name(e.Position))
		}
		names[p.Name(e.Position)] = true
		n := len(e.Curve.String())
		rows = append(rows, tally.Count(Verdict{e.Position, Outcomes[n%4], n%8 == 2, false})...)
	}
	return append(rows, tally.Finish()...)
}

var plans = []Plan{{Genus: 1, Heights: []int64{1, 3}}, {Genus: 2, Heights: []int64{1, 2, 50}, Sample: 5, Seed: 3}}

func TestRowsDoNotDependOnOtherHeights(t *testing.T) {
	for _, p := range plans {
		all := rowsOf(t, p, shard.Shard{})
		for i, h := range p.Heights {
			alone := p
			alone.Heights = []int64{h}
			if got := rowsOf(t, alone, shard.Shard{}); !reflect.DeepEqual(got, all[i:i+1]) || got[0].Total == 0 {
				t.Errorf("%v gives %+v, but %v gives %+v", alone, got, p, all[i])
			}
		}
	}
}

// With 7 shards and samples of 5, some shards have no curve of a height.
func TestShardsAddUp(t *testing.T) {
	for _, p := range plans {
		var parts []Row
		for i := range 7 {
			parts = append(parts, rowsOf(t, p, shard.Shard{Index: i + 1, Count: 7})...)
		}
		slices.SortStableFunc(parts, func(a, b Row) int { return int(a.Height - b.Height) })
		got, err := Sum(func(yield func(Row, error) bool) {
			for i := 0; i < len(parts) && yield(parts[i], nil); i++ {
			}
		})
		if want := rowsOf(t, p, shard.Shard{}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%v: got %+v, %v, want %+v", p, got, err, want)
		}
	}
}

// Each end p of Wilson's interval puts the count 1.96 standard deviations from np.
func TestInterval(t *testing.T) {
	for _, test := range [][2]int64{{81, 263}, {1, 29}, {0, 20}, {20, 20}, {24063, 50000}} {
		k, n := float64(test[0]), float64(test[1])
		low, high := Row{Total: test[1]}.Interval(test[0])
		if low < 0 || low > k/n || high < k/n || high > 1 || low >= high {
			t.Errorf("%v gives %v to %v", test, low, high)
		}
		for _, p := range []float64{low, high} {
			if math.Abs(math.Abs(k-n*p)-1.959964*math.Sqrt(n*p*(1-p))) > 1e-4 {
				t.Errorf("%v gives the end %v", test, p)
			}
		}
	}
}

func TestReadRows(t *testing.T) {
	want := rowsOf(t, plans[1], shard.Shard{})
	var text bytes.Buffer
	for _, row := range slices.Backward(want) {
		json.NewEncoder(&text).Encode(row.Report())
	}
	if got, err := ReadRows(&text); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v, want %+v", got, err, want)
	}
	const good = `{"genus":2,"height":1,"point":1,"total":1}` + "\n"
	for text, cause := range map[string]string{
		"\n":                  "no rows",
		good + good:           "two rows for height 1",
		good + "height local": "line 2: not a row",
		good + `{"genus":3,"height":2,"point":1,"total":1}`:        "genus 3",
		`{"genus":2,"height":1,"point":1,"total":2}`:               "do not add up",
		`{"genus":2,"height":1,"local":-1,"point":2,"total":1}`:    "do not add up",
		`{"genus":2,"height":1,"point":1,"total":1,"shard":"1/2"}`: "one shard",
		`{"genus":"<script>","height":1,"point":1,"total":1}`:      "not a row",
		`{"point":1,"total":1}`:                                    "lacks",
	} {
		if _, err := ReadRows(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q gives %v, want %q", text, err, cause)
		}
	}
}

func TestPlot(t *testing.T) {
	for _, heights := range [][]int64{{5}, {1, 2}, {1, 50, 100}, {1, 1000, 1e18}, {1e18 - 1, 1e18}} {
		var rows []Row
		for _, h := range heights {
			rows = append(rows, Row{Genus: 2, Height: h, Local: 1, Descent: 2, Undecided: 0, Point: 5, Total: 8})
		}
		var svg struct {
			Polygons []struct {
				Class  string `xml:"class,attr"`
				Points string `xml:"points,attr"`
			} `xml:"polygon"`
		}
		picture := Plot(rows)
		if err := xml.Unmarshal(picture, &svg); err != nil || len(svg.Polygons) != 4 || bytes.Contains(picture, []byte("NaN")) {
			t.Fatalf("heights %v: %v in\n%s", heights, err, picture)
		}
		for i, eighths := range []float64{8, 3, 3, 1} {
			band, y := svg.Polygons[i], fmt.Sprintf(",%.1f ", bottom-eighths*(bottom-top)/8)
			if band.Class != string(Outcomes[3-i]) || strings.Count(band.Points, y) != len(rows)+2 {
				t.Errorf("heights %v: %+v is not at the level%s", heights, band, y)
			}
		}
	}
}
