"""On real Dask clusters, which these tests start on loopback."""

import importlib.util
import itertools
import json
import os
import socket
import sys
import time
from contextlib import closing

import pytest

from slopecorridor.algorithms.jobs import cluster_worker, messages
from slopecorridor.algorithms.jobs.job import run_jobs
from slopecorridor.algorithms.jobs.section_job import SectionJob
from slopecorridor.engine.model.errors import CancelledError, InputError
from slopecorridor.engine.model.result import never
from slopecorridor.engine.studies.assessment import Assessment
from slopecorridor.tests.support.worker_jobs import die_at_five, square, wait_for_cancel
from support.sections import document
from support.shared import ROOT

distributed = pytest.importorskip("distributed", reason="needs Dask")
dask = pytest.importorskip("dask")

from slopecorridor.algorithms.jobs import cluster as on_cluster  # noqa: E402

STRATA = "name,unit_weight,cohesion,friction_angle,friction_angle_sd,permeability,diffusivity\n"
STRATA += "soil,20,8,19.6,2,1e-5,1e-4\n"


def start(workers, **more):
    # Without an address, the scheduler's page of health would take Dask's usual port.
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs=quiet,
        silence_logs=60,
        **more,
    )


@pytest.fixture(scope="module")
def cluster():
    with start(2) as started:
        yield started


@pytest.fixture
def address(cluster):
    wait_until(lambda: len(cluster.scheduler.workers) == 2)
    return cluster.scheduler_address


