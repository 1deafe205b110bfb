package census

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/twocover/twocover/prover"
)

// The picture, and the chart's edges within it, in pixels.
const (
	plotWidth, plotHeight = 800, 460
	left, right           = 64, 580
	top, bottom           = 68, 404
	labelHeight           = 38
)

// bands describes the outcomes. The colours are Okabe and Ito's, which the
// colour-blind can tell apart.
var bands = map[prover.Outcome]struct{ colour, meaning string }{
	prover.Local:     {"#0072b2", "no point over some completion"},
	prover.Descent:   {"#56b4e9", "empty fake 2-Selmer set"},
	prover.Sieve:     {"#009e73", "the sieve leaves no point"},
	prover.Undecided: {"#d9d9d9", "no point or obstruction found"},
	prover.Point:     {"#e69f00", "a rational point"},
}

// A chart is an SVG picture in the making. All its text is numbers and
// constants, so nothing needs escaping.
type chart struct {
	bytes.Buffer
	rows        []Row
	outcomes    []prover.Outcome // from the bottom up
	first, last float64          // the heights at the two edges
	logarithmic bool
}

// Plot draws the shares against the height, one on top of the other, as
// SVG. The rows are one or more, of one genus and with the same columns, by increasing height.
func Plot(rows []Row) []byte {
	c := &chart{rows: rows, outcomes: rows[0].Columns(), first: float64(rows[0].Height), last: float64(rows[len(rows)-1].Height)}
	c.logarithmic = c.last > 200*c.first
	title := fmt.Sprintf("Two-cover descent on curves of genus %d", rows[0].Genus)
	if rows[0].Sieve != nil {
		title = fmt.Sprintf("Two-cover descent and the Mordell–Weil sieve on curves of genus %d", rows[0].Genus)
	}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img"`+
		` font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#222">`+"\n", plotWidth, plotHeight)
	fmt.Fprintf(c, "<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", title)
	c.text(left, 28, `font-size="17" font-weight="bold"`, title)
	c.text(left, 49, `fill="#555"`, c.subtitle())
	for i := len(c.outcomes) - 1; i >= 0; i-- {
		c.band(i)
	}
	c.axes()
	c.labels()
	c.WriteString("</svg>\n")
	return c.Bytes()
}

func (c *chart) subtitle() string {
	var sizes []int64
	var margin float64
	var note string
	if slices.ContainsFunc(c.rows, func(row Row) bool { return row.TimedOut+row.Failed > 0 }) {
		note = "; some runs did not finish"
	}
	if slices.ContainsFunc(c.rows, func(row Row) bool { return row.GRH > 0 }) {
		note += "; the sieve partly under GRH"
	}
	for _, row := range c.rows {
		if row.Seed == nil {
			continue
		}
		sizes = append(sizes, row.Total)
		for _, count := range row.Counts() {
			low, high := row.Interval(count)
			margin = max(margin, row.Share(count)-low, high-row.Share(count))
		}
	}
	if len(sizes) == 0 {
		return "One model of each isomorphism class" + note
	}
	size, where := fmt.Sprint(sizes[0]), "at each marked height"
	if least := slices.Min(sizes); least < slices.Max(sizes) {
		size = fmt.Sprint(least, " or more")
	}
	if len(sizes) < len(c.rows) {
		where += ", or all classes"
	}
	return fmt.Sprintf("%s random models %s; 95%% intervals within ±%.1f points%s", size, where, math.Ceil(1000*margin)/10, note)
}

func (c *chart) text(x, y float64, attributes, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, text)
}

func (c *chart) line(x1, y1, x2, y2 float64, attributes string) {
	fmt.Fprintf(c, `<path d="M%.1f %.1fL%.1f %.1f" %s/>`+"\n", x1, y1, x2, y2, attributes)
}

func (c *chart) x(height float64) float64 {
	part := (height - c.first) / (c.last - c.first)
	switch {
	case c.first == c.last:
		part = 0.5
	case c.logarithmic:
		part = math.Log(height/c.first) / math.Log(c.last/c.first)
	}
	return left + part*(right-left)
}

