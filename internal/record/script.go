package record

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

const (
	// maxSpare bounds the polynomials that wait to be used. Past it, the file is
	// taken for a list of them.
	maxSpare = 1000
	// maxNames and maxNameBytes bound what a script's names hold. Past them, the
	// longer names are forgotten.
	maxNames, maxNameBytes = 1 << 16, 64 << 20
)

// A script follows the statements of Magma, Sage or GP. It gives the curves that
// they build or, if they build none, the polynomials that nothing else uses.
type script struct {
	emit    func(Item)
	element func(text string) Item // reads an element of a list
	names   syntax.Names
	bytes   int
	spare   []spare
	block   block

	active   bool // a statement has been seen
	isScript bool // and one that a list of curves would not have
	magma    bool
	built    bool // a curve has been built from names
	builtAny bool // a curve has been built at all
	hasData  bool // a list of curves has been read
	gaveItem bool
	line     int // of the first statement
	// lastGP is the last curve that a function of GP was given.
	lastGP Item
	// awaited is what the lines after a prompt are, up to the next.
	awaited awaited
}

// run follows the statements of a text.
func (s *script) run(w *wrapped) {
	text, number := trim(w.text()), w.first.number
	s.active, s.line, s.magma = true, cmp.Or(s.line, number), s.magma || strings.Contains(text, ":=")
	if w.first.prompt != noPrompt {
		s.awaited = echo
	}
	if s.skipsIndented(text, w.first) {
		return
	}
	if strings.HasPrefix(text, "{") && bracketLength(text) == len(strings.TrimRight(text, "; ")) {
		text = text[1 : bracketLength(text)-1]
	}
	if a, ok := parseAssignment(trim(text)); ok && a.isFunction && !a.isPolynomial() && s.block.depth == 0 {
		s.isScript = true // a function of GP, which takes the rest of the line
		s.lose(a.targets, number, errNotRun)
		if !strings.Contains(text, "my(") && !strings.Contains(text, "local(") {
			s.lose(changedBy(a.value, true), number, errNotRun)
		}
		return
	}
	for _, statement := range split(text, ';') {
		if statement != "" && !s.skipsBlock(statement, number) {
			s.statement(statement, w)
		}
	}
}

// isPolynomial reports whether f(x) = … gives a polynomial, and no other function.
func (a assignment) isPolynomial() bool {
	return len(a.parameters) == 1 && (a.parameters == "x" || a.targets[0] == "f" || a.targets[0] == "h") && len(callsIn(split(a.value+" 0", ';')[0])) == 0 && !strings.HasPrefix(a.value, "{")
}

func (s *script) statement(text string, w *wrapped) {
	number := w.first.number
	text = strings.TrimPrefix(text, "time ")
	a, isAssignment := parseAssignment(text)
	isAssignment = isAssignment && !a.isEquation(s.names)
	found := s.build(text, w)
	switch {
	case isAssignment && w.err != nil:
		s.lose(a.targets, number, w.err)
		if !found {
			s.keep(a.targets[0], true)
		}
	case isAssignment:
		s.assign(a, text, number)
	case !found && (strings.Contains(text, "y^2") || isAlgebra(text) && !s.built) && len(callsIn(text)) == 0 && !isKeyword(text):
		s.row(Item{Line: number, last: w.last, text: text, err: w.err}, w.first.prompt)
	default:
		s.isScript = s.isScript || !found && syntax.Identifier(text) != text
		s.lose(changedBy(text, false), number, errChanged)
		if ring, ok := strings.CutSuffix(text, ".inject_variables()"); ok && s.names[ring] != nil {
			_, quoted, _ := strings.Cut(strings.ReplaceAll(s.names[ring].Text, `"`, "'"), "'")
			s.set(syntax.Identifier(quoted), s.names.Bind(number, ring, true))
		}
		s.await(text, w.first.prompt)
	}
}

var errChanged = errors.New("the statement is not one that twocover follows; write the value out")

