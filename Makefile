PYTHON ?= python3
BIN := .venv/bin
ROHM := $(BIN)/rohm
ON_PORT = $(if $(PORT),--port "$(PORT)")
WIRED = $(if $(BOARD),--board "$(BOARD)")

.PHONY: help demo test lint test-pico bench deploy repl pico usable-venv

help: ## List these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "make %-10s %s\n", $$1, $$2}'
	@echo "BOARD is a pin map of yours, or the name of one in boards/. PYTHON picks the Python for .venv."

# A program of one's own may use Pillow or numpy, which come with tools.
demo: .venv/$(if $(PROGRAM),tools,basic).ready ## Run all five chips on a simulated board (PROGRAM=yours.py, BOARD=)
	@$(ROHM) demo $(if $(PROGRAM),"$(PROGRAM)") $(WIRED)

test: .venv/dev.ready ## Test against the chip models, on CPython and real MicroPython
	$(BIN)/pytest -q -n auto

lint: .venv/dev.ready ## Check style, types and layers
	$(BIN)/ruff check . && $(BIN)/ruff format --check . && $(BIN)/mypy && $(BIN)/lint-imports --no-logo

test-pico: .venv/dev.ready ## Test on real firmware in the virtual Pico (MICROPYTHON_UF2, CIRCUITPYTHON_UF2)
	$(BIN)/pytest -q -rs -m pico -n auto --dist loadfile

bench: .venv/dev.ready ## Measure the drivers beside their peers
	@$(ROHM) bench

deploy: .venv/basic.ready ## Copy the library and a program to a board (PROGRAM=, DATA=, BOARD=, PORT=, MPY=0)
	@$(ROHM) deploy $(if $(PROGRAM),"$(PROGRAM)") $(if $(DATA),--data "$(DATA)") $(WIRED) $(ON_PORT) \
		$(if $(MPY),$(if $(filter 0 no false,$(MPY)),--no-mpy,--mpy))

repl: .venv/basic.ready ## Open the board's prompt with the chips ready (PORT=)
	@$(ROHM) repl $(ON_PORT)

pico: .venv/basic.ready ## Boot a virtual Pico to deploy to (BOARD=)
	@$(ROHM) pico $(WIRED)

# Each extra of pyproject.toml is installed when first needed.
.venv/%.ready: pyproject.toml | usable-venv
	@echo "Installing the $* packages in .venv; this takes a minute, once." >&2
	@test -x $(BIN)/pip || { $(PYTHON) -c '$(REFUSE_OLD_PYTHON)' && $(PYTHON) -m venv .venv; }
	@pwd -P > .venv/folder
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@

REFUSE_OLD_PYTHON := import sys; sys.version_info >= (3, 10) or sys.exit( \
	"Python 3.10 or later is needed, not %d.%d: name one, as in PYTHON=python3.12" % sys.version_info[:2])

# A .venv keeps to the folder and the Python that it was made with, whatever is asked later.
usable-venv:
	@test ! -f .venv/folder || test "$$(cat .venv/folder)" = "$$(pwd -P)" || \
		{ echo ".venv was made in another folder: rm -r .venv, and try again" >&2; exit 1; }
ifeq ($(origin PYTHON),command line)
	@test ! -x $(BIN)/python || test "$$($(BIN)/python -V)" = "$$($(PYTHON) -V)" || \
		{ echo ".venv has $$($(BIN)/python -V): rm -r .venv, and try again" >&2; exit 1; }
endif
