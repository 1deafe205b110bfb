(** Discs at a prime p. In the standard disc z is a unit and a square, so that
    t = x/z is a p-adic integer. The child at r has t = r + p·t′. *)

From Twocover Require Export Discs Roots.

Definition padic_inside (p x z : Z) := ~ (p | z) /\ class_of p z = one.

Fixpoint all_divisible (m : Z) (g : form) : bool :=
  match g with [] => true | a :: r => if a mod m =? 0 then all_divisible m r else false end.

(** The class is that of the constant term, if the other terms are small. *)
Definition padic_class (p : Z) (g : form) : option class :=
  match g with
  | [] => None
  | a :: r => if a =? 0 then None else
      let (k, u) := strip p a in
      if all_divisible (p ^ k * precision p) r then Some (class_at_prime p k u) else None
  end.

(** Hensel's lemma gives a root where the linear term dominates. *)
Definition padic_root (p : Z) (g : form) : bool :=
  match g with
  | a :: b :: r => let m := p ^ fst (strip p b) in negb (b =? 0) && (a mod m =? 0) && all_divisible (m * p) r
  | _ => false
  end.

(** g as pᵐ·u, for a primitive u. *)
Definition primitive_part (p : Z) (g : form) : option (Z * form) :=
  let m := fst (strip p (fold_right Z.gcd 0 g)) in
  let q := p ^ m in
  let u := map (fun a => a / q) g in
  if (0 <=? m) && same (scale q u) g then Some (m, u) else None.

(** g on the child at r. Where u(r) is not 0 modulo an odd p, a small constant
    has the same class. That shortcut pays unless p is small. *)
Definition padic_piece (p : Z) (g : form) : Z -> form :=
  match (if 12 <? p then primitive_part p g else None) with
  | None => fun r => shift p r g
  | Some (m, u) => let small := map (fun a => a mod p) u in
      fun r => let a := at_point r 1 small mod p in
        if a =? 0 then shift p r g else [if Z.odd m then p * a else a]
  end.

(** If m is odd, then g is a square only where u is 0 modulo p. *)
Definition only_roots (p : Z) (g : form) (roots : list Z) : bool :=
  match primitive_part p g with
  | Some (m, u) => if Z.odd m then roots_within p (rev u) roots else false
  | None => false
  end.

(** A large prime tries the given roots first, and a very large one nothing else. *)
Definition padic_children (p : Z) (roots : list Z) (f : view) : option cutting :=
  if match f with Open g => if 100 <? p then only_roots p g roots else false | Known _ => false end
  then Some (Cutting roots (padic_piece p))
  else if p <? 32768 then Some (Cutting (range 0 p) (padic_piece p)) else None.

Definition padic_atlas (p : Z) (roots : list Z) : atlas := {|
  charts := Cutting [0; 1] (fun g r => if r =? 0 then g else shift p 0 (rev g));
  children := padic_children p roots;
  constant_class := padic_class p;
  has_root := padic_root p
|}.

Section Prime.
  Variable p : Z.
  Hypothesis P : prime p.

  Lemma all_divisible_sound m g : m <> 0 -> all_divisible m g = true -> forall a, In a g -> (m | a).
  Proof.
    intro M. induction g as [|b g IH]; [easy|]. cbn [all_divisible].
    destruct (Z.eqb_spec (b mod m) 0); [|easy]. intros H a [<-|I]; auto. now apply Z.mod_divide.
  Qed.

  Lemma padic_class_sound x z g c : padic_inside p x z -> padic_class p g = Some c ->
    at_point x z g <> 0 /\ class_of p (at_point x z g) = c.
  Proof.
    intros [U S]. destruct g as [|a g]; [easy|]. cbn [padic_class at_point].
    destruct (Z.eqb_spec a 0) as [|A]; [easy|].
    destruct (strip_spec p a P A) as (k & u & -> & K & -> & N).
    destruct (all_divisible _ g) eqn:D; [|easy]. intros [= <-].
    assert (M : precision p <> 0) by (unfold precision; destruct (p =? 2); auto).
    destruct (at_multiples (p ^ k * precision p) x z g) as [t ->]; [apply all_divisible_sound; auto|].
    replace (_ + _) with (p ^ k * (u * z ^ size g + x * t * precision p)) by ring.
    destruct (class_near p (u * z ^ size g) (u * z ^ size g + x * t * precision p)) as [W C]; auto.
    { exists (x * t). ring. }
    split; auto. rewrite <- class_of_split, !(class_mul p (p ^ k)), C by auto.
    rewrite class_mul, (class_pow p z), S by auto. f_equal. destruct (Z.odd _); apply times_one.
  Qed.

  Lemma residue_exists x z : ~ (p | z) -> exists t, In t (range 0 p) /\ congruent p x (z * t).
  Proof.
    intro U. destruct (rel_prime_bezout p z (prime_rel_prime p P z U)) as [a b E].
    exists ((x * b) mod p). split.
    - apply in_range, Z.mod_pos_bound. pose proof (prime_ge_2 p P). lia.
    - rewrite (congruent_mod p p _ (Z.divide_refl p)). exists (x * a).
      transitivity (x * (a * p + b * z) - z * (x * b)); [rewrite E|]; ring.
  Qed.

  Lemma primitive_part_sound g m u : primitive_part p g = Some (m, u) -> 0 <= m /\ g = scale (p ^ m) u.
  Proof.
    unfold primitive_part. destruct (_ && _) eqn:C; [|discriminate]. intros [= <- <-].
    apply andb_prop in C as [M%Z.leb_le E%same_sound]. auto.
  Qed.

  Lemma at_residue x z t u : congruent p x (z * t) -> congruent p (at_point x z u) (z ^ degree u * at_point t 1 u).
  Proof. intro T. rewrite <- homogeneous, Z.mul_1_r. now apply at_congruent. Qed.

  Lemma child_covers x z t l : padic_inside p x z -> In t l -> congruent p x (z * t) ->
    covers p (padic_inside p) (Cutting l (padic_piece p)) x z.
  Proof.
    intros I T R. pose proof R as [k K]. exists t, k, z. split; [exact T|]. split; [exact I|]. intro g.
    assert (Shift : stands_for p (at_point k z (shift p t g)) (at_point x z g)).
    { apply stands_for_equal. rewrite at_shift. f_equal. lia. }
    cbn [piece]. unfold padic_piece. destruct (Z.ltb_spec 12 p) as [L|]; [|exact Shift].
    destruct (primitive_part p g) as [[m u]|] eqn:E; [|exact Shift].
    set (a := _ mod p). destruct (Z.eqb_spec a 0) as [|A]; [exact Shift|]. clear Shift.
    apply primitive_part_sound in E as [M ->]. destruct I as [U S].
    assert (N : ~ (p | a)).
    { intro D. apply A, (small_multiple p); auto. pose proof (Z.mod_pos_bound _ p ltac:(lia) : 0 <= a < p). lia. }
    destruct (class_near p (z ^ degree u * a) (at_point x z u) P) as [W C]; [unfold degree; auto| |].
    { unfold precision. rewrite (proj2 (Z.eqb_neq p 2)) by lia.
      change (congruent p (at_point x z u) (z ^ degree u * a)). unfold a.
      rewrite (congruent_mod p p _ (Z.divide_refl p)), at_reduced. now apply at_residue. }
    intros _. rewrite at_constant, at_scale. split; auto. clearbody a. unfold degree in C.
    rewrite class_mul, C, class_mul, !class_pow, S by auto.
    destruct (Z.odd m), (Z.odd (Z.of_nat _)); now rewrite !one_times, ?class_mul by auto.
  Qed.

  Lemma only_roots_sound x z t g roots : only_roots p g roots = true -> ~ (p | z) ->
    may_be_square p x z (Open g) -> congruent p x (z * t) -> exists r, In r roots /\ congruent p t r.
  Proof.
    unfold only_roots. destruct (primitive_part p g) as [[m u]|] eqn:E; [|discriminate].
    apply primitive_part_sound in E as [M ->]. destruct (Z.odd m) eqn:O; [|discriminate]. intros R U S T.
    apply (roots_within_sound p P t _ _ R). rewrite at_reverse.
    destruct (Zdivide_dec p (at_point x z u)) as [D|N].
    - rewrite <- congruent_zero, (at_residue x z t u T), congruent_zero in D.
      apply prime_mult in D as [D|]; auto. unfold degree in D. now apply unit_pow in D.
    - specialize (S _ eq_refl). rewrite at_scale, class_of_split in S by auto.
      unfold class_at_prime in S. rewrite O in S. destruct (p =? 2); discriminate S; auto.
  Qed.

  Lemma padic_children_cover roots x z f c : padic_inside p x z -> may_be_square p x z f ->
    padic_children p roots f = Some c -> covers p (padic_inside p) c x z.
  Proof.
    intros I S. destruct (residue_exists x z (proj1 I)) as (t & T & E). unfold padic_children.
    destruct (match f with Open _ => _ | _ => _ end) eqn:C.
    - intros [= <-]. destruct f as [|g]; [easy|]. destruct (_ <? p); [|easy].
      destruct (only_roots_sound x z t g roots C (proj1 I) S E) as (r & R & H).
      apply (child_covers x z r); auto. rewrite <- H. exact E.
    - destruct (p <? _); [|easy]. intros [= <-]. now apply (child_covers x z t).
  Qed.

  Lemma square_inside x w : ~ (p | w) -> padic_inside p x (w * w).
  Proof. split; auto using class_square. Qed.

  Theorem padic_valid roots : valid p (padic_atlas p roots) (padic_inside p).
  Proof.
    split; [|apply padic_children_cover|apply padic_class_sound].
    intros x z G. destruct (Zdivide_dec p z) as [D|U].
    - assert (U : ~ (p | x)). { intro. apply (unit_one p P). rewrite <- G. now apply Z.gcd_greatest. }
      destruct D as [t ->]. exists x. split; auto.
      exists 1, (x * t), (x * x). split; [cbn; auto|].
      split; [now apply square_inside|].
      intro g. apply stands_for_equal. cbn [charts padic_atlas piece Z.eqb]. rewrite at_shift, at_reverse. f_equal. ring.
    - exists z. split; auto. exists 0, (z * x), (z * z). split; [cbn; auto|].
      split; [now apply square_inside|]. intro g. now apply stands_for_equal.
  Qed.
End Prime.
