.PHONY: mutation

mutation: ## disable each of the verifier's checks in turn, and require that a test fails
	$(GO) run ./tools/mutate certificate verifier
