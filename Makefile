# Each target does its own set-up. Python 3.11 or later is all that must be there beforehand,
# and a C compiler for `test-compiled` and `bench`.

PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null \
	&& echo $$name && break; done)
ARGS ?=
EXAMPLES ?= 5000
STEPS ?= 10000000
OPERATIONS ?= 10000000
SEED ?= 1
JOBS ?= 2

PACKAGES := bellcross exchange protocol clients
BIN := .venv/bin
COMPILED := $(CURDIR)/.venv-compiled/bin
INSTALL := -m pip install --quiet --disable-pip-version-check
# What an editable install copies or generates.
INSTALLED := pyproject.toml setup.py bellcross/_aliases.py
# Folders are listed too, so that deleting a file counts as a change.
SOURCE := pyproject.toml setup.py $(shell find $(PACKAGES) configs -name __pycache__ -prune -o -print)

# Runs a command among copies of all but the packages, so only the wheel can supply those.
outside = folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && \
	cp -R $(filter-out $(PACKAGES) build dist %.egg-info,$(wildcard *)) "$$folder" && \
	cd "$$folder" && BELLCROSS_COMPILE=1 PATH="$(COMPILED):$$PATH" $(1)

.PHONY: help run test test-compiled fuzz simulate simulate-coverage soak lint bench wheel clean

help:
	@echo 'make run            start the exchange        ARGS="ci --any-ports"'
	@echo 'make test           test the source           ARGS="-k replay" QUICKFIX=1'
	@echo 'make test-compiled  test the compiled wheel   ARGS="-k replay"'
	@echo 'make test-install   install in each way and trade  NEWEST_PYTHON=python3.15'
	@echo 'make test-image     build and run the Docker image with buildah, as root'
	@echo 'make fuzz           test the parsers at length  EXAMPLES=5000 SEED=1'
	@echo 'make simulate       run the seeded simulation   STEPS=10000000 SEED=1 JOBS=2'
	@echo 'make simulate-coverage  list the engine lines that it never reaches'
	@echo 'make soak           load the compiled wheel, with faults  OPERATIONS=10000000'
	@echo 'make lint           check style, types and import rules'
	@echo 'make bench          measure the compiled wheel  ARGS="--help"'
	@echo 'make wheel          build the compiled wheel in dist/'
	@echo 'make clean          remove all that make has made'

run: .venv/has-run
	@exec $(BIN)/bellcross serve $(ARGS)

test: .venv/has-test $(if $(QUICKFIX),.venv/has-quickfix)
	$(BIN)/python -m pytest -n auto $(ARGS)

test-compiled: .venv-compiled/has-wheel $(if $(QUICKFIX),.venv-compiled/has-quickfix)
	$(call outside,python -m pytest -n auto $(ARGS))

.PHONY: test-install test-image
test-install: .venv/has-test
	$(BIN)/python -m pytest -n auto tests/install/installs.py $(ARGS)

test-image: .venv/has-test
	$(BIN)/python $(INSTALL) --requirement tests/image/requirements.txt
	sh tests/image/build.sh $(BIN)/python
	$(BIN)/python -m pytest tests/image/built_image.py tests/image/test_bridge.py $(ARGS)

fuzz: .venv/has-test
	BELLCROSS_EXAMPLES=$(EXAMPLES) $(BIN)/python -m pytest -n auto -m fuzz --timeout 0 \
		--hypothesis-seed $(SEED) $(ARGS)

simulate: .venv-compiled/has-wheel
	@$(call outside,python -m tests.simulation $(STEPS) $(SEED) --jobs $(JOBS) $(ARGS))

simulate-coverage: STEPS = 500000
simulate-coverage: .venv/has-test
	$(BIN)/python -m tests.simulation $(STEPS) $(SEED) --jobs $(JOBS) --coverage $(ARGS)

soak: .venv-compiled/has-wheel
	@$(call outside,python -m tests.soak $(OPERATIONS))

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports
	$(BIN)/python -m tests.import_cycles

bench: .venv-compiled/has-bench
	@$(call outside,python -m benchmarks $(ARGS))

wheel: build/has-wheel

clean:
	rm -rf .venv .venv-compiled build dist *.egg-info .*_cache .hypothesis

.venv/has-pip .venv-compiled/has-pip:
	$(if $(PYTHON),,$(error Python 3.11 or later was not found: name it with PYTHON=/path/to/python))
	test -x $(@D)/bin/pip || $(PYTHON) -m venv $(@D)
	@touch $@

.venv/has-run: $(INSTALLED) .venv/has-pip
	$(BIN)/python $(INSTALL) --editable . >&2
	@touch $@

.venv/has-test .venv/has-lint: .venv/has-%: $(INSTALLED) .venv/has-pip
	$(BIN)/python $(INSTALL) --editable '.[$*]'
	@touch $@ .venv/has-run

# QuickFIX has no wheel. Even unoptimised its C++ takes three minutes, so it must be asked for.
.venv/has-quickfix .venv-compiled/has-quickfix: %/has-quickfix: %/has-pip
	CFLAGS='-O0 -g0' CXXFLAGS='-O0 -g0' $*/bin/python $(INSTALL) quickfix==1.16.0
	@touch $@

# Built in a fresh copy, so that nothing of an earlier build is reused.
build/has-wheel: $(SOURCE) .venv-compiled/has-pip
	rm -rf build/source dist/bellcross-*.whl
	mkdir -p build/source
	cp -R pyproject.toml setup.py README.md configs $(PACKAGES) build/source
	BELLCROSS_COMPILE=1 "$(COMPILED)/python" -m pip wheel --quiet --disable-pip-version-check \
		--no-deps --wheel-dir dist build/source
	@touch $@

.venv-compiled/has-wheel: build/has-wheel
	"$(COMPILED)/python" $(INSTALL) --force-reinstall --no-deps dist/bellcross-*.whl
	"$(COMPILED)/python" $(INSTALL) "$$(echo dist/bellcross-*.whl)[test]"
	@touch $@

.venv-compiled/has-bench: .venv-compiled/has-wheel
	"$(COMPILED)/python" $(INSTALL) "$$(echo dist/bellcross-*.whl)[bench]"
	@touch $@
