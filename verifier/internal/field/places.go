package field

import (
	"fmt"
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// A local checks that values holds every value that the points of y² = G
// over one completion take on a list of elements.
type local struct {
	*field
	completion
	minusOne class
	pairings []pairing
	values   []uint64
	// witnesses, if there are any, stand in for the pairings and values.
	witnesses []certificate.Number
}

func (k *field) newLocal(v completion) *local {
	return &local{field: k, completion: v, minusOne: v.classOf(whole(exact.One.Neg()))}
}

// checkImages checks the image at each listed place, on the elements that
// elements returns for it, and then calls done. It returns the first listed
// prime of Q that lacks some of its places, or nil.
func (o *order) checkImages(g poly, places certificate.Places, elements func(completion, certificate.Image) []chain, done func(*local)) (incomplete *big.Int) {
	visit := func(v completion, image certificate.Image, cover func(*local)) {
		defer o.Restore(o.Memory)
		l := o.newLocal(v)
		if l.witnesses = image.Witnesses; len(l.witnesses) > 0 {
			done(l)
			return
		}
		for _, links := range elements(v, image) {
			l.pairings = append(l.pairings, l.prepare(links))
		}
		l.values = image.Values
		rational.CheckValues(l.values, len(l.pairings))
		cover(l)
		done(l)
	}
	for i, at := range places.Real {
		o.Place = fmt.Sprintf("real (%s < a < %s)", at.Embedding.Lower.RatString(), at.Embedding.Upper.RatString())
		if o.degree() == 1 {
			o.Place = exact.RealName
		}
		if i > 0 && at.Embedding.Lower.Cmp(places.Real[i-1].Embedding.Upper) < 0 {
			exact.Reject(exact.KindPlaces, "the intervals of the real places overlap, or are not in increasing order")
		}
		visit(o.checkEmbedding(at.Embedding), at.Image, func(l *local) { l.checkIntervals(g, at.Samples) })
	}
	for i, prime := range places.Primes {
		o.Place = prime.P.String()
		if i > 0 && prime.P.Cmp(places.Primes[i-1].P) <= 0 {
			exact.Reject(exact.KindPlaces, "the primes are not in increasing order")
		}
		o.CheckPrime(prime.P, prime.Proof)
		degree := o.eachIdeal(prime, func(w *ideal, at certificate.FinitePlace) {
			visit(w.completion(), at.Image, func(l *local) {
				if at.Image.Constant != nil {
					l.checkConstant(w, g, elements(l.completion, at.Image), at.Image.Constant)
				} else {
					(&covering{l, w}).checkBothDiscs(g, at)
				}
			})
		})
		if degree != o.degree() && incomplete == nil {
			incomplete = prime.P
		}
	}
	o.Place = ""
	return incomplete
}

// eachIdeal checks that the places above a prime are distinct primes of k, and
// visits each. It returns Σ e·f, which is the degree if all are there (Lemma K3).
func (o *order) eachIdeal(prime certificate.Prime, visit func(*ideal, certificate.FinitePlace)) (degree int) {
	defer o.Restore(o.Memory)
	var earlier []number
	for _, at := range prime.Places {
		o.Place = idealText(prime.P.String(), exact.NumberText(at.Ideal.Uniformizer))
		w := o.checkIdeal(exact.FromBig(prime.P), at.Ideal)
		for _, uniformizer := range earlier {
			if w.vanishes(uniformizer, 1) {
				exact.Reject(exact.KindPlaces, "the place is listed twice")
			}
		}
		earlier, degree = append(earlier, w.uniformizer), degree+w.e*w.f
		visit(w, at)
	}
	return degree
}

func idealText(p, uniformizer string) string {
	if uniformizer == p {
		return "(" + p + ")"
	}
	return "(" + p + ", " + uniformizer + ")"
}
