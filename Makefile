# Each target sets up what it needs in .venv. The checkout's path may have spaces, so it is quoted.
PYTHON ?= python3
PORT ?= 8000
VENV := export PATH="$$(pwd)/.venv/bin:$$PATH" &&
PYTEST := pytest -n auto --maxprocesses 4 --dist loadfile
RECENT := -c 'import sys; sys.exit(sys.version_info < (3, 10))'

.PHONY: lab site hub test test-slow lint bench always

# The tutorials are copies, so that running them leaves the checkout clean.
lab: .venv/lab
	$(VENV) esokernel tutorials my-notebooks
	mkdir -p .venv/share/jupyter/lab/settings
	cp lab-settings.json .venv/share/jupyter/lab/settings/overrides.json
	$(VENV) cd my-notebooks && jupyter lab tour.ipynb $(if $(filter 0,$(shell id -u)),--allow-root) $(ARGS)

site: .venv/site
	$(VENV) esokernel site my-site $(ARGS)
	$(VENV) python -m http.server --bind 127.0.0.1 --directory my-site $(PORT)

hub: .venv/hub
	$(VENV) cd examples/hub && jupyterhub $(ARGS)

test: .venv/dev node_modules/.package-lock.json
	$(VENV) $(PYTEST) -m "not slow" $(ARGS)

test-slow: .venv/dev node_modules/.package-lock.json
	$(VENV) $(PYTEST) -m slow $(ARGS)

lint: .venv/dev node_modules/.package-lock.json
	$(VENV) ruff check .
	$(VENV) ruff format --check .
	$(VENV) mypy
	$(VENV) npm run --silent lint

bench: .venv/dev
	$(VENV) python -m benchmarks $(ARGS)

node_modules/.package-lock.json: package-lock.json | .venv/dev
	$(VENV) npm ci --no-audit --no-fund

# Each of these files records that an extra of pyproject.toml is installed. They depend on the
# editor's scripts, because even an editable install copies those.
.venv/lab .venv/site .venv/hub .venv/dev: .venv/pyvenv.cfg pyproject.toml $(shell find labextension -type f)
	.venv/bin/python -m pip install --quiet --disable-pip-version-check --editable ".[$(@F)]"
	touch $@

# An environment is made anew if it was moved, left half made, or has lost its Python.
.venv/pyvenv.cfg: always
	@if .venv/bin/python $(RECENT) 2>/dev/null && \
	  .venv/bin/pip --version 2>/dev/null | grep -qF "$$(pwd -P)/.venv/"; then \
	  .venv/bin/esokernel --version >/dev/null 2>&1 || touch $@; \
	elif "$(PYTHON)" $(RECENT) 2>/dev/null; then \
	  echo "Making a new environment in .venv" && "$(PYTHON)" -m venv --clear .venv; \
	else \
	  echo "esokernel needs Python 3.10 or later, and $(PYTHON) is" \
	    "$$("$(PYTHON)" --version 2>/dev/null || echo missing)." \
	    "Name another, as in: make $(MAKECMDGOALS) PYTHON=python3.12" >&2; exit 1; \
	fi
