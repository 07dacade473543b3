PYTHON ?= python3
VENV ?= .venv
GATE ?= starter-gate
SUITES ?= standard domains languages encoders
LANES ?= 2
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest --quiet --numprocesses=2 --dist=worksteal

.PHONY: run test test-long lint bench check baseline report lowest

run: $(VENV)/.compiled
	@$(BIN)/nlpbench run --suite quick

test: $(VENV)/.installed-dev
	@# Importing these compiles them. Done here, the work is shared, and not repeated by each of pytest's workers.
	@$(BIN)/python -c "from impls.reference.parse import astar, brackets, pruning" & \
		$(BIN)/python -c "import impls.reference.tokens.boundaries, impls.reference.subwords.bpe"; wait
	$(PYTEST) -m "not long and not slow"

test-long: $(VENV)/.installed-dev
	$(PYTEST) -m "long and not slow"

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.installed-dev
	$(BIN)/pytest tests/benchmarks --benchmark-enable --benchmark-columns=median,iqr,rounds

check baseline: $(VENV)/.installed-dev
	$(BIN)/nlpbench run --suite reports/$(GATE).toml --out runs/$(GATE)
	$(BIN)/nlpbench check runs/$(GATE) --baseline reports/$(GATE).baseline.toml $(if $(filter baseline,$@),--update)

report: $(VENV)/.installed-dev $(VENV)/tokenizers-1 $(VENV)/.compiled
	for suite in $(SUITES); do \
		newer=$$(test $$suite = encoders && echo "$(abspath $(VENV))/tokenizers-1"); \
		PYTHONPATH=$$newer $(BIN)/nlpbench run --suite $$suite --fresh --lanes $(LANES) --out runs/$$suite || exit; \
	done
	$(BIN)/python reports/publish.py $(addprefix runs/,$(SUITES))

# Installs the lowest version that pyproject.toml allows of each dependency, and runs every task and some tests with them.
lowest:
	$(PYTHON) -m venv --clear .lowest
	.lowest/bin/python -m pip install --quiet uv
	.lowest/bin/uv pip install --quiet --python .lowest/bin/python --resolution lowest-direct --editable ".[cluster,parquet,peers]" \
		"pytest>=8" "hypothesis>=6.100" "pytest-benchmark>=5"
	.lowest/bin/nlpbench run --suite starter --limit 5 --out runs/lowest
	.lowest/bin/pytest tests/stored tests/files tests/formats tests/analysis tests/runner tests/reference/test_grammars.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# This version encodes faster but cannot train, so it is kept apart from the one that the extras install.
$(VENV)/tokenizers-1: | $(BIN)/python
	PIP_CONSTRAINT= $(BIN)/python -m pip install --quiet --no-deps --target $@ tokenizers==1.0.0

$(VENV)/.installed: pyproject.toml setup.py | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[peers]"
	touch $@

# Numba compiles a kernel when it is first called. Calling them here keeps that out of the first run's figures.
$(VENV)/.compiled: | $(VENV)/.installed
	@echo "Compiling the inner loops of our implementations. This is done once, and takes up to a minute."
	@$(BIN)/nlpbench run sentences tokens subwords encode stems lemmas spelling lm parse pipeline --suite quick \
		--impl 'ref/*' --limit 1 --fresh --out $(VENV)/first-calls >$(VENV)/first-calls.log 2>&1 \
		|| { cat $(VENV)/first-calls.log; exit 1; }
	@touch $@

$(VENV)/.installed-dev: pyproject.toml setup.py | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $(VENV)/.installed $@
