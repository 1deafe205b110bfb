PREFIX ?= /usr/local
ROOT = $(DESTDIR)$(PREFIX)
DOCDIR = $(ROOT)/share/doc/twocover
BASH_COMPLETION = $(ROOT)/share/bash-completion/completions/twocover
FISH_COMPLETION = $(ROOT)/share/fish/vendor_completions.d/twocover.fish
ZSH_FUNCTIONS = site-functions
ZSH_COMPLETION = $(ROOT)/share/zsh/$(ZSH_FUNCTIONS)/_twocover
GPDIR = $(ROOT)/share/twocover
PYTHONDIR = $(shell scripts/python-dir "$(PREFIX)")
VERIFIER_PLATFORMS = linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64

.PHONY: install install-files uninstall dist deb verifiers test-install

# Under sudo, the user's Go is often not at hand: what is built already is installed.
install: ## commands, bindings, completions and docs, under DESTDIR and PREFIX
	@if [ '$(GO)' != scripts/go ] || scripts/go --ready || [ ! -x bin/twocover ]; then $(MAKE) --no-print-directory build; fi
	@$(MAKE) --no-print-directory install-files

install-files:
	@test -x bin/twocover -a -x bin/twocover-verify || { echo 'Run "make" first.' >&2; exit 1; }
	umask 022 && mkdir -p "$(ROOT)/bin" "$(DOCDIR)" "$(GPDIR)" "$(DESTDIR)$(PYTHONDIR)" \
		"$$(dirname "$(BASH_COMPLETION)")" "$$(dirname "$(ZSH_COMPLETION)")" "$$(dirname "$(FISH_COMPLETION)")"
	install -m 755 bin/twocover bin/twocover-verify "$(ROOT)/bin"
	install -m 644 bindings/twocover.gp "$(GPDIR)"
	install -m 644 bindings/twocover.py "$(DESTDIR)$(PYTHONDIR)"
	umask 022 && bin/twocover completion bash >"$(BASH_COMPLETION)"
	umask 022 && bin/twocover completion zsh >"$(ZSH_COMPLETION)"
	umask 022 && bin/twocover completion fish >"$(FISH_COMPLETION)"
	cp -R LICENSE README.md docs "$(DOCDIR)"
	chmod -R u=rwX,go=rX "$(DOCDIR)"

uninstall: ## remove what install put there
	rm -f "$(ROOT)/bin/twocover" "$(ROOT)/bin/twocover-verify" "$(BASH_COMPLETION)" "$(ZSH_COMPLETION)" "$(FISH_COMPLETION)"
	rm -f "$(DESTDIR)$(PYTHONDIR)/twocover.py" "$(DESTDIR)$(PYTHONDIR)"/__pycache__/twocover.*.pyc
	rm -rf "$(DOCDIR)" "$(GPDIR)"

dist: deb verifiers ## a Debian package, and static verifiers for Linux, macOS and Windows, in dist/
	cd dist && sha256sum twocover* >SHA256SUMS

deb: build
	@scripts/need dpkg-shlibdeps=dpkg-dev
	rm -rf dist/root dist/*.deb
	$(MAKE) --no-print-directory install-files DESTDIR=dist/root PREFIX=/usr ZSH_FUNCTIONS=vendor-completions PYTHONDIR=/usr/lib/python3/dist-packages
	scripts/deb dist/root '$(VERSION)' dist
	rm -rf dist/root

verifiers: $(VERIFIER_PLATFORMS:%=verifier-for-%)
	{ cat LICENSE && echo && scripts/notices ./cmd/twocover-verify; } >dist/twocover-verify-NOTICES.txt

verifier-for-%:
	CGO_ENABLED=0 GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*)) \
		$(GOBUILD) -o dist/twocover-verify-$*$(if $(filter windows-%,$*),.exe) ./cmd/twocover-verify

test-install: dist ## outside the checkout, the package and a clone each prove and verify a curve
	@scripts/need git=git python3=python3
	scripts/test-install
