package certificate

import "fmt"

// Version is the first version of the format. Encode writes it for every claim
// that it can express.
const Version = 1

// latestVersion is the last version that Decode reads.
const latestVersion = 2

// The limits of the format. Encode and Decode refuse whatever is past one.
const (
	MaxSize        = 8 << 20 // bytes in a certificate
	MaxDegree      = 256     // degree of any polynomial over the base field
	MaxFieldDegree = 32      // degree of the base field
	MaxCurveBits   = 1 << 16 // bits in a numerator or denominator of the curve
	MaxIntegerBits = 1 << 19 // bits in any other integer
	MaxPrimeBits   = 4096    // bits in a listed prime
	MaxElements    = 64      // elements of a claim, or tests at one place
	MaxGenerators  = 1024    // generators of a Selmer claim

	maxItems   = 400_000 // numbers and arrays in a certificate
	maxDepth   = 1 << 15 // discs that lie one within another
	maxNesting = 16      // arrays that lie one within another
)

// An Error says why bytes are no certificate, or why a Certificate has no encoding.
type Error struct {
	// Kind is "malformed", "duplicate-key", "trailing-bytes", "non-canonical",
	// "version" or "limit".
	Kind   string
	Detail string
}

func (e *Error) Error() string { return e.Kind + ": " + e.Detail }

// fail abandons the encoding or decoding in progress.
func fail(kind, format string, args ...any) {
	panic(&Error{kind, fmt.Sprintf(format, args...)})
}

// catch turns the panic of fail into an error.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Error:
		*err = r
	default:
		panic(r)
	}
}

func limit(what string, n, most int) {
	if n > most {
		fail("limit", "%s is %d, past the limit of %d", what, n, most)
	}
}
