(** Discs at a prime p. In the standard disc z is a unit and a square, so that
    t = x/z is a p-adic integer. The child at r has t = r + p·t′. *)

From Twocover Require Export Discs Jacobi Modular.

Definition padic_inside (p x z : Z) := ~ (p | z) /\ class_of p z = one.

Fixpoint all_divisible (m : Z) (g : form) : bool :=
  match g with [] => true | a :: r => if a mod m =? 0 then all_divisible m r else false end.

(** The class is that of the constant term, if the other terms are small. *)
Definition padic_class (p : Z) (g : form) : option class :=
  match g with
  | [] => None
  | a :: r => if a =? 0 then None else
      let (k, u) := strip p a in
      if all_divisible (p ^ k * precision p) r then Some (quick_class p k u) else None
  end.

(** Hensel's lemma gives a root where the linear term dominates. *)
Definition padic_root (p : Z) (g : form) : bool :=
  match g with
  | a :: b :: r => let m := p ^ fst (strip p b) in negb (b =? 0) && (a mod m =? 0) && all_divisible (m * p) r
  | _ => false
  end.

(** g as pᵐ·u, for a primitive u. *)
Definition primitive_part (p : Z) (g : form) : Z * form :=
  let m := fst (strip p (fold_right Z.gcd 0 g)) in
  let q := p ^ m in
  let u := map (fun a => a / q) g in
  if (0 <=? m) && same (scale q u) g then (m, u) else (0, g).

(** Dividing by the square q keeps valuations small on deep discs. *)
Fixpoint lowered (fuel : nat) (q : Z) (g : form) : form :=
  match fuel with
  | O => g
  | S n => if all_divisible q g then lowered n q (map (fun a => a / q) g) else g
  end.

Definition child (p r : Z) (g : form) : form := lowered (length g) (p * p) (shift p r g).

(** g on the child at r. Where u(r) is not 0 modulo an odd p, a small constant
    has the same class. That shortcut pays unless p is small. *)
Definition padic_piece (p : Z) (g : form) : Z -> form :=
  if p <=? 12 then fun r => child p r g else
  let (m, u) := primitive_part p g in
  let small := map (fun a => a mod p) u in
  fun r => let a := at_point r 1 small mod p in
    if a =? 0 then child p r g else [if Z.odd m then p * a else a].

Definition padic_atlas (p : Z) : atlas := {|
  charts := Cutting [0; 1] (fun g r => if r =? 0 then g else shift p 0 (rev g));
  children := fun _ => Cutting (range 0 p) (padic_piece p);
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
    destruct (all_divisible _ g) eqn:D; [|easy]. intros [= <-]. rewrite quick_class_sound by auto.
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

  Lemma primitive_part_sound g m u : primitive_part p g = (m, u) -> 0 <= m /\ g = scale (p ^ m) u.
  Proof.
    unfold primitive_part. destruct (_ && _) eqn:C; intros [= <- <-].
    - apply andb_prop in C as [M%Z.leb_le E%same_sound]. auto.
    - split; [easy|]. rewrite <- (map_id g) at 1. apply map_ext. intro. ring.
  Qed.

  (** At an odd prime, a value that is a unit has the class of its residue. *)
  Lemma class_of_residue x z t u a : p <> 2 -> padic_inside p x z -> congruent p x (z * t) ->
    congruent p a (at_point t 1 u) -> ~ (p | a) -> ~ (p | at_point x z u) /\ class_of p (at_point x z u) = class_of p a.
  Proof.
    intros O [U S] T A N. destruct (class_near p (z ^ degree u * a) (at_point x z u) P) as [W C]; [unfold degree; auto| |].
    - unfold precision. rewrite (proj2 (Z.eqb_neq p 2) O). change (congruent p (at_point x z u) (z ^ degree u * a)).
      rewrite A, <- homogeneous, Z.mul_1_r. now apply at_congruent.
    - split; [easy|]. unfold degree in C. rewrite C, class_mul, class_pow, S by auto. destruct (Z.odd _); apply one_times.
  Qed.

  Lemma lowered_sound x z n : forall g, stands_for p (at_point x z (lowered n (p * p) g)) (at_point x z g).
  Proof.
    induction n as [|n IH]; intro g; cbn [lowered]; [|destruct (all_divisible _ g) eqn:D]; try now apply stands_for_equal.
    intros [N <-]%IH. set (h := map _ g) in *. replace g with (scale (p * p) h).
    - rewrite at_scale, class_mul, class_square, one_times by auto. auto.
    - unfold scale, h. rewrite map_map, <- map_id. apply map_ext_in. intros a [k ->]%(all_divisible_sound (p * p)); auto.
      rewrite Z.div_mul by auto. ring.
  Qed.

  Lemma child_covers x z t l : padic_inside p x z -> In t l -> congruent p x (z * t) ->
    covers p (padic_inside p) (Cutting l (padic_piece p)) x z.
  Proof.
    intros I T R. pose proof R as [k K]. exists t, k, z. split; [exact T|]. split; [exact I|]. intro g.
    assert (Shift : stands_for p (at_point k z (child p t g)) (at_point x z g)).
    { replace x with (p * k + t * z) by lia. rewrite <- at_shift. apply lowered_sound. }
    cbn [piece]. unfold padic_piece. destruct (Z.leb_spec p 12) as [|L]; [exact Shift|].
    destruct (primitive_part p g) as [m u] eqn:E.
    set (a := _ mod p). destruct (Z.eqb_spec a 0) as [|A]; [exact Shift|]. clear Shift.
    apply primitive_part_sound in E as [M ->].
    assert (N : ~ (p | a)).
    { intro D. apply A, (small_multiple p); auto. pose proof (Z.mod_pos_bound _ p ltac:(lia) : 0 <= a < p). lia. }
    destruct (class_of_residue x z t u a) as [W C]; [lia|easy|easy| |easy|].
    { unfold a. rewrite (congruent_mod p p _ (Z.divide_refl p)). apply at_reduced. }
    intros _. rewrite at_constant, at_scale. split; auto. clearbody a.
    rewrite class_mul, C, class_pow by auto. destruct (Z.odd m); now rewrite ?one_times, ?class_mul by auto.
  Qed.

  Lemma padic_children_cover x z : padic_inside p x z -> covers p (padic_inside p) (children (padic_atlas p) tt) x z.
  Proof. intro I. destruct (residue_exists x z (proj1 I)) as (t & T & E). now apply (child_covers x z t). Qed.

  Lemma square_inside x w : ~ (p | w) -> padic_inside p x (w * w).
  Proof. split; auto using class_square. Qed.

  Theorem padic_valid : valid p (padic_atlas p) (padic_inside p).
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
