package pari

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func do(t *testing.T, work func(*Session)) {
	t.Helper()
	if err := Do(t.Context(), func(s *Session) error { work(s); return nil }); err != nil {
		t.Error(err)
	}
}

// classNumber returns that of Q(√−d).
func classNumber(s *Session, d int) int {
	return s.Call("_.no", s.Call("bnfinit", s.Poly(Y, s.Small(d), s.Small(0), s.Small(1)))).Small()
}

func TestValuesSurviveTheRoundTrip(t *testing.T) {
	do(t, func(s *Session) {
		huge, _ := new(big.Rat).SetString("-123456789012345678901234567890123456789012345/98765432109876543210988")
		f := []*big.Rat{new(big.Rat), huge, big.NewRat(7, 1)}
		if got := s.RatPoly(Z, f).Rats(Z); !slices.EqualFunc(got, f, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
			t.Errorf("got %v, want %v", got, f)
		}
		sum := s.Add(s.Pow(s.Var(X), 2), s.Mul(s.Var(W), s.Div(s.Var(Z), s.Small(2))))
		if got := s.Text(sum); got != "x^2 + 1/2*w*z" {
			t.Errorf("got %s", got)
		}
		if got := s.Float64(s.Call("sqrt", s.Rat(big.NewRat(25, 4)))); got != 2.5 {
			t.Errorf("got %v, want 2.5", got)
		}
		if got := s.Call("polcoef", sum, s.Small(2), Gen{}).Small(); got != 1 {
			t.Errorf("got %v, want 1", got)
		}
		if got := s.Call("(a)->my(r); if(issquare(a,&r), [r], [])", s.Small(49)).Smalls(); !slices.Equal(got, []int{7}) {
			t.Errorf("got %v, want [7]", got)
		}
	})
}

func TestFailuresAreErrors(t *testing.T) {
	divide := func(s *Session) { s.Div(s.Small(1), s.Small(0)) }
	err := Do(t.Context(), func(s *Session) error { divide(s); return nil })
	if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), "impossible inverse") {
		t.Errorf("1/0: got %v", err)
	}
	err = Do(t.Context(), func(s *Session) error { s.Call("Vec", s.Small(0), s.Small(1<<40)); return nil })
	if !errors.Is(err, ErrMemory) {
		t.Errorf("a huge vector: got %v", err)
	}
	do(t, func(s *Session) {
		kept := s.Small(23)
		if s.Try(func() { divide(s) }) == nil || classNumber(s, kept.Small()) != 3 {
			t.Error("the session did not go on after 1/0")
		}
	})
}

func TestCancellingStopsARunningCall(t *testing.T) {
	hard := func(s *Session) Gen {
		return s.Mul(s.Call("nextprime", s.Pow(s.Small(10), 60)), s.Call("nextprime", s.Pow(s.Small(7), 80)))
	}
	var jobs sync.WaitGroup
	for i := range 4 {
		jobs.Go(func() {
			for round := range 6 {
				ctx, cancel := context.WithTimeout(t.Context(), time.Duration(1+7*round)*time.Millisecond)
				err := Do(ctx, func(s *Session) error {
					if i%2 == 0 {
						s.Call("factor", hard(s))
					} else {
						s.Call("bnfinit", s.Add(s.Pow(s.Var(Y), 14), s.Small(1000003)))
					}
					return nil
				})
				cancel()
				if !errors.Is(err, context.DeadlineExceeded) {
					t.Errorf("got %v, want a timeout", err)
				}
				do(t, func(s *Session) {
					if h := classNumber(s, 47); h != 5 {
						t.Errorf("class number %d after an interruption, want 5", h)
					}
				})
			}
		})
	}
	jobs.Wait()
}

func TestSavedObjectsCrossSessions(t *testing.T) {
	var saved *Saved
	do(t, func(s *Session) { saved = s.Save(s.Call("bnfinit", s.Add(s.Pow(s.Var(Y), 2), s.Small(71)))) })
	var jobs sync.WaitGroup
	for range 4 {
		jobs.Go(func() {
			do(t, func(s *Session) {
				bnf := s.Keep(func() Gen { return s.Load(saved) })
				do(t, func(inner *Session) { classNumber(inner, 23) })
				if h := s.Call("_.no", bnf).Small(); h != 7 {
					t.Errorf("class number %d, want 7", h)
				}
			})
		})
	}
	jobs.Wait()
}

func TestKnownPrimesAreNotFoundByFactoring(t *testing.T) {
	do(t, func(s *Session) {
		p, q := s.Call("nextprime", s.Pow(s.Small(10), 60)).Int(), s.Call("nextprime", s.Pow(s.Small(7), 80)).Int()
		n := new(big.Int).Mul(big.NewInt(-12), new(big.Int).Mul(p, q))
		given, want := new(big.Int).Set(n), []*big.Int{big.NewInt(2), big.NewInt(3), p, q}
		got := s.PrimeDivisors(n, q, big.NewInt(5), q, big.NewInt(3))
		if !slices.EqualFunc(got, want, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) || n.Cmp(given) != 0 {
			t.Errorf("got %v, want %v; n is now %v", got, want, n)
		}
	})
}
