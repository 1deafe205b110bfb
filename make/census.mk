# REFERENCE is the path of a GP script that defines decide(f). It is timed on
# one in ONE_IN of the curves, chosen at random, and the time is scaled up.
ONE_IN ?= 1

.PHONY: bench-census census-plot

bench-census: test-deps ## time and memory of the census of height 3 [REFERENCE=FILE.gp ONE_IN=N]
	REFERENCE='$(abspath $(REFERENCE))' ONE_IN='$(ONE_IN)' \
		$(GO) test ./cmd/twocover -run '^$$' -bench '^BenchmarkCensus$$' -benchtime 1x -timeout 0 -v

census-plot: build ## draw docs/census.svg again
	bin/twocover census --genus 2 --height 1..10,15,20,30,60,100 --sample 500 --sieve --effort 0.02 --plot docs/census.svg
