(** The values that the invariants take at one place. *)

From Twocover Require Export Chain Padic Real.

Definition atlas_at (v : Z) (roots : list Z) : atlas := if v =? 0 then real_atlas else padic_atlas v roots.

Lemma atlas_valid v roots : place v -> exists inside, valid v (atlas_at v roots) inside.
Proof.
  unfold atlas_at. intros [->|P]; [eexists; apply real_valid|].
  rewrite (proj2 (Z.eqb_neq v 0)) by auto. eexists. now apply padic_valid.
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

(** * The image: one bit for each element *)

Definition vector := list bool.
Definition vector_dec := list_eq_dec bool_dec.

Definition values (v : Z) (l : list (list view)) : option vector := all_some (map (value v one) l).

(** No disc is cut more often than this. *)
Definition max_depth : nat := Z.to_nat 2000.
#[global] Opaque max_depth.

(** [roots] has pairs of a prime and a residue, for [only_roots]. *)
Definition image (F : form) (roots : list (Z * Z)) (elements : list element) (v : Z) : option (list vector) :=
  let enough := fun l => if values v l then true else false in
  let A := atlas_at v (map snd (filter (fun r => fst r =? v) roots)) in
  option_map (nodup vector_dec) (all_some (map (values v) (leaves A enough max_depth F (map minors elements)))).

(** * No minor is zero at a rational point

    For each minor, some small prime has no point of the curve at its roots.
    Chebotarev's theorem makes such primes common, so the checker looks for one. *)

Definition known (l : list (list view)) := match l with [[Known _]] => true | _ => false end.

Definition avoids_at (F g : form) (p : Z) : bool :=
  if is_prime p then forallb known (leaves (atlas_at p []) known 1 F [[g]]) else false.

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
    destruct (atlas_valid p [] P) as [inside A].
    destruct (leaves_sound _ known p inside P A 1 F [[g]] x z y) as (w & leaf & W & I & D); auto.
    rewrite forallb_forall in H. apply H in I. destruct leaf as [|[|[c|] [|]] [|]]; try discriminate I.
    inversion_clear D as [|? ? ? ? D' _]. inversion_clear D' as [|? ? ? ? N _]. destruct N as [N _].
    rewrite homogeneous in N. now apply Z.neq_mul_0 in N.
  Qed.

  Definition usable (l : element) := balanced 1 [1] l = true /\ nonzero (map (at_point x z) (minors l)).

  Lemma values_sound v w elements : place v -> w <> 0 -> Forall usable elements -> forall leaf b,
    Forall2 (Forall2 (describes v)) leaf (map (map (at_point (w * x) (w * z))) (map minors elements)) ->
    map (value v one) leaf = map Some b -> b = map (fun l => invariant x z l v) elements.
  Proof.
    intros V W. induction 1 as [|l r [B N] _ IH]; intros leaf b D;
      inversion D as [|? ? ? ? H D']; subst; destruct b as [|c b]; try easy.
    intros [= C E]. cbn [map]. f_equal; [|eauto].
    rewrite <- (invariant_scaled v w) by auto. symmetry. rewrite <- (class_one v V) in C.
    apply (value_sound v V _ _ _ _ H); auto. revert N. unfold nonzero. rewrite !Forall_map.
    apply Forall_impl. intro g. now apply scaled_nonzero.
  Qed.

  Theorem image_sound roots v elements s : place v -> Forall usable elements ->
    image F roots elements v = Some s -> In (map (fun l => invariant x z l v) elements) s.
  Proof.
    intros V U. unfold image. generalize max_depth (fun l => if values v l then true else false).
    generalize (map snd (filter (fun r => fst r =? v) roots)). intros rs depth enough. destruct (all_some _) as [t|] eqn:H; [|easy]. intros [= <-].
    apply nodup_In. apply all_some_sound in H. destruct (atlas_valid v rs V) as [inside A].
    destruct (leaves_sound _ enough v inside V A depth F (map minors elements) x z y)
      as (w & leaf & W & I & D); auto.
    apply (in_map (values v)) in I. rewrite H in I. apply in_map_iff in I as (b & B & I).
    rewrite <- (values_sound v w elements V W U leaf b); auto using all_some_sound.
  Qed.
End Point.
