package record

import (
	"errors"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// A block is a loop, a condition or a function of a script. None is run. The
// names that the first two may change are no longer known.
type block struct {
	line       int
	depth      int  // of Magma's blocks
	isIndented bool // if it is Python's, and ends with the next line that
	indent     int  // is indented no more than this
	isFunction bool
	reported   bool
}

var errNotRun = errors.New("loops, conditions and functions are not run; have the script print its curves, and give those, or use --twists")

// inBlock reports whether a line that is not blank is inside a block.
func (s *script) inBlock(l line) bool {
	if s.block.isIndented && (l.indent <= s.block.indent || l.prompt == newInput) {
		s.block = block{}
	}
	return s.block.depth > 0 || s.block.isIndented
}

// skipsIndented passes over a line of a block of Python.
func (s *script) skipsIndented(text string, l line) bool {
	if !s.block.isIndented {
		first := syntax.Identifier(text)
		if s.magma || s.block.depth > 0 || outermost(text, ":") < 0 || !slices.Contains(strings.Fields("def class for while if elif else try except finally with"), first) {
			return false
		}
		s.block = block{line: l.number, isIndented: true, indent: l.indent, isFunction: first == "def" || first == "class"}
	}
	s.passOver(text, l.number, false)
	return true
}

// skipsBlock passes over a statement if it is in a block of Magma, or is a loop
// or a condition of GP.
func (s *script) skipsBlock(text string, number int) bool {
	first := syntax.Identifier(text)
	isCall := strings.HasPrefix(trim(text[len(first):]), "(") && strings.HasSuffix(text, ")")
	if !s.magma && s.block.depth == 0 && isCall && (strings.HasPrefix(first, "for") || slices.Contains([]string{"if", "while", "until", "iferr", "parfor"}, first)) {
		s.block = block{}
		s.passOver(text, number, true)
		return true
	}
	depth, previous := s.block.depth, ""
	wasInside := depth > 0
	for w, name := range words(text) {
		switch {
		case w.depth > 0 || !wasInside && !slices.Contains(openers, first) && name != "function" && name != "procedure":
		case name == "end" || name == "until":
			depth--
		case previous != "end" && slices.Contains(openers, name) && !strings.HasPrefix(w.rest, "<"):
			if depth++; !wasInside {
				s.block = block{line: number, isFunction: name == "function" || name == "procedure" || name == "intrinsic"}
				wasInside = true
			}
		}
		previous = name
	}
	if s.block.depth = max(depth, 0); wasInside {
		s.passOver(text, number, false)
	}
	return wasInside
}

// passOver takes note of a statement in a block.
func (s *script) passOver(text string, number int, deep bool) {
	if s.isScript = true; s.block.isFunction {
		return
	}
	if len(curvesIn(text)) > 0 && !s.block.reported {
		s.block.reported = true
		s.refuse(number, errNotRun)
	}
	s.lose(changedBy(text, deep), number, errNotRun)
}
