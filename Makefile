# build, test, lint and generate need only Go. Its tools are built on first use
# into .tools/, which keeps their modules out of go.mod. The targets that end in
# -clients also need Python, Node.js, curl, nginx and Chromium.
# test-roads needs Python, whose pip installs OSRM and Valhalla.

BUF           := .tools/buf-v1.75.0/buf
GOLANGCI_LINT := .tools/golangci-lint-v2.15.0/golangci-lint
GOTESTSUM     := .tools/gotestsum-v1.13.0/gotestsum
GEN_GO        := .tools/protoc-gen-go-v1.36.12/protoc-gen-go
GEN_GO_GRPC   := .tools/protoc-gen-go-grpc-v1.6.2/protoc-gen-go-grpc

.tools/buf-%:                package := github.com/bufbuild/buf/cmd/buf
.tools/golangci-lint-%:      package := github.com/golangci/golangci-lint/v2/cmd/golangci-lint
.tools/gotestsum-%:          package := gotest.tools/gotestsum
.tools/protoc-gen-go-v%:     package := google.golang.org/protobuf/cmd/protoc-gen-go
.tools/protoc-gen-go-grpc-%: package := google.golang.org/grpc/cmd/protoc-gen-go-grpc

PYTHON     := tools/.venv/bin
NODE       := tools/node_modules/.bin
TOOLS      := $(PYTHON)/.installed $(NODE)/buf
ROADS      := .tools/roads
TYPESCRIPT := clients/typescript/node_modules/.package-lock.json

API_IMAGE := proto/promised.binpb
GENERATED := gen server/openapi.json clients/python/src/splitroute/v1 clients/typescript/src/gen

# The race detector needs a C compiler.
RACE := $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)

# With REPORTS=FOLDER each run of tests leaves a JUnit report there, for check-skips.
GO_TEST := go test
ifdef REPORTS
report       = $(abspath $(REPORTS))/$@.xml
GO_TEST      = $(GOTESTSUM) --format pkgname --format-hide-empty-pkg --hide-summary skipped --junitfile $(report) --
PYTEST_FLAGS = --junitxml $(report)
NODE_FLAGS   = --test-reporter spec --test-reporter-destination stdout --test-reporter junit --test-reporter-destination $(report)
test test-roads test-languages test-page faults faults-quick: $(GOTESTSUM)
endif

.PHONY: build test lint generate generate-clients check-generated promise-api
.PHONY: tools test-roads lint-clients faults faults-quick check-skips
.PHONY: test-clients test-python test-typescript test-languages test-page

build:
	go build -o bin/ ./cmd/splitroute

test:
	$(GO_TEST) $(RACE) ./...

# The tests that skip without the real road services.
test-roads test-languages test-page: export SPLITROUTE_ROADS := $(abspath $(ROADS))
test-roads: $(ROADS)/.installed
	$(GO_TEST) -tags faults -count 1 -short -run 'Real|Road' ./internal/roads ./internal/format/roadtable ./cmd/splitroute ./internal/faults

# Real servers, workers and NATS nodes on loopback, killed and crowded. Linux only.
faults:
	$(GO_TEST) -tags faults -count 1 -v -timeout 20m ./internal/faults

faults-quick:
	$(GO_TEST) -tags faults -count 1 -short -timeout 8m ./internal/faults

check-skips:
	python3 -m doctest tools/check_skips.py
	python3 tools/check_skips.py $(REPORTS)/*.xml

# golangci-lint includes go vet.
lint: $(BUF) $(GOLANGCI_LINT)
	$(GOLANGCI_LINT) run
	$(BUF) lint
	$(BUF) format --diff --exit-code
	$(BUF) breaking --against $(API_IMAGE)

# Makes today's API, flags and outputs those that later changes must not break.
promise-api: $(BUF)
	$(BUF) build --exclude-source-info --output $(API_IMAGE)
	go test ./cmd/splitroute -run TestReleasedFlagsAndOutputsStay -promise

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

test-clients: test-python test-typescript test-languages test-page

# The package is installed from its folder, as a user would, and so builds its own program.
test-python:
	test -d clients/python/.venv || python3 -m venv clients/python/.venv
	cd clients/python && .venv/bin/pip install --quiet --no-compile '.[test]' && .venv/bin/pytest --quiet $(PYTEST_FLAGS)

test-typescript: export SPLITROUTE_BIN := $(abspath bin/splitroute)
test-typescript: build $(TYPESCRIPT)
	cd clients/typescript && node_modules/.bin/tsc && node --test $(NODE_FLAGS) dist/test/*.test.js

# One list of calls and faults in every language, with and without nginx. These tests mostly wait.
test-languages: test-python test-typescript $(TOOLS) $(ROADS)/.installed
	$(GO_TEST) -count 1 -parallel 32 -tags clients ./clients

test-page: build $(ROADS)/.installed
	$(GO_TEST) -count 1 -tags browser ./internal/monitor

lint-clients: $(TOOLS) $(TYPESCRIPT)
	cd clients/python && $(abspath $(PYTHON))/ruff check && $(abspath $(PYTHON))/ruff format --check && $(abspath $(PYTHON))/mypy
	$(PYTHON)/ruff check --config clients/python/pyproject.toml tools/*.py
	$(NODE)/tsc --project clients/typescript --noEmit
	$(NODE)/tsc --project tools/tsconfig.monitor.json
	$(NODE)/eslint --config tools/eslint.config.js clients/typescript internal/monitor
	$(PYTHON)/shellcheck .ci/run $$(git ls-files '*.sh')

# Fetches and builds ahead of time what the checks need, except for buf.
tools: $(GOLANGCI_LINT) $(GEN_GO) $(GEN_GO_GRPC) $(TOOLS) $(TYPESCRIPT) $(ROADS)/.installed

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
