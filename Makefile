# Run "make help" for the targets. Each file in make/ adds some.

GO ?= scripts/go
VERSION := $(shell scripts/version)
MODULE := github.com/twocover/twocover
# The tag leaves out a Markdown library, which nothing uses and every start would set up.
GOBUILD = $(GO) build -tags urfave_cli_no_docs -trimpath -buildvcs=false -ldflags '-s -w -X $(MODULE)/internal/version.stamp=$(VERSION)'
FUZZTIME ?= 10s
export GO
# Without this, go would build the prover without PARI wherever cgo is off.
export CGO_ENABLED := 1

.DEFAULT_GOAL := build
.PHONY: build verifier demo test test-long lint fuzz deps test-deps clean help

build: deps verifier ## bin/twocover and bin/twocover-verify
	$(GOBUILD) -o bin/twocover ./cmd/twocover

verifier: ## the static verifier alone, which needs only Go
	CGO_ENABLED=0 $(GOBUILD) -o bin/twocover-verify ./cmd/twocover-verify

demo: build ## prove that a curve has no rational point, and verify the proof
	bin/twocover prove 'y^2 = 2x^6 + x + 2' --no-cache -o bin/demo.cbor
	bin/twocover-verify bin/demo.cbor

test: lint test-deps ## lint, and the tests
	$(GO) test ./...

test-long: test-deps ## the tests, with the long ones
	TWOCOVER_LONG=1 $(GO) test -timeout 0 ./...

lint: deps ## shellcheck, gofmt, go build, go vet and staticcheck
	@scripts/need shellcheck=shellcheck
	shellcheck $$(grep -rlE '^#!/bin/(ba)?sh' .ci docs scripts)
	@files=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && test -z "$$files" || { echo "run gofmt -w on: $$files" >&2; exit 1; }
	$(GO) build ./...
	$(GO) vet ./...
	$(GO) tool staticcheck ./...

fuzz: test-deps ## every fuzz target, for FUZZTIME each
	scripts/fuzz $(FUZZTIME)

deps:
	@scripts/need cc pari

test-deps: deps
	@scripts/need gp

clean: ## remove bin/ and dist/
	rm -rf bin dist

help: ## this list
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

include $(wildcard make/*.mk)
