# The checker in Coq: see docs/coq.md. The long targets take one in ONE_IN of
# their curves.
COQ_TEST = TWOCOVER_COQ=1 ONE_IN='$(ONE_IN)' $(GO) test ./cmd/internal/coq -count 1

.PHONY: proof proof-extracted proof-test proof-corpus proof-census

proof: ## the Coq library in proof/
	@scripts/need coqc=coq
	$(MAKE) -C proof -j 2

proof-extracted: proof
	@scripts/need ocamlopt=ocaml cc
	$(MAKE) -C proof extracted/check

proof-test: proof-extracted deps ## coqchk finds no axiom; Coq accepts exported files, and rejects altered ones
	$(MAKE) -C proof recheck
	$(COQ_TEST)

proof-corpus: proof deps ## Coq checks the benchmark curves and the families [ONE_IN=N]
	TWOCOVER_LONG=1 $(COQ_TEST) -run '^TestCorpus$$' -timeout 0 -v

proof-census: proof-extracted deps ## the extracted checker checks the no-points curves up to height 3 [ONE_IN=N]
	TWOCOVER_LONG=1 $(COQ_TEST) -run '^TestCensus$$' -timeout 0 -v
