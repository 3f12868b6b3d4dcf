# make run              show a few integrals        make run F='1/sqrt(x^2+1)'   integrate F
# make test             tests and examples          make lint                    ruff and mypy
# make doc              the manual, in doc/_build   make benchmark FILES='...'   measure speed
# make test-oldest      the tests on Sage 10.5, from conda-env-oldest.yml in OLDEST_ENV_DIR
#
# Each other target first creates the environment of conda-env.yml in ENV_DIR.
# With a Sage of your own, name its Python instead: make test SAGE_PYTHON=/path/to/python

ENV_DIR ?= $(HOME)/.cache/sage_radint/env
OLDEST_ENV_DIR ?= $(ENV_DIR)-10.5
ENV_FILE := conda-env.yml

ifdef SAGE_PYTHON
PYTHON_PATH := $(shell command -v "$(SAGE_PYTHON)" || echo "$(SAGE_PYTHON)")
else
PYTHON_PATH := $(ENV_DIR)/bin/python
endif
# Sage finds Maxima, FriCAS and its other programs on the PATH.
PYTHON := PATH="$$(dirname "$(PYTHON_PATH)"):$$PATH" "$(PYTHON_PATH)"

# F reaches Python through the environment, so that neither make nor the shell reads it.
unexport F
export RADINT_INTEGRAND := $(if $(filter command,$(origin F)),$(value F))

OLDEST := --no-print-directory SAGE_PYTHON= ENV_DIR="$(OLDEST_ENV_DIR)" ENV_FILE=conda-env-oldest.yml

.PHONY: run test test-oldest lint doc benchmark env env-oldest clean

run: env
	@$(PYTHON) -m sage_radint $${RADINT_INTEGRAND:+-- "$$RADINT_INTEGRAND"}

test: env
	$(PYTHON) -m pytest $(PYTEST_ARGS)

test-oldest:
	@$(MAKE) $(OLDEST) test

lint: env
	$(PYTHON) -m ruff check .
	$(PYTHON) -m mypy

doc: env
	$(PYTHON) -m sphinx -W --keep-going -q -b html doc doc/_build/html
	@echo "The manual is doc/_build/html/index.html"

benchmark: env
	$(PYTHON) -m sage_radint benchmark $(FILES)

# The environment keeps a copy of the file that it was made from, and is brought up to date when they differ.
env:
ifdef SAGE_PYTHON
	@$(PYTHON) -c 'import sage' || { echo "SAGE_PYTHON=$(SAGE_PYTHON) is not a Python that has Sage." >&2; exit 1; }
else
	@cmp -s $(ENV_FILE) "$(ENV_DIR)/conda-env.yml" || { \
	    tool=$$(command -v micromamba || command -v mamba || command -v conda || echo "$${MAMBA_EXE:-$$CONDA_EXE}"); \
	    if [ -z "$$tool" ]; then \
	        echo "Sage is installed with micromamba, mamba or conda, and none of them was found." >&2; \
	        echo "Install one (Miniforge has mamba and conda), or name the Python of a Sage that you have:" >&2; \
	        echo "    make $(or $(MAKECMDGOALS),run) SAGE_PYTHON=/path/to/python" >&2; \
	        exit 1; \
	    fi; \
	    echo "Setting up Sage in $(ENV_DIR). The first time, this takes a few minutes and about 6 GB."; \
	    if [ ! -d "$(ENV_DIR)/conda-meta" ]; then action="env create --yes"; \
	    elif [ "$$(basename "$$tool")" = micromamba ]; then action="install --yes"; \
	    else action="env update"; fi; \
	    "$$tool" $$action --quiet --prefix "$(ENV_DIR)" --file $(ENV_FILE) && \
	    cp $(ENV_FILE) "$(ENV_DIR)/conda-env.yml"; \
	}
endif

env-oldest:
	@$(MAKE) $(OLDEST) env

clean:
	rm -rf build dist doc/_build doc/layers *.egg-info .hypothesis .mypy_cache .pytest_cache .ruff_cache
