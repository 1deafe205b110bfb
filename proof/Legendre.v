(** The Legendre symbol, defined by Euler's criterion, and Gauss's lemma.
    Symbols are written additively: [true] stands for −1. *)

Require Import Permutation Zpow_facts.
From Twocover Require Export Integers.

Definition nonresidue (p a : Z) : bool := negb (Zpow_mod (a mod p) (p / 2) p =? 1).

Definition sign (b : bool) : Z := if b then -1 else 1.

Lemma sign_xor a b : sign (xorb a b) = sign a * sign b.
Proof. now destruct a, b. Qed.

Lemma nonresidue_periodic p a b : (p | a - b) -> nonresidue p a = nonresidue p b.
Proof.
  intros [k H]. unfold nonresidue. replace a with (b + k * p) by lia.
  now rewrite Z_mod_plus_full.
Qed.

Definition product : list Z -> Z := fold_right Z.mul 1.

Lemma product_permutation l m : Permutation l m -> product l = product m.
Proof. unfold product. induction 1; cbn; try congruence. ring. Qed.

Lemma distinct_map (f : Z -> Z) l :
  (forall j k, In j l -> In k l -> f j = f k -> j = k) -> NoDup l -> NoDup (map f l).
Proof.
  intros I D. induction D; cbn in *; constructor; auto.
  intros [k [E K]]%in_map_iff. apply I in E; subst; auto.
Qed.

Section OddPrime.
  Variables p h : Z.
  Hypothesis P : prime p.
  Hypothesis Half : p = 2 * h + 1.

  Lemma half_positive : 0 < h.
  Proof. pose proof (prime_ge_2 p P). lia. Qed.

  Lemma small_unit k : 0 < k < p -> ~ (p | k).
  Proof. intros K D%small_multiple; lia. Qed.

  Lemma nonresidue_by_power a b : (p | a ^ h - sign b) -> nonresidue p a = b.
  Proof.
    intros [k K]. pose proof half_positive. unfold nonresidue.
    replace (p / 2) with h by arith. rewrite Zpow_mod_correct, <- Zpower_mod by lia.
    destruct b; cbn [sign] in K.
    - rewrite <- (Z.mod_unique_pos _ p (k - 1) (p - 1)) by lia.
      apply negb_true_iff, Z.eqb_neq. lia.
    - now rewrite <- (Z.mod_unique_pos _ p k 1) by lia.
  Qed.

  (** Modulo p, a·k is ± a number from 1 to h, with the sign of ⌊2ak/p⌋. *)
  Definition folded a k := if Z.odd (2 * a * k / p) then p - (a * k) mod p else (a * k) mod p.

  Lemma folded_spec a k : ~ (p | a) -> In k (range 1 h) ->
    In (folded a k) (range 1 h) /\ (p | a * k - sign (Z.odd (2 * a * k / p)) * folded a k).
  Proof.
    rewrite !in_range. intros A K. unfold folded.
    assert (N : (a * k) mod p <> 0).
    { rewrite Z.mod_divide by auto. apply unit_mul, small_unit; auto; lia. }
    pose proof (Z.div_mod (a * k) p ltac:(lia)) as E.
    pose proof (Z.mod_pos_bound (a * k) p ltac:(lia)) as B.
    revert N E B. generalize (a * k / p) ((a * k) mod p). intros q r N E B.
    destruct (Z_le_gt_dec r h).
    - rewrite <- (Z.div_unique_pos _ p (0 + 2 * q) (2 * r)), Z.odd_add_mul_2 by lia.
      cbn [Z.odd sign]. split; [|exists q]; lia.
    - rewrite <- (Z.div_unique_pos _ p (1 + 2 * q) (2 * r - p)), Z.odd_add_mul_2 by lia.
      cbn [Z.odd sign]. split; [|exists (q + 1)]; lia.
  Qed.

  Lemma folded_permutes a : ~ (p | a) -> Permutation (map (folded a) (range 1 h)) (range 1 h).
  Proof.
    intro A. apply NoDup_Permutation_bis.
    - apply distinct_map, range_distinct. intros j k J K E.
      destruct (folded_spec a j A J) as [_ [u U]], (folded_spec a k A K) as [_ [w W]].
      rewrite in_range in J, K. rewrite E in U.
      assert (D : (p | a * (j - k)) \/ (p | a * (j + k))).
      { clear - U W. destruct (Z.odd _), (Z.odd _); cbn [sign] in *;
          (left; exists (u - w); lia) || (right; exists (u + w); lia). }
      clear U W E.
      destruct D as [D|D]; apply prime_mult in D as [D|D]; try tauto; apply small_multiple in D; lia.
    - now rewrite map_length.
    - intros r [k [<- K]]%in_map_iff. now apply folded_spec.
  Qed.

  (** Multiply those congruences for k = 1, …, h, and cancel h!. *)
  Lemma gauss_power a : ~ (p | a) ->
    (p | a ^ h - sign (Z.odd (sum (fun k => 2 * a * k / p) (range 1 h)))).
  Proof.
    intro A. pose proof half_positive.
    assert (M : forall l, incl l (range 1 h) -> ~ (p | product l) /\
      (p | a ^ Z.of_nat (length l) * product l
           - sign (Z.odd (sum (fun k => 2 * a * k / p) l)) * product (map (folded a) l))).
    { induction l as [|k l IH]. { split; [now apply unit_one|now exists 0]. }
      intros [K [U [u E]]%IH]%incl_cons_inv. destruct (folded_spec a k A K) as [_ [w W]].
      cbn [length sum map product fold_right]. fold product. split.
      - apply in_range in K. apply unit_mul; auto. apply small_unit. lia.
      - rewrite Nat2Z.inj_succ, Z.pow_succ_r, Z.odd_add, sign_xor by auto.
        set (s := sign (Z.odd (sum _ l))) in *. set (n := a ^ _) in *.
        exists (a * k * u + w * s * product (map (folded a) l)).
        transitivity (a * k * (u * p) + w * p * s * product (map (folded a) l));
          [rewrite <- E, <- W|]; ring. }
    destruct (M _ (incl_refl _)) as [U D].
    rewrite (product_permutation _ _ (folded_permutes a A)), range_length,
      <- Z.mul_sub_distr_r in D by lia.
    apply prime_mult in D; tauto.
  Qed.

  Theorem gauss_lemma a : ~ (p | a) ->
    nonresidue p a = Z.odd (sum (fun k => 2 * a * k / p) (range 1 h)).
  Proof. intro. now apply nonresidue_by_power, gauss_power. Qed.

  Theorem nonresidue_mul a b : ~ (p | a) -> ~ (p | b) ->
    nonresidue p (a * b) = xorb (nonresidue p a) (nonresidue p b).
  Proof.
    intros A B. apply nonresidue_by_power.
    destruct (gauss_power a A) as [u U], (gauss_power b B) as [w W].
    rewrite <- gauss_lemma in U, W by auto. rewrite Z.pow_mul_l, sign_xor.
    exists (u * b ^ h + sign (nonresidue p a) * w).
    transitivity (u * p * b ^ h + sign (nonresidue p a) * (w * p)); [rewrite <- U, <- W|]; ring.
  Qed.
End OddPrime.
