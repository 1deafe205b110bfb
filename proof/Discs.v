(** Covering the projective line by discs, at any place.

    A disc is known only by what the forms become in its own coordinates. It is
    cut up until enough of them have a constant class. A disc on which the form
    of the curve has a constant class other than that of squares is dropped. *)

From Twocover Require Export Classes Forms.

(** A form on a disc: its class, once that is constant, or else its coefficients. *)
Inductive view := Known (c : class) | Open (g : form).

(** A way to cut a disc: [piece g r] stands for g on the piece with the label r.
    What [piece g] computes before it takes r is shared by all the pieces. *)
Record cutting := Cutting { labels : list Z; piece : form -> Z -> form }.

(** The ways to cut at one place. The charts cut the whole line. *)
Record atlas := Atlas {
  charts : cutting;
  (** A function, so that the residues of a large prime are never listed. *)
  children : unit -> cutting;
  constant_class : form -> option class;
  (** Whether a form has a root in the disc. This only says where to stop, so
      nothing is proved of it. *)
  has_root : form -> bool
}.

(** If a is not zero, then neither is n, and they have the same class. *)
Definition stands_for (v a n : Z) := a <> 0 -> n <> 0 /\ class_of v n = class_of v a.

Lemma stands_for_equal v a n : a = n -> stands_for v a n.
Proof. now intros ->. Qed.

(** One of the pieces leads from x : z to a point [inside] the standard disc. *)
Definition covers v (inside : Z -> Z -> Prop) (c : cutting) (x z : Z) :=
  exists r x' z', In r (labels c) /\ inside x' z' /\
    forall g, stands_for v (at_point x' z' (piece c g r)) (at_point x z g).

Record valid (v : Z) (A : atlas) (inside : Z -> Z -> Prop) : Prop := {
  charts_cover : forall x z, Z.gcd x z = 1 ->
    exists w, w <> 0 /\ covers v inside (charts A) (w * x) (w * z);
  children_cover : forall x z, inside x z -> covers v inside (children A tt) x z;
  constant_sound : forall x z g c, inside x z -> constant_class A g = Some c ->
    at_point x z g <> 0 /\ class_of v (at_point x z g) = c
}.

(** What the end of a search says about a number. *)
Definition describes (v : Z) (a : view) (n : Z) : Prop :=
  match a with Known c => n <> 0 /\ class_of v n = c | Open _ => True end.

