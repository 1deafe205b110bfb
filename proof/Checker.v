(** The checker, and its soundness. *)

Require Import QArith.
From Twocover Require Import Statement Equation Model.
From Twocover Require Export Descent.
Local Open Scope Z_scope.

(** Nothing is assumed of the hints. Wrong ones can only make the check fail. *)
Record hints := Hints {
  (** The form [denominator]²·(4f + h²). *)
  integral : form;
  denominator : positive;
  (** The form of the proof. After the [moves], it is (n/m)² times [integral],
      where (m, n) is the [ratio]. *)
  model : form;
  moves : list (Z * Z);
  ratio : Z * Z;
  (** The listed primes, and 0 for the real place. *)
  places : list Z;
  (** Proofs of those primes: see Primes.v. *)
  primes : list (Z * Z);
  elements : list element
}.

Definition check (f h : list Q) (c : hints) : bool :=
  if check_equation f h (integral c) (denominator c)
     && check_model (model c) (integral c) (moves c) (fst (ratio c)) (snd (ratio c))
  then check_form (model c) (primes c) (places c) (elements c) else false.

Theorem check_sound f h c : check f h c = true -> no_rational_point f h.
Proof.
  unfold check. destruct (_ && _) eqn:C; [|easy]. apply andb_prop in C as [E M]. intro H.
  apply (equation_sound _ _ _ _ E), (model_sound _ _ _ _ _ M), pointless_by_coprime.
  - unfold check_form in H. now destruct (Z.odd _).
  - intros x z y. now apply (check_form_sound _ _ _ _ x z y H).
Qed.
