(** Ranges, finite sums, and small facts on divisibility. *)

Require Export ZArith Znumtheory Lia List Bool.
Export ListNotations.
#[global] Open Scope Z_scope.

(** [lia], with division by constants. *)
Ltac arith := Z.div_mod_to_equations; lia.

(** * Ranges *)

Fixpoint count_from (a : Z) (n : nat) : list Z :=
  match n with O => [] | S m => a :: count_from (a + 1) m end.

(** The n integers from a on. *)
Definition range (a n : Z) : list Z := count_from a (Z.to_nat n).

Lemma in_count_from k n : forall a, In k (count_from a n) <-> a <= k < a + Z.of_nat n.
Proof. induction n; intro a; cbn [count_from In]; [|rewrite IHn]; lia. Qed.

Lemma in_range k a n : In k (range a n) <-> a <= k < a + n.
Proof. unfold range. rewrite in_count_from. lia. Qed.

Lemma range_distinct a n : NoDup (range a n).
Proof.
  unfold range. revert a. induction (Z.to_nat n); intro a; constructor; auto.
  rewrite in_count_from. lia.
Qed.

Lemma range_length a n : 0 <= n -> Z.of_nat (length (range a n)) = n.
Proof.
  intro H. rewrite <- (Z2Nat.id n H) at 2. f_equal. unfold range.
  revert a. induction (Z.to_nat n); intro a; cbn; auto.
Qed.

(** * Sums *)

Fixpoint sum (f : Z -> Z) (l : list Z) : Z :=
  match l with [] => 0 | k :: r => f k + sum f r end.

Lemma sum_ext f g l : (forall k, In k l -> f k = g k) -> sum f l = sum g l.
Proof. induction l; cbn; intro H; [|rewrite H, IHl]; auto. Qed.

Lemma sum_add f g l : sum (fun k => f k + g k) l = sum f l + sum g l.
Proof. induction l; cbn; lia. Qed.

Lemma sum_const c l : sum (fun _ => c) l = c * Z.of_nat (length l).
Proof. induction l; cbn [sum length]; lia. Qed.

Lemma sum_swap (f : Z -> Z -> Z) l m :
  sum (fun j => sum (f j) m) l = sum (fun k => sum (fun j => f j k) l) m.
Proof. induction l; cbn; [rewrite sum_const|rewrite sum_add, IHl]; lia. Qed.

Lemma sum_triangle n : 0 <= n -> 2 * sum (fun k => k) (range 1 n) = n * (n + 1).
Proof.
  assert (H : forall m a,
    2 * sum (fun k => k) (count_from a m) = Z.of_nat m * (2 * a + Z.of_nat m - 1)).
  { induction m; intro a; cbn [count_from sum]; [|specialize (IHm (a + 1))]; lia. }
  intro. unfold range. rewrite H, Z2Nat.id; lia.
Qed.

Lemma sum_count m n : 0 <= m <= n -> sum (fun k => Z.b2z (k <=? m)) (range 1 n) = m.
Proof.
  assert (H : forall j a, sum (fun k => Z.b2z (k <=? m)) (count_from a j)
                          = Z.max 0 (Z.min (Z.of_nat j) (m + 1 - a))).
  { induction j; intro a; cbn [count_from sum]; [lia|].
    rewrite IHj. destruct (Z.leb_spec a m); cbn [Z.b2z]; lia. }
  intro. unfold range. rewrite H. lia.
Qed.

(** * Units at a prime, and integers that are not zero *)

Lemma small_multiple p a : (p | a) -> - p < a < p -> a = 0.
Proof. intros [k ->] H. assert (k = 0) by nia. lia. Qed.

Lemma unit_one p : prime p -> ~ (p | 1).
Proof. intros P D. apply prime_ge_2 in P. apply small_multiple in D; lia. Qed.

Lemma unit_mul p a b : prime p -> ~ (p | a) -> ~ (p | b) -> ~ (p | a * b).
Proof. intros P A B D. destruct (prime_mult p P a b D); auto. Qed.

Lemma unit_opp p a : ~ (p | a) -> ~ (p | - a).
Proof. now rewrite Z.divide_opp_r. Qed.

Lemma unit_pow p a k : prime p -> ~ (p | a) -> 0 <= k -> ~ (p | a ^ k).
Proof.
  intros P A. revert k. apply natlike_ind; [now apply unit_one|].
  intros k K H. rewrite Z.pow_succ_r; auto using unit_mul.
Qed.

Lemma unit_nonzero p a : ~ (p | a) -> a <> 0.
Proof. intros H ->. apply H, Z.divide_0_r. Qed.

Lemma prime_nonzero p : prime p -> p <> 0.
Proof. intro P. apply prime_ge_2 in P. lia. Qed.

Lemma mul_nonzero a b : a <> 0 -> b <> 0 -> a * b <> 0.
Proof. nia. Qed.

Lemma opp_nonzero a : a <> 0 -> - a <> 0.
Proof. lia. Qed.

#[global] Hint Resolve unit_one unit_mul unit_opp unit_pow prime_nonzero
  mul_nonzero opp_nonzero Z.pow_nonzero Nat2Z.is_nonneg : core.
#[global] Hint Extern 1 (?a <> 0) =>
  match goal with H : ~ (?p | a) |- _ => exact (unit_nonzero p a H) end : core.
#[global] Hint Extern 1 (Z.pos _ <> 0) => discriminate : core.
#[global] Hint Extern 1 (Z.neg _ <> 0) => discriminate : core.

(** Trial division, for small primes. *)
Definition is_prime (p : Z) : bool :=
  (1 <? p) && forallb (fun k => negb (p mod k =? 0)) (range 2 (p - 2)).

Lemma is_prime_sound p : is_prime p = true -> prime p.
Proof.
  intros [A%Z.ltb_lt B]%andb_prop. apply prime_alt. split; auto.
  intros k K D%Zdivide_mod. rewrite forallb_forall in B.
  specialize (B k). rewrite in_range, D in B. discriminate B. lia.
Qed.

Lemma prime_factor n : 1 < n -> exists q, prime q /\ (q | n).
Proof.
  intro N. generalize N. pattern n. apply Zlt_0_ind; [|lia]. clear. intros n IH _ N.
  destruct (prime_dec n) as [P|P]; [exists n; auto using Z.divide_refl|].
  apply not_prime_divide in P as (b & B & D); auto. destruct (IH b) as (q & Q & E); try lia.
  exists q. eauto using Z.divide_trans.
Qed.

(** If k²·a is a square, then so is a. *)
Lemma square_cancel k a y : k <> 0 -> k * k * a = y * y -> exists w, a = w * w.
Proof.
  intros K H. remember (Z.gcd k y) as g eqn:G.
  assert (N : g <> 0) by (rewrite G; now intros ?%Z.gcd_eq_0_l).
  pose proof (Z.gcd_div_gcd k y g N G) as C.
  destruct (Z.gcd_divide_l k y) as [j J], (Z.gcd_divide_r k y) as [w W]. rewrite <- G in J, W. clear G.
  subst k y. rewrite !Z.div_mul in C by auto.
  assert (E : j * j * a = w * w) by (apply (Z.mul_reg_l _ _ (g * g)); auto; lia).
  destruct (Z.gauss j w w) as [u ->]; auto. { exists (j * a). lia. }
  exists u. apply (Z.mul_reg_l _ _ (j * j)); [apply mul_nonzero|]; lia.
Qed.
