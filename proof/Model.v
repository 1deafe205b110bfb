(** Changes of model. *)

From Twocover Require Export Forms.

(** y² = F(x, z) has no solution with (x, z) ≠ (0, 0), even with y rational. *)
Definition pointless (F : form) : Prop :=
  forall x z k y, x <> 0 \/ z <> 0 -> k <> 0 -> k * k * at_point x z F <> y * y.

Lemma pointless_by_coprime F : Z.odd (degree F) = false ->
  (forall x z y, Z.gcd x z = 1 -> at_point x z F <> y * y) -> pointless F.
Proof.
  intros D H x z k y N K E. remember (Z.gcd x z) as g eqn:G.
  assert (G0 : g <> 0) by (rewrite G, Z.gcd_eq_0; lia).
  pose proof (Z.gcd_div_gcd x z g G0 G) as C.
  destruct (Z.gcd_divide_l x z) as [a A], (Z.gcd_divide_r x z) as [b B]. rewrite <- G in A, B. clear G.
  subst x z. rewrite !Z.div_mul in C by auto.
  rewrite (Z.mul_comm a), (Z.mul_comm b), homogeneous, (Z.div2_odd (degree F)), D, Z.add_0_r,
    Z.pow_twice_r in E.
  destruct (square_cancel (k * g ^ Z.div2 (degree F)) (at_point a b F) y) as [w W].
  - apply mul_nonzero, Z.pow_nonzero, Z.div2_nonneg; unfold degree; auto.
  - rewrite <- E. ring.
  - now apply (H a b w).
Qed.

(** A move (a, b) takes g to g(a·z + b·x, x). If a ≠ 0 it is invertible, and
    such moves generate all the changes of variables. *)
Definition apply_move (g : form) (m : Z * Z) : form := rev (shift (fst m) (snd m) g).

Lemma moves_pointless moves : forallb (fun m => negb (fst m =? 0)) moves = true ->
  forall g, pointless g -> pointless (fold_left apply_move moves g).
Proof.
  induction moves as [|[a b] moves IH]; [easy|].
  intros [A%negb_true_iff%Z.eqb_neq M]%andb_prop g G. apply (IH M). intros x z k y N K.
  unfold apply_move. rewrite at_reverse, at_shift. apply G; auto. cbn [fst snd] in *.
  destruct (Z.eq_dec x 0) as [->|]; auto. left. nia.
Qed.

(** The moves take the form G of the proof to a square times R. *)
Definition check_model (G R : form) (moves : list (Z * Z)) (m n : Z) : bool :=
  forallb (fun m => negb (fst m =? 0)) moves && negb (m =? 0)
  && same (scale (m * m) (fold_left apply_move moves G)) (scale (n * n) R).

Theorem model_sound G R moves m n : check_model G R moves m n = true -> pointless G -> pointless R.
Proof.
  intros [[A M%negb_true_iff%Z.eqb_neq]%andb_prop E%same_sound]%andb_prop H x z k y N K Y.
  apply (f_equal (at_point x z)) in E. rewrite !at_scale in E.
  apply (moves_pointless moves A G H x z (k * m) (n * y)); auto.
  transitivity (k * k * (n * n * at_point x z R)); [rewrite <- E; ring|].
  transitivity (n * n * (y * y)); [rewrite <- Y|]; ring.
Qed.
