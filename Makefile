PYTHON ?= python3
BIN := .venv/bin
ROHM := $(BIN)/rohm
ON_PORT = $(if $(PORT),--port "$(PORT)")

.PHONY: help demo test lint test-pico bench deploy repl pico

help: ## List these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "make %-10s %s\n", $$1, $$2}'

demo: .venv/tools.ready ## Run all five chips on a simulated board (PROGRAM=yours.py)
	@$(ROHM) demo $(PROGRAM) $(if $(BOARD),--board "$(BOARD)")

test: .venv/dev.ready ## Test against the chip models, on CPython and real MicroPython
	$(BIN)/pytest -q -n auto

lint: .venv/dev.ready ## Check style and types
	$(BIN)/ruff check . && $(BIN)/ruff format --check . && $(BIN)/mypy

test-pico: .venv/dev.ready ## Test on real firmware in the virtual Pico (MICROPYTHON_UF2, CIRCUITPYTHON_UF2)
	$(BIN)/pytest -q -rs -m pico -n auto --dist loadfile

bench: .venv/dev.ready ## Measure the drivers beside their peers
	@$(ROHM) bench

deploy: .venv/tools.ready ## Copy the project to a board (BOARD=name or map, PORT=, MPY=1)
	@$(ROHM) deploy $(if $(BOARD),--board "$(BOARD)") $(ON_PORT) $(if $(MPY),--mpy)

repl: .venv/tools.ready ## Open the board's prompt with the chips ready (PORT=)
	@$(ROHM) repl $(ON_PORT)

pico: .venv/tools.ready ## Boot a virtual Pico to deploy to
	@$(ROHM) pico

# Each extra of pyproject.toml is installed when first needed.
.venv/%.ready: pyproject.toml
	@echo "Setting up .venv; this takes a minute, once."
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