func shareY(share float64) float64 { return bottom - share*(bottom-top) }

// edge returns the y of the upper edge of the first n bands.
func edge(row Row, n int) float64 {
	var sum int64
	for counts := row.Counts(); n > 0; n-- {
		sum += counts[n-1]
	}
	return shareY(row.Share(sum))
}

// band fills the chart from the bottom up to the upper edge of band i. Lower
// bands are then painted over it.
func (c *chart) band(i int) {
	points := []string{fmt.Sprintf("%d,%d %[1]d,%.1[3]f", left, bottom, edge(c.rows[0], i+1))}
	for _, row := range c.rows {
		points = append(points, fmt.Sprintf("%.1f,%.1f", c.x(float64(row.Height)), edge(row, i+1)))
	}
	points = append(points, fmt.Sprintf("%d,%.1f %[1]d,%[3]d", right, edge(c.rows[len(c.rows)-1], i+1), bottom))
	fmt.Fprintf(c, `<polygon class="%s" fill="%s" points="%s"/>`+"\n", c.outcomes[i], bands[c.outcomes[i]].colour, strings.Join(points, " "))
}

func (c *chart) axes() {
	for percent := 0; percent <= 100; percent += 20 {
		y := shareY(float64(percent) / 100)
		c.line(left, y, right, y, `stroke="#fff" stroke-opacity="0.5"`)
		c.text(left-8, y+4, `text-anchor="end"`, fmt.Sprint(percent, "%"))
	}
	for _, row := range c.rows {
		x := c.x(float64(row.Height))
		c.line(x, bottom, x, bottom-5, `stroke="#fff"`)
	}
	free := math.Inf(-1) // where the last label ends
	for _, height := range c.ticks() {
		label := fmt.Sprintf("%.0f", height)
		if c.logarithmic && height >= 1e6 {
			label = strings.NewReplacer("e+0", "e", "e+", "e").Replace(fmt.Sprintf("%.3g", height))
		}
		if x, half := c.x(height), 4*float64(len(label)); x-half > free {
			c.line(x, bottom, x, bottom+5, `stroke="#222"`)
			c.text(x, bottom+20, `text-anchor="middle"`, label)
			free = x + half + 4
		}
	}
	c.text((left+right)/2, bottom+42, `text-anchor="middle"`, "Height D, the bound on the coefficients")
}

// ticks returns the first height and round ones above it.
func (c *chart) ticks() []float64 {
	ticks := []float64{c.first}
	if c.logarithmic {
		for e := range 19 {
			if height := math.Pow10(e); c.first < height && height <= c.last {
				ticks = append(ticks, height)
			}
		}
		return ticks
	}
	step := 1.0
	for i := 0; 10*step < c.last-c.first; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	for i := range 11 {
		if height := (math.Floor(c.first/step) + float64(i+1)) * step; height <= c.last {
			ticks = append(ticks, height)
		}
	}
	return ticks
}

// labels names each band beside its right end, with its share there, and moves
// the names of thin bands apart.
func (c *chart) labels() {
	row := c.rows[len(c.rows)-1]
	c.text(right+10, bottom+42, `font-size="12" fill="#555"`, fmt.Sprint("Figures at D = ", row.Height))
	limit := float64(bottom + labelHeight/2)
	for i, outcome := range c.outcomes {
		band := bands[outcome]
		middle := (edge(row, i) + edge(row, i+1)) / 2
		y := min(max(middle, top+labelHeight*(float64(len(c.outcomes)-i)-0.5)), limit-labelHeight)
		limit = y
		fmt.Fprintf(c, `<rect x="%d" y="%.1f" width="5" height="30" fill="%s"/>`+"\n", right+10, y-15, band.colour)
		c.text(right+21, y-3, `font-weight="bold"`, fmt.Sprintf("%s %.1f%%", outcome, 100*row.Share(row.Counts()[i])))
		c.text(right+21, y+13, `font-size="12" fill="#555"`, band.meaning)
	}
}
