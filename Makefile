# docs/install.md describes the targets and the variables.

PYTHON ?= python3
CORPUS ?= ../shared/corpus
COMPETITION ?= $(CORPUS)/../competition

VENV := build/venv
BIN := $(VENV)/bin
BUILDER := $(BIN)/python -m optbase.builder

.PHONY: minisatp-patched run test test-install fuzz lint extensions clean
.NOTPARALLEL: # the builder runs its own jobs, and pip cannot share an environment

minisatp-patched: $(VENV)/with-build
	@$(BUILDER) all
	@test -L build/bin/optbase || ln -s ../venv/bin/optbase build/bin/optbase

run: minisatp-patched
	build/bin/minisatp+ --base=hashbb examples/knapsack.opb || test $$? = 30
	build/bin/optbase compare examples/knapsack.opb --out build/example
	build/bin/optbase compare --bases --shuffles 2 examples/knapsack.opb --out build/example-bases

test: $(VENV)/with-dev minisatp-patched
	$(BIN)/pytest -q

test-install: $(VENV)/with-dev minisatp-patched
	$(BIN)/pytest -q -m install tests/builder

fuzz: $(VENV)/with-dev minisatp-patched
	@PYTHONPATH=tests $(BIN)/python -m fuzz $(SECONDS:%=--seconds %) $(CASES:%=--cases %) \
		$(SEED:%=--seed %) $(JOBS:%=--jobs %) $(TARGET:%=--target %) $(FUZZ) \
		$(if $(SOLVER),--solver "$(SOLVER)") $(if $(BASELINE),--baseline "$(BASELINE)")

lint: $(VENV)/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

extensions: $(VENV)/with-dev
	@$(BUILDER) extensions

clean:
	rm -rf build
	find python -name '*.so' -delete

# An environment does not survive a move of the checkout, or the removal of its Python.
ifeq ($(and $(realpath $(BIN)/python),$(findstring $(CURDIR)/$(VENV),$(file <$(BIN)/activate))),)
.PHONY: $(VENV)/created
endif

$(VENV)/created:
	@rm -f $@
	@PYTHONPATH=python "$(PYTHON)" -m optbase.builder prerequisites
	"$(PYTHON)" -m venv --clear $(VENV)
	@touch $@

# with-NAME: the package is installed, with its extra NAME. The builder compiles, not pip.
$(VENV)/with-%: pyproject.toml $(VENV)/created
	HATCH_BUILD_NO_HOOKS=1 $(BIN)/python -m pip install -q --disable-pip-version-check -e '.[build,$*]'
	@touch $@ $(VENV)/with-build

# Benchmarks. One that needs other solvers or libraries also depends on $(VENV)/with-bench.

bench-startup: minisatp-patched
	@$(BIN)/python benchmarks/startup.py $(if $(BASELINE),--baseline "$(BASELINE)")

bench-read: minisatp-patched
	@$(BIN)/python benchmarks/read.py "$(CORPUS)"

bench-limits: minisatp-patched
	@$(BIN)/python benchmarks/limits.py

bench-solve: minisatp-patched
	-@$(MAKE) -s $(VENV)/with-bench # a peer that does not install is skipped
	@$(BIN)/python benchmarks/solve.py "$(CORPUS)" "$(COMPETITION)" $(SET:%=--set %) \
		$(HALF:%=--half %) $(TIMEOUT:%=--timeout %) $(JOBS:%=--jobs %) $(EVERY:%=--every %) \
		$(if $(LIST),--list "$(LIST)") $(if $(CONFIGS),--configs "$(CONFIGS)") \
		$(if $(CPU_TIME),--cpu-time) \
		$(if $(BASELINE),--baseline "$(BASELINE)")

bench-proofs: minisatp-patched
	@$(BIN)/python benchmarks/proofs.py "$(CORPUS)" "$(COMPETITION)" $(SET:%=--set %) \
		$(HALF:%=--half %) $(TIMEOUT:%=--timeout %) $(JOBS:%=--jobs %) $(EVERY:%=--every %) \
		$(if $(OUTSIDE),--outside "$(OUTSIDE)")

bench-planes: minisatp-patched $(VENV)/with-bench
	@$(BIN)/python benchmarks/cutting_planes.py counting
	@$(BIN)/python benchmarks/cutting_planes.py rates "$(COMPETITION)/opb"

bench-walk: minisatp-patched
	@$(BIN)/python benchmarks/walk.py

bench-simplex: minisatp-patched
	@$(BIN)/python benchmarks/simplex.py "$(CORPUS)/instances" "$(COMPETITION)/opb"

bench-encodings: minisatp-patched $(VENV)/with-bench
	@$(BIN)/python benchmarks/encoding_race.py "$(CORPUS)" $(HALF:%=--half %) \
		$(TIMEOUT:%=--timeout %) $(SHUFFLES:%=--shuffles %)

bench-export: minisatp-patched
	@$(BIN)/python benchmarks/export.py "$(COMPETITION)" $(if $(BASELINE),--baseline "$(BASELINE)")

bench-prices: minisatp-patched
	@$(BIN)/python benchmarks/clause_price.py
	@$(BIN)/python benchmarks/work_units.py "$(CORPUS)/weighted.txt" $(EVERY:%=--every %)

bench-widths: minisatp-patched
	@$(BIN)/python benchmarks/widths.py $(TIMEOUT:%=--timeout %)

bench-driver: $(VENV)/with-plots
	@$(BIN)/python benchmarks/driver.py $(RUNS)

bench-search: minisatp-patched
	@$(BIN)/python benchmarks/search.py "$(CORPUS)" $(TIMEOUT:%=--timeout %) $(if $(QUICK),--quick)

bench-size: minisatp-patched
	-@$(MAKE) -s $(VENV)/with-bench # a peer that does not install is skipped
	@$(BIN)/python benchmarks/size.py "$(CORPUS)" $(TIMEOUT:%=--timeout %) $(JOBS:%=--jobs %) \
		$(if $(QUICK),--every 6)
