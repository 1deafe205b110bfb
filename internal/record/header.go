package record

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twocover/twocover/internal/lazy"
	"github.com/twocover/twocover/internal/limit"
	"github.com/twocover/twocover/internal/lists"
)

// delimiters are those of a table, the least likely to occur by chance first.
const delimiters = "\t;|,:"

// The names of columns, in lower case, the most telling first.
var (
	labelNames = []string{"label", "lmfdb label", "curve label", "name", "curve name", "id", "curve id", "key", "index", "no", "number", "n", "#"}
	curveNames = []string{"equation", "eqn", "curve", "model", "f", "f(x)", "polynomial", "poly", "coefficients", "coeffs", "ainvs", "a invariants", "weierstrass coefficients", "weierstrass equation"}
	fNames     = []string{"f", "f(x)", "polynomial", "poly", "coefficients", "coeffs"}
	hNames     = []string{"h", "h(x)"}
	// indexed matches the name of a coefficient, such as c4, f_4 or x^4.
	indexed = lazy.Regexp(`^(\pL+)[ ^]?(\d{1,3})$`)
)

// A Header says which columns of a table hold what. The zero Header knows
// nothing, and rows are then read by their look.
type Header struct {
	delimiter byte
	width     int
	// The columns, each −1 if there is none.
	label, curve, h int
	// The columns of the coefficients of f and h, constant first unless they
	// are the a-invariants, or are positional and so read as a bare list.
	fs, hs                 []int
	invariants, positional bool
}

// ParseHeader reads a line as the names of columns. If leadingFirst is set, the
// coefficients go by their position and not by the index in their names.
func ParseHeader(line string, leadingFirst bool) Header {
	var best Header
	if len(line) > glance {
		return best
	}
	for _, delimiter := range []byte(delimiters[:4]) {
		var names []string
		for _, c := range cut(line, delimiter).cells {
			name := strings.NewReplacer("_", " ", "-", " ", ".", "").Replace(strings.ToLower(c.value()))
			names = append(names, strings.Join(strings.Fields(name), " "))
		}
		h := newHeader(names, leadingFirst)
		if !h.Known() && slices.Contains(names[1:], "") {
			continue // a title, padded to the width of its table
		}
		if h.delimiter = delimiter; h.Known() && !best.Known() || h.Known() == best.Known() && h.width > best.width {
			best = h
		}
	}
	return best
}

// Known reports whether the header names the columns of the curve.
func (h Header) Known() bool { return h.width > 0 && (h.curve >= 0 || len(h.fs) > 0) }

func column(names, wanted []string) int {
	for _, name := range wanted {
		if i := slices.Index(names, name); i >= 0 {
			return i
		}
	}
	return -1
}

func newHeader(names []string, leadingFirst bool) Header {
	h := Header{width: len(names), label: column(names, labelNames), curve: column(names, curveNames), h: -1}
	if h.fs = lettered(names); h.fs != nil {
		h.positional = true
	} else {
		h.findIndexed(names, leadingFirst)
	}
	named := slices.Index(names, "curve")
	switch {
	case len(h.fs) > 0 && (h.curve == named || slices.Contains(h.fs, h.curve)):
		h.curve = -1
	case h.curve >= 0 && slices.Contains(fNames, names[h.curve]):
		h.h = column(names, hNames)
	case h.curve == named && column(names, fNames) >= 0:
		h.curve, h.h = column(names, fNames), column(names, hNames)
	}
	if h.label < 0 && h.curve != named {
		h.label = named // beside another column for the equation, "curve" is its name
	}
	if h.label < 0 && names[0] == "" && h.Known() {
		h.label = 0 // the row names of R and pandas
	}
	return h
}

// lettered returns the columns a, b, c, d and on, if there are four or more.
func lettered(names []string) []int {
	var columns []int
	for i := slices.Index(names, "a"); 0 <= i && i < len(names) && names[i] == string(rune('a'+len(columns))); i++ {
		columns = append(columns, i)
	}
	if len(columns) < 4 {
		return nil
	}
	return columns
}

// findIndexed looks for columns such as c0 to c6, h0 to h3, or a1 to a6.
func (h *Header) findIndexed(names []string, leadingFirst bool) {
	families := map[string]map[int]int{} // by prefix, from index to column
	for i, name := range names {
		name = cmp.Or(map[string]string{"1": "x0", "const": "x0", "constant": "x0", "x": "x1"}[name], name)
		if m := indexed().FindStringSubmatch(name); m != nil {
			if families[m[1]] == nil {
				families[m[1]] = map[int]int{}
			}
			index, _ := strconv.Atoi(m[2])
			families[m[1]][index] = i
		}
	}
	if a := families["a"]; len(a) == 5 && !slices.ContainsFunc([]int{1, 2, 3, 4, 6}, func(i int) bool { _, ok := a[i]; return !ok }) {
		h.fs, h.invariants = []int{a[1], a[2], a[3], a[4], a[6]}, true
		return
	}
	h.hs = consecutive(families["h"], 0)
	delete(families, "h")
	var candidates int
	for prefix, family := range families {
		columns := consecutive(family, 0)
		positional := columns == nil || leadingFirst && prefix != "x" && h.hs == nil
		if positional && columns == nil {
			columns = consecutive(family, 1) // as in V1 to V7, which only count
		}
		if positional {
			slices.Sort(columns)
		}
		if len(columns) >= 4 {
			h.fs, h.positional = columns, positional
			candidates++
		}
	}
	if candidates > 1 {
		h.fs = nil
	}
}

