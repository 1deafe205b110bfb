(** The values that the quadratic characters of several polynomials take together
    modulo an odd prime p, at the residues where none of them vanishes.

    If a product of some of them is a constant times a square, then the sum of
    their characters is constant. By Weil's bound there is no other constraint,
    once p is large. Soundness does not need that: it only explains why the
    search for a residue with given characters ends soon. *)

Require Import Btauto.
From Twocover Require Export Modular Jacobi.

(** (b, u) is the function t ↦ b + χ(u(t)), with u as in Modular.v. *)
Definition character : Type := bool * form.

(** Whether f holds at one of the n integers from a on. It stops at the first. *)
Fixpoint somewhere (f : Z -> bool) (a : Z) (n : positive) : bool :=
  match n with
  | xH => f a
  | xO n => if somewhere f a n then true else somewhere f (a + Zpos n) n
  | xI n => if f a then true else if somewhere f (a + 1) n then true else somewhere f (a + 1 + Zpos n) n
  end.

Lemma somewhere_complete f t n : f t = true -> forall a, a <= t < a + Zpos n -> somewhere f a n = true.
Proof.
  intro T. induction n as [n IH|n IH|]; intros a A; cbn [somewhere].
  - destruct (Z.eq_dec a t) as [->|]; [now rewrite T|]. destruct (f a); [easy|].
    destruct (Z_lt_ge_dec t (a + 1 + Zpos n)); [now rewrite IH by lia|].
    rewrite (IH (a + 1 + _)) by lia. now destruct somewhere.
  - destruct (Z_lt_ge_dec t (a + Zpos n)); [now rewrite IH by lia|].
    rewrite (IH (a + _)) by lia. now destruct somewhere.
  - now replace a with t by lia.
Qed.

