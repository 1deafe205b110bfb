# The checker in Coq: see docs/coq.md. The long targets take one in ONE_IN of
# their curves.
COQ_TEST = TWOCOVER_COQ=1 ONE_IN='$(ONE_IN)' $(GO) test ./cmd/internal/coq -count 1

.PHONY: proof proof-test proof-corpus proof-census

proof: ## the Coq library in proof/
	@scripts/need coqc=coq
	$(MAKE) -C proof -j 2

proof-test: proof deps ## Coq accepts exported files with no axiom, and rejects altered ones
	$(COQ_TEST)

proof-corpus: proof deps ## Coq checks the benchmark curves and the families [ONE_IN=N]
	TWOCOVER_LONG=1 $(COQ_TEST) -run '^TestCorpus$$' -timeout 0 -v

proof-census: proof deps ## Coq checks the no-points curves up to height 3 [ONE_IN=N]
	TWOCOVER_LONG=1 $(COQ_TEST) -run '^TestCensus$$' -timeout 0 -v
