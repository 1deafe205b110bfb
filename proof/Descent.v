(** The obstruction. At a rational point the invariants add up to 0 over the
    listed places, and no choice from their images does. A local obstruction is
    the case of no elements, and one place whose image is empty. *)

From Twocover Require Export Local Unlisted Primes.

Definition check_places (primes : list (Z * Z)) (places : list Z) : bool :=
  let proved := 0 :: proved_primes primes in
  forallb (fun v => existsb (Z.eqb v) proved) places && same (nodup Z.eq_dec places) places.

(** The odd primes below 1000 are tried on each minor, until one serves. *)
Definition check_element (F : form) (places : list Z) (l : element) : bool :=
  if existsb (Z.eqb 0) places && existsb (Z.eqb 2) places
     && balanced 1 [1] l && check_levels F places [1] [] l
  then forallb (avoids (range 3 997) F) (minors l) else false.

Definition check_obstruction (F : form) (places : list Z) (elements : list element) : bool :=
  let zero := map (fun _ => false) elements in
  match all_some (map (image F elements) places) with
  | Some images => if in_dec (list_eq_dec bool_dec) zero (sums zero images) then false else true
  | None => false
  end.

Definition check_form (F : form) (primes : list (Z * Z)) (places : list Z) (elements : list element) : bool :=
  if negb (Z.odd (degree F)) && check_places primes places && forallb (check_element F places) elements
  then check_obstruction F places elements else false.

Lemma places_sound primes places : check_places primes places = true -> Forall place places /\ NoDup places.
Proof.
  intros [P D%same_sound]%andb_prop. split; [|rewrite <- D; apply NoDup_nodup].
  apply Forall_forall. rewrite forallb_forall in P.
  intros v (w & [<-|I] & ->%Z.eqb_eq)%P%existsb_exists; auto.
  now apply prime_place, (proj1 (Forall_forall _ _) (proved_primes_sound primes)).
Qed.

Section Point.
  Variables (F : form) (x z y : Z).
  Hypothesis Even : Z.odd (degree F) = false.
  Hypothesis Coprime : Z.gcd x z = 1.
  Hypothesis OnCurve : at_point x z F = y * y.

  Lemma element_sound places l : Forall place places -> NoDup places ->
    check_element F places l = true -> usable x z l /\ total (invariant x z l) places = false.
  Proof.
    intros V D. unfold check_element. generalize (range 3 997). intro candidates.
    destruct (_ && _) eqn:C; [|discriminate]. intro A.
    apply andb_prop in C as [[[R T]%andb_prop B]%andb_prop L].
    apply existsb_exists in R as (? & R & <-%Z.eqb_eq), T as (? & T & <-%Z.eqb_eq).
    assert (N : nonzero (map (at_point x z) (minors l))).
    { apply Forall_map, Forall_forall. rewrite forallb_forall in A.
      intros g G. apply (avoids_sound F x z y Even Coprime OnCurve candidates); auto. }
    split; [easy|]. apply reciprocal_total; auto; [now apply hasse_reciprocal|].
    intros p [->|P] U; [easy|]. apply (unlisted_invariant p P) with (F := F) (places := places) (y := y); auto.
    - now intros ->.
    - intros [X Y]. apply (unit_one p P). rewrite <- Coprime. now apply Z.gcd_greatest.
  Qed.

  Lemma sums_sound elements places : Forall (usable x z) elements -> Forall place places ->
    forall images, map (image F elements) places = map Some images ->
    In (map (fun l => total (invariant x z l) places) elements) (sums (map (fun _ => false) elements) images).
  Proof.
    intro U. induction 1 as [|v r V _ IH]; intros [|s images] E; try discriminate E; [now left|].
    injection E as S E. apply (image_sound F x z y) in S; auto. apply IH in E.
    apply in_distinct, in_flat_map. eexists. split; [exact S|]. apply in_map_iff. eexists. split; [|exact E].
    clear. unfold add_vectors. cbn [fst snd total]. induction elements; cbn; congruence.
  Qed.
End Point.

Theorem check_form_sound F primes places elements x z y : check_form F primes places elements = true ->
  Z.gcd x z = 1 -> at_point x z F <> y * y.
Proof.
  unfold check_form, check_obstruction. intros H G Y. destruct (_ && _) eqn:C; [|discriminate].
  apply andb_prop in C as [[E%negb_true_iff [V D]%places_sound]%andb_prop L].
  destruct (all_some _) as [images|] eqn:I; [|discriminate]. destruct in_dec as [|N]; [discriminate|]. apply N.
  rewrite forallb_forall in L.
  pose proof (fun l i => element_sound F x z y E G Y places l V D (L l i)) as S.
  rewrite (map_ext_in _ (fun l => total (invariant x z l) places)) at 1 by (intros; symmetry; now apply S).
  apply (sums_sound F x z y E G Y); auto using all_some_sound. apply Forall_forall. intros. now apply S.
Qed.
