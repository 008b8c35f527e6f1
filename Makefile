.PHONY: demo test lint benchmark docs tools

demo:
	@scripts/setup.sh
	@scripts/dev.sh python3 scripts/demo.py

test: tools
	scripts/dev.sh python -m pytest

lint: tools
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	scripts/dev.sh sh -c 'cd "$$QGIS_PLUGINPATH" && mypy --config-file slopecorridor/pyproject.toml --cache-dir "$(CURDIR)/.mypy_cache"'
	.venv/bin/python scripts/check_imports.py

benchmark: tools
	.venv/bin/python -m pip install --quiet --no-deps -r benchmarks/requirements.txt
	scripts/dev.sh python benchmarks/search_speed.py
	scripts/dev.sh python benchmarks/contour_scaling.py
	scripts/dev.sh python benchmarks/continuum_speed.py

docs: tools
	scripts/dev.sh python scripts/algorithm_docs.py >docs/algorithms.md
	scripts/dev.sh python scripts/verification_docs.py

tools:
	@scripts/setup.sh --tools
