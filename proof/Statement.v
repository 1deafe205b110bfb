(** What is proved of a curve y² + h(x)·y = f(x). A referee need read only
    this file, and the theorem of an exported file. *)

Require Import QArith List.

(** A polynomial is the list of its coefficients, constant term first. *)
Definition eval (f : list Q) (x : Q) : Q := fold_right (fun a s => a + x * s) 0 f.

Definition no_affine_point (f h : list Q) : Prop :=
  forall x y : Q, ~ y * y + eval h x * y == eval f x.

(** The curve is (2y + h)² = r, where r = 4f + h². Its smooth model has a
    rational point at infinity exactly when the degree of r is odd, or its
    leading coefficient is a square. Here r has an odd number of coefficients,
    and the last is no square, so it is not 0 either. *)
Definition no_point_at_infinity (f h : list Q) : Prop :=
  exists r, (forall x, eval r x == 4 * eval f x + eval h x * eval h x) /\
    Nat.odd (length r) = true /\ forall y : Q, ~ y * y == last r 0.

Definition no_rational_point (f h : list Q) : Prop :=
  no_affine_point f h /\ no_point_at_infinity f h.
