package cache_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

// A proof that is stored for one model of a curve comes back for another.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "cache")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	c := cache.Open(dir, cache.Options{})
	defer c.Close()

	curve, _ := arith.ParseCurve("y^2 = 2x^6 + x + 2", arith.ParseOptions{})
	result, err := prover.New(prover.Options{}).Prove(ctx, curve)
	if err != nil {
		log.Fatal(err)
	}
	if err := c.Put(ctx, cache.Entry{Curve: curve, Certificate: result.Certificate, Labels: []string{"first"}}); err != nil {
		log.Fatal(err)
	}

	other, _ := arith.ParseCurve("y^2 = 2x^6 - x^5 + 2", arith.ParseOptions{})
	entry, err := c.Get(ctx, other)
	if err != nil {
		log.Fatal(err)
	}
	statement, _ := verifier.Verify(entry.Certificate)
	fmt.Println(entry.Outcome, entry.Labels, statement.Claim, statement.CurveText())
	// Output: descent [first] no-points 2*x^6 - x^5 + 2
}
