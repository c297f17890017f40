# build, test, lint and generate need only Go. Its tools are built on first use
# into .tools/, which keeps their modules out of go.mod. The targets that end in
# -clients also need Python, Node.js and, for the monitor page, Chromium.
# test-roads needs Python, whose pip installs OSRM and Valhalla.

APIDIFF       := .tools/apidiff-v0.0.0-20261211212107-2c960c75c82f/apidiff
BUF           := .tools/buf-v1.75.0/buf
GOLANGCI_LINT := .tools/golangci-lint-v2.15.0/golangci-lint
GEN_GO        := .tools/protoc-gen-go-v1.36.12/protoc-gen-go
GEN_GO_GRPC   := .tools/protoc-gen-go-grpc-v1.6.2/protoc-gen-go-grpc

.tools/apidiff-%:            package := golang.org/x/exp/cmd/apidiff
.tools/buf-%:                package := github.com/bufbuild/buf/cmd/buf
.tools/golangci-lint-%:      package := github.com/golangci/golangci-lint/v2/cmd/golangci-lint
.tools/protoc-gen-go-v%:     package := google.golang.org/protobuf/cmd/protoc-gen-go
.tools/protoc-gen-go-grpc-%: package := google.golang.org/grpc/cmd/protoc-gen-go-grpc

PYTHON     := tools/.venv/bin
NODE       := tools/node_modules/.bin
TOOLS      := $(PYTHON)/.installed $(NODE)/buf
ROADS      := .tools/roads
TYPESCRIPT := clients/typescript/node_modules/.package-lock.json

MODULE    := github.com/splitroute/splitroute
API_IMAGE := proto/promised.binpb
GO_IMAGE  := tools/promised-go.zip
GENERATED := gen server/openapi.json clients/python/src/splitroute/v1 clients/typescript/src/gen

# The race detector needs a C compiler.
RACE := $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)

.PHONY: build test lint lint-go-api generate generate-clients check-generated promise-api
.PHONY: tools test-roads test-clients lint-clients faults faults-quick

build:
	go build -o bin/ ./cmd/splitroute

test:
	go test $(RACE) ./...

# The tests that skip without the real road services.
test-roads test-clients: export SPLITROUTE_ROADS := $(abspath $(ROADS))
test-roads: $(ROADS)/.installed
	go test -tags faults -count 1 -short -run 'Real|Road' ./internal/roads ./internal/format/roadtable ./cmd/splitroute ./internal/faults

# Real servers, workers and NATS nodes on loopback, killed and crowded. Linux only.
faults:
	go test -tags faults -count 1 -v -timeout 20m ./internal/faults

faults-quick:
	go test -tags faults -count 1 -short -timeout 8m ./internal/faults

lint: $(BUF) $(GOLANGCI_LINT) lint-go-api
	go vet ./...
	$(GOLANGCI_LINT) run
	$(BUF) lint
	$(BUF) format --diff --exit-code
	$(BUF) breaking --against $(API_IMAGE)

# apidiff succeeds whatever it finds, and names each internal package that it passes over.
lint-go-api: $(APIDIFF)
	@report=$$($(APIDIFF) -m -incompatible $(GO_IMAGE) $(MODULE) 2>&1) || { echo "$$report"; exit 1; }; \
	if echo "$$report" | grep -v -e '^Ignoring internal package' -e '^$$'; then \
		echo "these changes break programs written against the released Go packages"; exit 1; fi

# Makes today's API the one that later changes must not break. -trimpath keeps
# the names of this machine's folders out of the image.
promise-api: $(BUF) $(APIDIFF)
	$(BUF) build --exclude-source-info --output $(API_IMAGE)
	GOFLAGS="$$(go env GOFLAGS) -trimpath" $(APIDIFF) -m -w $(GO_IMAGE) $(MODULE)

generate: $(BUF) $(GEN_GO) $(GEN_GO_GRPC)
	PATH="$(abspath $(dir $(GEN_GO))):$(abspath $(dir $(GEN_GO_GRPC))):$$PATH" $(BUF) generate
	$(BUF) build --as-file-descriptor-set --output - | go run ./internal/openapi > server/openapi.json
	@if { python3 -c 'import ensurepip' && command -v npm; } >/dev/null 2>&1; then $(MAKE) generate-clients; \
	else echo "The Python and TypeScript stubs were left as they are: they need Python with venv, and npm."; fi

generate-clients: $(TOOLS)
	rm -rf clients/python/src/splitroute/v1
	PATH="$(abspath $(PYTHON)):$$PATH" python -m grpc_tools.protoc -Iproto proto/splitroute/v1/*.proto \
		$(foreach out,--python_out= --mypy_out=quiet:,$(out)clients/python/src)
	PATH="$(abspath $(PYTHON)):$$PATH" python -m grpc_tools.protoc -Iproto $$(grep -l '^service ' proto/splitroute/v1/*.proto) \
		$(foreach out,--grpc_python_out= --mypy_grpc_out=quiet:,$(out)clients/python/src)
	touch clients/python/src/splitroute/v1/__init__.py
	$(NODE)/buf generate --template clients/typescript/buf.gen.yaml

check-generated: generate
	@test -z "$$(git status --porcelain -- $(GENERATED))" || \
		{ git status --short -- $(GENERATED); echo "generated code is stale: run make generate and commit"; exit 1; }

# Each client is installed from its folder, as a user would, and calls the real server.
test-clients: export SPLITROUTE_BIN := $(abspath bin/splitroute)
test-clients: build $(TOOLS) $(TYPESCRIPT) $(ROADS)/.installed
	test -d clients/python/.venv || python3 -m venv clients/python/.venv
	cd clients/python && .venv/bin/pip install --quiet . pytest && .venv/bin/pytest --quiet
	cd clients/typescript && npm test
	go test -count=1 -tags clients ./clients
	go test -count=1 -tags browser ./internal/monitor

lint-clients: $(TOOLS) $(TYPESCRIPT)
	cd clients/python && $(abspath $(PYTHON))/ruff check && $(abspath $(PYTHON))/ruff format --check && $(abspath $(PYTHON))/mypy
	$(NODE)/tsc --project clients/typescript
	$(NODE)/tsc --project tools/tsconfig.monitor.json
	$(NODE)/eslint --config tools/eslint.config.js clients/typescript internal/monitor
	$(PYTHON)/shellcheck .ci/run $$(git ls-files '*.sh')

# Fetches and builds ahead of time what the checks need, except for buf.
tools: $(APIDIFF) $(GOLANGCI_LINT) $(TOOLS) $(TYPESCRIPT) $(ROADS)/.installed

.tools/%:
	GOBIN=$(abspath $(@D)) go install -ldflags='-s -w' $(package)@$(patsubst $(@F)-%,%,$(notdir $(@D)))

$(PYTHON)/.installed: tools/requirements.txt
	python3 -m venv tools/.venv
	$(PYTHON)/pip install --quiet --no-compile --requirement $<
	touch $@

# The wheels are tagged for Python 3.12, but the programs in them need no Python.
$(ROADS)/.installed: tools/road-services.txt | $(PYTHON)/.installed
	rm -rf $(ROADS)
	$(PYTHON)/pip install --quiet --no-compile --no-deps --only-binary :all: --python-version 3.12 --target $(ROADS) --requirement $<
	touch $@

$(NODE)/buf: tools/package-lock.json
	cd tools && npm ci --ignore-scripts --prefer-offline --no-audit --no-fund
	touch $@

$(TYPESCRIPT): clients/typescript/package-lock.json
	cd clients/typescript && npm ci --ignore-scripts --prefer-offline --no-audit --no-fund

include packaging/dist.mk
