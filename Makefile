# Every target sets itself up. Name an interpreter with `make test PYTHON=python3.13` before .venv exists.

BIN := .venv/bin
PRODUCT := .venv/.installed-product
EVERYTHING := .venv/.installed-everything
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: help run serve quick test lives bench chaos schemas cluster cluster-stop constraints

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' Makefile

run: $(PRODUCT) ## Bill the example files and print a bill
	@$(BIN)/python examples/demo.py

serve: $(PRODUCT) ## Open the console on the example files
	@$(BIN)/python examples/demo.py serve

# Temporary data goes in memory where there is a place for it, since every commit is synced to disk.
quick: $(EVERYTHING) ## Run the quick tests that need no server, on every core
	$(if $(wildcard /dev/shm),TMPDIR=/dev/shm) $(BIN)/pytest --quick --quiet --numprocesses auto --dist worksteal

test: $(EVERYTHING) ## Run the linters, the type checker and all tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest

lives: $(EVERYTHING) ## Hold whole lives of accounts against a model; LIVES=20000 SEED=1 takes about 25 minutes
	@$(BIN)/python -m tests.lives $(if $(LIVES),--lives $(LIVES)) $(if $(SEED),--seed $(SEED)) $(if $(ONLY),--only $(ONLY))

chaos: $(EVERYTHING) ## Break a real cluster 56 times and check its books (needs Java 17 and Maven)
	@$(BIN)/python -m tests.chaos

cluster: $(EVERYTHING) ## Run Kafka, Redis, PostgreSQL and the workers on loopback (needs Java 17 and Maven)
	@$(BIN)/python -m deploy.local

cluster-stop: $(EVERYTHING) ## Stop that cluster from another terminal; its data stays in .cluster
	@$(BIN)/python -m deploy.local stop

bench: $(EVERYTHING) ## Measure speed against the yardsticks (about ten minutes); PARTS=million runs that alone
	@$(PIP_INSTALL) -e '.[bench]'
	$(BIN)/python -m benchmarks $(PARTS)

schemas: $(PRODUCT) ## Rewrite docs/schemas from the models
	$(BIN)/python -m nirkh.model.schemas docs/schemas

constraints: ## Rewrite constraints.txt from the versions in .venv
	$(BIN)/python -m deploy.constraints

$(BIN)/pip:
	@sh deploy/create-venv.sh $(PYTHON)

$(PRODUCT): pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Nirkh into .venv ..." >&2
	@$(PIP_INSTALL) -e .
	@touch $@

$(EVERYTHING): pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Nirkh, its test tools and local servers into .venv ..." >&2
	@$(PIP_INSTALL) -e '.[dev,cluster]'
	@touch $@ $(PRODUCT)
