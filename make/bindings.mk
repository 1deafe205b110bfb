WITH_BINDINGS = TWOCOVER="$(CURDIR)/bin/twocover" PYTHONPATH="$(CURDIR)/bindings" PYTHONDONTWRITEBYTECODE=1

.PHONY: lint-bindings test-bindings bench-python

lint: lint-bindings
test: test-bindings

lint-bindings:
	@scripts/need mypy=mypy pyflakes3=pyflakes3
	pyflakes3 bindings/twocover.py bindings/tests
	mypy --strict --cache-dir=/dev/null bindings/twocover.py bindings/tests

test-bindings: build test-deps ## the module for Python, and the functions for GP
	@scripts/need python3=python3
	$(WITH_BINDINGS) python3 -m unittest discover -s bindings/tests

bench-python: build ## a loop in Python over 1,000 small curves, beside the batch
	$(WITH_BINDINGS) python3 bindings/tests/bench.py
