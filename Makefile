PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
DECLARATIONS := $(wildcard languages/*/*.pxd languages/*/*/*.pxd)
HOT_LOOPS := $(DECLARATIONS:.pxd=.py)
CONSTANTS := $(wildcard $(foreach name,opcodes limits codes layout architecture decoded,\
	languages/*/$(name).py languages/*/*/$(name).py))
WHEELS := build/wheels
CONDA_CREATE := micromamba create --yes --quiet --root-prefix $(WHEELS)/mamba \
	--override-channels --channel conda-forge
EDITORS := build/editors
WITH_EDITORS := PATH="$(CURDIR)/$(EDITORS)/programs/bin:$$PATH"
NPM_INSTALL := npm install --loglevel=error --ignore-scripts --no-audit --no-fund --no-package-lock
EXTENSION := $(wildcard $(addprefix editors/vscode/,package.json README.md src/* languages/*))

.PHONY: run test test-interpreted check-editors fuzz fuzz-inputs monkey lint docs grammars screenshots \
	bench bench-docs wheels build clean

run: build
	$(BIN)/stackdbg

test: build
	$(BIN)/pytest -q -n auto

test-interpreted: $(INSTALLED)
	STACKDBG_INTERPRETED=1 $(BIN)/pytest -q -n auto -k "not planted" \
		tests/languages tests/debugger/engine tests/debugger/expressions

# CHECKS picks some of: grammars neovim vscode. Pictures are left in build/editors/screenshots/.
check-editors: build $(addprefix $(EDITORS)/,programs/installed driver/installed browser/chromium stackdbg.vsix)
	$(WITH_EDITORS) .ci/check-editors
	$(WITH_EDITORS) NODE_PATH="$(CURDIR)/$(EDITORS)/driver/node_modules" \
		node --test --test-reporter=spec --test-concurrency=1 \
		$(patsubst %,tests/editors/real/%.test.js,$(or $(CHECKS),grammars neovim vscode))

fuzz: fuzz-inputs monkey

# MONKEY takes `--events`, `--seed`, `--screens`, `--jobs`.
monkey: build
	PYTHONPATH="$(CURDIR)/tests" $(BIN)/python -m fuzz.long_monkey $(MONKEY)

# A build that checks bounds and overflow, apart from the usual one. FUZZ takes `--seconds`, `--seed`, `--kinds`.
fuzz-inputs: $(INSTALLED)
	STACKDBG_BOUNDS_CHECKS=1 $(BIN)/python -W ignore setup.py --quiet build --build-base build/fuzz --build-lib build/fuzz/lib
	PYTHONPATH="$(CURDIR)/build/fuzz/lib:$(CURDIR)/tests" $(BIN)/python -m fuzz $(FUZZ)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/basedpyright

docs: $(INSTALLED)
	$(BIN)/python docs/tables.py

grammars: $(INSTALLED)
	$(BIN)/python editors/vscode/grammars.py

# SCENES picks some of those in screenshots/scenes.py.
screenshots: build
	$(BIN)/python -m screenshots $(SCENES)

# PARTS picks some of: running conditions lists deep scaling testing interface editing.
bench: build .venv/peer
	$(BIN)/python -m benchmarks $(PARTS)

bench-docs: build .venv/peer
	$(BIN)/python -m benchmarks --docs

# The sdist and a wheel for each platform, in dist/. It needs Linux, micromamba and Wine.
wheels: $(addprefix $(WHEELS)/,pythons tools/installed wine/installed)
	$(WHEELS)/tools/bin/python -m building.wheels $(WHEELS)/platforms
	.ci/check-wheels $(WHEELS)

build: build/compiled

clean:
	rm -rf .venv build dist *.egg-info languages/*/*.so languages/*/*/*.so

$(INSTALLED): pyproject.toml setup.py
	@echo 'Setting up .venv. The first time, this and compiling take a minute or two.'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	STACKDBG_COMPILER=none $(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

# The benchmarks go on without their peer if it cannot be had.
.venv/peer: | $(INSTALLED)
	-STACKDBG_COMPILER=none $(BIN)/pip install --quiet --disable-pip-version-check --editable '.[bench]' && touch $@

# Each platform's Python 3.11, for its headers, and the two that the wheel for Linux is tested on.
$(WHEELS)/pythons:
	@command -v micromamba >/dev/null || { echo 'Install micromamba, which fetches the Pythons.'; exit 1; }
	rm -rf $(addprefix $(@D)/,platforms oldest newest)
	for platform in linux-64 win-64 osx-arm64 osx-64; do \
		$(CONDA_CREATE) --prefix "$(CURDIR)/$(@D)/platforms/$$platform" --platform $$platform \
			--no-deps python=3.11 || exit; \
	done
	$(CONDA_CREATE) --prefix "$(CURDIR)/$(@D)/oldest" python=3.11
	$(CONDA_CREATE) --prefix "$(CURDIR)/$(@D)/newest" python
	touch $@

$(WHEELS)/tools/installed: pyproject.toml
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check \
		abi3audit auditwheel 'build>=1.4' 'Cython>=3.3.2' wheel 'ziglang>=0.17,<0.18'
	touch $@

$(WHEELS)/wine/installed: .ci/wine-python pyproject.toml
	$< $(@D)
	touch $@

$(EDITORS)/programs/installed: tests/editors/real/programs.txt
	@command -v micromamba >/dev/null || { echo 'Install micromamba, which fetches the editors.'; exit 1; }
	rm -rf $(@D)
	micromamba create --yes --quiet --root-prefix $(EDITORS)/mamba --prefix "$(CURDIR)/$(@D)" \
		--override-channels --channel conda-forge --file $<
	touch $@

$(EDITORS)/driver/installed: tests/editors/real/package.json | $(EDITORS)/programs/installed
	mkdir -p $(@D) && cp $< $(@D)
	cd $(@D) && $(WITH_EDITORS) $(NPM_INSTALL)
	touch $@

$(EDITORS)/browser/chromium: tests/editors/real/chromium.sh
	$< $(@D)

# Packaged from a copy, by the commands in the extension's README.
$(EDITORS)/stackdbg.vsix: $(EXTENSION) | $(EDITORS)/programs/installed
	rm -rf $(addprefix $(@D)/extension/,src languages) && mkdir -p $(@D)/extension
	cp -R $(addprefix editors/vscode/,package.json README.md src languages) $(@D)/extension
	cd $(@D)/extension && export $(WITH_EDITORS) && $(NPM_INSTALL) && npm run --silent package -- --out ../$(@F)

# It compiles only what has changed, with Zig if the machine has no compiler.
build/compiled: $(HOT_LOOPS) $(DECLARATIONS) $(CONSTANTS) $(wildcard building/*.py) $(INSTALLED)
	$(BIN)/python setup.py --quiet build_ext --inplace
	mkdir -p $(@D) && touch $@
