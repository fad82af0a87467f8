PYTHON ?= python3
BIN := .venv/bin
BUILD := $(BIN)/jupyter-book build . --all --warningiserror --keep-going
PIN := uv pip compile --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make pins"

.PHONY: book pdf lab test lint bench bench-book pins clean

book: .venv/.book  ## execute the chapters and build _build/html
	$(BUILD)

pdf: .venv/.book  ## build _build/latex/book.pdf
	@command -v xelatex >/dev/null && command -v latexmk >/dev/null || \
		{ echo "make pdf needs xelatex and latexmk: see docs/building.md"; exit 1; }
	$(BUILD) --builder latex
	$(MAKE) -C _build/latex LATEXMKOPTS="-interaction=nonstopmode -halt-on-error -quiet"

lab: .venv/.book  ## open the chapters as notebooks
	$(BIN)/python tools/lab.py

test: .venv/.dev book  ## build the book, then test the package and the book
	$(BIN)/python -m pytest $(ARGS)

lint: .venv/.dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent lint

bench: .venv/.book  ## time stpkit beside its baselines
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.scaling

bench-book: .venv/.book  ## time a cold build, and each chapter alone on one core
	$(BIN)/python -m benchmarks.book

pins:  ## update the requirements files from pyproject.toml; needs uv
	$(PIN) pyproject.toml --extra dask --group book -o requirements.txt
	$(PIN) --group dev -c requirements.txt -o requirements-dev.txt

clean:
	rm -rf _build

.venv/.book: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("stpkit needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@

.venv/.dev: requirements-dev.txt .venv/.book
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
