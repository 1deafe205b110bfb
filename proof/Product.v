(** Hilbert's product formula: the symbols of two integers add up to 0. *)

Require Import Permutation.
From Twocover Require Export Hilbert.

Fixpoint total (f : Z -> bool) (l : list Z) : bool :=
  match l with [] => false | v :: r => xorb (f v) (total f r) end.

Lemma total_count f l : total f l = Nat.odd (length (filter f l)).
Proof.
  induction l as [|v l IH]; [easy|]. cbn [total filter]. rewrite IH.
  destruct (f v); [|apply xorb_false_l]. cbn [length]. now rewrite Nat.odd_succ, <- Nat.negb_odd.
Qed.

Definition vanishes_outside (l : list Z) (f : Z -> bool) := forall v, place v -> ~ In v l -> f v = false.

Lemma total_support f l m : NoDup l -> NoDup m -> Forall place m -> incl l m ->
  vanishes_outside l f -> total f m = total f l.
Proof.
  intros L M V I O. rewrite !total_count. f_equal. rewrite Forall_forall in V.
  apply Permutation_length, NoDup_Permutation; auto using NoDup_filter.
  intro v. rewrite !filter_In. split; intros [H F]; split; auto.
  destruct (in_dec Z.eq_dec v l); auto. rewrite O in F; auto. easy.
Qed.

(** f adds up to 0 over each large enough set of places. *)
Definition reciprocal (f : Z -> bool) : Prop :=
  exists s, Forall place s /\ forall l, NoDup l -> Forall place l -> incl s l -> total f l = false.

Lemma reciprocal_intro f s : NoDup s -> Forall place s -> vanishes_outside s f ->
  total f s = false -> reciprocal f.
Proof. intros D V O T. exists s. split; auto. intros. now rewrite (total_support f s l). Qed.

Lemma reciprocal_total f l : reciprocal f -> NoDup l -> Forall place l -> vanishes_outside l f ->
  total f l = false.
Proof.
  intros (s & S & H) D V O. set (m := nodup Z.eq_dec (l ++ s)).
  assert (M : Forall place m).
  { rewrite Forall_forall in *. intros v [|]%nodup_In%in_app_or; auto. }
  rewrite <- (total_support f l m), H; auto; try apply NoDup_nodup;
    intros v I; apply nodup_In, in_or_app; auto.
Qed.

Lemma reciprocal_zero : reciprocal (fun _ => false).
Proof. now apply (reciprocal_intro _ []); try constructor. Qed.

Lemma reciprocal_sum f g h : reciprocal f -> reciprocal g ->
  (forall v, place v -> h v = xorb (f v) (g v)) -> reciprocal h.
Proof.
  intros (s & S & F) (t & T & G) E. exists (s ++ t). split; [now apply Forall_app|].
  intros l D V [I J]%incl_app_inv. transitivity (xorb (total f l) (total g l)); [|now rewrite F, G].
  clear - E V. induction V; cbn [total]; [easy|]. rewrite E, IHV by auto. btauto.
Qed.

Lemma reciprocal_ext f h : reciprocal f -> (forall v, place v -> h v = f v) -> reciprocal h.
Proof. intros F E. apply (reciprocal_sum _ _ _ F reciprocal_zero). intros. rewrite xorb_false_r. auto. Qed.

(** * The generators −1, 2 and the odd primes *)

Definition generator (a : Z) := a = -1 \/ prime a.

Lemma generator_induction (H : Z -> Prop) : (forall a, generator a -> H a) ->
  (forall a b, a <> 0 -> b <> 0 -> H a -> H b -> H (a * b)) -> forall a, a <> 0 -> H a.
Proof.
  intros G M. assert (N : H (-1)) by (apply G; now left).
  assert (L : forall a, 0 <= a -> a <> 0 -> H a).
  { intros a A. pattern a. apply Zlt_0_ind; auto. clear a A. intros a IH A A0.
    destruct (Z.eq_dec a 1) as [->|]; [now apply (M (-1) (-1))|].
    destruct (prime_dec a) as [P|P]; [apply G; now right|].
    apply not_prime_divide in P as (b & B & c & ->); [|lia]. apply M; try apply IH; nia. }
  intros a A. destruct (Z_le_gt_dec 0 a); auto.
  replace a with (-1 * - a) by ring. apply M; auto. apply L; lia.
Qed.

Lemma generator_unit p a : prime p -> generator a -> a <> p -> ~ (p | a).
Proof. intros P [->|A] N; [apply (unit_opp p 1)|apply other_prime]; auto. Qed.

Lemma generators_vanish a b s : generator a -> generator b -> In 0 s -> In 2 s ->
  (a = -1 \/ In a s) -> (b = -1 \/ In b s) -> vanishes_outside s (fun v => hilbert v a b).
Proof.
  intros A B S0 S2 SA SB v [->|P] N; [easy|]. pose proof (prime_ge_2 v P).
  apply hilbert_units; try apply generator_unit; auto; intro; subst; intuition lia.
Qed.

Lemma hilbert_at_own_prime p a : prime p -> p <> 2 -> ~ (p | a) -> hilbert p a p = nonresidue p a.
Proof.
  intros P N A. unfold hilbert. replace (class_of p p) with (class_of p (p ^ 1 * 1)) by (f_equal; ring).
  rewrite class_of_split, class_of_unit by (auto; lia). unfold pairing, class_at_prime.
  rewrite (proj2 (Z.eqb_neq p 0)), (proj2 (Z.eqb_neq p 2)) by auto. cbn [parity first Z.odd]. btauto.
Qed.

Lemma class_positive a : 0 < a -> class_of 0 a = one.
Proof. now destruct a. Qed.

Ltac distinct := repeat (apply NoDup_cons; [cbn [In]; lia|]); apply NoDup_nil.

Lemma product_small a b : a = -1 \/ a = 2 -> b = -1 \/ b = 2 -> reciprocal (fun v => hilbert v a b).
Proof.
  intros A B. apply (reciprocal_intro _ [0; 2]); [distinct|auto| |now destruct A, B; subst].
  apply generators_vanish; unfold generator; cbn; destruct A, B; subst; auto.
Qed.

Lemma product_supplements a q : a = -1 \/ a = 2 -> prime q -> q <> 2 ->
  reciprocal (fun v => hilbert v a q).
Proof.
  intros A Q N. pose proof (prime_ge_2 q Q). destruct (odd_prime_half q Q N) as [h Half].
  assert (G : generator a) by (destruct A; subst a; red; auto).
  apply (reciprocal_intro _ [0; 2; q]); [distinct|auto| |].
  { apply generators_vanish; auto; unfold generator; cbn [In]; intuition. }
  cbn [total]. rewrite hilbert_at_own_prime by (auto; apply generator_unit; auto; lia).
  unfold hilbert. rewrite (class_positive q), (class_of_unit 2 q) by (auto using other_prime; lia).
  unfold class_at_prime.
  destruct A as [-> | ->]; [rewrite (nonresidue_minus_one q h)|rewrite (nonresidue_two q h)]; auto;
    now destruct (epsilon q), (omega q).
Qed.

Lemma product_odd_primes p q : prime p -> prime q -> p <> 2 -> q <> 2 ->
  reciprocal (fun v => hilbert v p q).
Proof.
  intros P Q P2 Q2. destruct (Z.eq_dec p q) as [->|N].
  { apply (reciprocal_ext (fun v => hilbert v (-1) q)); [apply product_supplements; auto|].
    intros v V. symbols v. }
  pose proof (prime_ge_2 p P). pose proof (prime_ge_2 q Q).
  apply (reciprocal_intro _ [0; 2; p; q]); [distinct|auto 7| |].
  { apply generators_vanish; unfold generator; cbn [In]; auto 7. }
  cbn [total]. rewrite (hilbert_sym p), !hilbert_at_own_prime, xorb_false_r, quadratic_reciprocity
    by auto using other_prime.
  unfold hilbert. rewrite !class_positive, !(class_of_unit 2) by (auto using other_prime; lia).
  unfold class_at_prime. now destruct (epsilon p), (epsilon q).
Qed.

Lemma product_generators a b : generator a -> generator b -> reciprocal (fun v => hilbert v a b).
Proof.
  assert (C : forall c, generator c -> (c = -1 \/ c = 2) \/ prime c /\ c <> 2).
  { intros c [|]; destruct (Z.eq_dec c 2); auto. }
  intros [A|[A A2]]%C [B|[B B2]]%C; auto using product_small, product_supplements, product_odd_primes.
  apply (reciprocal_ext (fun v => hilbert v b a)); auto using product_supplements, hilbert_sym.
Qed.

Theorem product_formula a b : a <> 0 -> b <> 0 -> reciprocal (fun v => hilbert v a b).
Proof.
  intros A B. pattern a. apply generator_induction; auto; clear a A.
  - intros a A. pattern b. apply generator_induction; auto using product_generators.
    intros c d C D F G. apply (reciprocal_sum _ _ _ F G). intros v V. symbols v.
  - intros c d C D F G. apply (reciprocal_sum _ _ _ F G). intros v V. symbols v.
Qed.
