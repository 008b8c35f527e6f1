import math

import pytest

from slopecorridor.engine.formats.motions import read_motion
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.studies.seismic.displacement import Earthquake
from slopecorridor.engine.studies.seismic.newmark import newmark_history
from support.published import problem
from support.sections import document, soil
from support.seismic_examples import PULSE_DISPLACEMENT, movement, pulse, slammer_ratios
from support.shared import shared


@pytest.mark.parametrize("method", ["spencer", "bishop"])
def test_loukidis_yield_coefficient(method):
    assert movement(problem("loukidis_dry")["section"], method).figures["ky"] == pytest.approx(0.432, rel=0.02)


def test_sand_yields_at_the_tangent_of_its_spare_angle_and_settles_by_jansen():
    found = movement(document(layers=[soil(0, 35)]), earthquake=Earthquake(7.5, 0.3)).figures
    ky = math.tan(math.radians(35) - math.atan(0.5))
    assert found["ky"] == pytest.approx(ky, rel=3e-3)
    assert found["settlement"] == pytest.approx(5.8 * 0.75**8 * math.sqrt(0.3 / ky - 1), rel=5e-3)


def test_no_settlement_under_the_yield_coefficient_and_the_limit_is_a_hundredth_of_the_height():
    found = movement(document(), earthquake=Earthquake(8, 0.05)).figures
    assert (found["settlement"], found["settlement_limit"]) == pytest.approx((0, 0.1), abs=1e-3)


def test_a_slope_that_fails_unshaken_gets_no_displacement():
    found = movement(document(layers=[soil(0, 20)]), earthquake=Earthquake(7, 0.2, pulse(0)))
    assert (found.status, set(found.figures)) == ("fails with no shaking", {"fs_static"})


@pytest.mark.parametrize("samples_after", [0, 10_000])
def test_a_rectangular_pulse(samples_after):
    assert newmark_history(pulse(samples_after), 0.2)[-1] == pytest.approx(PULSE_DISPLACEMENT, rel=1e-3)
    assert newmark_history(pulse(samples_after).scaled(-1), 0.2)[-1] == 0


def test_slammers_results():
    ratios = slammer_ratios()
    assert len(ratios) == 105
    assert ratios == pytest.approx([1] * 105, abs=0.02)


@pytest.mark.parametrize(
    ("name", "samples", "step"), [("NIS090", 4096, 0.01), ("RSN8883_14383980_13849090", 16396, 0.005)]
)
def test_both_styles_of_peer_header(name, samples, step):
    motion, _ = read_motion(shared(f"data/motions/{name}.AT2"))
    assert (len(motion.acceleration), motion.step) == (samples, step)


def read(tmp_path, text, unit=None):
    (tmp_path / "record.txt").write_text(text, encoding="utf-8")
    return read_motion(tmp_path / "record.txt", unit)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("t (s),a (g)\n0,0\n0.01,0.1\n0.02,-0.2\n", None),
        ("t;a [cm/s²]\n0;0\n0,01;98,0665\n0,02;-196,133\n", None),
        ("0 0\n.01\t.980665\n\n.02 -1.96133\n", "m/s2"),
        ("Acceleration (g),Time (s)\n0,0\n0.1,0.01\n-0.2,0.02\n", None),
        ("acc (g)  time (s)\n0 0\n0.1 0.01\n-0.2 0.02\n", None),
        ('Time (s),Acceleration (g),Remarks\n0,0,ok\n0.01,0.1,\n0.02,-0.2,"peak, 2"\n', None),
        ("Note;t;Velocity (cm/s);Acc (g)\nstart;0;0;0\n;0,01;5;0,1\n;0,02;7;-0,2\n", None),
        ("Acceleration time history in g\n0 0\n0.01 0.1\n0.02 -0.2\n", None),
        ("```\nTime （s）,Acceleration （g）\ns,g\n0,0\n0.01,0.1\n0.02,-0.2\n```\n", None),
        ("0, 0\n0.01, 0.1\n0.02, -0.2,\n", "g"),
        ("PEER\nx\nACCELERATION IN UNITS OF G\nNPTS= 3, DT= .01 SEC\n 0.0E+00 1.0E-01-2.0E-01 0\n", None),
    ],
)
def test_forms_of_a_record(tmp_path, text, unit):
    motion, _ = read(tmp_path, text, unit)
    assert [motion.step, *motion.acceleration] == pytest.approx([0.01, 0, 0.1, -0.2])


def test_uneven_steps_are_resampled(tmp_path):
    motion, notes = read(tmp_path, "0 0\n0.01 0.1\n0.03 0.3\n", "g")
    assert motion.acceleration == pytest.approx([0, 0.1, 0.2, 0.3])
    assert "uneven" in notes[1]


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("0 0\n0.01 0.1\n", None, "does not give one unit"),
        ("0 0\n0.01 250\n", "g", "check the unit"),
        ("a (g)\n0 0\n0.01 0.2\n", "m/s2", "header says g"),
        ("0 0\n0.02 0.1\n0.01 0\n", "g", "line 3: time must be"),
        ("0 0\n0.01 n/a\n0.02 0\n", "g", "line 2 is not"),
        ("0 0 0\n0.01 0.1 0.1\n", "g", "line 1 is not.*nor is any other"),
        ("t,a\n0 s,0\n0.01 s,0.1\n0.02 s,0\n", "g", "line 2 is not.*nor is any other"),
        ("t,a\nn/a,0.3\n0.01,0.1\n0.02,0\n", "g", "line 2 is not"),
        ("t,a\n0,0\n#DIV/0!,0.3\n0.02,0\n", "g", "line 3 is not"),
        ("t,a,note\n0,00,0,00\n0,01,0,10\n", "g", "line 2 is not"),
        ("t,acc x,acc y\n0,0,0\n0.01,0.1,0.2\n", "g", "several columns of acceleration"),
        ("0 0\n0.1 0.01\n-0.2 0.02\n", "g", "name the columns in a header"),
        ("0 0\n10 0.1\n20 0\n", "g", "every row: time must be in seconds"),
        ("VELOCITY IN UNITS OF CM/S\nNPTS= 2, DT= .01\n1 2\n", "g", "velocities"),
        ("UNITS OF G\nNPTS= 9, DT= .01\n0.1 0.2\n", None, "promises 9 samples"),
    ],
)
def test_a_bad_record_is_named(tmp_path, text, unit, message):
    with pytest.raises(InputError, match=f"record.txt: .*{message}"):
        read(tmp_path, text, unit)
