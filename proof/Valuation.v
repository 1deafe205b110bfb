(** An integer as a power of p times a unit. *)

From Twocover Require Export Integers.

Fixpoint strip_steps (fuel : nat) (p a : Z) : Z * Z :=
  match fuel with
  | O => (0, a)
  | S n => if a mod p =? 0 then let (k, u) := strip_steps n p (a / p) in (k + 1, u) else (0, a)
  end.

Definition strip (p a : Z) : Z * Z := strip_steps (S (Z.to_nat (Z.log2 (Z.abs a)))) p a.

Lemma strip_steps_spec p n : prime p -> forall a, a <> 0 -> Z.abs a < 2 ^ Z.of_nat n ->
  exists k u, strip_steps n p a = (k, u) /\ 0 <= k /\ a = p ^ k * u /\ ~ (p | u).
Proof.
  intro P. pose proof (prime_ge_2 p P). induction n; intros a A B; [cbn in B; lia|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r in B by auto. cbn [strip_steps].
  destruct (Z.eqb_spec (a mod p) 0) as [D|D]; rewrite Z.mod_divide in D by auto.
  - destruct D as [b ->]. rewrite Z.div_mul by auto.
    rewrite Z.abs_mul, (Z.abs_eq p) in B by lia.
    destruct (IHn b) as (k & u & -> & K & -> & U); [lia|nia|].
    exists (k + 1), u. rewrite Z.pow_add_r by lia. repeat split; auto; lia.
  - exists 0, a. repeat split; auto; lia.
Qed.

Lemma strip_spec p a : prime p -> a <> 0 ->
  exists k u, strip p a = (k, u) /\ 0 <= k /\ a = p ^ k * u /\ ~ (p | u).
Proof.
  intros P A. apply strip_steps_spec; auto.
  rewrite Nat2Z.inj_succ, Z2Nat.id by apply Z.log2_nonneg. apply Z.log2_spec. lia.
Qed.

Lemma strip_unique p k u : prime p -> 0 <= k -> ~ (p | u) -> strip p (p ^ k * u) = (k, u).
Proof.
  intros P K U.
  assert (L : forall i j a b, 0 <= i < j -> p ^ i * a = p ^ j * b -> (p | a)).
  { intros i j a b I E. exists (p ^ (j - i - 1) * b).
    apply (Z.mul_reg_l _ _ (p ^ i)); [apply Z.pow_nonzero; auto; lia|].
    rewrite E. replace j with (i + (j - i - 1) + 1) at 1 by ring.
    rewrite !Z.pow_add_r by lia. ring. }
  destruct (strip_spec p (p ^ k * u)) as (j & w & -> & J & E & W); auto.
  destruct (Z.lt_total j k) as [H|[->|H]].
  - destruct W. now apply (L j k w u).
  - apply Z.mul_reg_l in E; auto. now subst.
  - destruct U. now apply (L k j u w).
Qed.

(** [smooth places m] holds if each prime of m is listed. The place 0 is the
    real one. *)
Fixpoint smooth (places : list Z) (m : Z) : bool :=
  match places with
  | [] => Z.abs m =? 1
  | p :: r => if m =? 0 then false else smooth r (if p =? 0 then m else snd (strip p m))
  end.

Definition place (v : Z) : Prop := v = 0 \/ prime v.

Lemma prime_place p : prime p -> place p.
Proof. now right. Qed.

Lemma real_place : place 0.
Proof. now left. Qed.

#[global] Hint Resolve prime_place real_place prime_2 : core.

Lemma smooth_sound places q : Forall place places -> prime q -> ~ In q places ->
  forall m, smooth places m = true -> ~ (q | m).
Proof.
  intros L Q. induction L as [|p r P L IH]; cbn [smooth In]; intros N m H.
  - apply Z.eqb_eq in H. rewrite <- Z.divide_abs_r, H. auto.
  - destruct (Z.eqb_spec m 0) as [|M]; [easy|]. apply IH in H; [|tauto].
    destruct (Z.eqb_spec p 0); auto. destruct P as [|P]; [easy|].
    destruct (strip_spec p m P M) as (k & u & S & K & E & _). rewrite S in H. rewrite E.
    apply unit_mul; auto. apply unit_pow; auto. intros D%prime_div_prime; auto.
Qed.
