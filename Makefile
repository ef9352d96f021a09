# Each target makes the virtual environment it needs. Choose the interpreter with PYTHON=python3.12.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable

.PHONY: demo test lint bench docs site clean

# The paper's own example, and then Saaty's house-buying matrix.
demo: $(VENV)/.base
	$(BIN)/exactpc promote paper e4 --method greedy
	$(BIN)/exactpc promote house Age --method all

# The tests start many interpreters, which should not each compile the package again.
test: $(VENV)/.test
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses auto --dist loadgroup $(TESTS)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy exactpc
	$(BIN)/lint-imports

# The peers are installed without their many dependencies, which the timed functions do not use.
bench: $(VENV)/.bench
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps pyanp pyDecision
	$(BIN)/python tests/benchmarks/run.py

# The errata, the limits, the tutorials' pictures and typeset results, and the notebooks' outputs are generated.
docs: $(VENV)/.test
	$(BIN)/exactpc verify --format markdown > docs/explanation/errata.md
	$(BIN)/python tests/pages.py
	$(BIN)/python tests/notebooks.py

# Open build/html/index.html. A warning is an error.
site: $(VENV)/.docs
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env docs build/html

clean:
	rm -rf $(VENV) build dist docs/notebooks .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

$(VENV)/.created:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "exactpc needs Python 3.11 or later; name one with PYTHON=...")'
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/.base: pyproject.toml $(VENV)/.created
	$(INSTALL) .
	@touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.bench $(VENV)/.docs: $(VENV)/.%: pyproject.toml $(VENV)/.created
	$(INSTALL) ".[all,$*]"
	@touch $@
