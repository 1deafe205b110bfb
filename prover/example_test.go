package prover_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

func ExampleProver_Prove() {
	curve, err := arith.ParseCurve("y^2 = 2x^6 + x + 2", arith.ParseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := prover.New(prover.Options{}).Prove(context.Background(), curve)
	if err != nil {
		log.Fatal(err)
	}
	statement, err := verifier.Verify(result.Certificate)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Outcome, statement.Claim, statement.CurveText())
	// Output: descent no-points 2*x^6 + x + 2
}
