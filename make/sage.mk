.PHONY: test-sage

test-sage: test-deps ## run the code of --format sage, in Debian's Sage
	@scripts/need sage=sagemath
	TWOCOVER_SAGE=1 $(GO) test -count=1 -run Sage ./cmd/internal/codeout
