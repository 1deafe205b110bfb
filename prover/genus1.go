package prover

import (
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/prover/internal/genus1"
)

// ErrGenus is wrapped by the error of Genus1 for a curve of another genus.
var ErrGenus = errors.New("not a curve of genus 1")

// A Genus1Result is what a first and a second 2-descent show about an elliptic
// curve E over k.
type Genus1Result struct {
	// Curve is E: the curve that was given or, if Jacobian is true, the Jacobian
	// of that quartic.
	Curve    arith.Curve
	Jacobian bool
	// SelmerRank and TorsionRank are the dimensions over F₂ of the 2-Selmer group
	// and of E(k)[2].
	SelmerRank, TorsionRank int
	// These bound the rank of E(k) and the dimension of Sha(E/k)[2]. The lower
	// bounds assume nothing. The upper bounds rest on Assumes.
	RankLower, RankUpper, ShaLower, ShaUpper int
	Assumes                                  []string
	// Classes lists the 2-Selmer group. The first is trivial, and the sum of
	// classes i and j is class i XOR j.
	Classes []Genus1Class
	// Proof is nil unless Genus1Options.RankCertificate is set. It has certified
	// bounds for Curve. If ShaLower is positive, they may be weaker than those above. If
	// its Certificate is nil, it holds only the Reason for that.
	Proof *RankBounds
}

// Genus1Options say what Genus1With starts from, and what it certifies.
type Genus1Options struct {
	// Points are known points of the curve that is given, be it a cubic or a quartic.
	// One with no Y stands for either point at its X. If one is not on the curve, the
	// error wraps ErrNoPoint.
	Points []certificate.Point
	// QuarticCertificates asks for the Certificate of each class with the outcome
	// Descent, which may take far longer than all the rest. A class that gets none is
	// then Undecided, though the bounds still count it as empty.
	QuarticCertificates bool
	// RankCertificate asks for Genus1Result.Proof.
	RankCertificate bool
}

// A Genus1Class is an element of the 2-Selmer group.
type Genus1Class struct {
	// Delta is as in SelmerClass.
	Delta certificate.Poly
	// Quartic is a small model y² = g(x) of its two-cover, of degree 4.
	Quartic arith.Curve
	// Outcome is that of the quartic, and never Local. For Descent, the class is a
	// non-zero element of Sha, and Certificate, if it was asked for, shows that
	// the quartic has no point. For Undecided, Reason says why.
	Outcome     Outcome
	Certificate []byte
	Reason      string
	// For the outcome Point, QuarticPoint lies on the quartic, and Point is its
	// image on E.
	QuarticPoint, Point certificate.Point
}

// Genus1 is Genus1With, with QuarticCertificates alone.
func (p *Prover) Genus1(ctx context.Context, curve arith.Curve) (Genus1Result, error) {
	return p.Genus1With(ctx, curve, Genus1Options{QuarticCertificates: true})
}

// Genus1With bounds the rank of an elliptic curve, or of the Jacobian of a quartic.
// Options.Timeout bounds all of the work. If it passes in the first descent, the
// error is as for Selmer; in the second, the classes that remain are Undecided.
func (p *Prover) Genus1With(ctx context.Context, curve arith.Curve, options Genus1Options) (Genus1Result, error) {
	if err := curve.Check(); err != nil {
		return Genus1Result{}, err
	} else if genus := curve.Genus(); genus != 1 {
		return Genus1Result{}, fmt.Errorf("%w: its genus is %d", ErrGenus, genus)
	}
	d, err := genus1.Descend(ctx, p.inner, curve, genus1.Options(options))
	if err != nil {
		return Genus1Result{}, err
	}
	result := Genus1Result{Curve: d.Curve, Jacobian: d.Jacobian, SelmerRank: d.SelmerRank, TorsionRank: d.TorsionRank,
		RankLower: d.Rank.Lower, RankUpper: d.Rank.Upper, ShaLower: d.Sha.Lower, ShaUpper: d.Sha.Upper, Assumes: d.Assumes, Proof: (*RankBounds)(d.Proof)}
	for _, c := range d.Classes {
		result.Classes = append(result.Classes, Genus1Class{c.Delta, c.Quartic, Outcome(c.Outcome), c.Certificate, c.Reason, c.QuarticPoint, c.Point})
	}
	return result, nil
}
