# Each target sets up what it needs in a local virtual environment.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal
FUZZ_SECONDS ?= 600
# cython-lint and auditwheel run other tools by name.
export PATH := $(abspath $(BIN)):$(PATH)

KERNELS := $(wildcard src/traffic/*.pyx src/traffic/*/*.pyx src/traffic/*/*/*.pyx)
CYTHON := $(KERNELS) $(wildcard src/traffic/*/*.pxd src/traffic/*/*/*.pxd)
SCRIPTS := $(wildcard src/traffic/plot/template/*.js)

.PHONY: demo test quick lint lint-page bench fuzz sanitize dist check-dist clean

demo: $(VENV)/built
	$(BIN)/traffic-centre explain examples/five-cities.in
	$(BIN)/traffic-centre outline examples/five-cities.in
	$(BIN)/traffic-centre plot examples/five-cities.in --arena 2 -o example.html
	@echo "Open example.html in a browser, and click a city to move the arena."

test: $(VENV)/built $(VENV)/group-test
	$(BIN)/python -m compileall -q src # once, and not in each of the hundreds of commands under test
	$(PYTEST)

quick: $(VENV)/built $(VENV)/group-test
	$(PYTEST) -m "not slow"

lint: $(VENV)/built $(VENV)/group-test $(VENV)/group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check --exclude '*.md' .
	$(BIN)/cython-lint $(CYTHON)
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy
	$(BIN)/mypy examples/typed_use.py
	$(BIN)/python -m mypy.stubtest $(subst /,.,$(KERNELS:src/%.pyx=%))

# The scripts share their names, so it is tsc that finds one that is not defined.
lint-page:
	NODE_PATH=/usr/share/nodejs eslint --no-eslintrc -c .ci/eslintrc.json -f unix $(SCRIPTS)
	tsc --allowJs --checkJs --noEmit --strict --target es2022 --lib es2022,dom --typeRoots .ci $(SCRIPTS)

bench: $(VENV)/built $(VENV)/group-test $(VENV)/group-bench
	$(BIN)/python -m compileall -q src  # as an install does
	$(BIN)/python benchmarks/run.py $(SECTIONS)

fuzz: $(VENV)/built $(VENV)/group-test
	$(BIN)/python tests/fuzz.py $(FUZZ_SECONDS)

sanitize: $(VENV)/built $(VENV)/group-test
	bash .ci/sanitize $(BIN)/python

dist: $(VENV)/group-dist
	rm -rf dist build/plain
	$(BIN)/python -m build --outdir build/plain
	$(BIN)/auditwheel repair --strip --wheel-dir dist build/plain/*.whl
	cp build/plain/*.tar.gz dist
	$(BIN)/abi3audit --strict --summary dist/*.whl

check-dist: dist
	bash .ci/check-dist

clean:
	rm -rf $(VENV) build dist example.html src/*.egg-info $(KERNELS:.pyx=.*.so)

$(VENV)/made:
	$(PYTHON) -m venv $(VENV)
	$(PIP) 'pip>=25.1'
	touch $@

$(VENV)/built: $(VENV)/made setup.py pyproject.toml $(CYTHON)
	$(PIP) --editable .
	touch $@

$(VENV)/group-%: $(VENV)/made pyproject.toml
	$(PIP) --group $*
	touch $@