@pytest.fixture
def dead_address(monkeypatch):
    """Bound but not listening, so that nothing else can take the port."""
    monkeypatch.setattr(on_cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{closed.getsockname()[1]}"


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def cluster_map(function, items, address, is_cancelled=never, log=print, give_up=pytest.fail):
    with closing(
        on_cluster.cluster_pairs(function, enumerate(items), address, is_cancelled, log, give_up)
    ) as pairs:
        yield from (outcome for _, outcome in pairs)


def test_results_come_in_order_and_few_items_are_read_ahead(cluster, address):
    read, pids = [], set()
    items = (read.append(number) or (number if number < 30 or number % 50 == 0 else None) for number in range(300))
    for number, outcome in enumerate(cluster_map(square, items, address)):
        assert len(read) - number <= 32
        assert len(cluster.scheduler.tasks) <= 32
        assert (outcome and outcome[0]) == (number**2 if number < 30 or number % 50 == 0 else None)
        pids |= set(outcome[1:] if outcome else ())
    assert len(read) == 300
    assert len(pids - {os.getpid()}) == 2


def test_an_error_in_a_worker_is_raised_with_its_own_type(address):
    with pytest.raises(ArithmeticError, match="-7"):
        list(cluster_map(square, [1, -7], address))


def test_a_cancel_stops_the_jobs_that_have_started_and_leaves_none(cluster, address, tmp_path):
    with pytest.raises(CancelledError):
        list(cluster_map(wait_for_cancel, itertools.repeat(tmp_path), address, (tmp_path / "started").exists))
    wait_until(lambda: (tmp_path / "stopped").exists() and not cluster.scheduler.tasks)


def test_workers_with_other_code_or_none_are_refused(address, monkeypatch):
    monkeypatch.setattr(cluster_worker, "CODE", "0123")
    with pytest.raises(InputError, match=f"{socket.gethostname()} has another version of Slope Corridor"):
        list(cluster_map(square, [1], address))
    monkeypatch.setattr(cluster_worker, "INSTALLED_AS", "slopecorridor.absent")
    with pytest.raises(InputError, match=r"No module named.*Install this same Slope Corridor"):
        list(cluster_map(square, [1], address))


def test_other_libraries_are_named_once(address, monkeypatch):
    monkeypatch.setattr(cluster_worker, "libraries", lambda: "numpy 0.1")
    log = []
    list(cluster_map(square, range(4), address, log=log.append))
    assert sum("QGIS has numpy 0.1" in line for line in log) == 1


def test_the_digest_follows_the_code_and_not_the_system(tmp_path):
    method = tmp_path / "engine/methods/bishop.py"
    method.parent.mkdir(parents=True)
    method.write_bytes(b"a = 1\nb = 2\n")
    first = cluster_worker.code_digest(tmp_path)
    method.write_bytes(b"a = 1\r\nb = 2\r\n")
    method.with_name("._bishop.py").touch()
    assert cluster_worker.code_digest(tmp_path) == first
    method.write_bytes(b"a = 1\nb = 3\n")
    assert cluster_worker.code_digest(tmp_path) != first


def test_a_plugin_in_a_folder_of_another_name_gets_its_chart_as_bytes(address, tmp_path, monkeypatch):
    name = "slope-corridor-main"
    spec = importlib.util.spec_from_file_location(name, ROOT / "__init__.py")
    monkeypatch.setitem(sys.modules, name, importlib.util.module_from_spec(spec))
    job, section_job, renamed = (
        importlib.import_module(f"{name}.algorithms.jobs.{module}")
        for module in ("job", "section_job", "messages")
    )
    sent, encode = [], renamed.encode
    monkeypatch.setattr(renamed, "encode", lambda value: sent.append(encode(value)) or sent[-1])
    here = SectionJob(json.dumps(document()), Assessment(), tmp_path / "here.png", "Pass")
    away = section_job.SectionJob(here.model, section_job.Assessment(), tmp_path / "दर्रा.png", "Pass")
    assert list(job.run_jobs([(1, away)], address, never, print)) == [(1, here.run(never))]
    assert away.chart.read_bytes() == here.chart.read_bytes()
    assert str(messages.decode(sent[0])[1].chart) == "दर्रा.png"


def test_a_chart_that_cannot_be_saved_leaves_the_result(address, tmp_path):
    job = SectionJob(json.dumps(document()), Assessment(), tmp_path / "gone" / "chart.png")
    ((_, (result, findings)),) = run_jobs([(1, job)], address, never, print)
    assert result == job.run(never)[0]
    assert [finding.code for finding in findings] == ["chart-not-drawn"]


def test_the_analysis_and_every_study_give_the_same_on_a_cluster(address, site, tmp_path):
    from support.qgis_app import Log, rows, run
    from support.qgis_sites import UTM, feature_layer, text_file

    def both(algorithm, has_charts=False, **given):
        found, log = [], Log()
        for place, scheduler in (("here", None), ("away", address)):
            charts = {"CHARTS": str(tmp_path / place / algorithm)} if has_charts else {}
            layer = run(algorithm, log, **given, **charts, SCHEDULER=scheduler)["OUTPUT"]
            files = {path.name: path.read_bytes() for path in (tmp_path / place / algorithm).glob("*")}
            found.append((rows(layer), files))
        assert found[0] == found[1]
        assert found[0][0]
        assert bool(found[0][1]) == has_charts
        assert log.infos.count("processes of the cluster") >= 1
        return layer

    for place in ("here", "away"):
        (tmp_path / place).mkdir()
    job = site.job(SPACING=99, HALF_WIDTH=40, STRATA_ROWS=None, STRATA=text_file(tmp_path, "s.csv", STRATA))
    quick = {"SECTIONS": both("analysecorridor", **job, SEARCH="circular"), "SEARCH": "circular"}
    both("seismicdisplacement", **quick)
    both("probabilityoffailure", **quick, SAMPLES=100)
    both("rainfall", **quick)
    slip = feature_layer("Point", UTM, [site.to_map([(10, 1)], UTM)], State=["failed"])
    both("backanalyse", **quick, OBSERVED=slip, VARY="cohesion")
    both("compareremedies", **quick, TARGET=1.1)
    both("designscheme", has_charts=True, **quick, KINDS="regrading")


def test_a_cancelled_run_on_a_cluster_is_taken_up_from_its_checkpoint(address, site, tmp_path, log):
    from support.qgis_app import Log, refusal, rows, run

    job = site.job(SPACING=10, SEARCH="circular", HALF_WIDTH=40)
    away, cancelling = {"SCHEDULER": address, "CHECKPOINT": str(tmp_path / "kept")}, Log()
    cancelling.progressChanged.connect(cancelling.cancel)
    assert "Cancelled" in refusal("analysecorridor", cancelling, **job, **away)
    resumed = rows(run("analysecorridor", log, **job, **away)["OUTPUT"])
    assert any(f"{count} sections were taken from the checkpoint" in log.infos for count in (1, 2, 3))
    assert resumed == rows(run("analysecorridor", **job)["OUTPUT"])


def test_a_killed_worker_loses_nothing(address, tmp_path):
    items = [(number, str(tmp_path / "died")) for number in range(20)]
    numbers, pids = zip(*cluster_map(die_at_five, items, address))
    assert (tmp_path / "died").exists()
    assert numbers == tuple(range(20))
    assert os.getpid() not in pids


def test_only_the_item_that_kills_its_workers_is_given_up(cluster, address, monkeypatch):
    monkeypatch.setattr(cluster.scheduler, "allowed_failures", 0)
    done = cluster_map(die_at_five, [(number, None) for number in range(14)], address, give_up=lambda _: ("lost",))
    assert [outcome[0] for outcome in done] == [*range(5), "lost", *range(6, 14)]


def test_an_address_that_does_not_answer_is_named(dead_address, site):
    from support.qgis_app import refusal

    assert f"No Dask scheduler answers at {dead_address}" in refusal(
        "analysecorridor", **site.job(SCHEDULER=f" {dead_address}/")
    )


def test_a_cancel_does_not_wait_for_an_answer(dead_address):
    with pytest.raises(CancelledError):
        list(cluster_map(square, [1], dead_address, lambda: True))


def test_what_is_no_address_is_refused_and_so_is_a_missing_dask(dead_address, site, monkeypatch):
    from support.qgis_app import refusal

    job = site.job()
    for text in ("127.0.0.1", dead_address.replace("tcp", "http"), "tcp://127.0.0.1:99999", "two words"):
        assert "is not a scheduler's address" in refusal("analysecorridor", **job, SCHEDULER=text)
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "needs Dask" in refusal("analysecorridor", **job, SCHEDULER=dead_address)


def test_a_project_never_fills_in_a_scheduler(dead_address, project):
    from slopecorridor.algorithms.framework.past_runs import past_runs

    project.writeEntry(
        "SlopeCorridor", "runs", json.dumps({"rainfall": {"SCHEDULER": dead_address, "WORKERS": 3}})
    )
    assert past_runs(project)[0].values == {"SCHEDULER": None, "WORKERS": 3}


def test_a_cluster_with_no_workers_is_waited_for_until_its_scheduler_stops(monkeypatch):
    monkeypatch.setattr(on_cluster, "_CONNECT_SECONDS", 2)
    log, polls = [], itertools.count()
    with start(0) as empty:

        def stop_soon():
            if log and next(polls) == 2:
                empty.close()

        with pytest.raises(InputError, match="stopped answering"):
            list(cluster_map(square, [1], empty.scheduler_address, stop_soon, log.append))
    assert ["has no workers" in line for line in log] == [True]


def test_tls_follows_the_configuration_of_dask(tmp_path):
    pytest.importorskip("cryptography")
    security = distributed.Security.temporary()
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    key.write_text(security.tls_client_key)
    certificate.write_text(security.tls_client_cert)
    files = {"ca-file": certificate, "client.cert": certificate, "client.key": key}
    with start(1, security=security, protocol="tls") as secure:
        with pytest.raises(InputError, match="certificates"):
            list(cluster_map(square, [3], secure.scheduler_address))
        with dask.config.set({f"distributed.comm.tls.{name}": str(path) for name, path in files.items()}):
            assert [value for value, _ in cluster_map(square, [3], secure.scheduler_address)] == [9]
