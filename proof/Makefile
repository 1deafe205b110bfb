# Compiles the library. "make proof", one folder up, installs Coq first.

SOURCES := $(wildcard *.v)

all: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob -Q . Twocover $<

.depends: $(SOURCES)
	coqdep -Q . Twocover $^ > $@

.PHONY: all
.DELETE_ON_ERROR:
include .depends
