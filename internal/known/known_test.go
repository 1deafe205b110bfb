package known

import (
	"slices"
	"testing"
)

func TestEveryTableIsWhole(t *testing.T) {
	for want, rows := range map[int][]Row{
		466:    Published(),
		680:    Families(),
		196171: Table1(),
		515:    slices.Concat(Bench(3), Bench(10), Bench(100), Bench(1000)),
	} {
		if len(rows) != want {
			t.Errorf("a table has %d rows, want %d", len(rows), want)
		}
		for i := 0; i < len(rows); i += 1 + len(rows)/1000 {
			if rows[i].Curve().Genus() < 1 {
				t.Errorf("%s has genus 0", rows[i].Text)
			}
		}
	}
}

// PARI/GP printed the table, so a curve that is read right prints the same.
func TestFamiliesReadAsPrinted(t *testing.T) {
	for _, row := range Families() {
		if got := row.Curve().String(); got != row.Text {
			t.Errorf("read %s as %s", row.Text, got)
		}
	}
}
