package coq

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lists"
)

// The preamble loads the checker without importing it, so that its names and
// notations have no part in what a theorem says.
const preamble = `(* Check with: coqc -Q proof Twocover FILE.v
   proof/Statement.v defines no_rational_point f h, for the curve y² + h·y = f.
   Each polynomial is a list of coefficients, constant term first. *)
Require Import QArith List.
Import ListNotations.
From Twocover Require Import Statement.
Require Twocover.Checker.

`

const theorem = `Theorem %[1]s : no_rational_point
  %[2]s%%Q
  %[3]s%%Q.
Proof.
  apply Checker.check_sound with (c := {|
    Checker.integral := %[4]s;
    Checker.denominator := %[5]v;
    Checker.model := %[6]s;
    Checker.moves := %[7]s;
    Checker.ratio := %[8]s;
    Checker.places := %[9]s;
    Checker.primes := %[10]s;
    Checker.elements := %[11]s |}%%Z).
  (* Qed runs the checker. *)
  vm_cast_no_check (eq_refl true).
Qed.
Print Assumptions %[1]s.`

// text is the file's theorem of the given number, counting from 1. It holds
// nothing of the user's but numbers.
func (h *hints) text(number int) string {
	start, name := preamble, "no_points"
	if number > 1 {
		start, name = "", fmt.Sprintf("no_points_%d", number)
	}
	return start + fmt.Sprintf(theorem, name, polynomial(h.curve.F), polynomial(h.curve.H),
		h.integral, h.denominator, h.model, list(h.moves, pair.String), h.ratio, list(h.places, integer),
		list(h.primes, pair.String),
		list(h.elements, func(levels []level) string { return list(levels, level.String) }))
}

func list[T any](items []T, write func(T) string) string {
	return "[" + strings.Join(lists.Map(items, write), "; ") + "]"
}

func polynomial(f certificate.Poly) string {
	return list(nf.Lower(f), func(a *big.Rat) string { return strings.Replace(a.RatString(), "/", " # ", 1) })
}

// integer writes long numbers in hexadecimal, which Coq reads faster.
func integer(n *big.Int) string {
	if n.IsInt64() {
		return n.String()
	}
	return fmt.Sprintf("%#x", n)
}

func (f form) String() string { return list(f, integer) }

func (p pair) String() string { return "(" + integer(p[0]) + ", " + integer(p[1]) + ")" }

func (l level) String() string {
	two := func(f [2]form) string { return fmt.Sprintf("(%v, %v)", f[0], f[1]) }
	return fmt.Sprintf("\n      Chain.Level %v %v %v %v\n        %s\n        (%v, %v, %v)",
		l.odd, l.mixed, l.other, l.even, list(l.links, two), l.bezout[0], l.bezout[1], l.bezout[2])
}
