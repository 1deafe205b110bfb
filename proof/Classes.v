(** The class of a non-zero integer modulo squares at a place: 0 for the real
    place, or a prime. The class is three bits, given by formulas. Soundness
    needs only that they are multiplicative and locally constant, so the
    completions themselves never appear. *)

From Twocover Require Export Reciprocity Valuation.

(** The parity of the valuation, and two characters of the unit part. *)
Record class := Class { parity : bool; first : bool; second : bool }.

Definition one := Class false false false.

Definition times (c d : class) :=
  Class (xorb (parity c) (parity d)) (xorb (first c) (first d)) (xorb (second c) (second d)).

Definition is_one (c : class) : bool := negb (parity c || first c || second c).

Lemma is_one_sound c : is_one c = true -> c = one.
Proof. now destruct c as [[] [] []]. Qed.

Lemma times_one c : times c one = c.
Proof. now destruct c as [[] [] []]. Qed.

Lemma one_times c : times one c = c.
Proof. now destruct c as [[] [] []]. Qed.

Definition class_at_prime (p k u : Z) : class :=
  if p =? 2 then Class (Z.odd k) (epsilon u) (omega u) else Class (Z.odd k) (nonresidue p u) false.

Definition class_of (v a : Z) : class :=
  if v =? 0 then Class false (a <? 0) false else let (k, u) := strip v a in class_at_prime v k u.

(** The class of −1. *)
Definition minus (v : Z) : class :=
  Class false (if v =? 0 then true else if v =? 2 then true else epsilon v) false.

Lemma class_of_split p k u : prime p -> 0 <= k -> ~ (p | u) ->
  class_of p (p ^ k * u) = class_at_prime p k u.
Proof.
  intros P K U. unfold class_of. rewrite strip_unique by auto.
  now rewrite (proj2 (Z.eqb_neq p 0)) by auto.
Qed.

Lemma class_of_unit p u : prime p -> ~ (p | u) -> class_of p u = class_at_prime p 0 u.
Proof. intros P U. now rewrite <- class_of_split, Z.mul_1_l. Qed.

Theorem class_mul v a b : place v -> a <> 0 -> b <> 0 ->
  class_of v (a * b) = times (class_of v a) (class_of v b).
Proof.
  intros [->|P] A B.
  { unfold class_of, times. cbn. f_equal. now destruct a, b. }
  destruct (strip_spec v a P A) as (j & u & _ & J & -> & U).
  destruct (strip_spec v b P B) as (k & w & _ & K & -> & W).
  replace (v ^ j * u * (v ^ k * w)) with (v ^ (j + k) * (u * w)) by (rewrite Z.pow_add_r; auto; ring).
  rewrite !class_of_split by (auto; lia). unfold class_at_prime, times. rewrite Z.odd_add.
  destruct (Z.eqb_spec v 2) as [->|N]; cbn [parity first second].
  - unfold epsilon, omega. rewrite (Z.mul_mod u w) by auto.
    now destruct (odd_residues u U) as [-> |[-> |[-> | ->]]], (odd_residues w W) as [-> |[-> |[-> | ->]]].
  - destruct (odd_prime_half v P N) as [h H]. now rewrite (nonresidue_mul v h).
Qed.

Lemma class_square v a : place v -> a <> 0 -> class_of v (a * a) = one.
Proof. intros. rewrite class_mul by auto. now destruct (class_of v a) as [[] [] []]. Qed.

Lemma class_one v : place v -> class_of v 1 = one.
Proof. intro. now apply (class_square v 1). Qed.

Lemma class_minus_one v : place v -> class_of v (-1) = minus v.
Proof.
  intros [->|P]; [easy|]. rewrite class_of_unit by (auto; apply (unit_opp v 1); auto).
  unfold class_at_prime, minus. rewrite (proj2 (Z.eqb_neq v 0)) by auto.
  destruct (Z.eqb_spec v 2) as [|N]; [easy|].
  destruct (odd_prime_half v P N) as [h H]. now rewrite (nonresidue_minus_one v h).
Qed.

Lemma class_opp v a : place v -> a <> 0 -> class_of v (- a) = times (minus v) (class_of v a).
Proof. intros. rewrite <- class_minus_one, <- class_mul by auto. f_equal. Qed.

Lemma class_pow v a k : place v -> a <> 0 -> 0 <= k ->
  class_of v (a ^ k) = if Z.odd k then class_of v a else one.
Proof.
  intros V A. revert k. apply natlike_ind; [now apply class_one|]. intros k K H.
  rewrite Z.pow_succ_r, class_mul, H, Z.odd_succ, <- Z.negb_odd by auto.
  now destruct (Z.odd k), (class_of v a) as [[] [] []].
Qed.

(** The class of a unit depends on it only modulo [precision p]. *)
Definition precision (p : Z) : Z := if p =? 2 then 8 else p.

Lemma class_near p u w : prime p -> ~ (p | u) -> (precision p | w - u) ->
  ~ (p | w) /\ class_of p w = class_of p u.
Proof.
  intros P U [t T]. unfold precision in T. assert (W : ~ (p | w)).
  { intros [k K]. apply U. destruct (Z.eqb_spec p 2) as [->|]; [exists (k - 4 * t)|exists (k - t)]; lia. }
  split; auto. rewrite !class_of_unit by auto. unfold class_at_prime. destruct (p =? 2).
  - unfold epsilon, omega. replace w with (u + t * 8) by lia. now rewrite Z_mod_plus_full.
  - f_equal. apply nonresidue_periodic. now exists t.
Qed.

Lemma class_square_mod p a s : prime p -> p <> 2 -> ~ (p | a) -> (p | s * s - a) ->
  class_of p a = one.
Proof.
  intros P N A D. destruct (class_near p a (s * s) P A) as [S <-].
  - unfold precision. now rewrite (proj2 (Z.eqb_neq p 2)).
  - apply class_square; auto. intros ->. apply S, Z.divide_0_r.
Qed.
