package limit

import (
	"math/big"
	"testing"

	"github.com/twocover/twocover/certificate"
)

func TestEveryCurveFitsInACertificate(t *testing.T) {
	if Degree > certificate.MaxDegree || FieldDegree > certificate.MaxFieldDegree || Bits > certificate.MaxCurveBits {
		t.Error("a curve within the limits on input is past those of a certificate")
	}
}

func TestBitsHoldDigits(t *testing.T) {
	if got := new(big.Int).Exp(big.NewInt(10), big.NewInt(Digits), nil).BitLen(); got != Bits {
		t.Errorf("10^%d has %d bits, not %d", Digits, got, Bits)
	}
}
