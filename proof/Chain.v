(** The invariant of an element, as a sum of Hilbert symbols.

    Let M(x, z) be a symmetric matrix of linear forms, whose determinant is a
    constant times the form F of the curve. If its leading minors are
    d₀ = 1, d₁, d₂, …, then its Hasse invariant is Σ (dᵢ, −dᵢ₊₁). On the curve F
    is a square, so the last minor may be replaced by the constant.

    The checker never sees a matrix. It takes this sum as the definition, and
    is given the few identities between minors that the proof needs. *)

From Twocover Require Export Product Forms.

Fixpoint hasse (v d : Z) (l : list Z) : bool :=
  match l with [] => false | e :: r => xorb (hilbert v d (- e)) (hasse v e r) end.

Definition nonzero (l : list Z) := Forall (fun d => d <> 0) l.

Lemma hasse_reciprocal l : nonzero l -> forall d, d <> 0 -> reciprocal (fun v => hasse v d l).
Proof.
  induction 1 as [|e l E L IH]; intros d D; [apply reciprocal_zero|].
  apply (reciprocal_sum (fun v => hilbert v d (- e)) (fun v => hasse v e l)); auto using product_formula.
Qed.

(** A level adds two rows to a block with the determinant e. Bordering the
    block with one new row and one new column gives the symmetric 2 × 2 matrix
    of the minors [odd_minor], [mixed_minor] and [other_minor]. Its determinant
    is e times [even_minor], the determinant of the new block. Unlisted.v
    checks that, and explains the other fields. *)
Record level := Level {
  odd_minor : form;
  mixed_minor : form;
  other_minor : form;
  even_minor : form;
  links : list (form * form);
  bezout : form * form * form
}.

Definition element := list level.

Fixpoint minors (l : element) : list form :=
  match l with [] => [] | a :: r => odd_minor a :: even_minor a :: minors r end.

Definition invariant (x z : Z) (l : element) (v : Z) : bool := hasse v 1 (map (at_point x z) (minors l)).

(** * The invariant depends only on x : z

    Scaling the point by w scales the odd minors by w, up to squares. That adds
    (w, ±d) for the last minor d, and ±d is required to be a square. *)

Fixpoint balanced (s : Z) (e : form) (l : element) : bool :=
  match l with
  | [] => match e with [c] => Z.sqrt (s * c) * Z.sqrt (s * c) =? s * c | _ => false end
  | a :: r => Z.odd (degree (odd_minor a)) && negb (Z.odd (degree (even_minor a)))
              && balanced (- s) (even_minor a) r
  end.

Section Scaling.
  Variables v w x z : Z.
  Hypothesis V : place v.
  Hypothesis W : w <> 0.

  Lemma scaled_nonzero g : at_point x z g <> 0 -> at_point (w * x) (w * z) g <> 0.
  Proof. intro. rewrite homogeneous. unfold degree. auto. Qed.

  Lemma class_scaled g : at_point x z g <> 0 -> class_of v (at_point (w * x) (w * z) g)
    = times (if Z.odd (degree g) then class_of v w else one) (class_of v (at_point x z g)).
  Proof. intro. rewrite homogeneous. unfold degree. now rewrite class_mul, class_pow by auto. Qed.

  Lemma hasse_scaled l : forall s e, s <> 0 -> Z.odd (degree e) = false -> balanced s e l = true ->
    at_point x z e <> 0 -> nonzero (map (at_point x z) (minors l)) ->
    hasse v (at_point (w * x) (w * z) e) (map (at_point (w * x) (w * z)) (minors l))
    = xorb (hasse v (at_point x z e) (map (at_point x z) (minors l))) (hilbert v (s * at_point x z e) w).
  Proof.
    induction l as [|a l IH]; cbn [balanced minors map hasse]; intros s e S D B E N.
    - destruct e as [|c [|]]; try easy. rewrite at_constant in *. apply Z.eqb_eq in B.
      rewrite hilbert_square; auto. rewrite <- B. apply class_square; auto. nia.
    - apply andb_prop in B as [[O D'%negb_true_iff]%andb_prop B].
      apply Forall_cons_iff in N as [N1 [N2 N]%Forall_cons_iff]. rewrite (IH (- s)) by auto.
      unfold hilbert. rewrite !class_opp, !class_scaled, O, D, D' by auto using scaled_nonzero.
      symbols v.
  Qed.

  Theorem invariant_scaled l : balanced 1 [1] l = true -> nonzero (map (at_point x z) (minors l)) ->
    invariant (w * x) (w * z) l v = invariant x z l v.
  Proof.
    intros B N. pose proof (hasse_scaled l 1 [1]) as H. rewrite !at_constant in H.
    unfold invariant. rewrite H, hilbert_square by auto using class_square. apply xorb_false_r.
  Qed.
End Scaling.
