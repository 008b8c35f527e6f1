.PHONY: demo test lint benchmark benchmark-long docs pictures zip test-newer-qgis test-conda-qgis test-windows-python test-engine tools
OLD_PYTHON ?= python3.9
NEW_PYTHON ?= python3

demo:
	@scripts/setup.sh
	@scripts/dev.sh python3 scripts/demo.py

test: tools
	scripts/dev.sh python -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile

lint: tools
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	scripts/dev.sh sh -c 'cd "$$QGIS_PLUGINPATH" && mypy --config-file slopecorridor/pyproject.toml --cache-dir "$(CURDIR)/.mypy_cache"'
	.venv/bin/python scripts/check_imports.py
	.venv/bin/bandit --quiet --recursive __init__.py __main__.py algorithms api.py cli engine examples plugin ui

benchmark: tools
	.venv/bin/python -m pip install --quiet --no-deps -r benchmarks/requirements.txt
	scripts/dev.sh python benchmarks/search_speed.py
	scripts/dev.sh python benchmarks/release_speed.py
	scripts/dev.sh python benchmarks/contour_scaling.py
	scripts/dev.sh python benchmarks/continuum_speed.py
	scripts/dev.sh python benchmarks/response_speed.py
	scripts/dev.sh python benchmarks/probability.py
	scripts/dev.sh python benchmarks/schemes.py
	scripts/dev.sh python benchmarks/rain.py

benchmark-long: tools
	scripts/dev.sh python benchmarks/search_quality.py
	scripts/dev.sh python benchmarks/auto_quality.py
	scripts/dev.sh python benchmarks/support_quality.py
	scripts/dev.sh python benchmarks/probability.py auto 150 100
	scripts/dev.sh python benchmarks/highway.py

docs: tools
	scripts/dev.sh python scripts/algorithm_docs.py >docs/algorithms.md
	scripts/dev.sh python scripts/finding_docs.py >docs/findings.md
	scripts/dev.sh python scripts/verification_docs.py

pictures: tools
	scripts/dev.sh python scripts/manual_pictures.py

zip:
	@python3 scripts/build_zip.py

test-newer-qgis:
	scripts/test_newer_qgis.sh

test-conda-qgis:
	scripts/test_conda_qgis.sh

test-windows-python:
	scripts/test_windows_python.sh

test-engine:
	scripts/test_engine.sh $(OLD_PYTHON) 'numpy==1.20.*' 'scipy==1.5.*' 'shapely==1.7.*' 'matplotlib==3.3.*'
	scripts/test_engine.sh $(NEW_PYTHON)

tools:
	@scripts/setup.sh --tools
