.PHONY: mutation

mutation: ## disable each of the verifier's checks in turn, and require that a test fails
	$(GO) run ./internal/mutate certificate verifier
