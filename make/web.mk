WASM = GOOS=js GOARCH=wasm CGO_ENABLED=0
# The examples are the test vectors that the page's buttons name.
WEB_EXAMPLES = $(shell sed -n 's/.*<button type="button" value="\([^"]*\)".*/\1.cbor/p' web/page/index.html)

.PHONY: web lint-web test-web web-tools web-screenshot

lint: lint-web
test: test-web

web: ## the verifier as a static page, in dist/web
	rm -rf dist/web
	mkdir -p dist/web/examples
	$(WASM) $(GOBUILD) -o dist/web/verifier.wasm ./cmd/twocover-web
	install -m 644 web/page/* "$$($(GO) env GOROOT)/lib/wasm/wasm_exec.js" dist/web
	for file in $(WEB_EXAMPLES); do mkdir -p dist/web/examples/$${file%/*} && cp verifier/testdata/$$file dist/web/examples/$$file || exit; done
	{ cat LICENSE && echo && scripts/notices ./cmd/twocover-verify; } >dist/web/NOTICES.txt

web/node_modules/.package-lock.json: web/package-lock.json
	@scripts/need node=nodejs npm=npm
	cd web && npm ci --ignore-scripts

web-tools: web/node_modules/.package-lock.json

lint-web: web-tools
	$(WASM) $(GO) vet -trimpath ./cmd/twocover-web
	staticcheck=$$($(GO) tool -n staticcheck) && PATH="$$($(GO) env GOROOT)/bin:$$PATH" $(WASM) "$$staticcheck" ./cmd/twocover-web
	cd web && node_modules/.bin/biome lint --error-on-warnings page tests types.d.ts && node_modules/.bin/tsc

test-web: web web-tools test-command ## the page in headless Chromium, on the test vectors
	@test -n "$$CHROMIUM" || scripts/need chromium=chromium
	cd web && TWOCOVER="$(CURDIR)/bin/test/twocover" node tests/page.test.js

web-screenshot: web web-tools ## docs/web.png again
	cd web && node tests/screenshot.js ../docs/web.png 860 1200 'No points'
