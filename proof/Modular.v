(** Polynomials modulo p. Here a list is a polynomial in t with its leading
    coefficient first: the form at (1, t).

    Each step keeps the value at a given t, whatever it does to the degree, so
    nothing has to be proved of degrees or inverses. *)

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

  (** Euclid's algorithm on a and b, which are u and w times the number to invert. *)
  Fixpoint invert (fuel : nat) (a u b w : Z) : Z :=
    match fuel with
    | O => u
    | S n => if b =? 0 then u else let (q, r) := Z.div_eucl a b in invert n b w r (u - q * w)
    end.

  Definition inverse (a : Z) : Z := invert (Z.to_nat (2 * Z.log2 p + 3)) p 0 a 1.

  Definition monic (f : form) : form := let f := tidy f in tidy (scale (inverse (hd 0 f)) f).

  (** For a monic u, each step makes the leading coefficient a multiple of p, and
      drops it. The others are reduced only at the end. *)
  Fixpoint reduce (fuel : nat) (u f : form) : form :=
    match fuel with
    | O => f
    | S n => if (length u <=? length f)%nat then
        match add (scale (- (hd 0 f mod p)) u) f with
        | a :: r => if a mod p =? 0 then reduce n u r else f
        | [] => f
        end else f
    end.

  Definition remainder (u f : form) : form := tidy (reduce (length f) u f).

  (** fᵉ modulo u. *)
  Fixpoint power (u f : form) (e : positive) : form :=
    match e with
    | xH => f
    | xO e => let h := power u f e in remainder u (mul h h)
    | xI e => let h := power u f e in remainder u (mul f (mul h h))
    end.

  Definition plus_constant (c : Z) (f : form) : form := add (repeat 0 (length f) ++ [c]) (0 :: f).

  Fixpoint euclid (fuel : nat) (f g : form) : form :=
    match fuel, monic g with
    | S n, (_ :: _) as g => euclid n g (remainder g f)
    | _, _ => f
    end.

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
  Proof. intro H. unfold monic. rewrite val_tidy, at_scale, val_tidy, H, Z.mul_0_r. reflexivity. Qed.

  Lemma val_remainder u f : val u == 0 -> val (remainder u f) == val f.
  Proof.
    intro U. unfold remainder. rewrite val_tidy. generalize (length f). intro n. revert f.
    induction n as [|n IH]; intro f; cbn [reduce]; [reflexivity|].
    destruct (Nat.leb_spec (length u) (length f)); [|reflexivity].
    destruct (add _ f) as [|a r] eqn:E; [reflexivity|]. destruct (Z.eqb_spec (a mod p) 0) as [A|]; [|reflexivity].
    rewrite IH. transitivity (val (a :: r)).
    - cbn [at_point]. rewrite <- (congruent_mod p p a (Z.divide_refl p)), A. apply congruent_equal. ring.
    - rewrite <- E, (at_add 1 t (length f - length u)) by (rewrite scale_length; lia).
      rewrite at_scale, U. apply congruent_equal. ring.
  Qed.

  Lemma val_linear a b : val [a; b] = a * t + b.
  Proof. cbn [at_point length]. rewrite pow_succ. cbn [Z.of_nat]. ring. Qed.

  Lemma val_power u f e : val u == 0 -> val (power u f e) == val f ^ Zpos e.
  Proof.
    intro U. induction e as [e IH|e IH|]; cbn [power].
    - rewrite (val_remainder _ _ U), !at_mul, IH. apply congruent_equal.
      rewrite Pos2Z.inj_xI, Z.pow_add_r, Z.pow_twice_r by lia. ring.
    - rewrite (val_remainder _ _ U), at_mul, IH. apply congruent_equal. now rewrite Pos2Z.inj_xO, Z.pow_twice_r.
    - apply congruent_equal. ring.
  Qed.

  Lemma val_plus_constant c f : val (plus_constant c f) = val f + c.
  Proof.
    assert (R : forall n g, val (repeat 0 n ++ g) = val g).
    { induction n; intro g; [easy|]. cbn [repeat app at_point]. rewrite IHn. ring. }
    unfold plus_constant. rewrite (at_add 1 t 0) by (rewrite app_length, repeat_length; cbn; lia).
    rewrite R, at_constant. cbn [at_point Z.of_nat]. ring.
  Qed.

  Lemma val_euclid n : forall f g, val f == 0 -> val g == 0 -> val (euclid n f g) == 0.
  Proof.
    induction n as [|n IH]; intros f g F G%val_monic; cbn [euclid]; auto.
    destruct (monic g); auto. apply IH; auto. rewrite (val_remainder _ _ G). exact F.
  Qed.
End Modulo.
