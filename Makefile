PYTHON ?= python3
VENV := build/venv
SUFFIX := $(shell $(PYTHON) -c "import sysconfig; print(sysconfig.get_config_var('EXT_SUFFIX'))")
COMPILED := $(shell grep -rl --include='*.py' '^\# cython:' python)

.PHONY: extensions test lint

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install -q -e '.[dev]'
	touch $@

%$(SUFFIX): %.py | $(VENV)/installed
	$(VENV)/bin/cythonize -q -i -f $<

extensions: $(VENV)/installed $(COMPILED:.py=$(SUFFIX))

test: extensions
	$(VENV)/bin/pytest -q

lint: $(VENV)/installed
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
