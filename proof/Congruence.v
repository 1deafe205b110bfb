(** Congruences that can be rewritten with, and Fermat's little theorem. *)

Require Export Morphisms Zpow_facts.
From Twocover Require Export Reciprocity.

Definition congruent (p a b : Z) : Prop := (p | a - b).

#[global] Instance congruent_equivalence p : Equivalence (congruent p).
Proof.
  split; [intro; exists 0|intros a b [k K]; exists (- k)|intros a b c [j J] [k K]; exists (j + k)]; lia.
Qed.

#[global] Instance congruent_add p : Proper (congruent p ==> congruent p ==> congruent p) Z.add.
Proof. intros a b [j J] c d [k K]. exists (j + k). lia. Qed.

#[global] Instance congruent_mul p : Proper (congruent p ==> congruent p ==> congruent p) Z.mul.
Proof.
  intros a b [j J] c d [k K]. exists (j * c + b * k).
  replace a with (b + j * p) by lia. replace c with (d + k * p) by lia. ring.
Qed.

Lemma congruent_equal p a b : a = b -> congruent p a b.
Proof. now intros ->. Qed.

Lemma congruent_zero p a : congruent p a 0 <-> (p | a).
Proof. unfold congruent. now rewrite Z.sub_0_r. Qed.

Lemma congruent_mod p n a : (p | n) -> congruent p (a mod n) a.
Proof. intros [k K]. exists (- k * (a / n)). pose proof (Z_div_mod_eq_full a n). nia. Qed.

Lemma power_of_one p a k : congruent p a 1 -> 0 <= k -> congruent p (a ^ k) 1.
Proof.
  intro A. revert k. apply natlike_ind; [reflexivity|]. intros k K H.
  rewrite Z.pow_succ_r by auto. rewrite H, A. reflexivity.
Qed.

Theorem fermat p a : prime p -> ~ (p | a) -> congruent p (a ^ (p - 1)) 1.
Proof.
  intros P A. destruct (Z.eq_dec p 2) as [->|N].
  { change (2 - 1) with 1. rewrite Z.pow_1_r. rewrite <- Z.mod_divide in A by auto. exists (a / 2). arith. }
  destruct (odd_prime_half p P N) as [h H]. replace (p - 1) with (2 * h) by lia. rewrite Z.pow_twice_r.
  pose proof (gauss_power p h P H a A : congruent p _ _) as G. rewrite G.
  apply congruent_equal. now destruct (Z.odd _).
Qed.
