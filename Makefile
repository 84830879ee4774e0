PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
DECLARATIONS := $(wildcard languages/*/*.pxd languages/*/*/*.pxd)
HOT_LOOPS := $(patsubst %.pxd,build/stamps/%,$(DECLARATIONS))
CONSTANTS := $(wildcard $(foreach name,opcodes limits codes layout architecture decoded,\
	languages/*/$(name).py languages/*/*/$(name).py))

.PHONY: run test test-interpreted fuzz fuzz-inputs monkey lint docs screenshots bench bench-docs build clean

run: build
	$(BIN)/stackdbg

test: build
	$(BIN)/pytest -q -n auto

test-interpreted: $(INSTALLED)
	STACKDBG_INTERPRETED=1 $(BIN)/pytest -q -n auto -k "not planted" \
		tests/languages tests/debugger/engine tests/debugger/expressions

fuzz: fuzz-inputs monkey

# MONKEY takes `--events`, `--seed`, `--screens`, `--jobs`.
monkey: build
	PYTHONPATH="$(CURDIR)/tests" $(BIN)/python -m fuzz.long_monkey $(MONKEY)

# A build with bounds checks, apart from the usual one. FUZZ takes `--seconds`, `--seed`, `--kinds`.
fuzz-inputs: $(INSTALLED)
	STACKDBG_BOUNDS_CHECKS=1 $(BIN)/python -W ignore setup.py --quiet build --build-base build/fuzz --build-lib build/fuzz/lib
	PYTHONPATH="$(CURDIR)/build/fuzz/lib:$(CURDIR)/tests" $(BIN)/python -m fuzz $(FUZZ)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/basedpyright

docs: $(INSTALLED)
	$(BIN)/python docs/tables.py

# SCENES picks some of those in screenshots/scenes.py.
screenshots: build
	$(BIN)/python -m screenshots $(SCENES)

# PARTS picks some of: running conditions lists deep scaling testing interface.
bench: build .venv/peer
	$(BIN)/python -m benchmarks $(PARTS)

bench-docs: build .venv/peer
	$(BIN)/python -m benchmarks --docs

build: $(INSTALLED)
	@$(MAKE) --silent --jobs=4 $(HOT_LOOPS)

clean:
	rm -rf .venv build dist *.egg-info languages/*/*.so languages/*/*/*.so

$(INSTALLED): pyproject.toml setup.py
	@echo 'Setting up .venv. The first time, this and compiling take a minute or two.'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	STACKDBG_BUILD_ONLY= $(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

# The benchmarks go on without their peer if it cannot be had.
.venv/peer: | $(INSTALLED)
	-STACKDBG_BUILD_ONLY= $(BIN)/pip install --quiet --disable-pip-version-check --editable '.[bench]' && touch $@

# A compiled module hides its source, so the old one goes first, and its build folder with it:
# without a compiler, the new source then runs interpreted.
build/stamps/%: %.py $(DECLARATIONS) $(CONSTANTS) | $(INSTALLED)
	@echo 'Compiling $<'
	rm -rf $*.*.so $@.lib
	STACKDBG_BUILD_ONLY=$< $(BIN)/python setup.py --quiet build_ext --inplace --force --build-lib $@.lib
	mkdir -p $(@D) && touch $@
