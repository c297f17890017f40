# make dist builds a static binary for each platform, and their checksums.

PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
SHA256SUM := $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: dist
dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		export GOOS=$${platform%-*} GOARCH=$${platform#*-} CGO_ENABLED=0; \
		go build -buildvcs=auto -trimpath -ldflags='-s -w' -o dist/splitroute-$$platform$$(go env GOEXE) ./cmd/splitroute; \
	done
	cd dist && $(SHA256SUM) splitroute-* > SHA256SUMS
