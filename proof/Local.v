(** The values that the invariants take at one place. *)

From Twocover Require Export Large Real Vectors.

Definition atlas_at (v : Z) : atlas := if v =? 0 then real_atlas else padic_atlas v.

(** Above this bound, finding roots is faster than trying each residue. *)
Definition rule_at (v : Z) : rule (list bool) := if 20 <? v then cut_roots v else cut_all (atlas_at v).

Lemma atlas_valid v : place v -> exists inside, valid v (atlas_at v) inside /\
  forall m, sound_rule v inside m (eq (map (hasse v 1) m)) (rule_at v).
Proof.
  unfold rule_at, atlas_at. intros [->|P].
  - exists real_inside. split; [|intro; apply cut_all_sound]; apply real_valid.
  - rewrite (proj2 (Z.eqb_neq v 0)) by auto. exists (padic_inside v). split; [now apply padic_valid|]. intro m.
    destruct (Z.ltb_spec 20 v); [apply cut_roots_sound; auto; lia|now apply cut_all_sound, padic_valid].
Qed.

(** * The invariant on a disc

    Near its root a minor d has no constant class. But its two terms add up to
    (c, −1) + (d, −c·e), for its neighbours c and e, and there −c·e is a square. *)

Fixpoint value (v : Z) (c : class) (l : list view) : option bool :=
  match l with
  | [] => Some false
  | Known d :: r => option_map (xorb (pairing v c (times (minus v) d))) (value v d r)
  | Open _ :: Known e :: r =>
      if is_one (times (minus v) (times c e))
      then option_map (xorb (pairing v c (minus v))) (value v e r) else None
  | _ => None
  end.

Lemma value_sound v : place v -> forall l m c b, Forall2 (describes v) l m -> nonzero m ->
  value v (class_of v c) l = Some b -> hasse v c m = b.
Proof.
  intro V. fix IH 1. intros [|[d|g] l] m c b H N; inversion H as [|? n ? m' D H']; subst; clear H.
  - now intros [= <-].
  - destruct D as [D <-]. cbn [value hasse]. destruct (value _ _ l) eqn:E; [|easy]. intros [= <-].
    rewrite (IH l m' n _ H' (Forall_inv_tail N) E). unfold hilbert. now rewrite class_opp.
  - destruct l as [|[e|] l]; try easy. inversion H' as [|? k ? m K H]; subst. destruct K as [K <-].
    apply Forall_cons_iff in N as [N [_ M]%Forall_cons_iff]. cbn [value hasse].
    destruct (is_one _) eqn:S; [|easy]. destruct (value _ _ l) eqn:E; [|easy]. intros [= <-].
    rewrite (IH l m k _ H M E), <- xorb_assoc. f_equal. apply is_one_sound in S.
    transitivity (xorb (pairing v (class_of v c) (minus v))
                       (pairing v (class_of v n) (times (minus v) (times (class_of v c) (class_of v k)))));
      [|rewrite S]; symbols v.
Qed.

Fixpoint all_some {T} (l : list (option T)) : option (list T) :=
  match l with
  | [] => Some []
  | Some a :: r => option_map (cons a) (all_some r)
  | None :: _ => None
  end.

Lemma all_some_sound {T} (l : list (option T)) : forall r, all_some l = Some r -> l = map Some r.
Proof.
  induction l as [|[a|] l IH]; cbn; intros r H; try easy; [now injection H as <-|].
  destruct (all_some l); [|easy]. injection H as <-. cbn. f_equal. auto.
Qed.

Lemma all_some_found {T} (right : T -> Prop) l r : all_some l = Some r -> found right l -> Exists right r.
Proof. intros ->%all_some_sound H%Exists_map. revert H. apply Exists_impl. auto. Qed.

(** * The image: one bit for each element *)

Definition values (v : Z) (l : list (list view)) : option vector := all_some (map (value v one) l).

Lemma values_sound v m : place v -> Forall nonzero m -> sound_reading _ (values v) v m (eq (map (hasse v 1) m)).
Proof.
  intros V N l b L E%all_some_sound. revert b E.
  induction L as [|a n l m A _ IH]; intros [|c b]; try easy. intros [= C E]. inversion_clear N.
  rewrite <- (class_one v V) in C. cbn [map]. f_equal; eauto using value_sound.
