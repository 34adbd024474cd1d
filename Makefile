GO ?= go
LINT_VERSION := v2.15.0
LINT := bin/golangci-lint-$(LINT_VERSION)

.PHONY: build demo test test-windows lint bench fuzz released dist clean

build:
	CGO_ENABLED=0 $(GO) build -trimpath -o bin/ ./cmd/calcpack

demo: build
	@.ci/install browser
	bin/calcpack build jobs jobs/house -o out

test:
	@.ci/install browser poppler postgres
	$(GO) test -timeout 30m ./...

test-windows:
	@.ci/install browser poppler wine
	GO="$(GO)" .ci/wine/run

$(LINT):
	GOBIN="$(CURDIR)/bin" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@

lint: $(LINT)
	$(LINT) run ./...
	GOOS=windows $(LINT) run ./...

bench:
	@.ci/install browser
	$(GO) test -p 1 -run '^$$' -bench . -benchtime 1x -timeout 60m ./formulas ./pipeline ./cmd/...

FUZZTIME ?= 30s
# Left alone, Go spends the whole time shrinking the first large input that it likes.
FUZZ = $(GO) test -run '^$$' -fuzztime $(FUZZTIME) -fuzzminimizetime 5x -fuzz
fuzz:
	$(FUZZ) FuzzExpression ./formulas/internal/expr
	$(FUZZ) FuzzQuantity ./formulas/internal/units
	$(FUZZ) FuzzSheet ./formulas
	$(FUZZ) FuzzTeX ./pipeline/internal/mathml
	$(FUZZ) FuzzRecord ./pipeline

released:
	$(GO) run ./internal/releases/record

dist:
	$(GO) run ./internal/dist dist

clean:
	rm -rf bin dist out
