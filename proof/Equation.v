(** From y² + h·y = f over Q to a binary form R = d²·(4f + h²) over Z. *)

Require Import QArith.
From Twocover Require Import Statement Model.
Local Open Scope Q_scope.

Fixpoint plus (f g : list Q) : list Q :=
  match f, g with
  | [], _ => g
  | _, [] => f
  | a :: f, b :: g => Qred (a + b) :: plus f g
  end.

Fixpoint product (f g : list Q) : list Q :=
  match f with [] => [] | a :: f => plus (map (Qmult a) g) (0 :: product f g) end.

Lemma eval_cons a f x : eval (a :: f) x = a + x * eval f x.
Proof. reflexivity. Qed.

Lemma eval_plus x f : forall g, eval (plus f g) x == eval f x + eval g x.
Proof.
  induction f as [|a f IH]; intros [|b g]; cbn [plus]; change (eval [] x) with 0; try ring.
  rewrite !eval_cons, Qred_correct, IH. ring.
Qed.

Lemma eval_scale x c f : eval (map (Qmult c) f) x == c * eval f x.
Proof. induction f; cbn [map]; [change (eval [] x) with 0|rewrite !eval_cons, IHf]; ring. Qed.

Lemma eval_product x f g : eval (product f g) x == eval f x * eval g x.
Proof.
  induction f; cbn [product]; [change (eval [] x) with 0|rewrite eval_plus, eval_scale, !eval_cons, IHf]; ring.
Qed.

Lemma eval_zero x f : forallb (fun a => Qeq_bool a 0) f = true -> eval f x == 0.
Proof.
  induction f; [easy|]. intros [A%Qeq_bool_eq H]%andb_prop. rewrite eval_cons, A, IHf by auto. ring.
Qed.

(** The polynomial R(x, 1)/d². *)
Definition affine (R : form) (d : positive) : list Q := map (fun a => a # (d * d)) R.

Definition check_equation (f h : list Q) (R : form) (d : positive) : bool :=
  Nat.odd (length R) && forallb (fun a => Qeq_bool a 0)
    (plus (plus (map (Qmult 4) f) (product h h)) (map (Qmult (-1)) (affine R d))).

Lemma numerator a d : inject_Z a == (a # d) * inject_Z (Zpos d).
Proof. unfold Qeq. cbn. lia. Qed.

Lemma eval_affine R d x z : inject_Z (at_point x (Zpos z) R)
  == eval (affine R d) (x # z) * inject_Z (Zpos (d * d)) * inject_Z (Zpos z ^ degree R).
Proof.
  unfold degree, affine. induction R as [|a R IH]; [reflexivity|]. cbn [at_point map length pred].
  rewrite eval_cons, inject_Z_plus, !inject_Z_mult, IH, (numerator a (d * d)), (numerator x z).
  destruct R; cbn [length pred]; [change (eval (map _ []) _) with 0|rewrite pow_succ, inject_Z_mult]; ring.
Qed.

Lemma pointless_rational R x z y : pointless R -> (x <> 0 \/ z <> 0)%Z -> ~ inject_Z (at_point x z R) == y * y.
Proof.
  intros H N E. destruct y as [y k]. apply (H x z (Zpos k) y N); [easy|].
  unfold Qeq in E. cbn [Qmult inject_Z Qnum Qden] in E. lia.
Qed.

Lemma even_degree (R : form) : Nat.odd (length R) = true -> exists k, degree R = (2 * k)%Z.
Proof. intros [k K]%Nat.odd_spec. exists (Z.of_nat k). unfold degree. lia. Qed.

Lemma last_affine R d : R <> [] -> last (affine R d) 0 = at_point 1 0 R # (d * d).
Proof.
  intro N. destruct (exists_last N) as (g & a & ->). unfold affine.
  rewrite map_app. cbn [map]. rewrite last_last, <- at_reverse, rev_unit. cbn [at_point].
  rewrite Z.pow_1_l by auto. f_equal. ring.
Qed.

Theorem equation_sound f h R d : check_equation f h R d = true -> pointless R -> no_rational_point f h.
Proof.
  intros [O C]%andb_prop H.
  assert (E : forall x, eval (affine R d) x == 4 * eval f x + eval h x * eval h x).
  { intro x. apply (eval_zero x) in C. rewrite !eval_plus, !eval_scale, eval_product in C.
    rewrite <- (Qplus_0_r (eval (affine R d) x)), <- C. ring. }
  split.
  - intros [x z] y Y. destruct (even_degree R O) as [k K].
    apply (pointless_rational R x (Zpos z)
             ((2 * y + eval h (x # z)) * inject_Z (Zpos d) * inject_Z (Zpos z ^ k)) H); auto.
    rewrite (eval_affine R d), E, <- Y, K, Z.pow_twice_r, Pos2Z.inj_mul, !inject_Z_mult. ring.
  - exists (affine R d). split; [exact E|]. split; [unfold affine; now rewrite map_length|].
    intros y Y. rewrite last_affine in Y by now intros ->.
    apply (pointless_rational R 1 0 (y * inject_Z (Zpos d)) H); auto.
    rewrite (numerator _ (d * d)), <- Y, Pos2Z.inj_mul, inject_Z_mult. ring.
Qed.
