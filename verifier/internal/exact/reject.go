package exact

import "fmt"

// A Kind classifies a rejection.
type Kind string

// The kinds, which docs/certificate.md explains.
const (
	KindLimit         Kind = "limit"
	KindCurve         Kind = "curve"
	KindPoint         Kind = "point"
	KindModel         Kind = "model"
	KindElement       Kind = "element"
	KindCommonFactor  Kind = "common-factor"
	KindNorm          Kind = "norm"
	KindPlaces        Kind = "places"
	KindMissingPlace  Kind = "missing-place"
	KindPrimality     Kind = "primality"
	KindInterval      Kind = "interval"
	KindDisc          Kind = "disc"
	KindFactors       Kind = "factors"
	KindImage         Kind = "image"
	KindNoObstruction Kind = "no-obstruction"
	KindClasses       Kind = "classes"
	KindKnownPoint    Kind = "known-point"
	KindField         Kind = "field"
	KindOrder         Kind = "order"
	KindIdeal         Kind = "ideal"
)

// A Rejection is the panic that ends a verification.
type Rejection struct {
	Kind   Kind
	Detail string
}

// Reject ends the verification. Every check is an if statement around a call of
// Reject, so code that follows a check may rely on it.
func Reject(kind Kind, format string, args ...any) {
	panic(&Rejection{kind, fmt.Sprintf(format, args...)})
}

// Try runs check, and returns the rejection that ended it, or nil.
func Try(check func()) (r *Rejection) {
	defer func() {
		failure := recover()
		if r, _ = failure.(*Rejection); r == nil && failure != nil {
			panic(failure)
		}
	}()
	check()
	return nil
}
