(** The rule for a disc at an odd prime p that is too large to try each residue.

    Write each form as pᵐ·u. At a residue t where no u vanishes, its class is
    given by m and the character of u(t). So each invariant is a constant plus
    the character of a product of some of the u, and Characters.v lists the values
    that they take together. Only the roots of the u are left to be visited. *)

From Twocover Require Export Chain Padic Characters Roots.

(** A form where it does not vanish: the parity of m, and its character. *)
Record term := Term { odd_power : bool; unit_part : character }.

Definition polynomial (a : term) : form := snd (unit_part a).

Section OddPrime.
  Variable p : Z.

  Definition term_of (a : view) : term :=
    match a with
    | Known c => Term (parity c) (first c, [1])
    | Open g => let (m, u) := primitive_part p g in Term (Z.odd m) (false, tidy p (rev u))
    end.

  (** The sum of the (d, −e) over neighbours, from d on. The character of d counts
      once for each neighbour with an odd power. [before] says if the last one had. *)
  Fixpoint hasse_character (before : bool) (d : term) (l : list term) : character :=
    match l with
    | [] => if before then unit_part d else (false, [1])
    | e :: r =>
        let rest := combined p (epsilon p && odd_power d && negb (odd_power e), [1]) (hasse_character (odd_power d) e r) in
        if xorb before (odd_power e) then combined p (unit_part d) rest else rest
    end.

  (** If the form of the curve has an odd power, all points are at its roots. *)
  Definition cut_roots : rule (list bool) := fun f l =>
    let f := term_of f in
    let l := if odd_power f then [] else map (map term_of) l in
    match all_roots p (map polynomial (f :: concat l)) with
    | None => None
    | Some roots => Some (
        if odd_power f then [] else
        joint_values p (unit_part f) (map (hasse_character false (Term false (false, [1]))) l),
        Cutting (nodup Z.eq_dec roots) (padic_piece p))
    end.

  Hypothesis P : prime p.
  Hypothesis Odd : p <> 2.

  Section Residue.
    Variable t : Z.

    Definition term_for (a : term) (n : Z) :=
      n <> 0 /\ odd_power a = parity (class_of p n) /\ takes p t (unit_part a) (first (class_of p n)).

    Definition nonvanishing (a : term) := ~ (p | at_point 1 t (polynomial a)).

    Lemma term_of_sound x z a n : padic_inside p x z -> congruent p x (z * t) ->
      fits p x z a n -> nonvanishing (term_of a) -> term_for (term_of a) n.
    Proof.
      intros I T. unfold nonvanishing. destruct a as [c|g]; cbn [fits term_of].
      { intros [N <-] _. repeat (split; [easy|]). now apply takes_constant. }
      destruct (primitive_part p g) as [m u] eqn:E. apply primitive_part_sound in E as [M ->].
      cbn [polynomial unit_part snd]. rewrite at_scale. intros S U.
      destruct (class_of_residue p P x z t u (at_point 1 t (tidy p (rev u)))) as [W C]; auto.
      { now rewrite val_tidy, at_reverse. }
      destruct S as [N S]; auto. split; [easy|]. rewrite S, class_of_split by auto.
      rewrite !class_of_unit in C by auto. unfold class_at_prime in *. rewrite (proj2 (Z.eqb_neq p 2) Odd) in *.
      injection C as ->. repeat split; auto. symmetry. apply xorb_false_l.
    Qed.

    Lemma hasse_character_sound l m : Forall2 term_for l m -> forall before d n, term_for d n ->
      takes p t (hasse_character before d l) (xorb (before && first (class_of p n)) (hasse p n m)).
    Proof.
      induction 1 as [|e k l m E _ IH]; intros before d n (N & D & C); cbn [hasse_character hasse].
      { rewrite xorb_false_r. destruct before; [easy|now apply takes_constant]. }
      pose proof (takes_combined p P Odd t _ _ _ _
        (takes_constant p P Odd t (epsilon p && odd_power d && negb (odd_power e))) (IH (odd_power d) e k E)) as R.
      pose proof (takes_combined p P Odd t _ _ _ _ C R) as R'. destruct E as (K & E & _).
      unfold hilbert. rewrite class_opp by auto. unfold pairing, minus, times. cbn [parity first].
      rewrite (proj2 (Z.eqb_neq p 2)), (proj2 (Z.eqb_neq p 0)), <- D, <- E by auto.
      assert (Same : forall c a b, takes p t c a -> a = b -> takes p t c b) by now intros c a b H <-.
      destruct (xorb before (odd_power e)) eqn:X; [apply (Same _ _ _ R')|apply (Same _ _ _ R)];
        destruct before, (odd_power e); try discriminate X; btauto.
    Qed.

    Lemma invariants_sound x z l m : padic_inside p x z -> congruent p x (z * t) ->
      Forall2 (Forall2 (fits p x z)) l m -> Forall nonvanishing (concat (map (map term_of) l)) ->
      Forall2 (takes p t) (map (hasse_character false (Term false (false, [1]))) (map (map term_of) l)) (map (hasse p 1) m).
    Proof.
      intros I T. induction 1 as [|a n l m A _ IH]; [constructor|]. intros [U W]%Forall_app. constructor; auto.
      rewrite <- (xorb_false_l (hasse p 1 n)). apply hasse_character_sound with (before := false).
      - induction A; inversion_clear U; constructor; eauto using term_of_sound.
      - unfold term_for. rewrite class_one by auto. repeat (split; [easy|]). now apply takes_constant.
    Qed.
  End Residue.

  Theorem cut_roots_sound m : sound_rule p (padic_inside p) m (eq (map (hasse p 1) m)) cut_roots.
  Proof.
    intros x z y f l answers c I F L. destruct (residue_exists p P x z (proj1 I)) as (t & T%in_range & E).
    unfold cut_roots. set (terms := term_of f :: _). pose proof (all_roots_sound p P Odd t (map polynomial terms)) as R.
    destruct (all_roots _ _) as [roots|]; [|discriminate].
    intros [= <- <-]. destruct (Exists_dec (fun a => (p | at_point 1 t (polynomial a))) terms) as [Root|None].
    { intro. apply Zdivide_dec. }
    - right. rewrite Exists_map in R. destruct (R Root _ eq_refl) as (r & J & H).
      apply (child_covers p P x z r); [easy|now apply nodup_In|now rewrite <- H].
    - left. apply Forall_Exists_neg, Forall_cons_iff in None as [U W].
      destruct (term_of_sound t x z f _ I E F U) as (Y & O & C). rewrite class_square in O, C by (auto; lia).
      rewrite O in *. apply Exists_exists. eexists. split; [|reflexivity].
      apply (joint_values_complete p P Odd t); auto. now apply (invariants_sound t x z).
  Qed.
End OddPrime.
