(** Vectors over F₂, with a bit for each element, and sums of sets of them. *)

From Twocover Require Export Integers.

Definition vector := list bool.

Definition add_vectors (a b : vector) : vector := map (fun ab => xorb (fst ab) (snd ab)) (combine a b).

(** A set, by whether it has the empty vector, and by the tails after each bit. *)
Inductive trie := Leaf | Node (here : bool) (after_false after_true : trie).

Fixpoint insert (a : vector) (s : trie) : trie :=
  let '(here, f, t) := match s with Leaf => (false, Leaf, Leaf) | Node here f t => (here, f, t) end in
  match a with
  | [] => Node true f t
  | false :: a => Node here (insert a f) t
  | true :: a => Node here f (insert a t)
  end.

Fixpoint members (s : trie) : list vector :=
  match s with
  | Leaf => []
  | Node here f t => (if here then [[]] else []) ++ map (cons false) (members f) ++ map (cons true) (members t)
  end.

Lemma insert_new a : forall s, In a (members (insert a s)).
Proof. induction a as [|[] a IH]; intros []; cbn [insert members]; rewrite !in_app_iff; auto using in_map, in_eq. Qed.

Lemma insert_old a : forall s, incl (members s) (members (insert a s)).
Proof.
  induction a as [|[] a IH]; intros [|here f t]; try easy; cbn [insert members];
    auto using incl_app_app, incl_map, incl_refl.
  apply incl_app_app, incl_refl. now destruct here.
Qed.

(** The list without its repetitions. *)
Definition distinct (l : list vector) : list vector := members (fold_left (fun s a => insert a s) l Leaf).

Lemma in_distinct a l : In a l -> In a (distinct l).
Proof.
  unfold distinct. rewrite <- fold_left_rev_right, in_rev. induction (rev l); [easy|].
  intros [->|I]; [apply insert_new|now apply insert_old, IHl0].
Qed.

(** All sums of one value from each image. *)
Fixpoint sums (zero : vector) (images : list (list vector)) : list vector :=
  match images with
  | [] => [zero]
  | s :: r => let rest := sums zero r in distinct (flat_map (fun a => map (add_vectors a) rest) s)
  end.
