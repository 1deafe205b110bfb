(** Intervals at the real place. The standard one is x, z ≥ 0, and its halves
    are x ≥ z and z ≥ x. A form whose coefficients all have one sign has that
    sign on it. *)

From Twocover Require Export Discs.

Definition real_inside (x z : Z) := 0 <= x /\ 0 <= z /\ 0 < x + z.

Definition real_class (g : form) : option class :=
  match g with
  | [] => None
  | a :: _ => if forallb (fun b => 0 <? Z.sgn a * b) g then Some (class_of 0 a) else None
  end.

Definition real_atlas : atlas := {|
  charts := Cutting [0; 1] (fun g r => if r =? 0 then g else shift (-1) 0 g);
  children := fun _ => Cutting [0; 1] (fun g r => shift 2 1 (if r =? 0 then g else rev g));
  constant_class := real_class;
  has_root := fun g => Z.sgn (hd 0 g) * Z.sgn (last g 0) <=? 0
|}.

Lemma positive_form s x z g : real_inside x z -> g <> [] ->
  forallb (fun b => 0 <? s * b) g = true -> 0 < s * at_point x z g.
Proof.
  intros (X & Y & S). induction g as [|a g IH]; [easy|]. intros _ [A%Z.ltb_lt G]%andb_prop.
  destruct g as [|b g]; [now rewrite at_constant|]. specialize (IH ltac:(easy) G).
  change (0 < s * (a * z ^ size (b :: g) + x * at_point x z (b :: g))).
  generalize dependent (at_point x z (b :: g)). intros n N.
  replace (s * _) with (s * a * z ^ size (b :: g) + x * (s * n)) by ring.
  pose proof (Z.pow_nonneg z (size (b :: g)) Y). pose proof (Z.pow_pos_nonneg z (size (b :: g))).
  generalize dependent (s * a). generalize dependent (s * n). clear G. intros. nia.
Qed.

Lemma real_class_sound x z g c : real_inside x z -> real_class g = Some c ->
  at_point x z g <> 0 /\ class_of 0 (at_point x z g) = c.
Proof.
  intro I. destruct g as [|a g]; [easy|]. unfold real_class.
  destruct (forallb _ _) eqn:H; [|easy]. intros [= <-].
  apply (positive_form _ x z) in H; try easy. now destruct a, (at_point x z _).
Qed.

Lemma doubled x z g : stands_for 0 (at_point (2 * x) (2 * z) g) (at_point x z g).
Proof.
  rewrite homogeneous. unfold degree. intros [_ N]%Z.neq_mul_0. split; auto.
  rewrite class_mul, class_pow by auto. now destruct (Z.odd _); rewrite one_times.
Qed.

Theorem real_valid : valid 0 real_atlas real_inside.
Proof.
  split; [| |apply real_class_sound].
  - intros x z G. assert (exists w, w <> 0 /\ 0 <= w * z /\ (w * x <> 0 \/ w * z <> 0)) as (w & W & H).
    { assert (x <> 0 \/ z <> 0) by (destruct x, z; auto; easy).
      destruct (Z_le_gt_dec 0 z); [exists 1|exists (-1)]; lia. }
    exists w. split; auto. destruct (Z_le_gt_dec 0 (w * x)) as [X|X].
    + exists 0, (w * x), (w * z). split; [cbn; auto|]. split; [red; lia|].
      intro g. now apply stands_for_equal.
    + exists 1, (- (w * x)), (w * z). split; [cbn; auto|]. split; [red; lia|].
      intro g. apply stands_for_equal. cbn [charts real_atlas piece Z.eqb]. rewrite at_shift. f_equal. ring.
  - unfold real_inside. intros x z I. cbn [children real_atlas]. destruct (Z_le_gt_dec z x).
    + exists 0, (x - z), (2 * z). split; [cbn; auto|]. split; [lia|].
      intro f. cbn [piece Z.eqb]. rewrite at_shift. replace (_ + _) with (2 * x) by ring. apply doubled.
    + exists 1, (z - x), (2 * x). split; [cbn; auto|]. split; [lia|].
      intro f. cbn [piece Z.eqb]. rewrite at_shift, at_reverse. replace (_ + _) with (2 * z) by ring. apply doubled.
Qed.
