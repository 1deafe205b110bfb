(** The invariant of an element is 0 at each odd prime p that is not listed.

    The minors have resultants too large to factor, so p may well divide two
    consecutive ones. But it does not divide all three minors of a level, and
    a binary form has the same symbol whichever of its values is used. So each
    odd minor can be traded for a unit u. What is left of the sum is the terms
    (e, −u·u′), for the even minors e and the units on both sides. If p divides
    e, then −u·u′ is a square modulo p, by an identity of the form
    u·u′ + s² = e·t, which we call a link. *)

From Twocover Require Export Chain.

(** * The checks *)

(** The constant r, if the combination [bezout] of the three minors is r·zᵏ, and
    otherwise 0. *)
Definition eliminant (a : level) : Z :=
  let '(u, v, w) := bezout a in
  let '(f, g, h) := (mul u (odd_minor a), mul v (mixed_minor a), mul w (other_minor a)) in
  match add f (add g h) with
  | r :: t => if (length f <=? length h)%nat && (length g <=? length h)%nat && forallb (Z.eqb 0) t then r else 0
  | [] => 0
  end.

Definition leading (g : form) : Z := hd 0 (rev g).

Definition check_primitive (places : list Z) (a : level) : bool :=
  smooth places (eliminant a)
  && smooth places (Z.gcd (leading (odd_minor a)) (Z.gcd (leading (mixed_minor a)) (leading (other_minor a)))).

(** The determinant of a level, with or without a factor F. *)
Definition check_determinant (F e : form) (a : level) : bool :=
  let is := fun d => sum_is (mul (mixed_minor a) (mixed_minor a)) d (mul (odd_minor a) (other_minor a)) in
  if is (mul e (even_minor a)) then true else is (mul F (mul e (even_minor a))).

Fixpoint check_links (e : form) (pairs hints : list (form * form)) : bool :=
  match pairs, hints with
  | [], [] => true
  | (u, u') :: pairs, (s, t) :: hints => sum_is (mul u u') (mul s s) (mul e t) && check_links e pairs hints
  | _, _ => false
  end.

Definition diagonal (a : level) : list form := [odd_minor a; other_minor a].

(** e is the even minor of the level before, and [before] its diagonal. *)
Fixpoint check_levels (F : form) (places : list Z) (e : form) (before : list form) (l : element) : bool :=
  match l with
  | [] => match e with [c] => smooth places c | _ => false end
  | a :: r => check_determinant F e a && check_links e (list_prod before (diagonal a)) (links a)
              && check_primitive places a && check_levels F places (even_minor a) (diagonal a) r
  end.

