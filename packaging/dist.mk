# make dist builds a static binary for each platform, a Python wheel that carries it, and their checksums.

# Each has a tag in clients/python/hatch_build.py.
WHEEL_PLATFORMS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
PLATFORMS       ?= $(WHEEL_PLATFORMS)
SHA256SUM       := $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: dist
dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		export GOOS=$${platform%-*} GOARCH=$${platform#*-} CGO_ENABLED=0; \
		go build -buildvcs=auto -trimpath -ldflags='-s -w' -o dist/splitroute-$$platform$$(go env GOEXE) ./cmd/splitroute; \
	done
	set -e; for platform in $(filter $(WHEEL_PLATFORMS),$(PLATFORMS)); do \
		SPLITROUTE_WHEEL_PLATFORM=$$platform SPLITROUTE_WHEEL_PROGRAM="$$(ls "$$PWD"/dist/splitroute-$$platform*)" \
			python3 -m pip wheel --quiet --no-deps --wheel-dir dist ./clients/python; \
	done
	cd dist && $(SHA256SUM) splitroute-* > SHA256SUMS
