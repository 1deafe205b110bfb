(** Statement.v says what it seems to say: its definitions fail for a curve with
    a point, however the polynomials are written. *)

Require Import QArith List Lia Lqa.
Import ListNotations.
From Twocover Require Import Statement.

(* Or the tactics would leave files in the working folder. *)
Unset Lia Cache.
Unset Nra Cache.

(** * A polynomial function determines its coefficients *)

Lemma eval_split f x : eval f x == hd 0 f + x * eval (tl f) x.
Proof. destruct f; cbn [eval fold_right hd tl]; [ring|reflexivity]. Qed.

Lemma bounded f : exists b, forall x, 0 <= x <= 1 -> - b <= eval f x <= b.
Proof.
  induction f as [|a f [b B]]; [now exists 0|].
  destruct (Qlt_le_dec a 0); [exists (b - a)|exists (b + a)];
    intros x X; specialize (B x X); rewrite eval_split; cbn [hd tl]; nra.
Qed.

Lemma constant_terms f g : (forall x, 0 < x -> eval f x == eval g x) -> hd 0 f <= hd 0 g.
Proof.
  intro E. apply Qnot_lt_le. intro L. destruct (bounded (tl f)) as [b B], (bounded (tl g)) as [c C].
  assert (P : 0 <= b + c) by (specialize (B 0); specialize (C 0); lra).
  assert (exists x, x * (hd 0 f - hd 0 g + b + c) == hd 0 f - hd 0 g) as [x X].
  { exists ((hd 0 f - hd 0 g) / (hd 0 f - hd 0 g + b + c)). field. lra. }
  assert (I : 0 < x <= 1) by nra.
  specialize (B x ltac:(lra)). specialize (C x ltac:(lra)). specialize (E x (proj1 I)).
  rewrite (eval_split f), (eval_split g) in E. nra.
Qed.

Lemma coefficients i : forall f g, (forall x, 0 < x -> eval f x == eval g x) -> nth i f 0 == nth i g 0.
Proof.
  assert (H : forall f g, (forall x, 0 < x -> eval f x == eval g x) -> hd 0 f == hd 0 g).
  { intros f g E. apply Qle_antisym; apply constant_terms; auto. intros. symmetry. auto. }
  induction i as [|i IH]; intros f g E; specialize (H f g E); [now destruct f, g|].
  enough (nth i (tl f) 0 == nth i (tl g) 0) by now destruct f, g, i.
  apply IH. intros x X. specialize (E x X). rewrite (eval_split f), (eval_split g) in E. nra.
Qed.

Lemma last_nth (f : list Q) : last f 0 = nth (pred (length f)) f 0.
Proof. induction f as [|a [|b f] IH]; auto. Qed.

Lemma no_longer f g : (forall x, eval f x == eval g x) -> ~ last f 0 == 0 -> (length f <= length g)%nat.
Proof.
  intros E N. apply Nat.nlt_ge. intro L. apply N.
  rewrite last_nth, (coefficients _ f g), nth_overflow by (auto; lia). reflexivity.
Qed.

(** * The points at infinity

    Let r be 4f + h², with no zeros at its end. *)

Theorem at_infinity f h r : (forall x, eval r x == 4 * eval f x + eval h x * eval h x) -> ~ last r 0 == 0 ->
  no_point_at_infinity f h <-> Nat.odd (length r) = true /\ forall y, ~ y * y == last r 0.
Proof.
  intros R N. split; [|now exists r]. intros (s & S & O & Y).
  assert (E : forall x, eval r x == eval s x) by (intro; now rewrite R, S).
  assert (L : length r = length s).
  { apply Nat.le_antisymm; apply no_longer; auto; [easy|]. intro Z. apply (Y 0). now rewrite Z. }
  rewrite L. split; auto. intro y. rewrite last_nth, (coefficients _ r s), L, <- last_nth; auto.
Qed.

Ltac infinity r :=
  intros [_ [O Y]%(at_infinity _ _ r)]; [|intro; cbn [eval fold_right]; ring|easy].

Example odd_degree : ~ no_rational_point [2; 0; 0; 3; 0] [].
Proof. infinity [8; 0; 0; 12]. easy. Qed.

Example square_lead : ~ no_rational_point [3; 0; 0; 0; 2] [0; 0; 1].
Proof. infinity [12; 0; 0; 0; 9]. now apply (Y 3). Qed.

Example degree_drops : ~ no_rational_point [2; 0; 0; 3; -1 # 4] [0; 0; 1].
Proof. infinity [8; 0; 0; 12]. easy. Qed.

(** * The affine points *)

(** The point is (1/2, 1). It would be none with −h, or with a list reversed. *)
Example affine_point : ~ no_affine_point [7 # 2; 0; 0; 0; -8] [1; 2].
Proof. intro H. now apply (H (1 # 2) 1). Qed.

Example empty_lists : ~ no_rational_point [] [].
Proof. intros [H _]. now apply (H 0 0). Qed.
