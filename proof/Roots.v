(** That a polynomial u has no roots modulo p but the listed ones, for a p too
    large to try each residue. Any root is one of gcd(u, tᵖ − t).

    Here a list is a polynomial in t with its leading coefficient first: the
    form at (1, t). Each step keeps the value at a root of u, whatever it does
    to the degree, so nothing has to be proved of degrees or inverses. *)

From Twocover Require Export Congruence Forms.

Lemma at_congruent p x x' z g : congruent p x x' -> congruent p (at_point x z g) (at_point x' z g).
Proof.
  intro H. induction g; cbn [at_point]; [reflexivity|]. apply congruent_add; [reflexivity|now apply congruent_mul].
Qed.

Lemma at_reduced p x z g : congruent p (at_point x z (map (fun a => a mod p) g)) (at_point x z g).
Proof.
  induction g as [|a g IH]; [reflexivity|]. cbn [map at_point].
  rewrite map_length, IH, (congruent_mod p p a (Z.divide_refl p)). reflexivity.
Qed.

Section Modulo.
  Variable p : Z.

  Fixpoint trim (f : form) : form := match f with 0 :: r => trim r | _ => f end.

  Definition tidy (f : form) : form := trim (map (fun a => a mod p) f).

  Definition monic (f : form) : form := tidy (scale (Zpow_mod (hd 0 (tidy f)) (p - 2) p) f).

  Fixpoint reduce (fuel : nat) (u f : form) : form :=
    match fuel with
    | O => f
    | S n => if (length u <=? length f)%nat then reduce n u (tidy (add (scale (- hd 0 f) u) f)) else f
    end.

  Definition remainder (u f : form) : form := reduce (length f) u (tidy f).

  Fixpoint power (u : form) (e : positive) : form :=
    match e with
    | xH => [1; 0]
    | xO e => let h := power u e in remainder u (mul h h)
    | xI e => let h := power u e in remainder u (mul [1; 0] (mul h h))
    end.

  Definition minus_t (h : form) : form := add (repeat 0 (length h) ++ [-1; 0]) (0 :: 0 :: h).

  Fixpoint euclid (fuel : nat) (f g : form) : form :=
    match fuel, monic g with
    | S n, (_ :: _) as g => euclid n g (remainder g f)
    | _, _ => f
    end.

  Definition with_roots (roots : list Z) : form := fold_right (fun r => mul [1; - r]) [1] roots.

  Definition roots_within (u : form) (roots : list Z) : bool :=
    let u := monic u in
    same (euclid (S (length u)) u (minus_t (power u (Z.to_pos p)))) (tidy (with_roots roots)).

  Hypothesis P : prime p.
  Variable t : Z.
  Notation val := (at_point 1 t).
  Infix "==" := (congruent p) (at level 70).

  Lemma val_tidy f : val (tidy f) == val f.
  Proof.
    assert (T : forall g, val (trim g) = val g).
    { induction g as [|[] g IH]; auto. cbn [trim at_point]. rewrite IH. ring. }
    unfold tidy. rewrite T. apply at_reduced.
  Qed.

  Lemma val_monic f : val f == 0 -> val (monic f) == 0.
  Proof. intro H. unfold monic. rewrite val_tidy, at_scale, H, Z.mul_0_r. reflexivity. Qed.

  Lemma val_remainder u f : val u == 0 -> val (remainder u f) == val f.
  Proof.
    intro U. unfold remainder. rewrite <- (val_tidy f). generalize (tidy f).
    induction (length f) as [|n IH]; intro g; cbn [reduce]; [reflexivity|].
    destruct (Nat.leb_spec (length u) (length g)); [|reflexivity].
    rewrite IH, val_tidy, (at_add 1 t (length g - length u)) by (rewrite scale_length; lia).
    rewrite at_scale, U. apply congruent_equal. ring.
  Qed.

  Lemma val_linear a b : val [a; b] = a * t + b.
  Proof. cbn [at_point length]. rewrite pow_succ. cbn [Z.of_nat]. ring. Qed.

  Lemma val_power u e : val u == 0 -> val (power u e) == t ^ Zpos e.
  Proof.
    intro U. induction e as [e IH|e IH|]; cbn [power].
    - rewrite (val_remainder _ _ U), !at_mul, val_linear, IH. apply congruent_equal.
      rewrite Pos2Z.inj_xI, Z.pow_add_r, Z.pow_twice_r by lia. ring.
    - rewrite (val_remainder _ _ U), at_mul, IH. apply congruent_equal. now rewrite Pos2Z.inj_xO, Z.pow_twice_r.
    - apply congruent_equal. rewrite val_linear. ring.
  Qed.

  Lemma val_minus_t h : val (minus_t h) = val h + - t.
  Proof.
    assert (R : forall n f, val (repeat 0 n ++ f) = val f).
    { induction n; intro f; [easy|]. cbn [repeat app at_point]. rewrite IHn. ring. }
    unfold minus_t. rewrite (at_add 1 t 0) by (rewrite app_length, repeat_length; cbn; lia).
    rewrite R, val_linear. cbn [at_point Z.of_nat]. ring.
  Qed.

  Lemma val_euclid n : forall f g, val f == 0 -> val g == 0 -> val (euclid n f g) == 0.
  Proof.
    induction n as [|n IH]; intros f g F G%val_monic; cbn [euclid]; auto.
    destruct (monic g); auto. apply IH; auto. rewrite (val_remainder _ _ G). exact F.
  Qed.

  Theorem roots_within_sound u roots : roots_within u roots = true -> (p | val u) ->
    exists r, In r roots /\ t == r.
  Proof.
    intros E%same_sound U%congruent_zero%val_monic. assert (H : (p | val (with_roots roots))).
    { apply congruent_zero. rewrite <- val_tidy, <- E. apply val_euclid; auto.
      rewrite val_minus_t, (val_power _ _ U), Z2Pos.id by (pose proof (prime_ge_2 p P); lia).
      rewrite (fermat_all p t P). apply congruent_equal. ring. }
    clear E. induction roots as [|r roots IH]; [now apply unit_one in H|].
    change (p | val (mul [1; - r] (with_roots roots))) in H. rewrite at_mul, val_linear, Z.mul_1_l in H.
    apply prime_mult in H as [H|(s & I & H)%IH]; auto; [exists r|exists s]; cbn; auto.
  Qed.
End Modulo.
