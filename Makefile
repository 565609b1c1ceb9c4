# Each target sets up what it needs in .venv.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

.PHONY: lab test lint bench

# The tutorials are copies, so that running them leaves the checkout clean.
lab: .venv/lab
	$(BIN)/esokernel tutorials my-notebooks
	mkdir -p .venv/share/jupyter/lab/settings
	cp lab-settings.json .venv/share/jupyter/lab/settings/overrides.json
	cd my-notebooks && $(BIN)/jupyter lab tour.ipynb $(if $(filter 0,$(shell id -u)),--allow-root) $(ARGS)

test: .venv/dev
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/dev
	$(BIN)/python -m benchmarks $(ARGS)

# A stamp for each extra of pyproject.toml that has been installed.
.venv/lab .venv/dev: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$(@F)]"
	touch $@
