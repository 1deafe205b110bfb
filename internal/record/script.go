package record

import (
	"cmp"
	"errors"
	"fmt"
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

// isCode reports whether a line is a statement, as against a row or a title.
func (s *script) isCode(l line, started bool) bool {
	text := trim(l.text)
	if s.inBlock(l) || text == "{" || text == "}" && s.active {
		return true
	}
	text = strings.TrimLeft(text, "{ ")
	first := syntax.Identifier(text)
	if !s.active && !strings.Contains(text, "=") && (len(first) < 2 || !strings.ContainsAny(text, " (;")) && !strings.HasPrefix(text, `\`) {
		return false
	}
	text = dialect{magma: true}.uncommented(text)
	statements := split(text, ';')
	if len(statements) == 0 {
		return false
	}
	if a, ok := parseAssignment(statements[0]); ok {
		return !a.isEquation(s.names) && (s.isScript || len(a.generators) > 0 || !s.isRow(a, statements[1:]))
	}
	if first == "" && !s.active && text[0] != '\\' {
		return false
	}
	if surelyCode().MatchString(text) || (s.active || l.prompt != noPrompt) && isKeyword(text) {
		return true
	}
	if outermost(statements[0], ":\t|") >= 0 || syntax.IsPrinted(text) {
		return false
	}
	calls := callsIn(text)
	if len(calls) > 0 && (strings.HasPrefix(text[len(first):], "(") || strings.HasPrefix(text[len(first):], ".") || s.isScript) {
		if syntax.IsConstructor(first) {
			return s.active && outermost(text, ",") < 0 || len(curvesIn(text)) > 1 && len(statements) > 1 || len(calls) > 1 && strings.Contains(text, ").")
		}
		isWhole := outermost(text, ",=") < 0 && (strings.HasSuffix(statements[0], ")") || nesting(text) > 0)
		return s.isScript && !strings.HasPrefix(text, "y^") || isWhole && (s.active || len(curvesIn(text)) > 0 || l.prompt != noPrompt || !started && !isAlgebra(text))
	}
	// What is left is an expression. It is a curve if it looks like one.
	usesValue := slices.ContainsFunc(slices.Collect(maps.Values(s.names.UsedBy(text))), func(b *syntax.Binding) bool { return !b.Generator })
	isEquation := strings.HasPrefix(text, "[") || strings.Contains(text, "y^2")
	return usesValue && !isEquation && (s.built || !isAlgebra(text)) && (s.names[first] != nil || s.isScript) ||
		(s.isScript || l.prompt != noPrompt) && (first == statements[0] || unquote(statements[0]) != statements[0] && !isAlgebra(text))
}

// isRow reports whether a line that starts as an assignment does is a row of a
// table, as "d=5, x^6+5" and "f = x^6+1; first" are.
func (s *script) isRow(a assignment, others []string) bool {
	if outermost(a.value, ":|\t") >= 0 && !isKeyword(a.value) && !strings.Contains(a.value, "<") || (outermost(a.value, ",") >= 0) != (len(a.targets) > 1) && len(callsIn(a.value)) == 0 {
		return true
	}
	if len(a.targets) > 1 && len(split(a.value, ',')) != len(a.targets) && len(callsIn(a.value)) == 0 {
		return true
	}
	return len(others) > 0 && !slices.ContainsFunc(others, func(other string) bool {
		_, isAssignment := parseAssignment(other)
		for _, name := range syntax.Identifiers(other) {
			if slices.Contains(a.targets, name) {
				return true
			}
		}
		return isAssignment || len(callsIn(other)) > 0 || other == ""
	})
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
		if w.first.prompt != noPrompt {
			s.awaited = results
		}
	}
}

var errChanged = errors.New("the statement is not one that twocover follows; write the value out")

func (s *script) assign(a assignment, text string, number int) {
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
		isStructure = isStructure && !strings.Contains(b.Text, "![")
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

// A call is a place in a statement where a curve is built.
type call struct {
	text  string
	forGP bool // if text is the first argument of one of gpFunctions
}

// curvesIn finds the curves that a statement builds.
func curvesIn(text string) (calls []call) {
	end := 0
	for w, name := range words(text) {
		if w.at < end || !w.isCalled() || !syntax.IsConstructor(name) && !slices.Contains(gpFunctions, name) {
			continue
		}
		end = len(text) - len(w.rest) + cmp.Or(bracketLength(w.rest), len(w.rest))
		if syntax.IsConstructor(name) {
			calls = append(calls, call{text: text[w.at:end]})
		} else if parts := partsOf(text[len(text)-len(w.rest) : end]); len(parts) > 0 {
			calls = append(calls, call{parts[0], true})
		}
	}
	return calls
}

// build gives the curves that a statement builds, and reports whether it has any.
func (s *script) build(text string, w *wrapped) bool {
	number, calls := w.first.number, curvesIn(text)
	for _, function := range syntax.Identifiers(text) {
		if slices.Contains(derivers, function) && (len(calls) > 0 && !(function == "ChangeRing" && strings.Contains(calls[0].text, function)) || s.usesCurve(text)) {
			s.refuse(number, fmt.Errorf("%s makes another curve, which is not worked out; give its equation, or use --twists or --field", function))
			return true
		}
	}
	if len(calls) == 0 {
		return false
	}
	if isComprehension(text) {
		s.refuse(number, errNotRun)
		return true
	}
	for _, c := range calls {
		it := Item{Line: number, last: w.last, text: c.text, names: s.names.UsedBy(c.text), err: w.err}
		if c.forGP && it.text == s.lastGP.text && maps.Equal(it.names, s.lastGP.names) {
			continue
		}
		if c.forGP {
			s.lastGP = it
		} else if at := strings.Index(w.text(), c.text); at >= 0 && at < 200 {
			it.text = strings.Repeat(" ", at) + c.text // which keeps the columns true
		}
		if s.use(c.text) || s.isScript {
			s.built, s.spare = true, nil
		}
		s.flush()
		s.emit(it)
	}
	s.builtAny = true
	return true
}

// isComprehension reports whether a statement has a loop or a function in an expression.
func isComprehension(text string) bool {
	for w, name := range words(text) {
		if name == "in" || name == "lambda" || name == "func" || name == "select" || name == "if" || name == "where" || w.isCalled() && (name == "vector" || name == "apply") {
			return true
		}
	}
	return strings.Contains(text, "<-") || strings.Contains(text, "->")
}

func (s *script) usesCurve(text string) bool {
	for _, b := range s.names.UsedBy(text) {
		if len(curvesIn(b.Text)) > 0 {
			return true
		}
	}
	return false
}

// refuse reports a curve that is built in a way that is not followed. After a
// list of curves, a loop only builds those.
func (s *script) refuse(number int, why error) {
	s.built, s.spare = true, nil
	if !s.hasData || why != errNotRun {
		s.emit(Item{Line: number, err: why})
	}
}

// row gives an item that is no statement, though it may use the script's names.
func (s *script) row(it Item, p prompt) {
	if p == newInput || p == anyInput {
		s.awaited = echo
	}
	if s.active {
		if _, cell, ok := strings.Cut(it.text, ":"); ok {
			s.use(cell)
		} else {
			s.use(it.text)
		}
		it.names = s.names.UsedBy(it.text)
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