func (s *script) assign(a assignment, text string, number int) {
	if ring, ok := strings.CutSuffix(a.value, ".objgen()"); ok && len(a.targets) == 2 {
		a.targets, a.generators, a.value = a.targets[:1], a.targets[1:], ring
	}
	values := []string{a.value}
	if len(a.targets) > 1 {
		if values = partsOf(a.value); values == nil {
			values = split(a.value, ',')
		}
	}
	switch inner, isChain := parseAssignment(a.value); {
	case declaresVariables(a.value):
		s.isScript = true
		for _, name := range a.targets {
			delete(s.names, name)
		}
		return
	case a.isPartial || len(values) != len(a.targets) || isChain && !inner.isEquation(s.names):
		s.isScript = true
		s.use(text)
		s.lose(append(changedBy(text, false), a.targets...), number, errChanged)
		return
	}
	visible := s.names
	if a.isFunction {
		visible = s.names.UsedBy(a.value)
		delete(visible, a.parameters)
	}
	bindings := make([]*syntax.Binding, len(values))
	for i, value := range values {
		if a.operator != "" {
			value = a.targets[i] + a.operator + "(" + value + ")"
		}
		bindings[i] = visible.Bind(number, value, strings.HasPrefix(value, "polygen("))
	}
	generator := s.names.Bind(number, a.value, true)
	for i, b := range bindings {
		isStructure, isPlain := syntax.IsStructure(b.Text, b.Uses), len(callsIn(b.Text)) == 0 && !isComprehension(b.Text)
		isCurve := isPlain && !isStructure && s.looksLikeCurve(b)
		if isStructure || isPlain {
			s.use(b.Text)
		} else {
			s.mention(b.Text)
		}
		s.set(a.targets[i], b)
		if isPlain && !isStructure {
			s.keep(a.targets[i], isCurve)
		}
		s.isScript = s.isScript || len(curvesIn(b.Text)) == 0 && (!isCurve && !isStructure || len(b.Uses) > 0)
	}
	for _, name := range a.generators {
		s.set(name, generator)
	}
}

func (s *script) set(name string, b *syntax.Binding) {
	if s.bytes += len(b.Text); len(s.names) >= maxNames || s.bytes > maxNameBytes {
		// An unknown name of one letter would be a variable. Any other is an error.
		maps.DeleteFunc(s.names, func(name string, _ *syntax.Binding) bool { return len(name) > 3 })
		s.bytes = 0
	}
	if s.names == nil {
		s.names = syntax.Names{}
	}
	s.names[strings.Clone(name)] = b
}

// lose marks names whose values are no longer known.
func (s *script) lose(names []string, number int, why error) {
	for _, name := range names {
		s.spare = slices.DeleteFunc(s.spare, func(p spare) bool { return p.binding == s.names[name] })
		s.set(name, &syntax.Binding{Line: number, Err: why})
	}
}

// forget takes back what a statement set, if that was only a part of it.
func (s *script) forget(w *wrapped, why error) {
	if w.isCode {
		s.lose(changedBy(w.text(), false), w.first.number, why)
	}
}

// row gives an item that is no statement, though it may use the script's names.
func (s *script) row(it Item, p prompt) {
	if p == newInput || p == anyInput {
		s.awaited = echo
	}
	if s.active {
		curve := it.text
		if found, err := find(it.text, delimiters); err == nil && it.form != bare {
			curve = found.Text
		}
		if a, ok := parseAssignment(curve); ok && !a.isEquation(s.names) {
			curve = a.value
		}
		s.use(curve)
		it.names = s.names.UsedBy(curve)
		s.flush()
	}
	s.emit(it)
}

// openList takes note of a list of curves, which is streamed and not kept.
func (s *script) openList(name string, number int, first []string) {
	if s.use(strings.Join(first, ",")) || s.isScript {
		s.built, s.spare = true, nil
	}
	s.flush()
	if s.hasData, s.gaveItem = true, true; name != "" {
		s.active, s.isScript, s.built = true, true, true
		s.lose([]string{name}, number, errors.New("a list of curves is not looked into"))
	}
}

func (s *script) end() {
	s.flush()
	if s.block.depth > 0 {
		s.emit(Item{Line: s.block.line, err: errors.New("this block never ends, so nothing after it was read")})
	}
	if s.active && !s.gaveItem {
		s.emit(Item{Line: s.line, err: errors.New("the script builds no curve that is read; end it with HyperellipticCurve(f, h), EllipticCurve(…) or ellinit(…)")})
	}
}