Section OddPrime.
  Variable p : Z.

  Definition combined (c d : character) : character := (xorb (fst c) (fst d), tidy p (mul (snd c) (snd d))).

  (** The square root of a monic polynomial, if it has one, term by term from the top. *)
  Definition square_root (u : form) : form :=
    let next := fun s a => s ++ [(a - fold_right Z.add 0 (map (fun b => fst b * snd b) (combine s (rev s)))) * ((p + 1) / 2) mod p] in
    1 :: fold_left next (firstn (Nat.div2 (length u)) (tl u)) [].

  Definition constant_value (c : character) : option bool :=
    let (b, u) := c in let a := hd 0 u in let s := square_root (monic p u) in
    if same u (tidy p (scale a (mul s s))) then Some (xorb b (legendre p a)) else None.

  (** The value of c, if it differs by a constant from one of the [zeros]. *)
  Fixpoint forced (zeros : list character) (c : character) : option bool :=
    match zeros with
    | [] => None
    | d :: r => match constant_value (combined c d) with Some b => Some b | None => forced r c end
    end.

  (** The values that the relations allow, where the [zeros] are known to be 0. *)
  Fixpoint patterns (zeros l : list character) : list (list bool) :=
    match l with
    | [] => [[]]
    | c :: r => match forced zeros c with
        | Some b => map (cons b) (patterns zeros r)
        | None => flat_map (fun b =>
            map (cons b) (patterns (zeros ++ map (combined (xorb b (fst c), snd c)) zeros) r)) [false; true]
        end
    end.

  Fixpoint matches (l : list character) (s : list bool) (t : Z) : bool :=
    match l, s with
    | (c, u) :: l, b :: s => let a := at_point t 1 (rev u) mod p in
        if a =? 0 then false else if eqb (xorb c (legendre p a)) b then matches l s t else false
    | _, _ => true
    end.

  (** The values of l where c is 0. Those that no residue takes are left out. *)
  Definition joint_values (c : character) (l : list character) : list (list bool) :=
    map (@tl bool) (filter (fun s => if hd true s then false else somewhere (matches (c :: l) s) 0 (Z.to_pos p))
                           (patterns [(false, [1])] (c :: l))).

  Hypothesis P : prime p.
  Hypothesis Odd : p <> 2.
  Variable t : Z.
  Notation val := (at_point 1 t).

  (** The number a is a unit, with the character b. *)
  Definition has_character (a : Z) (b : bool) := ~ (p | a) /\ nonresidue p a = b.

  Definition takes (c : character) (b : bool) := has_character (val (snd c)) (xorb (fst c) b).

  Lemma character_congruent a a' b : congruent p a' a -> has_character a b -> has_character a' b.
  Proof.
    intros E [U <-]. split; [|now apply nonresidue_periodic]. now rewrite <- congruent_zero, E, congruent_zero.
  Qed.

  Lemma character_mul a a' b b' : has_character a b -> has_character a' b' -> has_character (a * a') (xorb b b').
  Proof.
    intros [U <-] [W <-]. destruct (odd_prime_half p P Odd) as [h H]. split; auto. now apply (nonresidue_mul p h).
  Qed.

  Lemma character_one : has_character 1 false.
  Proof.
    assert (H : has_character 1 (nonresidue p 1)) by (split; auto).
    rewrite <- (xorb_nilpotent (nonresidue p 1)). exact (character_mul _ _ _ _ H H).
  Qed.

  Lemma takes_constant b : takes (b, [1]) b.
  Proof. unfold takes. cbn [fst snd]. rewrite at_constant, xorb_nilpotent. apply character_one. Qed.

  Lemma takes_combined c d a b : takes c a -> takes d b -> takes (combined c d) (xorb a b).
  Proof.
    intros C D. apply (character_congruent _ _ _ (val_tidy p t _)). rewrite at_mul. cbn [combined fst].
    replace (xorb (xorb (fst c) (fst d)) _) with (xorb (xorb (fst c) a) (xorb (fst d) b)) by (now destruct (fst c), (fst d), a, b).
    now apply character_mul.
  Qed.

  Lemma constant_value_sound c a b : takes c a -> constant_value c = Some b -> a = b.
  Proof.
    destruct c as [c u]. unfold takes, constant_value. cbn [fst snd].
    generalize (hd 0 u) (square_root (monic p u)). intros k s T.
    destruct (same _ _) eqn:E; [|easy]. intros [= <-]. apply same_sound in E as ->.
    apply (character_congruent _ _ _ (symmetry (val_tidy p t _))) in T as [U E].
    rewrite at_scale, at_mul in U, E. destruct (odd_prime_half p P Odd) as [h H].
    rewrite !(nonresidue_mul p h), xorb_nilpotent, xorb_false_r in E by auto using Z.divide_mul_l, Z.divide_mul_r.
    rewrite legendre_sound, E by auto using Z.divide_mul_l. btauto.
  Qed.

  Definition vanish := Forall (fun d => takes d false).

  Lemma forced_sound zeros c a b : vanish zeros -> takes c a -> forced zeros c = Some b -> a = b.
  Proof.
    intros V C. induction V as [|d r D _ IH]; [easy|]. cbn [forced].
    destruct (constant_value _) eqn:E; [|easy]. intros [= <-].
    rewrite <- (xorb_false_r a). revert E. now apply constant_value_sound, takes_combined.
  Qed.

  Lemma patterns_complete l s : Forall2 takes l s -> forall zeros, vanish zeros -> In s (patterns zeros l).
  Proof.
    induction 1 as [|c a l s C _ IH]; intros zeros V; [now left|]. cbn [patterns].
    destruct (forced zeros c) eqn:E.
    - rewrite (forced_sound _ _ _ _ V C E). now apply in_map, IH.
    - apply in_flat_map. exists a. split; [destruct a; cbn; auto|]. apply in_map, IH, Forall_app. split; [easy|].
      apply Forall_map. revert V. apply Forall_impl. intros d D. apply (takes_combined _ _ false false); auto.
      unfold takes. cbn [fst snd]. now rewrite xorb_false_r, xorb_comm.
  Qed.

  Lemma matches_complete l s : Forall2 takes l s -> matches l s t = true.
  Proof.
    induction 1 as [|[c u] b l s C _ IH]; [easy|]. cbn [matches]. rewrite at_reverse.
    apply (character_congruent _ _ _ (congruent_mod p p _ (Z.divide_refl p))) in C as [U E]. cbn [fst snd] in *.
    rewrite (proj2 (Z.eqb_neq _ 0)), legendre_sound, E by auto. now destruct c, b.
  Qed.

  Theorem joint_values_complete c l s : 0 <= t < p -> takes c false -> Forall2 takes l s -> In s (joint_values c l).
  Proof.
    intros T C L. apply (in_map (@tl bool) _ (false :: s)), filter_In. split.
    - apply patterns_complete; [now constructor|]. constructor; auto using takes_constant.
    - apply (somewhere_complete _ t); [|lia]. apply matches_complete. now constructor.
  Qed.
End OddPrime.
