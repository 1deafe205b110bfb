package strategy

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/divisor"
	"github.com/twocover/twocover/prover/internal/local/rational"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/picard"
	"github.com/twocover/twocover/prover/internal/sieve"
)

// This file has the fake Selmer set of the even model, for the sieve and elliptic Chabauty.

func (j *jacobian) selmerSet() *descent.Set {
	if j.set == nil {
		j.set = descent.Run(j.s, rational.Q(j.s), zx.Rats(j.even.G), descent.Options{
			PrimeBound: j.prover.PrimeBound, Certify: j.prover.Certify, Progress: j.enter, Cache: &j.prover.fields,
			Search: func(bool) []model.X { return j.knownAbscissas() },
		})
	}
	return j.set
}

func (j *jacobian) knownAbscissas() (xs []model.X) {
	for _, x := range j.xs {
		xs = append(xs, model.X{Value: nf.Rat(x)})
	}
	return xs
}

// selmerClaim returns the claim of a set that is not empty, with no known points and no span.
func (j *jacobian) selmerClaim() *certificate.Selmer {
	claim := j.selmerSet().Claim(j.s, rational.Q(j.s), nil)
	claim.Scale = nf.Int64(1)
	return claim
}

// selmerOn is a sieve.SelmerFunc.
func (j *jacobian) selmerOn(generators []divisor.Divisor) *sieve.Selmer {
	defer j.enter(sieveStage)
	set := j.selmerSet()
	if len(set.Classes) == 0 || 2*len(set.Classes) >= 1<<len(generators) {
		return nil
	}
	var elements []nf.Poly
	for _, d := range generators {
		elements = append(elements, nf.Q.PolyMod(zx.Rats(picard.OffRoots(j.s, j.even.G, d).U), zx.Rats(j.even.G)))
	}
	return &sieve.Selmer{Classes: set.Combinations(j.s, rational.Q(j.s), elements), Places: j.selmerClaim().Places}
}
