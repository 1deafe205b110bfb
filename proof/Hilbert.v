(** Hilbert symbols, defined by their explicit formulas (Serre, A Course in
    Arithmetic, III.1), and the theorem that they vanish on norms. *)

Require Export Btauto.
From Twocover Require Export Classes.

Definition pairing (v : Z) (c d : class) : bool :=
  if v =? 0 then first c && first d
  else if v =? 2 then xorb (first c && first d) (xorb (parity c && second d) (parity d && second c))
  else xorb (epsilon v && parity c && parity d) (xorb (parity c && first d) (parity d && first c)).

Definition hilbert (v a b : Z) : bool := pairing v (class_of v a) (class_of v b).

(** [symbols v] proves any identity that follows from bilinearity, symmetry
    and (a, −a) = 0, as an identity of polynomials over F₂. *)
Ltac symbols v :=
  unfold hilbert;
  repeat first [ rewrite class_mul by auto 7 | rewrite class_opp by auto 7
               | rewrite class_minus_one by auto | rewrite class_one by auto ];
  unfold pairing, minus, times, one; cbn [parity first second];
  destruct (v =? 0); [|destruct (v =? 2)]; btauto.

Lemma hilbert_sym v a b : hilbert v a b = hilbert v b a.
Proof. symbols v. Qed.

Lemma hilbert_square v a b : class_of v a = one -> hilbert v a b = false.
Proof. unfold hilbert. intros ->. symbols v. Qed.

Lemma hilbert_units p a b : prime p -> p <> 2 -> ~ (p | a) -> ~ (p | b) -> hilbert p a b = false.
Proof.
  intros P N A B. unfold hilbert. rewrite !class_of_unit by auto. unfold pairing, class_at_prime.
  rewrite (proj2 (Z.eqb_neq p 0)), (proj2 (Z.eqb_neq p 2)) by auto. now destruct (epsilon p).
Qed.

(** * The relation (t, 1 − t) = 0

    In integers it says that (−ab, −ac) = 0 if a + b + c = 0. This symbol is
    symmetric in a, b and c, and blind to a common factor. So at a prime we
    may take a and b to be units. *)

Definition steinberg v a b c := hilbert v (- (a * b)) (- (a * c)).

Lemma steinberg_dyadic a b c : ~ (2 | a) -> ~ (2 | b) -> c <> 0 -> a + b + c = 0 ->
  steinberg 2 a b c = false.
Proof.
  intros A B C E. unfold steinberg, hilbert. rewrite !class_opp, !class_mul by auto.
  destruct (strip_spec 2 c prime_2 C) as (k & u & _ & K & -> & U).
  rewrite class_of_split, !class_of_unit by auto.
  assert (M : (a mod 8 + b mod 8 + (2 ^ k mod 8) * (u mod 8)) mod 8 = 0).
  { rewrite Z.add_mod, <- Z.mul_mod, <- (Z.add_mod a b), <- Z.add_mod, E; auto. }
  assert (L : k = 0 \/ k = 1 \/ k = 2 \/ 2 ^ k mod 8 = 0).
  { destruct (Z_lt_ge_dec k 3); [lia|]. do 3 right. replace k with (k - 3 + 3) by ring.
    rewrite Z.pow_add_r by lia. apply Z_mod_mult. }
  unfold class_at_prime, epsilon, omega. revert M.
  destruct L as [-> |[-> |[-> | ->]]]; [| | |destruct (Z.odd k)];
    destruct (odd_residues a A) as [-> |[-> |[-> | ->]]], (odd_residues b B) as [-> |[-> |[-> | ->]]],
      (odd_residues u U) as [-> |[-> |[-> | ->]]]; intro M; reflexivity || discriminate M.
Qed.

Lemma steinberg_units p a b c : prime p -> ~ (p | a) -> ~ (p | b) -> c <> 0 -> a + b + c = 0 ->
  steinberg p a b c = false.
Proof.
  intros P A B C E. destruct (Z.eq_dec p 2) as [->|N]; [now apply steinberg_dyadic|].
  destruct (Zdivide_dec p c) as [[k K]|U]; [|apply hilbert_units; auto].
  apply hilbert_square, (class_square_mod p _ a); auto.
  exists (- a * k). replace b with (- a - k * p) by lia. ring.
Qed.

Lemma steinberg_relation v a b c : place v -> a <> 0 -> b <> 0 -> c <> 0 -> a + b + c = 0 ->
  steinberg v a b c = false.
Proof.
  intros [->|P]. { destruct a, b, c; intros; reflexivity || lia. }
  revert b c. induction a as [a IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ Z.abs_nat)).
  intros b c A B C E. destruct (Zdivide_dec v a) as [[i I]|U], (Zdivide_dec v b) as [[j J]|W].
  - assert (exists k, c = k * v /\ i + j + k = 0) as (k & K & S) by (exists (- i - j); lia).
    subst a b c. apply Z.neq_mul_0 in A as [A _], B as [B _], C as [C _].
    rewrite <- (IH i) with (b := j) (c := k); auto. { unfold steinberg. symbols v. }
    unfold Wf_nat.ltof. apply prime_ge_2 in P. rewrite Zabs2Nat.inj_mul. clear - A P. nia.
  - rewrite <- (steinberg_units v b c a); auto; [unfold steinberg; symbols v| |lia].
    intros [k K]. apply W. exists (- i - k). lia.
  - rewrite <- (steinberg_units v a c b); auto; [apply hilbert_sym| |lia].
    intros [k K]. apply U. exists (- j - k). lia.
  - now apply steinberg_units.
Qed.

Theorem hilbert_norm v n m s w : place v -> n <> 0 -> m <> 0 -> n = s * s + m * (w * w) ->
  hilbert v n (- m) = false.
Proof.
  intros V N M E. destruct (Z.eq_dec w 0) as [->|W], (Z.eq_dec s 0) as [->|S]; [lia| | |].
  - replace n with (s * s) by lia. now apply hilbert_square, class_square.
  - replace n with (m * (w * w)) by lia. symbols v.
  - rewrite <- (steinberg_relation v (s * s) (- n) (m * (w * w))); auto; [|lia].
    unfold steinberg. symbols v.
Qed.
