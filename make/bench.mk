# REFERENCE is the path of a GP script that defines fakeselmer(f). BENCHFLAGS go
# to tools/bench: -seed N, -curves N, -limit 10s, -jobs N.
REFERENCE ?= $(wildcard ../shared/reference/fakeselmer.gp)
BENCH = $(GO) run ./tools/bench -reference '$(REFERENCE)' $(BENCHFLAGS)

.PHONY: bench bench-elliptic bench-reach bench-points bench-fields bench-deps

bench-deps: build test-deps
	@scripts/need /usr/bin/time=time

bench: bench-deps ## speed beside bnfinit, ellrank, mwrank and the reference [REFERENCE=FILE.gp]
	@scripts/need mwrank=eclib-tools
	$(BENCH) prove fresh selmer special rank survivors points elliptic

bench-elliptic: bench-deps ## only the part of bench on elliptic curves
	@scripts/need mwrank=eclib-tools
	$(BENCH) elliptic

bench-reach: bench-deps ## the share of large random curves decided in 10 seconds
	$(BENCH) reach

bench-points: bench-deps ## the shares that points and prove --sieve decide
	$(BENCH) -limit 25s families sieve

bench-fields: deps ## selmer over quadratic fields, beside bnfinit
	$(GO) test ./prover -run '^$$' -bench '^BenchmarkSelmerOverQuadraticFields$$' -benchtime 1x
