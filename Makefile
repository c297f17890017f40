# Every target here needs only Go. Tools are built on first use into .tools/,
# which keeps their modules out of go.mod.

BUF           := .tools/buf-v1.75.0/buf
GOLANGCI_LINT := .tools/golangci-lint-v2.15.0/golangci-lint
GEN_GO        := .tools/protoc-gen-go-v1.36.12/protoc-gen-go
GEN_GO_GRPC   := .tools/protoc-gen-go-grpc-v1.6.2/protoc-gen-go-grpc

$(BUF):           package := github.com/bufbuild/buf/cmd/buf
$(GOLANGCI_LINT): package := github.com/golangci/golangci-lint/v2/cmd/golangci-lint
$(GEN_GO):        package := google.golang.org/protobuf/cmd/protoc-gen-go
$(GEN_GO_GRPC):   package := google.golang.org/grpc/cmd/protoc-gen-go-grpc

# The race detector needs a C compiler.
RACE := $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)

.PHONY: build test lint generate check-generated

build:
	go build -o bin/ ./cmd/splitroute

test:
	go test $(RACE) ./...

lint: $(BUF) $(GOLANGCI_LINT)
	go vet ./...
	$(GOLANGCI_LINT) run
	$(BUF) lint
	$(BUF) format --diff --exit-code

generate: $(BUF) $(GEN_GO) $(GEN_GO_GRPC)
	PATH="$(abspath $(dir $(GEN_GO))):$(abspath $(dir $(GEN_GO_GRPC))):$$PATH" $(BUF) generate

check-generated: generate
	@test -z "$$(git status --porcelain -- gen)" || \
		{ git status --short -- gen; echo "generated code is stale: run make generate and commit"; exit 1; }

.tools/%:
	GOBIN=$(abspath $(@D)) go install $(package)@$(patsubst $(@F)-%,%,$(notdir $(@D)))