Section OddPrime.
  Variable p : Z.
  Hypothesis P : prime p.
  Hypothesis Odd : p <> 2.

  (** A primitive binary form (o, s, o′), of determinant d times a square, has
      the symbol of a unit. If p divides d, that unit is on its diagonal. *)
  Lemma trade o s o' d w : o <> 0 -> d <> 0 -> o * o' = s * s + d * (w * w) ->
    ~ ((p | o) /\ (p | s) /\ (p | o')) ->
    exists u, ~ (p | u) /\ hilbert p o (- d) = hilbert p u (- d) /\ ((p | d) -> In u [o; o']).
  Proof.
    intros O D E N. cbn [In]. destruct (Zdivide_dec p o) as [A|A]; [|exists o; auto].
    destruct (Zdivide_dec p o') as [B|B].
    - assert (S : ~ (p | s * s)) by (apply unit_mul; tauto).
      assert (C : (p | s * s - - d * (w * w))).
      { replace (s * s - - d * (w * w)) with (o * o') by lia. now apply Z.divide_mul_l. }
      assert (U : ~ (p | - d * (w * w))).
      { intro U. apply S. replace (s * s) with (s * s - - d * (w * w) + - d * (w * w)) by ring.
        now apply Z.divide_add_r. }
      assert (W : w <> 0) by (apply unit_nonzero in U; lia).
      apply class_square_mod in C; auto. rewrite class_mul, class_square, times_one in C by auto.
      exists 1. repeat split; auto.
      + now rewrite !(hilbert_sym p _ (- d)), !hilbert_square.
      + intro. destruct U. now apply Z.divide_mul_l, Z.divide_opp_r.
    - exists o'. repeat split; auto. apply xorb_eq.
      rewrite <- (hilbert_norm p (o * o') d s w) by auto. symbols p.
  Qed.

  Variables (F : form) (places : list Z) (x z y : Z).
  Hypothesis Places : Forall place places.
  Hypothesis Unlisted : ~ In p places.
  Hypothesis Coprime : ~ ((p | x) /\ (p | z)).
  Hypothesis OnCurve : at_point x z F = y * y.
  Notation val := (at_point x z).

  Lemma add_divisible f g : (length f <= length g)%nat -> (p | val f) -> (p | val g) -> (p | val (add f g)).
  Proof. intros. rewrite (at_add x z (length g - length f)) by lia. auto using Z.divide_add_r, Z.divide_mul_r. Qed.

  Lemma eliminant_divisible a : ~ (p | z) ->
    (p | val (odd_minor a)) -> (p | val (mixed_minor a)) -> (p | val (other_minor a)) -> (p | eliminant a).
  Proof.
    intros U O M O'. unfold eliminant. destruct (bezout a) as [[u v] w].
    destruct (add _ _) as [|r t] eqn:E; [apply Z.divide_0_r|].
    destruct (_ && _) eqn:C; [|apply Z.divide_0_r]. apply andb_prop in C as [[K%Nat.leb_le L%Nat.leb_le]%andb_prop T].
    assert (D : (p | val (r :: t))).
    { rewrite <- E. repeat apply add_divisible; rewrite ?add_length, ?at_mul; auto using Z.divide_mul_r. }
    cbn [at_point] in D. replace (val t) with 0 in D.
    - rewrite Z.mul_0_r, Z.add_0_r in D. apply prime_mult in D as [|D]; auto. now apply unit_pow in D.
    - symmetry. apply Z.divide_0_l, at_multiples. rewrite forallb_forall in T.
      now intros b <-%T%Z.eqb_eq.
  Qed.

  Lemma leading_divisible g : (p | z) -> (p | val g) -> (p | leading g).
  Proof.
    intros U D. rewrite <- at_reverse in D. unfold leading. destruct (rev g) as [|c t]; [easy|].
    cbn [at_point hd] in *. rewrite Z.add_comm in D.
    apply Z.divide_add_cancel_r, prime_mult in D as [|D]; auto using Z.divide_mul_l.
    apply unit_pow in D; auto; tauto.
  Qed.

  Lemma primitive_sound a : check_primitive places a = true ->
    ~ ((p | val (odd_minor a)) /\ (p | val (mixed_minor a)) /\ (p | val (other_minor a))).
  Proof.
    intros [A B]%andb_prop (O & S & O'). apply (smooth_sound places p) in A, B; auto.
    destruct (Zdivide_dec p z); [apply B|apply A];
      auto using Z.gcd_greatest, leading_divisible, eliminant_divisible.
  Qed.

  Lemma determinant_sound e a : check_determinant F e a = true -> exists w,
    val (odd_minor a) * val (other_minor a)
    = val (mixed_minor a) * val (mixed_minor a) + val e * val (even_minor a) * (w * w).
  Proof.
    unfold check_determinant. destruct (sum_is _ _ _) eqn:H; [exists 1|clear H; intro H; exists y];
      apply (sum_is_sound x z) in H; rewrite !at_mul in H; rewrite H, ?OnCurve; ring.
  Qed.

  Lemma links_sound e u u' pairs : (p | val e) -> In (u, u') pairs -> forall hints,
    check_links e pairs hints = true -> exists s, (p | s * s - - (val u * val u')).
  Proof.
    intro D. induction pairs as [|[a b] pairs IH]; [easy|]. intros I [|[s t] hints]; [easy|].
    intros [H R]%andb_prop. destruct I as [[= -> ->]|I]; [|eauto].
    apply (sum_is_sound x z) in H. rewrite !at_mul in H. exists (val s).
    replace (_ - _) with (val e * val t) by lia. now apply Z.divide_mul_l.
  Qed.

  (** The sum so far is (u, e), and the rest of the sum cancels it. *)
  Lemma levels_sound l : forall e before u, check_levels F places e before l = true ->
    val e <> 0 -> nonzero (map val (minors l)) -> ~ (p | u) -> ((p | val e) -> In u (map val before)) ->
    hasse p (val e) (map val (minors l)) = hilbert p u (val e).
  Proof.
    induction l as [|a l IH]; cbn [check_levels minors map hasse]; intros e before u C E N U B.
    { destruct e as [|c [|]]; try easy. rewrite at_constant, hilbert_units; auto.
      now apply (smooth_sound places). }
    apply andb_prop in C as [[[[w D]%determinant_sound L]%andb_prop R%primitive_sound]%andb_prop C].
    apply Forall_cons_iff in N as [O [E' N]%Forall_cons_iff].
    apply trade in D as (u' & U' & T & A); auto.
    rewrite (IH _ (diagonal a) u') by (auto; intro; now apply A, Z.divide_mul_r).
    assert (Link : hilbert p (- (u * u')) (val e) = false).
    { destruct (Zdivide_dec p (val e)) as [D|D]; [|apply hilbert_units; auto].
      destruct (proj1 (in_map_iff _ _ _) (B D)) as (f & <- & I).
      destruct (proj1 (in_map_iff val (diagonal a) u') (A (Z.divide_mul_l _ _ _ D))) as (g & <- & J).
      destruct (links_sound e f g _ D (in_prod _ _ _ _ I J) _ L) as [s S].
      apply hilbert_square, (class_square_mod p _ s); auto. }
    assert (Units : hilbert p u' (-1) = false) by (apply hilbert_units, (unit_opp p 1); auto).
    transitivity (xorb (xorb (hilbert p (val (odd_minor a)) (- (val e * val (even_minor a))))
                             (hilbert p u' (- (val e * val (even_minor a)))))
                       (xorb (xorb (hilbert p (- (u * u')) (val e)) (hilbert p u' (-1))) (hilbert p u (val e)))).
    - symbols p.
    - now rewrite T, Link, Units, xorb_nilpotent, !xorb_false_l.
  Qed.

  Theorem unlisted_invariant l : check_levels F places [1] [] l = true ->
    nonzero (map val (minors l)) -> invariant x z l p = false.
  Proof.
    intros C N. pose proof (levels_sound l [1] [] 1 C) as H. rewrite at_constant in H.
    unfold invariant. rewrite H; auto using hilbert_units. now intros ?%unit_one.
  Qed.
End OddPrime.
