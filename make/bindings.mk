WITH_BINDINGS = TWOCOVER="$(CURDIR)/bin/test/twocover" PYTHONPATH="$(CURDIR)/bindings" PYTHONDONTWRITEBYTECODE=1

.PHONY: test-command lint-bindings test-bindings bench-python

lint: lint-bindings
test: test-bindings

# With the flags of go test, so that nothing is compiled twice.
test-command: deps
	$(GO) build -o bin/test/twocover ./cmd/twocover

lint-bindings:
	@scripts/need mypy=mypy pyflakes3=pyflakes3
	pyflakes3 bindings/twocover.py bindings/tests
	mypy --strict --cache-dir=/dev/null bindings/twocover.py bindings/tests

test-bindings: test-command test-deps ## the module for Python, and the functions for GP
	@scripts/need python3=python3
	$(WITH_BINDINGS) python3 -m unittest discover -s bindings/tests

bench-python: build ## a loop in Python over 1,000 small curves, beside the batch
	$(WITH_BINDINGS) TWOCOVER="$(CURDIR)/bin/twocover" python3 bindings/tests/bench.py
