package verifier

import "github.com/twocover/twocover/certificate"

// checkOverField is check for a curve over a number field.
func (c *checker) checkOverField(*certificate.Certificate) (emptyPlace string) {
	reject(KindVersion, "claims over number fields are not checked")
	return ""
}
