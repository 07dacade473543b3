PYTHON ?= python3
VENV ?= .venv
GATE ?= starter-gate
BIN := $(VENV)/bin

.PHONY: run test lint bench check baseline report

run: $(VENV)/.installed
	$(BIN)/nlpbench run --suite starter

test: $(VENV)/.installed-dev
	$(BIN)/pytest --numprocesses=2 --dist=worksteal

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

report: $(VENV)/.installed-dev
	$(BIN)/nlpbench run --suite standard --fresh --out runs/standard
	$(BIN)/nlpbench report runs/standard --no-excerpts --format md > reports/standard.md
	$(BIN)/nlpbench report runs/standard --no-excerpts --format html > reports/standard.html

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml setup.py | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml setup.py | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $(VENV)/.installed $@