Lemma Forall2_map_left {S T U} (R : S -> U -> Prop) (R' : T -> U -> Prop) (f : S -> T) l m :
  (forall a n, R a n -> R' (f a) n) -> Forall2 R l m -> Forall2 R' (map f l) m.
Proof. induction 2; constructor; auto. Qed.

Lemma Forall2_maps {S T U} (R : T -> U -> Prop) (f : S -> T) (g : S -> U) l :
  (forall a, R (f a) (g a)) -> Forall2 R (map f l) (map g l).
Proof. induction l; constructor; auto. Qed.

(** The form of the curve, or a minor, takes the value n at x : z. *)
Definition fits (v x z : Z) (a : view) (n : Z) : Prop :=
  match a with Known _ => describes v a n | Open g => stands_for v (at_point x z g) n end.

(** A rule takes the views of the curve and of the minors on a disc. It gives the
    answers for a part of the disc, and cuts the rest. [None] gives up. *)
Definition rule (T : Type) := view -> list (list view) -> option (list T * cutting).

Definition cut_all {T} (A : atlas) : rule T := fun _ _ => Some ([], children A tt).

(** At a point of the curve where the minors are m, one of the answers is [right],
    or else the point is in one of the pieces. *)
Definition sound_rule {T} v (inside : Z -> Z -> Prop) (m : list (list Z)) (right : T -> Prop) (cut : rule T) :=
  forall x z y f l answers c, inside x z -> fits v x z f (y * y) -> Forall2 (Forall2 (fits v x z)) l m ->
    cut f l = Some (answers, c) -> Exists right answers \/ covers v inside c x z.

Lemma cut_all_sound {T} v A inside m (right : T -> Prop) : valid v A inside -> sound_rule v inside m right (cut_all A).
Proof. intros V x z y f l answers c I _ _ [= _ <-]. right. now apply V. Qed.

Section Search.
  Variables (T : Type) (A : atlas) (cut : rule T).
  (** The answer on a disc, if the views say enough. *)
  Variable read : list (list view) -> option T.

  Definition refine (c : cutting) (a : view) : Z -> view :=
    match a with
    | Known _ => fun _ => a
    | Open g => let pieces := piece c g in
        fun r => let h := pieces r in match constant_class A h with Some k => Known k | None => Open h end
    end.

  Definition void (f : view) := match f with Known c => negb (is_one c) | Open _ => false end.

  (** To stop on a disc with no points would add a value that is not taken. *)
  Definition inhabited (f : view) := match f with Known _ => true | Open g => has_root A g end.

  Fixpoint search (depth : nat) (c : cutting) (f : view) (l : list (list view)) : list (option T) :=
    let fs := refine c f in
    let ls := map (map (refine c)) l in
    flat_map (fun r =>
      let f := fs r in
      if void f then [] else
      let l := map (map (fun a => a r)) ls in
      match depth, (if inhabited f then read l else None) with
      | S n, None => match cut f l with
          | Some (answers, next) => map Some answers ++ search n next f l
          | None => [None]
          end
      | _, _ => [read l]
      end) (labels c).

  (** The answers on the whole line, with a [None] wherever the search gave up. *)
  Definition leaves (depth : nat) (F : form) (l : list (list form)) : list (option T) :=
    search depth (charts A) (Open F) (map (map Open) l).

  Variables (v : Z) (inside : Z -> Z -> Prop).
  Hypothesis V : place v.
  Hypothesis Valid : valid v A inside.

  Notation fits := (fits v).

  Lemma refine_fits c r x z x' z' a n : inside x' z' ->
    (forall g, stands_for v (at_point x' z' (piece c g r)) (at_point x z g)) ->
    fits x z a n -> fits x' z' (refine c a r) n.
  Proof.
    intros I M H. destruct a as [k|g]; [easy|]. cbn [refine].
    assert (S : stands_for v (at_point x' z' (piece c g r)) n).
    { intros [N <-]%M. now apply H. }
    destruct (constant_class A (piece c g r)) eqn:C; [|easy].
    destruct (constant_sound _ _ _ Valid _ _ _ _ I C) as [N <-]. now apply S.
  Qed.

  Lemma square_not_void x z f y : fits x z f (y * y) -> void f = false.
  Proof. destruct f; [|easy]. intros [N <-]. rewrite class_square; auto. lia. Qed.

  Lemma fits_describes x z l m : Forall2 (Forall2 (fits x z)) l m -> Forall2 (Forall2 (describes v)) l m.
  Proof. induction 1 as [|a n l m H]; constructor; auto. induction H as [|[]]; now constructor. Qed.

  Lemma refine_all c r x z x' z' l m : inside x' z' ->
    (forall g, stands_for v (at_point x' z' (piece c g r)) (at_point x z g)) ->
    Forall2 (Forall2 (fits x z)) l m ->
    Forall2 (Forall2 (fits x' z')) (map (map (fun a => a r)) (map (map (refine c)) l)) m.
  Proof.
    intros I S. rewrite map_map. apply Forall2_map_left. intros a b.
    rewrite map_map. apply Forall2_map_left. eauto using refine_fits.
  Qed.

  (** The search gave up, or found the right answer. *)
  Definition found (right : T -> Prop) := Exists (fun leaf => forall a, leaf = Some a -> right a).

  Definition sound_reading m (right : T -> Prop) :=
    forall l a, Forall2 (Forall2 (describes v)) l m -> read l = Some a -> right a.

  Lemma search_sound y m right : sound_reading m right -> sound_rule v inside m right cut ->
    forall depth c x z f l, covers v inside c x z ->
    fits x z f (y * y) -> Forall2 (Forall2 (fits x z)) l m -> found right (search depth c f l).
  Proof.
    intros Read Cut. assert (Stop : forall x z l, Forall2 (Forall2 (fits x z)) l m -> found right [read l]).
    { intros x z l L%fits_describes. constructor. eauto. }
    induction depth as [|n IH]; intros c x z f l (r & x' & z' & M & I & S) Hf L;
      apply (refine_fits c r x z x' z' _ _ I S) in Hf; apply (refine_all c r x z x' z' _ _ I S) in L;
      apply Exists_flat_map, Exists_exists; exists r; (split; [exact M|]);
      cbv beta zeta; rewrite (square_not_void _ _ _ _ Hf); [exact (Stop _ _ _ L)|].
    destruct (if inhabited _ then _ else _); [exact (Stop _ _ _ L)|].
    destruct (cut _ _) as [[answers next]|] eqn:E; [|now constructor]. apply Exists_app.
    destruct (Cut _ _ _ _ _ _ _ I Hf L E) as [R|C]; [left|right; exact (IH _ _ _ _ _ C Hf L)].
    apply Exists_map. revert R. apply Exists_impl. now intros a R ? [= <-].
  Qed.

  (** The charts reach a rational point only after scaling it by some w. *)
  Theorem leaves_sound right depth F l x z y : Z.odd (degree F) = false -> Z.gcd x z = 1 -> at_point x z F = y * y ->
    (forall w, w <> 0 -> let m := map (map (at_point (w * x) (w * z))) l in
       sound_reading m right /\ sound_rule v inside m right cut) ->
    found right (leaves depth F l).
  Proof.
    intros D G Y S. destruct (charts_cover _ _ _ Valid x z G) as (w & W & C). destruct (S w W) as [Read Cut].
    apply (search_sound (w ^ Z.div2 (degree F) * y) _ _ Read Cut _ _ _ _ _ _ C).
    - apply stands_for_equal. rewrite homogeneous, Y. rewrite (Z.div2_odd (degree F)) at 1.
      rewrite D, Z.add_0_r, Z.pow_twice_r. ring.
    - apply Forall2_maps. intro. apply Forall2_maps. intro. now apply stands_for_equal.
  Qed.
End Search.

Arguments leaves {T}.
Arguments found {T}.
