PYTHON ?= python3
PORT ?= 8050
BIN := .venv/bin
KERNELS := usm_core/jit.py $(wildcard usm_core/engines/kernels/*.py)

.PHONY: run test lint bench clean

run: .venv/.product .venv/.kernels
	@exec $(BIN)/usm-dashboard --port $(PORT)

test: .venv/.tools .venv/.kernels
	$(BIN)/python -m pytest -n 2 --dist loadgroup

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.product .venv/.kernels
	for script in kernel theory reading accuracy; do $(BIN)/python benchmarks/$$script.py; echo; done

clean:
	rm -rf .venv build dist *.egg-info

.venv/.product: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one with: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	@touch $@

.venv/.tools: .venv/.product requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	@touch $@

# Numba notices a change to a kernel's own file, but not to the helpers compiled into it.
.venv/.kernels: $(KERNELS) | .venv/.product
	@find usm_core -name '*.nb[ic]' -delete
	@echo "Compiling the kernels, which takes about half a minute."
	@$(BIN)/python -c "from components.serve import warm_up; warm_up()"
	@touch $@
