# `make run` needs Go alone, and `make bench` also CSDP, SDPA and CBC.
# The other targets also need Node.js, and the browser tests Chromium.

GOLANGCI_LINT := go tool -modfile=.ci/lint.mod golangci-lint
NODE_MODULES := web/node_modules/.package-lock.json

.PHONY: run dist test test-go test-browser generate lint bench bench-browser load

# Flags go in ARGS: make run ARGS='--addr 127.0.0.1:9000'
run:
	go run ./cmd/cliquelab serve $(ARGS)

test: test-go test-browser

test-go:
	go test -timeout 30m ./...

test-browser: $(NODE_MODULES)
	browser=$$(.ci/need chromium) && cd web && CHROMIUM="$$browser" npm test

generate: $(NODE_MODULES)
	go tool templ generate
	cd web && npm run build

lint: $(NODE_MODULES)
	$(GOLANGCI_LINT) run ./...
	cd web && npm run lint && npm run typecheck

# Flags go in ARGS: make bench ARGS='--parts peers --write'. See docs/performance.md.
bench:
	go run ./cmd/internal/bench $(ARGS)

bench-browser: $(NODE_MODULES)
	browser=$$(.ci/need chromium) && cd web && CHROMIUM="$$browser" node bench/keystroke.js

# Flags go in ARGS: make dist ARGS='--version v1.0.0'. See docs/hosting/release.md.
dist: $(NODE_MODULES)
	go run ./cmd/internal/dist $(ARGS)

# See docs/operations.md.
load:
	go run ./cmd/internal/load $(ARGS)

$(NODE_MODULES): web/package.json web/package-lock.json
	.ci/need npm >/dev/null
	cd web && npm ci
