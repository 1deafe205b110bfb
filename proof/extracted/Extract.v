(** The checker as a program in OCaml, for runs over many curves. Booleans, pairs,
    options and lists become OCaml's own. Numbers stay as Coq defines them. *)

Require Import Extraction ExtrOcamlBasic.
From Twocover Require Import Checker.

Extraction "checker.ml" check.
