package prover_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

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

func ExampleProver_Selmer() {
	ctx := context.Background()
	curve, err := arith.ParseCurve("y^2 = 2x^6 + x^4 + 3x^2 - 2", arith.ParseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	set, err := prover.New(prover.Options{}).Selmer(ctx, curve)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(set.Classes), "classes; exact:", set.Exact, "assuming:", set.Assumes)

	point, err := set.PointAt(ctx, []*big.Rat{big.NewRat(-1, 1)}, false)
	if err != nil {
		log.Fatal(err)
	}
	class, err := set.ClassOf(ctx, point)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x = -1 gives class", class)
	// Output:
	// 2 classes; exact: true assuming: []
	// x = -1 gives class 1
}
