(** The Legendre symbol by the binary algorithm for Jacobi symbols, which takes
    quadratic time where Euler's criterion takes cubic. *)

Require Import Btauto.
From Twocover Require Export Classes.

(** The symbol (a/n), for an odd n > 0 and an a > 0 that is prime to it. *)
Fixpoint jacobi (fuel : nat) (a n : Z) : option bool :=
  match fuel with
  | O => None
  | S k => if n =? 1 then Some false else if a <=? 0 then None else
      if Z.even a then option_map (xorb (omega (Z.land n 7))) (jacobi k (Z.div2 a) n) else
      if n <? a then jacobi k (a - n) n else
      option_map (xorb (epsilon (Z.land a 7) && epsilon (Z.land n 7))) (jacobi k n a)
  end.

Definition legendre (p a : Z) : bool :=
  match jacobi (Z.to_nat (6 * Z.log2 p + 9)) (a mod p) p with Some b => b | None => nonresidue p a end.

(** * The symbol of a modulo a list of odd primes *)

Definition odd_primes := Forall (fun q => prime q /\ q <> 2).

Definition prime_to (a : Z) := Forall (fun q => ~ (q | a)).

Fixpoint symbol (a : Z) (l : list Z) : bool :=
  match l with [] => false | q :: r => xorb (nonresidue q a) (symbol a r) end.

Lemma product_cons q l : product (q :: l) = q * product l.
Proof. reflexivity. Qed.

Lemma product_divisible q l : In q l -> (q | product l).
Proof. induction l; [easy|]. rewrite product_cons. intros [->|I]; auto using Z.divide_factor_l, Z.divide_mul_r. Qed.

Lemma product_unit p l : prime p -> odd_primes l -> ~ In p l -> ~ (p | product l).
Proof.
  intro P. induction 1 as [|q l [Q _] _ IH]; intro N; [now apply unit_one|].
  rewrite product_cons. cbn in N. apply unit_mul; auto. apply other_prime; auto.
Qed.

Lemma product_odd l : odd_primes l -> ~ (2 | product l).
Proof. intro L. apply product_unit; auto. now intros [_ N]%(proj1 (Forall_forall _ _) L). Qed.

Lemma factorization a : 0 < a -> ~ (2 | a) -> exists l, odd_primes l /\ a = product l.
Proof.
  intro A. generalize A. pattern a. apply Zlt_0_ind; [|lia]. clear. intros a IH _ A O.
  destruct (Z.eq_dec a 1) as [->|]; [exists []; now split; [constructor|]|].
  destruct (prime_factor a) as (q & Q & b & ->); [lia|]. pose proof (prime_ge_2 q Q).
  destruct (IH b) as (l & L & ->); [nia|nia|auto using Z.divide_mul_l|].
  exists (q :: l). split; [|apply Z.mul_comm]. constructor; auto. split; auto. intros ->. apply O, Z.divide_factor_r.
Qed.

Lemma characters_mul u w : ~ (2 | u) -> ~ (2 | w) ->
  epsilon (u * w) = xorb (epsilon u) (epsilon w) /\ omega (u * w) = xorb (omega u) (omega w).
Proof.
  intros U W. pose proof (class_mul 2 u w) as H. rewrite !class_of_unit in H by auto. now injection H; auto.
Qed.

Lemma characters_low n : epsilon (Z.land n 7) = epsilon n /\ omega (Z.land n 7) = omega n.
Proof. unfold epsilon, omega. now rewrite (Z.land_ones n 3 ltac:(easy) : Z.land n 7 = n mod 8), Z.mod_mod. Qed.

Lemma symbol_mul a b l : odd_primes l -> prime_to (a * b) l ->
  symbol (a * b) l = xorb (symbol a l) (symbol b l).
Proof.
  induction 1 as [|q l [Q N] _ IH]; [easy|]. intros [U R]%Forall_cons_iff. cbn [symbol].
  destruct (odd_prime_half q Q N) as [h H].
  rewrite IH, (nonresidue_mul q h) by auto using Z.divide_mul_l, Z.divide_mul_r. btauto.
Qed.

Lemma symbol_periodic a n l : (forall q, In q l -> (q | n)) -> prime_to a l ->
  prime_to (a - n) l /\ symbol (a - n) l = symbol a l.
Proof.
  intro D. induction 1 as [|q l U _ IH]; [now split; [constructor|]|].
  destruct IH as [R E]; [auto using in_cons|]. destruct (D q (in_eq _ _)) as [k K]. split.
  - constructor; auto. intros [j J]. apply U. exists (j + k). lia.
  - cbn [symbol]. rewrite E. f_equal. apply nonresidue_periodic. exists (- k). lia.
Qed.

Lemma symbol_two l : odd_primes l -> symbol 2 l = omega (product l).
Proof.
  induction 1 as [|q l [Q N] L IH]; [easy|]. destruct (odd_prime_half q Q N) as [h H].
  cbn [symbol]. rewrite IH, (nonresidue_two q h), product_cons by auto.
  symmetry. apply characters_mul; auto using product_odd, other_prime.
Qed.

Lemma prime_reciprocity p l : prime p -> p <> 2 -> odd_primes l -> ~ In p l ->
  nonresidue p (product l) = xorb (epsilon p && epsilon (product l)) (symbol p l).
Proof.
  intros P O. destruct (odd_prime_half p P O) as [h H]. pose proof (half_positive p h P H).
  induction 1 as [|q l [Q N] L IH]; cbn [In symbol]; intro I.
  - rewrite andb_false_r. apply (nonresidue_by_power p h P H). cbn [product fold_right].
    rewrite Z.pow_1_l by lia. now exists 0.
  - rewrite product_cons, (nonresidue_mul p h), IH by auto 6 using product_unit, other_prime.
    destruct (characters_mul q (product l)) as [-> _]; auto using product_odd, other_prime.
    apply xorb_eq. rewrite <- (xorb_nilpotent (epsilon p && epsilon q)).
    rewrite <- (quadratic_reciprocity p q) at 1 by auto. btauto.
Qed.

Lemma coprime_swap l m : odd_primes l -> odd_primes m -> prime_to (product m) l -> prime_to (product l) m.
Proof.
  unfold prime_to. rewrite !Forall_forall. intros L M U q I. apply product_unit; auto.
  - now apply (proj1 (Forall_forall _ _) M).
  - intro J. now apply (U q J), product_divisible.
Qed.

Theorem jacobi_reciprocity l m : odd_primes l -> odd_primes m -> prime_to (product m) l ->
  symbol (product m) l = xorb (epsilon (product m) && epsilon (product l)) (symbol (product l) m).
Proof.
  intros L M. induction L as [|q l [Q N] L IH]; intro U.
  - pose proof (symbol_mul 1 1 m M (coprime_swap [] m (Forall_nil _) M U)) as E.
    rewrite xorb_nilpotent in E. now rewrite andb_false_r, xorb_false_l.
  - pose proof (coprime_swap (q :: l) m (Forall_cons q (conj Q N) L) M U) as W.
    apply Forall_cons_iff in U as [U R]. cbn [symbol].
    rewrite product_cons, symbol_mul, IH, prime_reciprocity by auto using product_divisible.
    destruct (characters_mul q (product l)) as [-> _]; auto using product_odd, other_prime. btauto.
Qed.

Lemma jacobi_sound fuel : forall a l b, odd_primes l -> prime_to a l ->
  jacobi fuel a (product l) = Some b -> symbol a l = b.
Proof.
  induction fuel as [|k IH]; intros a l b L U; [easy|]. cbn [jacobi].
  destruct (characters_low (product l)) as [-> ->], (characters_low a) as [-> _].
  destruct (Z.eqb_spec (product l) 1) as [E|_].
  { intros [= <-]. destruct L as [|q l [Q _]]; [easy|]. destruct (unit_one q Q). rewrite <- E. apply Z.divide_factor_l. }
  destruct (Z.leb_spec a 0) as [|A]; [easy|]. pose proof (Z.div2_odd a) as D. rewrite <- Z.negb_odd.
  destruct (Z.odd a); cbn [negb Z.b2z] in *; [destruct (_ <? a)|].
  - destruct (symbol_periodic a (product l) l) as [W <-]; auto using product_divisible.
  - destruct (factorization a A) as (m & M & ->); [intros [j J]; lia|].
    destruct (jacobi k _ _) eqn:J; [|easy]. intros [= <-].
    apply IH in J as <-; auto using jacobi_reciprocity, coprime_swap.
  - destruct (jacobi k _ _) eqn:J; [|easy]. intros [= <-]. rewrite Z.add_0_r in D. rewrite D in U |- *.
    apply IH in J as <-; [now rewrite symbol_mul, symbol_two|easy|].
    revert U. apply Forall_impl. auto using Z.divide_mul_r.
Qed.

Theorem legendre_sound p a : prime p -> p <> 2 -> ~ (p | a) -> legendre p a = nonresidue p a.
Proof.
  intros P N A. unfold legendre. destruct (jacobi _ _ _) as [b|] eqn:J; [|easy].
  destruct (symbol_periodic a (p * (a / p)) [p]) as [U E]; [intros q [<-|[]]; apply Z.divide_factor_l|now repeat constructor|].
  rewrite <- Z.mod_eq in U, E by auto. rewrite <- (Z.mul_1_r p) in J at 3.
  apply (jacobi_sound _ _ [p]) in J; [|repeat (constructor; auto)|easy].
  rewrite <- J, E. apply xorb_false_r.
Qed.

(** [class_at_prime], computed in that way. *)
Definition quick_class (p k u : Z) : class :=
  if p =? 2 then class_at_prime p k u else Class (Z.odd k) (legendre p u) false.

Lemma quick_class_sound p k u : prime p -> ~ (p | u) -> quick_class p k u = class_at_prime p k u.
Proof.
  intros P U. unfold quick_class, class_at_prime. destruct (Z.eqb_spec p 2); [easy|]. now rewrite legendre_sound.
Qed.