// consecutive returns the columns of a family whose indices count up from
// first, or nil if it has a gap.
func consecutive(family map[int]int, first int) []int {
	var columns []int
	for index := first; index < first+len(family); index++ {
		i, ok := family[index]
		if !ok {
			return nil
		}
		columns = append(columns, i)
	}
	return columns
}

// Find finds the curve in a line of the table.
func (h Header) Find(line string) (Record, error) {
	if len(line) > limit.Line {
		return Record{}, limit.ErrLine
	}
	if h.width < 2 {
		return find(line, delimiters)
	}
	r := cut(withoutComment(line), h.delimiter)
	record := Record{Label: r.at(h.label).value(), line: line}
	switch extra := slices.IndexFunc(r.cells[min(h.width, len(r.cells)):], func(c cell) bool { return c.text != "" }); {
	case !h.Known():
		return h.findUnnamed(r)
	case len(r.cells) == 1:
		return find(line, delimiters)
	case extra >= 0:
		return record, fmt.Errorf("the row has %d cells and the header %d; put quotes round a cell that holds %q", len(r.cells), h.width, h.delimiter)
	case len(h.fs) > 0 && h.curve < 0:
		return h.findCoefficients(r, record)
	case r.at(h.curve).text == "":
		return record, fmt.Errorf("cell %d, which should hold the curve, is empty", h.curve+1)
	case r.at(h.h).text != "":
		record.writeList("[", []cell{r.at(h.curve), r.at(h.h)}, "]")
	case h.label < 0 && h.curve == 0 && len(r.cells) > 1 && !looksLike(algebra, r.cells[0].text) && !looksLike(list, r.cells[0].text) && !looksLike(nested, r.cells[0].text):
		// A first column called "curve" may hold its name.
		if guessed, err := r.guess(); err == nil && len(guessed.pieces) == 1 && looksLike(algebra, guessed.Text) {
			return guessed, nil
		}
		fallthrough
	default:
		record.write(r.at(h.curve))
	}
	return record, nil
}

// findUnnamed reads a row under a line that is a title, or a header whose names
// are not known.
func (h Header) findUnnamed(r row) (Record, error) {
	record, err := find(r.line, delimiters)
	if len(r.cells) != h.width || err != nil {
		return record, err
	}
	if h.label >= 0 {
		record.Label = r.at(h.label).value()
	}
	if len(record.pieces) > 1 {
		err = errors.New("the header does not say which columns are coefficients; name them c0, c1, … by their degree")
	}
	return record, err
}

func (h Header) findCoefficients(r row, record Record) (Record, error) {
	pick := func(columns []int) (cells []cell) {
		cells = lists.Map(columns, r.at)
		for len(cells) > 0 && cells[len(cells)-1].text == "" && !h.invariants {
			cells = cells[:len(cells)-1]
		}
		return cells
	}
	f, g := pick(h.fs), pick(h.hs)
	switch {
	case strings.EqualFold(record.Label, "total"):
		return record, errors.New("a row of totals is no curve; remove it")
	case len(r.cells) <= slices.Max(slices.Concat(h.fs, h.hs)):
		return record, fmt.Errorf("the row has %d cells and the header %d; write 0 for a coefficient that is zero", len(r.cells), h.width)
	case h.invariants:
		record.writeList("EllipticCurve([", f, "])")
	case h.positional && len(h.hs) == 0:
		record.writeList("[", f, "]")
	default:
		record.writeList("HyperellipticCurve([", f, "],")
		record.writeList("[", g, "])")
	}
	return record, cmp.Or(checkCells(f), checkCells(g))
}

// Unfinished reports whether a quoted cell of the table is still open at the
// end of a line, and so goes on in the next.
func (h Header) Unfinished(line string) bool {
	if h.width < 2 || strings.Count(line, `"`)%2 == 0 {
		return false
	}
	return slices.ContainsFunc(cut(line, h.delimiter).cells, func(c cell) bool { return !c.quoted && quotedLength(c.text) < 0 })
}

// Fits reports whether a text is exactly one row of the table, with no quote out
// of place.
func (h Header) Fits(text string) bool {
	cells := cut(text, h.delimiter).cells
	return len(cells) == h.width && !slices.ContainsFunc(cells, func(c cell) bool { return !c.quoted && strings.Contains(c.text, `"`) })
}
