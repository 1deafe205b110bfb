// Package limit states how large a curve, and the text that gives it, may be.
// docs/limits.md lists the same figures.
package limit

import "fmt"

const (
	// Degree bounds the degree of f, of h² and of every polynomial on the way
	// to them.
	Degree = 256
	// FieldDegree bounds the degree of a number field.
	FieldDegree = 32
	// Digits bounds the length of each numerator and denominator.
	Digits = 10000
	// Bits is the bit length of the largest number of that many digits.
	Bits = 33220
	// Exponent bounds the absolute value of an exponent.
	Exponent = 100000
	// Nesting bounds the depth of brackets and of towers of powers.
	Nesting = 300
	// Line bounds the bytes in the text of a curve, and in a line of a file.
	Line = 4 << 20
	// Work bounds the arithmetic that multiplies out one text, in steps of
	// about one operation on machine words.
	Work = 300_000_000
)

// An Error reports input that is past a limit.
type Error struct {
	What string // what is limited
	Max  int
	Unit string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s is over the limit of %d%s", e.What, e.Max, e.Unit)
}

// The error for each limit.
var (
	ErrDegree      = &Error{"the degree", Degree, ""}
	ErrFieldDegree = &Error{"the degree of the field", FieldDegree, ""}
	ErrDigits      = &Error{"the size of a coefficient", Digits, " digits"}
	ErrExponent    = &Error{"an exponent", Exponent, ""}
	ErrNesting     = &Error{"the nesting", Nesting, " levels"}
	ErrLine        = &Error{"the line length", Line >> 20, " MiB"}
	ErrWork        = &Error{"the work to multiply out the text", Work / 1_000_000, " million steps"}
)
