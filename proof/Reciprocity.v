(** Quadratic reciprocity and its supplements, by Eisenstein's count. *)

From Twocover Require Export Legendre.

(** The characters (u − 1)/2 and (u² − 1)/8 of an odd number. *)
Definition epsilon (u : Z) : bool := (u mod 8 =? 3) || (u mod 8 =? 7).
Definition omega (u : Z) : bool := (u mod 8 =? 3) || (u mod 8 =? 5).

Lemma odd_residues u : ~ (2 | u) -> u mod 8 = 1 \/ u mod 8 = 3 \/ u mod 8 = 5 \/ u mod 8 = 7.
Proof. rewrite <- Z.mod_divide by auto. arith. Qed.

Lemma other_prime p q : prime p -> prime q -> p <> q -> ~ (p | q).
Proof. intros P Q N D. now apply N, prime_div_prime. Qed.

Lemma odd_prime_half p : prime p -> p <> 2 -> exists h, p = 2 * h + 1.
Proof.
  intros P N. pose proof (other_prime 2 p prime_2 P ltac:(auto)) as H.
  rewrite <- Z.mod_divide in H by auto. exists (p / 2). arith.
Qed.

(** With h = 4t + r, the characters of 2h + 1 depend on r alone. *)
Lemma characters_of_half h s : 2 * s = h * (h + 1) ->
  epsilon (2 * h + 1) = Z.odd h /\ omega (2 * h + 1) = Z.odd s.
Proof.
  intro S. assert (exists t r, h = r + 2 * (2 * t) /\ (r = 0 \/ r = 1 \/ r = 2 \/ r = 3))
    as (t & r & -> & R) by (exists (h / 4), (h mod 4); clear; arith).
  replace s with (r * (r + 1) / 2 + 2 * (4 * t * t + 2 * t * r + t))
    by (destruct R as [-> |[-> |[-> | ->]]]; arith).
  replace (2 * (r + 2 * (2 * t)) + 1) with (2 * r + 1 + t * 8) by ring.
  unfold epsilon, omega. rewrite !Z.odd_add_mul_2, Z_mod_plus_full.
  now destruct R as [-> |[-> |[-> | ->]]].
Qed.

Section OddPrime.
  Variables p h : Z.
  Hypothesis P : prime p.
  Hypothesis Half : p = 2 * h + 1.
  Let Positive := half_positive p h P Half.

  Lemma epsilon_half : epsilon p = Z.odd h.
  Proof. rewrite Half. eapply characters_of_half, sum_triangle. lia. Qed.

  Lemma nonresidue_minus_one : nonresidue p (-1) = epsilon p.
  Proof.
    apply (nonresidue_by_power p h P Half). rewrite epsilon_half. exists 0.
    rewrite (Z.div2_odd h) at 1. pose proof (proj2 (Z.div2_nonneg h)).
    rewrite Z.pow_add_r, Z.pow_mul_r, Z.pow_1_l; try lia; now destruct (Z.odd h).
  Qed.

  (** Gauss's lemma for (q + p)/2, where q is odd. *)
  Lemma gauss_shifted q j : q = 2 * j + 1 -> ~ (p | q) ->
    xorb (nonresidue p 2) (nonresidue p q)
    = xorb (Z.odd (sum (fun k => q * k / p) (range 1 h))) (omega p).
  Proof.
    intros J Q. assert (A : ~ (p | j + h + 1)).
    { intros [k K]. apply Q. exists (2 * k - 1). lia. }
    rewrite (nonresidue_periodic p q (2 * (j + h + 1))) by (exists (-1); lia).
    rewrite (nonresidue_mul p h), <- xorb_assoc, xorb_nilpotent, xorb_false_l;
      auto; [|apply (small_unit p h); auto; lia].
    destruct (characters_of_half h _ (sum_triangle h ltac:(lia))) as [_ O].
    rewrite <- Half in O. rewrite O, (gauss_lemma p h), <- Z.odd_add, <- sum_add by auto.
    f_equal. apply sum_ext. intros k _. rewrite <- Z.div_add by auto. f_equal.
    rewrite J, Half. ring.
  Qed.

  Lemma nonresidue_two : nonresidue p 2 = omega p.
  Proof.
    pose proof (gauss_shifted 1 0 eq_refl (unit_one p P)) as H.
    rewrite (nonresidue_by_power p h P Half 1 false), (sum_ext _ (fun _ => 0)), sum_const in H.
    - now rewrite xorb_false_r, xorb_false_l in H.
    - intros k K%in_range. apply Z.div_small. lia.
    - rewrite Z.pow_1_l by lia. now exists 0.
  Qed.

  (** The symbol of q counts the lattice points under the line of slope q/p. *)
  Lemma eisenstein q j : q = 2 * j + 1 -> 0 < j -> ~ (p | q) -> nonresidue p q
    = Z.odd (sum (fun k => sum (fun i => Z.b2z (p * i <=? q * k)) (range 1 j)) (range 1 h)).
  Proof.
    intros J J0 Q. pose proof (gauss_shifted q j J Q) as H. rewrite nonresidue_two in H.
    transitivity (Z.odd (sum (fun k => q * k / p) (range 1 h))).
    { now destruct (omega p), (nonresidue p q), (Z.odd _). }
    clear H. f_equal. apply sum_ext. intros k K%in_range.
    rewrite <- (sum_count (q * k / p) j).
    - apply sum_ext. intros i _. f_equal. apply eq_true_iff_eq. rewrite !Z.leb_le.
      split; intro H; [|apply Z.div_le_lower_bound; lia].
      pose proof (Z.mul_div_le (q * k) p). nia.
    - split; [apply Z.div_pos; nia|]. apply Z.lt_succ_r, Z.div_lt_upper_bound; nia.
  Qed.
End OddPrime.

(** Each point of the rectangle lies on one side of the diagonal. *)
Theorem quadratic_reciprocity p q : prime p -> prime q -> p <> 2 -> q <> 2 -> p <> q ->
  xorb (nonresidue p q) (nonresidue q p) = epsilon p && epsilon q.
Proof.
  intros P Q P2 Q2 N.
  destruct (odd_prime_half p P P2) as [h H], (odd_prime_half q Q Q2) as [j J].
  pose proof (half_positive p h P H). pose proof (half_positive q j Q J).
  rewrite (eisenstein p h P H q j), (eisenstein q j Q J p h), (epsilon_half p h), (epsilon_half q j),
    <- Z.odd_add, <- Z.odd_mul, (sum_swap _ (range 1 j)), <- sum_add by auto using other_prime.
  f_equal. rewrite (sum_ext _ (fun _ => j)). { rewrite sum_const, range_length; lia. }
  intros k K%in_range. rewrite <- sum_add, (sum_ext _ (fun _ => 1)).
  { rewrite sum_const, range_length; lia. }
  intros i _. assert (p * i <> q * k).
  { intro E. apply (unit_mul p q k); auto using other_prime.
    - apply (small_unit p h); auto; lia.
    - exists i. lia. }
  destruct (Z.leb_spec (p * i) (q * k)), (Z.leb_spec (q * k) (p * i)); cbn; lia.
Qed.
