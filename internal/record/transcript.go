package record

import (
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// awaited says what a session printed after its last command.
type awaited int

const (
	nothing awaited = iota
	echo            // of an assignment or a curve, which only GP prints
	results         // of any other command
)

// await takes note of a command that is no assignment. If it only prints a name
// that the session has not shown, its output is read as any line is.
func (s *script) await(command string, p prompt) {
	switch name := strings.Trim(strings.TrimPrefix(command, "print"), " ()"); {
	case p == noPrompt:
	case name == syntax.Identifier(name) && s.names[name] == nil:
		s.awaited = nothing
	default:
		s.awaited = results
	}
}

// isEcho reports whether a line is the output of a session, and no new curve. An
// output is a curve if it is printed as one or numbered, and the commands have
// given none.
func (s *script) isEcho(l line) bool {
	switch {
	case l.prompt == newInput || l.prompt == anyInput:
		s.awaited = nothing
		return false
	case s.awaited == echo:
		return l.prompt == output
	case s.awaited == results:
		text := trim(l.text)
		return s.built || len(s.spare) > 0 || s.builtAny || !syntax.IsPrinted(text) && (l.prompt != output || !isAlgebra(text))
	}
	return false
}
