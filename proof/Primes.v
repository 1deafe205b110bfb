(** Pratt's certificates: n is prime if some a has the order n − 1 modulo each
    prime factor of n. *)

From Twocover Require Export Congruence Valuation.

Definition lucas (known : list Z) (n a : Z) : bool :=
  (1 <? n) && smooth known (n - 1) && (Zpow_mod a (n - 1) n =? 1)
  && forallb (fun q => if (n - 1) mod q =? 0 then Z.gcd (Zpow_mod a ((n - 1) / q) n - 1) n =? 1 else true) known.

(** Each pair is a prime and a primitive root. The primes of n − 1 come after n. *)
Fixpoint proved_primes (l : list (Z * Z)) : list Z :=
  match l with
  | [] => []
  | (n, a) :: r => let known := proved_primes r in if lucas known n a then n :: known else known
  end.

Lemma power_gcd p a m : 0 <= m -> forall n, 0 <= n ->
  congruent p (a ^ m) 1 -> congruent p (a ^ n) 1 -> congruent p (a ^ Z.gcd m n) 1.
Proof.
  intro M. pattern m. apply Zlt_0_ind; auto. clear. intros m IH M n N A B.
  destruct (Z.eq_dec m 0) as [->|M0]; [now rewrite Z.gcd_0_l, Z.abs_eq|].
  pose proof (Z.mod_pos_bound n m ltac:(lia)). pose proof (Z.div_pos n m N ltac:(lia)) as Q.
  rewrite <- Z.gcd_mod by auto. apply IH; auto.
  rewrite (Z.div_mod n m M0), Z.pow_add_r, Z.pow_mul_r in B by nia.
  now rewrite (power_of_one p _ _ A Q), Z.mul_1_l in B.
Qed.

Lemma lucas_sound known n a : Forall prime known -> lucas known n a = true -> prime n.
Proof.
  intros K [[[N%Z.ltb_lt S]%andb_prop A%Z.eqb_eq]%andb_prop G]%andb_prop.
  destruct (prime_factor n N) as (p & P & D). pose proof (prime_ge_2 p P).
  assert (M : forall k, congruent p (Zpow_mod a k n) (a ^ k)).
  { intro k. rewrite Zpow_mod_correct by lia. now apply congruent_mod. }
  assert (One : congruent p (a ^ (n - 1)) 1) by now rewrite <- M, A.
  assert (U : ~ (p | a)).
  { intro U. apply (unit_one p P), congruent_zero. rewrite <- One. apply congruent_zero.
    replace (n - 1) with (Z.succ (n - 2)) by lia. rewrite Z.pow_succ_r by lia. now apply Z.divide_mul_l. }
  pose proof (power_gcd p a (n - 1) ltac:(lia) (p - 1) ltac:(lia) One (fermat p a P U)) as O.
  pose proof (Z.gcd_nonneg (n - 1) (p - 1)) as G0. destruct (Z.gcd_divide_l (n - 1) (p - 1)) as [h E].
  pose proof (Z.divide_pos_le _ (p - 1) ltac:(lia) (Z.gcd_divide_r (n - 1) (p - 1))) as L.
  pose proof (Z.divide_pos_le p n ltac:(lia) D).
  revert O G0 E L. generalize (Z.gcd (n - 1) (p - 1)). intros g O G0 E L.
  destruct (Z_le_gt_dec h 1); [replace n with p by nia; auto|exfalso].
  destruct (prime_factor h) as (q & Q & j & ->); [lia|]. pose proof (prime_ge_2 q Q).
  replace (j * q * g) with (g * j * q) in E by ring.
  destruct (in_dec Z.eq_dec q known) as [I|I].
  - rewrite forallb_forall in G. apply G in I. rewrite E, Z_mod_mult, Z.div_mul in I by auto.
    apply Z.eqb_eq in I. apply (unit_one p P). rewrite <- I. apply Z.gcd_greatest; auto.
    change (congruent p (Zpow_mod a (g * j) n) 1). rewrite M, Z.pow_mul_r by nia.
    apply power_of_one; auto. nia.
  - apply (smooth_sound known q (Forall_impl _ prime_place K) Q I _ S). now exists (g * j).
Qed.

Theorem proved_primes_sound l : Forall prime (proved_primes l).
Proof.
  induction l as [|[n a] l IH]; cbn [proved_primes]; auto.
  destruct (lucas _ n a) eqn:H; eauto using lucas_sound.
Qed.
