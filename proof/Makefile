# Compiles the library. "make proof", one folder up, installs Coq first.

SOURCES := $(wildcard *.v)
# Warnings are errors.
COQC = coqc -q -noglob -w +default

all: $(SOURCES:.v=.vo)

%.vo: %.v
	$(COQC) -Q . Twocover $<

# coqchk checks the compiled files again, and lists axioms and unsafe definitions,
# used or not. It does not open the standard library, so it takes the fields of one
# sealed module there for axioms.
recheck: all
	coqchk -silent -o -Q . Twocover $(SOURCES:%.v=-norec Twocover.%) >.summary 2>&1 || { cat .summary; exit 1; }
	! grep '^  *[A-Za-z]' .summary | grep -v '^ *Coq\.ssr\.ssrunder\.Under_rel\.'

extracted/check: Checker.vo extracted/Extract.v extracted/main.ml
	cd extracted && $(COQC) -Q .. Twocover Extract.v
	cd extracted && ocamlopt -inline 50 -w -a -c checker.mli checker.ml
	cd extracted && ocamlopt -w +a-4-42-44-45-70 -warn-error +a checker.cmx main.ml -o check

.depends: $(SOURCES)
	coqdep -Q . Twocover $^ > $@

.PHONY: all recheck
.DELETE_ON_ERROR:
include .depends
