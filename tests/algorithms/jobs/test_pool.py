import itertools
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from slopecorridor.algorithms.jobs import pool, worker_process
from slopecorridor.algorithms.jobs.pool import ordered_pairs
from slopecorridor.engine.model.errors import CancelledError
from slopecorridor.engine.model.result import never
from slopecorridor.tests.support.worker_jobs import die_at_five, square


def ordered_map(function, items, *settings):
    return (outcome for _, outcome in ordered_pairs(function, enumerate(items), *settings, pytest.fail))


def is_running(pid):
    if sys.platform == "win32":
        # There, signal 0 is Ctrl+C.
        import _winapi

        try:
            process = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
        except OSError:
            return False
        return _winapi.WaitForSingleObject(process, 0) == _winapi.WAIT_TIMEOUT
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def test_two_workers_give_results_in_order_and_then_end():
    squares, pids = zip(*ordered_map(square, range(100), 2, never, print))
    assert squares == tuple(number * number for number in range(100))
    assert len(set(pids) - {os.getpid()}) == 2
    assert not any(map(is_running, set(pids)))


def test_a_long_run_of_items_with_nothing_to_do_is_not_read_ahead():
    read = []
    pairs = ((read.append(number) or number, None if number % 500 else number) for number in range(2000))
    for tag, outcome in ordered_pairs(square, pairs, 2, never, print, pytest.fail):
        assert len(read) - tag <= 40
        assert (outcome and outcome[0]) == (None if tag % 500 else tag * tag)
    assert len(read) == 2000


def test_a_worker_that_dies_is_replaced_and_its_items_are_done_again(tmp_path):
    log = []
    items = [(number, str(tmp_path / "died")) for number in range(40)]
    numbers, pids = zip(*ordered_map(die_at_five, items, 2, never, log.append))
    assert numbers == tuple(range(40))
    assert os.getpid() not in pids
    assert sum("stopped" in line for line in log) == 1


def test_an_item_that_kills_every_worker_is_given_up_and_never_tried_here():
    pairs = [(number, (number, None)) for number in range(14)]
    done = ordered_pairs(die_at_five, pairs, 2, never, print, give_up=lambda item: ("lost", 0))
    assert [outcome[0] for _, outcome in done] == [*range(5), "lost", *range(6, 14)]


def test_an_error_in_a_worker_is_raised_with_its_own_type():
    with pytest.raises(ArithmeticError, match="-7"):
        list(ordered_map(square, [*range(20), -7], 2, never, print))


def test_cancelling_leaves_no_process():
    pids = []
    with pytest.raises(CancelledError):
        pids.extend(pid for _, pid in ordered_map(square, itertools.count(), 2, lambda: len(pids) > 30, print))
    assert os.getpid() not in pids
    assert not any(map(is_running, set(pids)))


def test_a_program_that_is_no_python_fails_the_handshake_and_this_process_works(monkeypatch):
    monkeypatch.setattr(pool, "interpreters", lambda: [Path("/bin/echo"), Path("/no/such/python")])
    log = []
    outcomes = list(ordered_map(square, range(20), 2, never, log.append))
    assert outcomes == [(number * number, os.getpid()) for number in range(20)]
    assert "working in one process" in log[0]


def test_workers_start_with_the_home_that_they_are_given_on_macos(monkeypatch):
    monkeypatch.setattr(worker_process, "sys", SimpleNamespace(**vars(sys) | {"platform": "darwin"}))
    assert os.getpid() not in {pid for _, pid in ordered_map(square, range(20), 2, never, print)}


def test_the_interpreter_is_found_where_the_running_program_is_qgis(monkeypatch, tmp_path):
    for name in ("bin/qgis-bin.exe", "apps/Python312/python.exe"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "bin/qgis-bin.exe"))
    monkeypatch.setattr(sys, "exec_prefix", str(tmp_path / "apps/Python312"))
    assert worker_process.interpreters() == [tmp_path / "apps/Python312/python.exe"]
