package layout_test

import (
	"context"
	"io"
	"iter"
	"math/big"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/corpus"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

// This file uses every exported name that a release has, with its type. If it stops
// compiling, so may a user's program: add lines here, but never change one.
// A map key shows that a struct can still be compared.

var (
	_ arith.Curve
	_ *[]*big.Rat                                                   = &new(arith.Curve).Field
	_ *[][]*big.Rat                                                 = &new(arith.Curve).F
	_ *[][]*big.Rat                                                 = &new(arith.Curve).H
	_ func(arith.Curve) error                                       = arith.Curve.Check
	_ func(arith.Curve) int                                         = arith.Curve.Genus
	_ func(arith.Curve) string                                      = arith.Curve.String
	_ func(string, arith.ParseOptions) (arith.Curve, error)         = arith.ParseCurve
	_ func(string) ([]*big.Rat, error)                              = arith.ParseField
	_ func(string, arith.ParseOptions) (string, arith.Curve, error) = arith.ParseLabeled
	_ arith.ParseOptions
	_ *[]*big.Rat = &new(arith.ParseOptions).Field
	_ *bool       = &new(arith.ParseOptions).LeadingFirst
	_ *bool       = &new(arith.ParseOptions).Quartic
	_ *bool       = &new(arith.ParseOptions).AInvariants

	_ *arith.ParseOptions                                       = &new(arith.Notation).ParseOptions
	_ *string                                                   = &new(arith.Notation).Generator
	_ *bool                                                     = &new(arith.Notation).Elliptic
	_ func(arith.Notation, string) (string, arith.Curve, error) = arith.Notation.Parse
)

var (
	_ certificate.Certificate
	_ *certificate.Curve     = &new(certificate.Certificate).Curve
	_ **certificate.Point    = &new(certificate.Certificate).Point
	_ **certificate.NoPoints = &new(certificate.Certificate).NoPoints
	_ **certificate.Selmer   = &new(certificate.Certificate).Selmer
	_ map[certificate.Class]bool
	_ **big.Int                = &new(certificate.Class).Exponents
	_ **certificate.KnownPoint = &new(certificate.Class).Known
	_ certificate.Curve
	_ *[]*big.Rat                                    = &new(certificate.Curve).Field
	_ *certificate.Poly                              = &new(certificate.Curve).F
	_ *certificate.Poly                              = &new(certificate.Curve).H
	_ func([]byte) (*certificate.Certificate, error) = certificate.Decode
	_ certificate.Disc
	_ *certificate.DiscKind = &new(certificate.Disc).Kind
	_ *certificate.Number   = &new(certificate.Disc).Sample
	_ *[]certificate.Poly   = &new(certificate.Disc).Factors
	_ *[]certificate.Disc   = &new(certificate.Disc).Children
	_                       = (*uint8)(new(certificate.DiscKind))
	_ certificate.Element
	_ *certificate.Poly = &new(certificate.Element).Poly
	_ **big.Int         = &new(certificate.Element).Root
	_ map[certificate.Embedding]bool
	_ **big.Rat                                      = &new(certificate.Embedding).Lower
	_ **big.Rat                                      = &new(certificate.Embedding).Upper
	_ func(*certificate.Certificate) ([]byte, error) = certificate.Encode
	_ map[certificate.Error]bool
	_ *string                         = &new(certificate.Error).Kind
	_ *string                         = &new(certificate.Error).Detail
	_ func(*certificate.Error) string = (*certificate.Error).Error
	_ certificate.FieldData
	_ *certificate.Irreducibility = &new(certificate.FieldData).Irreducible
	_ *[]certificate.Number       = &new(certificate.FieldData).Basis
	_ *[]certificate.Number       = &new(certificate.FieldData).NormRoots
	_ certificate.FinitePlace
	_ **certificate.Ideal = &new(certificate.FinitePlace).Ideal
	_ *certificate.Image  = &new(certificate.FinitePlace).Image
	_ *certificate.Disc   = &new(certificate.FinitePlace).Affine
	_ *certificate.Disc   = &new(certificate.FinitePlace).Infinity
	_ certificate.Ideal
	_ *certificate.Number = &new(certificate.Ideal).Uniformizer
	_ *certificate.Number = &new(certificate.Ideal).Generator
	_ certificate.Image
	_ *[]certificate.Poly = &new(certificate.Image).Tests
	_ *[]uint64           = &new(certificate.Image).Values
	_ certificate.Irreducibility
	_ **big.Int                = &new(certificate.Irreducibility).At
	_ **big.Int                = &new(certificate.Irreducibility).Cofactor
	_ *[]certificate.PrimeStep = &new(certificate.Irreducibility).Proof
	_ certificate.KnownPoint
	_ *certificate.Point  = &new(certificate.KnownPoint).Point
	_ *certificate.Number = &new(certificate.KnownPoint).Scalar
	_ *certificate.Poly   = &new(certificate.KnownPoint).Root
	_ certificate.Model
	_ *certificate.Number                 = &new(certificate.Model).A
	_ *certificate.Number                 = &new(certificate.Model).B
	_ *certificate.Number                 = &new(certificate.Model).C
	_ *certificate.Number                 = &new(certificate.Model).D
	_ *certificate.Number                 = &new(certificate.Model).Scale
	_ func(io.Reader) *certificate.Reader = certificate.NewReader
	_ certificate.NoPoints
	_ **certificate.Model    = &new(certificate.NoPoints).Model
	_ *[]certificate.Element = &new(certificate.NoPoints).Elements
	_ *certificate.Places    = &new(certificate.NoPoints).Places
	_ *[]*big.Rat            = new(certificate.Number)
	_ certificate.Places
	_ **certificate.FieldData  = &new(certificate.Places).Field
	_ *[]certificate.RealPlace = &new(certificate.Places).Real
	_ *[]certificate.Prime     = &new(certificate.Places).Primes
	_ certificate.Point
	_ *bool                 = &new(certificate.Point).Infinite
	_ *certificate.Number   = &new(certificate.Point).X
	_ *certificate.Number   = &new(certificate.Point).Y
	_ *[]certificate.Number = new(certificate.Poly)
	_ certificate.Prime
	_ **big.Int                  = &new(certificate.Prime).P
	_ *[]certificate.PrimeStep   = &new(certificate.Prime).Proof
	_ *[]certificate.FinitePlace = &new(certificate.Prime).Places
	_ map[certificate.PrimeStep]bool
	_ **big.Int = &new(certificate.PrimeStep).T
	_ **big.Int = &new(certificate.PrimeStep).S
	_ **big.Int = &new(certificate.PrimeStep).A
	_ **big.Int = &new(certificate.PrimeStep).X
	_ **big.Int = &new(certificate.PrimeStep).Y
	_ map[certificate.Reader]bool
	_ *bool                                     = &new(certificate.Reader).KeepNotes
	_ func(*certificate.Reader) ([]byte, error) = (*certificate.Reader).Next
	_ certificate.RealPlace
	_ **certificate.Embedding = &new(certificate.RealPlace).Embedding
	_ *certificate.Image      = &new(certificate.RealPlace).Image
	_ *[]*big.Rat             = &new(certificate.RealPlace).Samples
	_ certificate.Selmer
	_ *certificate.Number  = &new(certificate.Selmer).Scale
	_ *[]certificate.Poly  = &new(certificate.Selmer).Generators
	_ *[]certificate.Class = &new(certificate.Selmer).Classes
	_ *certificate.Places  = &new(certificate.Selmer).Places
	_ *bool                = &new(certificate.Selmer).Certified

	_ **certificate.Rank         = &new(certificate.Certificate).Rank
	_ **certificate.Points       = &new(certificate.Certificate).Points
	_ *certificate.Elliptic      = &new(certificate.Chabauty).Descent
	_ *int                       = &new(certificate.Chabauty).Rank
	_ *[]certificate.Point       = &new(certificate.Chabauty).Known
	_ *certificate.Sieve         = &new(certificate.Chabauty).Sieve
	_ *[][][]uint64              = &new(certificate.Chabauty).Places
	_ *int                       = &new(certificate.Choice).Quotient
	_ *certificate.Number        = &new(certificate.Choice).Root
	_ *[]certificate.Number      = &new(certificate.Constant).Witnesses
	_ *certificate.Number        = &new(certificate.Constant).Scalar
	_ *certificate.Poly          = &new(certificate.Constant).Root
	_ *certificate.Selmer        = &new(certificate.Covered).Selmer
	_ *[]certificate.Quotient    = &new(certificate.Covered).Quotients
	_ *[]certificate.Choice      = &new(certificate.Covered).Choices
	_ **big.Int                  = &new(certificate.Decomposition).P
	_ *[]certificate.Ideal       = &new(certificate.Decomposition).Ideals
	_ **certificate.Model        = &new(certificate.Descent).Model
	_ **certificate.Span         = &new(certificate.Descent).Span
	_ *[][]certificate.Witness   = &new(certificate.Descent).Witnesses
	_ **certificate.Elliptic     = &new(certificate.Descent).Second
	_ *[]certificate.Divisor     = &new(certificate.Descent).Divisors
	_ *certificate.Poly          = &new(certificate.Divisor).U
	_ *certificate.Poly          = &new(certificate.Divisor).V
	_ **certificate.Model        = &new(certificate.Elliptic).Model
	_ *[]certificate.Poly        = &new(certificate.Elliptic).Generators
	_ **certificate.Span         = &new(certificate.Elliptic).Span
	_ *certificate.Places        = &new(certificate.Elliptic).Places
	_ *[]certificate.Point       = &new(certificate.Elliptic).Points
	_ **certificate.Sha          = &new(certificate.Elliptic).Sha
	_ *[]certificate.Number      = &new(certificate.Image).Witnesses
	_ **certificate.Constant     = &new(certificate.Image).Constant
	_ *certificate.Poly          = &new(certificate.Map).P
	_ *certificate.Poly          = &new(certificate.Map).Q
	_ *certificate.Poly          = &new(certificate.Map).F
	_ *certificate.Poly          = &new(certificate.Map).W
	_ *[3]certificate.Poly       = &new(certificate.Obstruction).Conic
	_ *certificate.Number        = &new(certificate.Obstruction).Scalar
	_ *[3]certificate.Poly       = &new(certificate.Obstruction).Form
	_ *[]certificate.Point       = &new(certificate.Points).List
	_ *[]certificate.Map         = &new(certificate.Points).Maps
	_ **certificate.NoPoints     = &new(certificate.Points).NoPoints
	_ **certificate.Sieved       = &new(certificate.Points).Sieved
	_ **certificate.Covered      = &new(certificate.Points).Covered
	_ **big.Int                  = &new(certificate.ProvedPrime).P
	_ *[]certificate.PrimeStep   = &new(certificate.ProvedPrime).Proof
	_ *[]*big.Rat                = &new(certificate.Quotient).Field
	_ *certificate.Poly          = &new(certificate.Quotient).Factor
	_ *certificate.Number        = &new(certificate.Quotient).Twist
	_ **certificate.Points       = &new(certificate.Quotient).Points
	_ **certificate.Chabauty     = &new(certificate.Quotient).Chabauty
	_ *int                       = &new(certificate.Rank).Lower
	_ *int                       = &new(certificate.Rank).Upper
	_ *bool                      = &new(certificate.Rank).Jacobian
	_ *certificate.Descent       = &new(certificate.Rank).Descent
	_ **certificate.Elliptic     = &new(certificate.Rank).Elliptic
	_ **certificate.Span         = &new(certificate.Selmer).Span
	_ **certificate.Model        = &new(certificate.Selmer).Model
	_ *[]*big.Int                = &new(certificate.Sha).Basis
	_ *[]certificate.Obstruction = &new(certificate.Sha).Obstructions
	_ *certificate.Places        = &new(certificate.Sha).Places
	_ *[]certificate.Divisor     = &new(certificate.Sieve).Divisors
	_ *[]uint64                  = &new(certificate.Sieve).Counted
	_ *[]certificate.SievePrime  = &new(certificate.Sieve).Primes
	_ *uint64                    = &new(certificate.Sieve).Modulus
	_ *[]certificate.SieveStep   = &new(certificate.Sieve).Steps
	_ **certificate.Places       = &new(certificate.Sieve).Places
	_ map[certificate.SievePrime]bool
	_ *uint64                      = &new(certificate.SievePrime).P
	_ *uint64                      = &new(certificate.SievePrime).Multiplier
	_ *uint64                      = &new(certificate.SievePrime).Exponent
	_ *bool                        = &new(certificate.SievePrime).Chabauty
	_ *bool                        = &new(certificate.SievePrime).Lifted
	_ *uint64                      = &new(certificate.SieveStep).Index
	_ *[]uint64                    = &new(certificate.SieveStep).Character
	_ *certificate.Descent         = &new(certificate.Sieved).Descent
	_ *[]*big.Rat                  = &new(certificate.Sieved).Known
	_ *certificate.Sieve           = &new(certificate.Sieved).Sieve
	_ *[]certificate.ProvedPrime   = &new(certificate.Span).S
	_ *[]certificate.ProvedPrime   = &new(certificate.Span).Outside
	_ *[]certificate.SpanField     = &new(certificate.Span).Fields
	_ **certificate.SpanField      = &new(certificate.Span).Base
	_ *[]certificate.Number        = &new(certificate.Span).Scalars
	_ *[]*big.Int                  = &new(certificate.SpanField).Poly
	_ **certificate.Irreducibility = &new(certificate.SpanField).Irreducible
	_ *certificate.Number          = &new(certificate.SpanField).A
	_ *certificate.Number          = &new(certificate.SpanField).Theta
	_ *[]certificate.Number        = &new(certificate.SpanField).Order
	_ *[]certificate.Decomposition = &new(certificate.SpanField).Decompositions
	_ *uint64                      = &new(certificate.SpanField).Bound
	_ *bool                        = &new(certificate.SpanField).GRH
	_ *[][]int64                   = &new(certificate.SpanField).Relations
	_ *[][]*big.Int                = &new(certificate.SpanField).Generators
	_ *certificate.Poly            = &new(certificate.Witness).T
	_ *certificate.Poly            = &new(certificate.Witness).Root
)

var (
	_ = (*string)(new(verifier.Claim))
	_ map[verifier.Error]bool
	_ *verifier.Kind               = &new(verifier.Error).Kind
	_ *verifier.Claim              = &new(verifier.Error).Claim
	_ *string                      = &new(verifier.Error).Curve
	_ *string                      = &new(verifier.Error).Place
	_ *string                      = &new(verifier.Error).Detail
	_ func(*verifier.Error) string = (*verifier.Error).Error
	_                              = (*string)(new(verifier.Kind))
	_ verifier.Statement
	_ *verifier.Claim                          = &new(verifier.Statement).Claim
	_ *certificate.Curve                       = &new(verifier.Statement).Curve
	_ *string                                  = &new(verifier.Statement).Place
	_ **certificate.Point                      = &new(verifier.Statement).Point
	_ *int                                     = &new(verifier.Statement).Generators
	_ *int                                     = &new(verifier.Statement).Classes
	_ *int                                     = &new(verifier.Statement).Known
	_ *[]string                                = &new(verifier.Statement).Assumes
	_ func(verifier.Statement) string          = verifier.Statement.Conditional
	_ func(verifier.Statement) string          = verifier.Statement.CurveText
	_ func(verifier.Statement) string          = verifier.Statement.FieldText
	_ func(verifier.Statement) string          = verifier.Statement.Proved
	_ func([]byte) (verifier.Statement, error) = verifier.Verify

	_ map[verifier.Limits]bool
	_ *int64                                                    = &new(verifier.Limits).Work
	_ func(verifier.Limits, []byte) (verifier.Statement, error) = verifier.Limits.Verify
	_ *int                                                      = &new(verifier.Statement).RankLower
	_ *int                                                      = &new(verifier.Statement).RankUpper
	_ *[]certificate.Point                                      = &new(verifier.Statement).Points
	_ *string                                                   = &new(verifier.Statement).Method
	_ *int                                                      = &new(verifier.Statement).SieveRank
)

var (
	_ map[cache.Attempt]bool
	_ *cache.Effort                                         = &new(cache.Attempt).Effort
	_ *time.Duration                                        = &new(cache.Attempt).Timeout
	_ *string                                               = &new(cache.Attempt).Reason
	_ func(cache.Attempt, cache.Effort, time.Duration) bool = cache.Attempt.Covers
	_ cache.Cache
	_ func(*cache.Cache, context.Context) iter.Seq2[cache.Entry, error]                          = (*cache.Cache).All
	_ func(*cache.Cache, context.Context) error                                                  = (*cache.Cache).Clear
	_ func(*cache.Cache) error                                                                   = (*cache.Cache).Close
	_ func(*cache.Cache, context.Context, io.Writer) (int, error)                                = (*cache.Cache).Export
	_ func(*cache.Cache, context.Context) error                                                  = (*cache.Cache).Flush
	_ func(*cache.Cache, context.Context, arith.Curve) (cache.Entry, error)                      = (*cache.Cache).Get
	_ func(*cache.Cache, context.Context, arith.Curve, cache.Effort) (cache.Entry, error)        = (*cache.Cache).GetSelmer
	_ func(*cache.Cache, context.Context, io.Reader, func(position int, err error)) (int, error) = (*cache.Cache).Import
	_ func(*cache.Cache, context.Context, []arith.Curve)                                         = (*cache.Cache).Prefetch
	_ func(*cache.Cache, context.Context, cache.Entry) error                                     = (*cache.Cache).Put
	_ func(*cache.Cache, context.Context, arith.Curve) (int, error)                              = (*cache.Cache).Remove
	_ func(*cache.Cache, context.Context, func(cache.Entry) bool) (int, error)                   = (*cache.Cache).RemoveFunc
	_ map[cache.Effort]bool
	_ *int  = &new(cache.Effort).SearchHeight
	_ *int  = &new(cache.Effort).PrimeBound
	_ *bool = &new(cache.Effort).Certify
	_ cache.Entry
	_ *arith.Curve                             = &new(cache.Entry).Curve
	_ *[]string                                = &new(cache.Entry).Labels
	_ *[]byte                                  = &new(cache.Entry).Certificate
	_ *[]cache.Attempt                         = &new(cache.Entry).Attempts
	_ **cache.SelmerSet                        = &new(cache.Entry).Selmer
	_ *cache.Outcome                           = &new(cache.Entry).Outcome
	_ **certificate.Point                      = &new(cache.Entry).Point
	_ *string                                  = &new(cache.Entry).Place
	_ *bool                                    = &new(cache.Entry).Moved
	_ *bool                                    = &new(cache.Entry).Recent
	_ func(cache.Entry) error                  = cache.Entry.Check
	_ *error                                   = &cache.ErrMiss
	_ func(string, cache.Options) *cache.Cache = cache.Open
	_ cache.Options
	_ *func(error) = &new(cache.Options).Warn
	_ *int         = &new(cache.Options).Jobs
	_              = (*string)(new(cache.Outcome))
	_ cache.SelmerClass
	_ *certificate.Poly    = &new(cache.SelmerClass).Delta
	_ *[]certificate.Point = &new(cache.SelmerClass).Points
	_ cache.SelmerSet
	_ *cache.Effort        = &new(cache.SelmerSet).Effort
	_ *[]cache.SelmerClass = &new(cache.SelmerSet).Classes
	_ *bool                = &new(cache.SelmerSet).Exact
	_ *int                 = &new(cache.SelmerSet).PrimeBound
	_ *[]string            = &new(cache.SelmerSet).Assumes

	_ func(*cache.Cache, context.Context, arith.Curve, cache.Outcome, bool) (cache.Entry, error) = (*cache.Cache).Find
	_ *[]cache.Search                                                                            = &new(cache.Entry).Searches
	_ **cache.PartialList                                                                        = &new(cache.Entry).Partial
	_ **cache.RankNote                                                                           = &new(cache.Entry).Rank
	_ *verifier.Statement                                                                        = &new(cache.Entry).Statement
	_ *verifier.Limits                                                                           = &new(cache.Options).Limits
	_ *[]certificate.Point                                                                       = &new(cache.PartialList).Points
	_ *[]byte                                                                                    = &new(cache.PartialList).Infinite
	_ map[cache.RankNote]bool
	_ *int = &new(cache.RankNote).SelmerRank
	_ map[cache.Search]bool
	_ *cache.Attempt                                                = &new(cache.Search).Attempt
	_ *float64                                                      = &new(cache.Search).Factor
	_ func(cache.Search, cache.Effort, time.Duration, float64) bool = cache.Search.Covers
)

var (
	_ func(int, int64) (iter.Seq[arith.Curve], error) = corpus.Classes
	_ func(io.Reader) (int, error)                    = corpus.Count
	_ corpus.Entry
	_ *int                                               = &new(corpus.Entry).Line
	_ *string                                            = &new(corpus.Entry).Label
	_ *arith.Curve                                       = &new(corpus.Entry).Curve
	_ *error                                             = &new(corpus.Entry).Err
	_ *error                                             = &corpus.ErrTooMany
	_ func(io.Reader, arith.ParseOptions) *corpus.Reader = corpus.NewReader
	_ corpus.Reader
	_ func(*corpus.Reader) (corpus.Entry, error)                    = (*corpus.Reader).Read
	_ func(int, int64, uint64) (iter.Seq[arith.Curve], error)       = corpus.Sample
	_ func(arith.Curve, int64, int64) iter.Seq2[int64, arith.Curve] = corpus.Twists

	_ func(io.Reader, arith.Notation) *corpus.Reader = corpus.NewReaderIn
)

var (
	_ *error                              = &prover.ErrNoPoint
	_ func(prover.Options) *prover.Prover = prover.New
	_ prover.Options
	_ *time.Duration      = &new(prover.Options).Timeout
	_ *int                = &new(prover.Options).PrimeBound
	_ *int                = &new(prover.Options).SearchHeight
	_ *bool               = &new(prover.Options).Certify
	_ *func(stage string) = &new(prover.Options).Progress
	_                     = (*string)(new(prover.Outcome))
	_ prover.Prover
	_ func(*prover.Prover, context.Context, arith.Curve) (prover.Result, error)    = (*prover.Prover).Prove
	_ func(*prover.Prover, context.Context, arith.Curve) (prover.SelmerSet, error) = (*prover.Prover).Selmer
	_ prover.Result
	_ *prover.Outcome     = &new(prover.Result).Outcome
	_ **certificate.Point = &new(prover.Result).Point
	_ *string             = &new(prover.Result).Place
	_ *string             = &new(prover.Result).Reason
	_ *bool               = &new(prover.Result).TimedOut
	_ *[]byte             = &new(prover.Result).Certificate
	_ prover.SelmerClass
	_ *certificate.Poly    = &new(prover.SelmerClass).Delta
	_ *[]certificate.Point = &new(prover.SelmerClass).Points
	_ prover.SelmerSet
	_ *[]prover.SelmerClass                                                                = &new(prover.SelmerSet).Classes
	_ *bool                                                                                = &new(prover.SelmerSet).Exact
	_ *int                                                                                 = &new(prover.SelmerSet).PrimeBound
	_ *[]string                                                                            = &new(prover.SelmerSet).Assumes
	_ func(prover.SelmerSet, context.Context) ([]byte, error)                              = prover.SelmerSet.Certificate
	_ func(prover.SelmerSet, context.Context, certificate.Point) (int, error)              = prover.SelmerSet.ClassOf
	_ func(prover.SelmerSet, context.Context, []*big.Rat, bool) (certificate.Point, error) = prover.SelmerSet.PointAt

	_ *[]string                                                                                                              = &new(prover.Cover).Coordinates
	_ *[]string                                                                                                              = &new(prover.Cover).Quadrics
	_ *string                                                                                                                = &new(prover.Cover).U
	_ *string                                                                                                                = &new(prover.Cover).Q0
	_ *string                                                                                                                = &new(prover.Cover).Q1
	_ *string                                                                                                                = &new(prover.Cover).Y
	_ *struct{ X, Y, YNumerator, YDenominator string }                                                                       = &new(prover.Cover).GP
	_ *[]prover.Cover                                                                                                        = &new(prover.Covers).Covers
	_ *[]prover.Quotient                                                                                                     = &new(prover.Covers).Quotients
	_ *bool                                                                                                                  = &new(prover.Covers).Complete
	_ *error                                                                                                                 = &prover.ErrGenus
	_ *error                                                                                                                 = &prover.ErrNoDivisor
	_ *error                                                                                                                 = &prover.ErrOutOfReach
	_ *certificate.Poly                                                                                                      = &new(prover.Genus1Class).Delta
	_ *arith.Curve                                                                                                           = &new(prover.Genus1Class).Quartic
	_ *prover.Outcome                                                                                                        = &new(prover.Genus1Class).Outcome
	_ *[]byte                                                                                                                = &new(prover.Genus1Class).Certificate
	_ *string                                                                                                                = &new(prover.Genus1Class).Reason
	_ *certificate.Point                                                                                                     = &new(prover.Genus1Class).QuarticPoint
	_ *certificate.Point                                                                                                     = &new(prover.Genus1Class).Point
	_ *[]certificate.Point                                                                                                   = &new(prover.Genus1Options).Points
	_ *bool                                                                                                                  = &new(prover.Genus1Options).QuarticCertificates
	_ *bool                                                                                                                  = &new(prover.Genus1Options).RankCertificate
	_ *arith.Curve                                                                                                           = &new(prover.Genus1Result).Curve
	_ *bool                                                                                                                  = &new(prover.Genus1Result).Jacobian
	_ *int                                                                                                                   = &new(prover.Genus1Result).SelmerRank
	_ *int                                                                                                                   = &new(prover.Genus1Result).TorsionRank
	_ *int                                                                                                                   = &new(prover.Genus1Result).RankLower
	_ *int                                                                                                                   = &new(prover.Genus1Result).RankUpper
	_ *int                                                                                                                   = &new(prover.Genus1Result).ShaLower
	_ *int                                                                                                                   = &new(prover.Genus1Result).ShaUpper
	_ *[]string                                                                                                              = &new(prover.Genus1Result).Assumes
	_ *[]prover.Genus1Class                                                                                                  = &new(prover.Genus1Result).Classes
	_ **prover.RankBounds                                                                                                    = &new(prover.Genus1Result).Proof
	_ *bool                                                                                                                  = &new(prover.Options).Sieve
	_ *float64                                                                                                               = &new(prover.Options).Effort
	_ *int                                                                                                                   = &new(prover.Options).Workers
	_ *int64                                                                                                                 = &new(prover.Options).WorkLimit
	_ func(context.Context, []*big.Rat, string, string) (prover.QuotientChoice, error)                                       = prover.ParseQuotientChoice
	_ *string                                                                                                                = &new(prover.Place).Name
	_ **big.Int                                                                                                              = &new(prover.Place).Prime
	_ *[]byte                                                                                                                = &new(prover.Place).Certificate
	_ *[]certificate.Point                                                                                                   = &new(prover.PointList).Points
	_ *bool                                                                                                                  = &new(prover.PointList).Complete
	_ *bool                                                                                                                  = &new(prover.PointList).Infinite
	_ *string                                                                                                                = &new(prover.PointList).Method
	_ *[]string                                                                                                              = &new(prover.PointList).Assumes
	_ *string                                                                                                                = &new(prover.PointList).Reason
	_ *bool                                                                                                                  = &new(prover.PointList).TimedOut
	_ *[]byte                                                                                                                = &new(prover.PointList).Certificate
	_ func(*prover.Prover, context.Context, arith.Curve, []prover.SelmerClass, prover.QuotientChoice) (prover.Covers, error) = (*prover.Prover).Covers
	_ func(*prover.Prover, context.Context, arith.Curve) (prover.Genus1Result, error)                                        = (*prover.Prover).Genus1
	_ func(*prover.Prover, context.Context, arith.Curve, prover.Genus1Options) (prover.Genus1Result, error)                  = (*prover.Prover).Genus1With
	_ func(*prover.Prover, context.Context, arith.Curve) ([]prover.Place, error)                                             = (*prover.Prover).PlacesWithoutPoints
	_ func(*prover.Prover, context.Context, arith.Curve, *big.Int) ([]prover.Place, error)                                   = (*prover.Prover).PlacesAbove
	_ func(*prover.Prover, context.Context, arith.Curve) (prover.PointList, error)                                           = (*prover.Prover).Points
	_ func(*prover.Prover, context.Context, arith.Curve, ...certificate.Divisor) (prover.RankBounds, error)                  = (*prover.Prover).Rank
	_ *string                                                                                                                = &new(prover.Quotient).Over
	_ *string                                                                                                                = &new(prover.Quotient).Generator
	_ *int                                                                                                                   = &new(prover.Quotient).Degree
	_ *string                                                                                                                = &new(prover.Quotient).G
	_ *string                                                                                                                = &new(prover.Quotient).H
	_ *int                                                                                                                   = &new(prover.Quotient).Genus
	_ *int                                                                                                                   = &new(prover.Quotient).CofactorGenus
	_ *[]prover.QuotientTwist                                                                                                = &new(prover.Quotient).Twists
	_ func(prover.QuotientChoice, arith.Curve) error                                                                         = prover.QuotientChoice.Check
	_ map[prover.QuotientTwist]bool
	_ *string                = &new(prover.QuotientTwist).Gamma
	_ *string                = &new(prover.QuotientTwist).E
	_ *string                = &new(prover.QuotientTwist).EPrime
	_ *int                   = &new(prover.QuotientTwist).SameAs
	_ *int                   = &new(prover.RankBounds).Lower
	_ *int                   = &new(prover.RankBounds).Upper
	_ *int                   = &new(prover.RankBounds).SelmerRank
	_ *[]certificate.Divisor = &new(prover.RankBounds).Divisors
	_ **arith.Curve          = &new(prover.RankBounds).Jacobian
	_ *[]string              = &new(prover.RankBounds).Assumes
	_ *string                = &new(prover.RankBounds).Reason
	_ *bool                  = &new(prover.RankBounds).TimedOut
	_ *[]byte                = &new(prover.RankBounds).Certificate
	_ *[]string              = &new(prover.Result).Assumes
)

// An untyped integer is added to 0.0, which a typed one would not turn into a float64.
func TestReleasedConstants(t *testing.T) {
	for name, c := range map[string]struct{ got, want any }{
		"certificate.Factored":       {certificate.Factored, certificate.DiscKind(3)},
		"certificate.Leaf":           {certificate.Leaf, certificate.DiscKind(1)},
		"certificate.MaxCurveBits":   {certificate.MaxCurveBits + 0.0, 65536.0},
		"certificate.MaxDegree":      {certificate.MaxDegree + 0.0, 256.0},
		"certificate.MaxElements":    {certificate.MaxElements + 0.0, 64.0},
		"certificate.MaxFieldDegree": {certificate.MaxFieldDegree + 0.0, 32.0},
		"certificate.MaxGenerators":  {certificate.MaxGenerators + 0.0, 1024.0},
		"certificate.MaxIntegerBits": {certificate.MaxIntegerBits + 0.0, 524288.0},
		"certificate.MaxPrimeBits":   {certificate.MaxPrimeBits + 0.0, 4096.0},
		"certificate.MaxSize":        {certificate.MaxSize + 0.0, 8388608.0},
		"certificate.NoteTag":        {certificate.NoteTag + 0.0, 845377398.0},
		"certificate.Split":          {certificate.Split, certificate.DiscKind(2)},
		"certificate.Version":        {certificate.Version + 0.0, 1.0},
		"certificate.Void":           {certificate.Void, certificate.DiscKind(0)},
		"verifier.KindLimit":         {verifier.KindLimit, verifier.Kind("limit")},
		"verifier.KindVersion":       {verifier.KindVersion, verifier.Kind("version")},
		"verifier.NoPoints":          {verifier.NoPoints, verifier.Claim("no-points")},
		"verifier.Point":             {verifier.Point, verifier.Claim("point")},
		"verifier.Selmer":            {verifier.Selmer, verifier.Claim("selmer")},
		"cache.Descent":              {cache.Descent, cache.Outcome("descent")},
		"cache.Local":                {cache.Local, cache.Outcome("local")},
		"cache.Point":                {cache.Point, cache.Outcome("point")},
		"cache.Selmer":               {cache.Selmer, cache.Outcome("selmer")},
		"cache.Undecided":            {cache.Undecided, cache.Outcome("undecided")},
		"prover.DefaultSearchHeight": {prover.DefaultSearchHeight + 0.0, 10000.0},
		"prover.Descent":             {prover.Descent, prover.Outcome("descent")},
		"prover.Local":               {prover.Local, prover.Outcome("local")},
		"prover.Point":               {prover.Point, prover.Outcome("point")},
		"prover.Undecided":           {prover.Undecided, prover.Outcome("undecided")},

		"verifier.Points":          {verifier.Points, verifier.Claim("points")},
		"verifier.Rank":            {verifier.Rank, verifier.Claim("rank")},
		"cache.Incomplete":         {cache.Incomplete, cache.Outcome("incomplete")},
		"cache.Points":             {cache.Points, cache.Outcome("points")},
		"cache.Rank":               {cache.Rank, cache.Outcome("rank")},
		"cache.Sieve":              {cache.Sieve, cache.Outcome("sieve")},
		"prover.MaxQuotientDegree": {prover.MaxQuotientDegree + 0.0, 35.0},
		"prover.Sieve":             {prover.Sieve, prover.Outcome("sieve")},
	} {
		if c.got != c.want {
			t.Errorf("%s is %T(%[2]v), and was released as %T(%[3]v)", name, c.got, c.want)
		}
	}
}
