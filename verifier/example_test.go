package verifier_test

import (
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/twocover/twocover/verifier"
)

func ExampleVerify() {
	data, err := os.ReadFile("testdata/vectors/sextic.cbor")
	if err != nil {
		log.Fatal(err)
	}
	statement, err := verifier.Verify(data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(statement.Proved())
	// Output: y^2 = 2*x^6 + x + 2 has no point over Q.
}

func ExampleError() {
	data, err := os.ReadFile("testdata/vectors/interval-left-out.cbor")
	if err != nil {
		log.Fatal(err)
	}
	_, err = verifier.Verify(data)
	if e, ok := errors.AsType[*verifier.Error](err); ok {
		fmt.Println(e.Kind, e.Place, e.Curve)
		fmt.Println(e)
	}
	// Output:
	// interval real 2*x^4 - 34
	// the no-points claim fails at the real place: the number of samples is 1, and that of intervals is 2 [interval]
}
