SCRIPTS = .ci/run bin/lathe bin/conformance bin/format bin/mvn bin/lib/common.sh bin/lib/doctor bin/lib/setup.sh conformance/offline conformance/arm64-workloads conformance/c-interop conformance/c-toolchains/run scripts/vet-runtime
SCRIPTS += $(addprefix packaging/,check completion.bash dist place setup.sh stage)
# The newer of the two releases that Lathe serves. The go command fetches it.
NEXT_GO = GOTOOLCHAIN=go1.27.3
# The programs in tests/check are wrong on purpose, and an older gofmt cannot read those in tests/go1.27.
GO_SOURCES = src/launcher runtime bench examples scripts conformance $(filter-out tests/check tests/go1.27,$(wildcard tests/*))
DIFFERENTIAL = go run -C conformance/differential .
PREFIX = /usr/local
# Some shells leave the tilde in PREFIX=~/.local as it is.
prefix = $(if $(filter ~/%,$(PREFIX)),$(PREFIX:~/%=$(HOME)/%),$(PREFIX))

.PHONY: all test lint format conformance bench dist distcheck install uninstall clean

all:
	@bin/lathe version
	@root="$(CURDIR)" bash -c 'source bin/lib/setup.sh && update_aot'

# Unit tests, the project's test programs, a fixed sample of GOROOT/test, and some random programs.
test: all
	bin/mvn test
	bin/conformance --sample
	$(NEXT_GO) bin/mvn test -Dtest='Go*SuiteTest'
	$(NEXT_GO) bin/conformance tests/go1.27/
	for example in mixed python; do $(MAKE) -C examples/$$example check && $(MAKE) -C examples/$$example clean || exit; done
	$(DIFFERENTIAL) -count 30 "$(CURDIR)/bin/lathe"

lint:
	bin/mvn -Plint spotless:check test-compile
	@unformatted=$$(gofmt -l $(GO_SOURCES)) && test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	scripts/vet-runtime
	GOARCH=arm64 scripts/vet-runtime
	go vet examples/nbody/main.go
	go vet src/launcher/training.go
	go vet -C bench ./...
	go vet -C conformance/differential .
	shellcheck -x $(SCRIPTS)

# Formats what differs from the upstream branch, or everything under PATHS.
format:
	@bin/format $(PATHS)

# Everything that is checked against gc. It takes hours on two cores.
conformance: all
	bin/conformance
	bin/conformance --torture tests
	bin/conformance --check-collector --recipe 'run.*'
	$(NEXT_GO) bin/conformance --go-tests "$$(go env GOROOT)/test" --recipe 'run.*'
	GOARCH=arm64 bin/conformance --torture tests/
	GOARCH=arm64 bin/conformance --recipe 'run.*'
	conformance/arm64-workloads
	$(DIFFERENTIAL) -count 10000 "$(CURDIR)/bin/lathe"
	conformance/c-interop
	conformance/same-tests --min-share 0.995 conformance/std.txt bin/lathe
	$(NEXT_GO) conformance/same-tests --min-share 0.995 conformance/std.txt bin/lathe
	conformance/same-tests --min-share 0.999 conformance/modules.txt bin/lathe

bench: all
	bench/report

dist:
	packaging/dist

distcheck: dist
	packaging/check

install:
	scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && \
	packaging/stage "$$scratch/lathe" && packaging/place "$$scratch/lathe" "$(DESTDIR)$(prefix)"

uninstall:
	cd "$(DESTDIR)$(prefix)" && \
	rm -rf bin/lathe lib/lathe share/doc/lathe share/man/man1/lathe.1 share/bash-completion/completions/lathe

clean:
	rm -rf target dist