Qed.

(** No disc is cut more often than this. *)
Definition max_depth : nat := Z.to_nat 2000.
#[global] Opaque max_depth.

Definition image (F : form) (elements : list element) (v : Z) : option (list vector) :=
  option_map distinct (all_some (leaves (atlas_at v) (rule_at v) (values v) max_depth F (map minors elements))).

(** * No minor is zero at a rational point

    For each minor, some small prime has no point of the curve at its roots.
    Chebotarev's theorem makes such primes common, so the checker looks for one. *)

Definition known (l : list (list view)) : option unit := match l with [[Known _]] => Some tt | _ => None end.

Definition avoids_at (F g : form) (p : Z) : bool :=
  if is_prime p then if all_some (leaves (atlas_at p) (cut_all (atlas_at p)) known 1 F [[g]]) then true else false else false.

Fixpoint avoids (candidates : list Z) (F g : form) : bool :=
  match candidates with [] => false | p :: r => if avoids_at F g p then true else avoids r F g end.

Section Point.
  Variables (F : form) (x z y : Z).
  Hypothesis Even : Z.odd (degree F) = false.
  Hypothesis Coprime : Z.gcd x z = 1.
  Hypothesis OnCurve : at_point x z F = y * y.

  Theorem avoids_sound candidates g : avoids candidates F g = true -> at_point x z g <> 0.
  Proof.
    induction candidates as [|p r IH]; [discriminate|]. cbn [avoids].
    destruct (avoids_at F g p) eqn:H; [intros _; clear IH|exact IH]. unfold avoids_at in H.
    destruct (is_prime p) eqn:P; [|discriminate]. apply is_prime_sound, prime_place in P.
    destruct (atlas_valid p P) as (inside & A & _). destruct (all_some _) eqn:E; [|discriminate].
    apply (all_some_found (fun _ => at_point x z g <> 0)), Exists_exists in E as (_ & _ & N); [exact N|].
    apply (leaves_sound _ _ _ _ p inside P A _ _ _ _ x z y); auto. intros w W. split; [|now apply cut_all_sound].
    intros [|[|[c|] [|]] [|]] a D [=].
    inversion_clear D as [|? ? ? ? D' _]. inversion_clear D' as [|? ? ? ? N _]. destruct N as [N _].
    rewrite homogeneous in N. now apply Z.neq_mul_0 in N.
  Qed.

  Definition usable (l : element) := balanced 1 [1] l = true /\ nonzero (map (at_point x z) (minors l)).

  Lemma usable_scaled v w elements : place v -> w <> 0 -> Forall usable elements ->
    let m := map (map (at_point (w * x) (w * z))) (map minors elements) in
    Forall nonzero m /\ map (hasse v 1) m = map (fun l => invariant x z l v) elements.
  Proof.
    intros V W. induction 1 as [|l r [B N] _ [IH E]]; [now split; [constructor|]|]. cbn [map]. split.
    - constructor; auto. revert N. unfold nonzero. rewrite !Forall_map. apply Forall_impl. intro g. now apply scaled_nonzero.
    - f_equal; auto. now apply invariant_scaled.
  Qed.

  Theorem image_sound v elements s : place v -> Forall usable elements ->
    image F elements v = Some s -> In (map (fun l => invariant x z l v) elements) s.
  Proof.
    intros V U. unfold image. generalize max_depth. intro depth. destruct (all_some _) as [t|] eqn:H; [|easy]. intros [= <-].
    apply in_distinct. destruct (atlas_valid v V) as (inside & A & Cut).
    apply (all_some_found (eq (map (fun l => invariant x z l v) elements))), Exists_exists in H as (? & I & <-); [exact I|].
    apply (leaves_sound _ _ _ _ v inside V A _ _ _ _ x z y); auto. intros w W.
    destruct (usable_scaled v w elements V W U) as [N <-]. split; [now apply values_sound|apply Cut].
  Qed.
End Point.
