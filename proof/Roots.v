(** The roots of a polynomial u modulo an odd prime p, without trying each residue.

    By Euler's criterion a root t other than −a has (t + a)^((p − 1)/2) = ±1. So
    it is a root of one of two gcds, which are split in turn with the next a.
    This is the method of Cantor and Zassenhaus. *)

From Twocover Require Export Modular.

Section OddPrime.
  Variable p : Z.

  Definition append (a b : option (list Z)) : option (list Z) :=
    match a, b with Some l, Some m => Some (l ++ m) | _, _ => None end.

  (** A list that has every root, or [None] if u is 0 or the fuel runs out. *)
  Fixpoint split_roots (fuel : nat) (a : Z) (u : form) : option (list Z) :=
    match fuel with
    | O => None
    | S n => let u := monic p u in
        if same u [1] then Some [] else
        if same u [1; last u 0] then Some [- last u 0 mod p] else
        if same u [] then None else
        let w := power p u [1; a] (Z.to_pos (p / 2)) in
        let part := fun s => split_roots n (a + 1) (euclid p (S (length u)) u (plus_constant s w)) in
        append (Some (if at_point 1 (- a) u mod p =? 0 then [- a mod p] else [])) (append (part (-1)) (part 1))
    end.

  Fixpoint all_roots (l : list form) : option (list Z) :=
    match l with [] => Some [] | u :: r => append (split_roots 500 0 u) (all_roots r) end.

  Hypothesis P : prime p.
  Hypothesis Odd : p <> 2.
  Variable t : Z.
  Notation val := (at_point 1 t).
  Infix "==" := (congruent p) (at level 70).

  Definition finds (a : option (list Z)) := forall l, a = Some l -> exists r, In r l /\ t == r.

  Lemma finds_append a b : finds a \/ finds b -> finds (append a b).
  Proof.
    destruct a as [l|], b as [m|]; try easy. intros H ? [= <-].
    destruct H as [H|H]; destruct (H _ eq_refl) as (r & I & E); exists r; auto using in_or_app.
  Qed.

  Lemma finds_linear a : t + a == 0 -> finds (Some [- a mod p]).
  Proof.
    intros [k K] ? [= <-]. exists (- a mod p). split; [now left|].
    rewrite (congruent_mod p p _ (Z.divide_refl p)). exists k. lia.
  Qed.

  Lemma euler a : ~ (p | a) -> a ^ Zpos (Z.to_pos (p / 2)) == sign (nonresidue p a).
  Proof.
    intro A. destruct (odd_prime_half p P Odd) as [h H]. pose proof (half_positive p h P H).
    replace (p / 2) with h by arith. rewrite Z2Pos.id, (gauss_lemma p h) by auto. now apply gauss_power.
  Qed.

  Lemma split_roots_sound n : forall a u, val u == 0 -> finds (split_roots n a u).
  Proof.
    induction n as [|n IH]; intros a f U%val_monic; [easy|]. cbn [split_roots]. revert U.
    generalize (monic p f). intros u U. destruct (same u [1]) eqn:One.
    { apply same_sound in One as ->. rewrite at_constant, congruent_zero in U. now apply unit_one in U. }
    destruct (same u [1; _]) eqn:Linear.
    { apply finds_linear. apply same_sound in Linear. now rewrite Linear, val_linear, Z.mul_1_l in U. }
    destruct (same u []); [easy|]. apply finds_append. destruct (Zdivide_dec p (t + a)) as [D|N].
    - left. assert (T : t == - a) by (destruct D as [k K]; exists k; lia).
      rewrite <- at_reverse, (at_congruent p _ _ _ _ T), at_reverse, congruent_zero in U.
      rewrite (Zdivide_mod _ _ U). now apply finds_linear, congruent_zero.
    - right. apply finds_append. apply euler in N.
      destruct (nonresidue p (t + a)); [right|left]; apply IH, val_euclid; auto;
        rewrite val_plus_constant, (val_power _ _ _ _ _ U), val_linear, Z.mul_1_l, N; reflexivity.
  Qed.

  Theorem all_roots_sound l : Exists (fun u => (p | val u)) l -> finds (all_roots l).
  Proof.
    induction 1; apply finds_append; [left|now right]. now apply split_roots_sound, congruent_zero.
  Qed.
End OddPrime.
