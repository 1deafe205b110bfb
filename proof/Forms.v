(** Binary forms over Z. The list [g₀; …; gₙ] is Σ gᵢ·xⁱ·zⁿ⁻ⁱ, so its length
    gives the degree, and zeros at its end count. *)

From Twocover Require Export Integers.

Definition form := list Z.

Notation size g := (Z.of_nat (length g)).

Definition degree (g : form) : Z := Z.of_nat (pred (length g)).

Fixpoint at_point (x z : Z) (g : form) : Z :=
  match g with [] => 0 | a :: r => a * z ^ size r + x * at_point x z r end.

Lemma pow_succ z n : z ^ Z.of_nat (S n) = z * z ^ Z.of_nat n.
Proof. now rewrite Nat2Z.inj_succ, Z.pow_succ_r. Qed.

Lemma at_constant x z c : at_point x z [c] = c.
Proof. cbn. ring. Qed.

Lemma homogeneous w x z g : at_point (w * x) (w * z) g = w ^ degree g * at_point x z g.
Proof.
  unfold degree. induction g as [|a g IH]; [easy|]. cbn [at_point length pred].
  rewrite IH, Z.pow_mul_l. destruct g; cbn [length pred]; [cbn [at_point]|rewrite !pow_succ]; ring.
Qed.

Lemma at_reverse x z g : at_point x z (rev g) = at_point z x g.
Proof.
  assert (H : forall a f, at_point x z (f ++ [a]) = z * at_point x z f + a * x ^ size f).
  { induction f as [|b f IH]; [cbn; ring|]. cbn [app at_point length].
    rewrite IH, app_length, Nat.add_1_r, !pow_succ. ring. }
  induction g; [easy|]. cbn [rev at_point]. rewrite H, IHg, rev_length. ring.
Qed.

Lemma at_multiples m x z g : (forall a, In a g -> (m | a)) -> (m | at_point x z g).
Proof.
  induction g; cbn [at_point In]; intro H; auto using Z.divide_0_r, Z.divide_add_r, Z.divide_mul_l, Z.divide_mul_r.
  apply Z.divide_add_r; [apply Z.divide_mul_l|apply Z.divide_mul_r]; auto.
Qed.

(** * Arithmetic *)

Definition scale (c : Z) (g : form) : form := map (Z.mul c) g.

Lemma scale_length c g : length (scale c g) = length g.
Proof. apply map_length. Qed.

Lemma at_scale x z c g : at_point x z (scale c g) = c * at_point x z g.
Proof.
  induction g; [cbn; ring|]. change (scale c (a :: g)) with (c * a :: scale c g).
  cbn [at_point]. rewrite IHg, scale_length. ring.
Qed.

(** A shorter f is first multiplied by a power of z. *)
Fixpoint add (f g : form) : form :=
  match f, g with a :: f, b :: g => a + b :: add f g | _, _ => g end.

Lemma add_length f : forall g, length (add f g) = length g.
Proof. induction f; destruct g; cbn; auto. Qed.

Lemma at_add x z n f : forall g, length g = (length f + n)%nat ->
  at_point x z (add f g) = z ^ Z.of_nat n * at_point x z f + at_point x z g.
Proof.
  induction f as [|a f IH]; intros g L; [cbn [add at_point]; ring|].
  destruct g as [|b g]; [easy|]. injection L as L. cbn [add at_point].
  rewrite IH, add_length, L, Nat2Z.inj_add, Z.pow_add_r by auto. ring.
Qed.

Fixpoint mul (f g : form) : form :=
  match f with [] => scale 0 (tl g) | a :: f => add (scale a g) (0 :: mul f g) end.

Lemma mul_length f g : length (mul f g) = (length f + pred (length g))%nat.
Proof.
  induction f; cbn [mul]; [rewrite scale_length; now destruct g|].
  rewrite add_length. cbn. now rewrite IHf.
Qed.

Lemma at_mul x z f g : at_point x z (mul f g) = at_point x z f * at_point x z g.
Proof.
  induction f as [|a f IH]; cbn [mul]; [now rewrite at_scale|]. destruct g as [|b g].
  - cbn [scale map add at_point] in *. rewrite IH. ring.
  - rewrite (at_add x z (length f)), at_scale.
    + cbn [at_point] in *. rewrite IH. ring.
    + rewrite scale_length. cbn [length]. rewrite mul_length. cbn. lia.
Qed.

Definition same (f g : form) : bool := if list_eq_dec Z.eq_dec f g then true else false.

Lemma same_sound f g : same f g = true -> f = g.
Proof. unfold same. now destruct list_eq_dec. Qed.

Definition sum_is (f g h : form) : bool := (length g =? length f)%nat && same (add f g) h.

Lemma sum_is_sound x z f g h : sum_is f g h = true -> at_point x z h = at_point x z f + at_point x z g.
Proof.
  intros [L%Nat.eqb_eq <-%same_sound]%andb_prop. rewrite (at_add x z 0) by lia. cbn [Z.of_nat]. ring.
Qed.

(** * Substitutions *)

(** [linear a b g] is (a·x + b·z)·g. *)
Definition linear (a b : Z) (g : form) : form := add (scale b g) (0 :: scale a g).

Lemma linear_length a b g : length (linear a b g) = S (length g).
Proof. unfold linear. rewrite add_length. cbn [length]. now rewrite scale_length. Qed.

Lemma at_linear x z a b g : at_point x z (linear a b g) = (a * x + b * z) * at_point x z g.
Proof.
  unfold linear. rewrite (at_add x z 1) by (cbn [length]; rewrite !scale_length; lia).
  cbn [at_point]. rewrite !at_scale. change (Z.of_nat 1) with 1. ring.
Qed.

(** [shift a b g] is g(a·x + b·z, z). *)
Fixpoint shift (a b : Z) (g : form) : form :=
  match g with [] => [] | c :: r => add [c] (linear a b (shift a b r)) end.

Lemma shift_length a b g : length (shift a b g) = length g.
Proof. induction g; [easy|]. cbn [shift]. now rewrite add_length, linear_length, IHg. Qed.

Lemma at_shift x z a b g : at_point x z (shift a b g) = at_point (a * x + b * z) z g.
Proof.
  induction g as [|c g IH]; [easy|]. cbn [shift].
  rewrite (at_add x z (length g)), at_linear, IH, at_constant; [cbn [at_point]; ring|].
  now rewrite linear_length, shift_length.
Qed.
