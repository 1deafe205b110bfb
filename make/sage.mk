.PHONY: test-sage

test-sage: test-command test-deps ## run the code of --format sage, and the Python module, in Debian's Sage
	@scripts/need sage=sagemath
	TWOCOVER_SAGE=1 $(GO) test -count=1 -run Sage ./cmd/internal/codeout
	$(WITH_BINDINGS) sage -python bindings/tests/in_sage.py
