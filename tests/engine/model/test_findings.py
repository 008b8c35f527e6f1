import json
import re
import subprocess
import sys
from string import Formatter

import pytest

from slopecorridor.engine.model.codes import by_area, ground, search, slips
from slopecorridor.engine.model.finding import Finding
from slopecorridor.engine.model.finding_fields import finding_fields, findings_in
from support.shared import ROOT

CODES = [code for codes in by_area().values() for code in codes]
TENSION, ASKEW, END = slips.TENSION(), ground.OFF_FALL_LINE(angle=31.4), search.SECTION_END()


def test_codes_are_distinct_and_every_warning_says_what_to_do():
    names = [code.name for code in CODES]
    assert len(set(names)) == len(names)
    assert [name for name in names if not re.fullmatch("[a-z0-9]+(-[a-z0-9]+)*", name)] == []
    assert [code.name for code in CODES if code.level == "act" and not code.advice] == []
    assert [code.name for code in CODES if any(part[1] for part in Formatter().parse(code.meaning))] == []


def test_a_finding_keeps_its_figures_through_json():
    restored = Finding.from_dict(json.loads(json.dumps(ASKEW.to_dict())))
    assert (restored, restored.figures) == (ASKEW, {"angle": 31.4})
    assert restored.text.startswith("Lies 31° off")


def test_fields_sort_findings_by_level_and_read_back():
    fields = finding_fields([TENSION, ASKEW, END, ASKEW])
    assert fields == {
        "warnings": f"{ASKEW.text} | {END.text}",
        "notes": TENSION.text,
        "flags": "off-fall-line,section-end,tension",
    }
    assert findings_in(fields) == (ASKEW, END, TENSION)


def test_texts_that_share_a_code_have_one_flag_and_read_back():
    left, right = (ground.CUT_SHORT(covered=25, wanted=40, side=side) for side in ("left", "right"))
    findings = (END.labelled("dry"), left, right, search.THIN_SEAM(layer="clay", fs=1).as_note(), TENSION)
    fields = finding_fields(findings)
    assert (fields["flags"], findings_in(fields)) == ("section-end,cut-short,thin-seam,tension", findings)


def test_no_findings_leave_the_fields_empty():
    assert finding_fields([]) == dict.fromkeys(("warnings", "notes", "flags"))
    assert findings_in(finding_fields([])) == ()


def test_a_name_with_the_separator_in_it_stays_one_finding():
    (found,) = findings_in(finding_fields([search.THIN_SEAM(layer="clay | silt", fs=1)]))
    assert found.code == "thin-seam"


@pytest.mark.parametrize(
    ("text", "code", "level"),
    [
        ("Lies 31° off the fall line: the ground is steeper than this section shows.", "off-fall-line", "act"),
        ("Part of the slip is in tension, which soil may not bear: try a tension crack.", "tension", "note"),
        ("Cracks seen in the verge, May 2024", "uncoded", "act"),
    ],
)
def test_text_with_no_flags_gets_its_code_and_keeps_its_words(text, code, level):
    assert findings_in({"warnings": text}) == (Finding(code, level, text),)


def test_a_remark_typed_into_the_field_does_not_shift_the_codes():
    fields = finding_fields([END, TENSION])
    fields["warnings"] = f"Visit this one | {fields['warnings']}"
    assert [item.code for item in findings_in(fields)] == ["uncoded", "section-end", "tension"]


def test_the_page_of_findings_is_current():
    script = subprocess.run([sys.executable, ROOT / "scripts/finding_docs.py"], capture_output=True, check=True)
    assert script.stdout == (ROOT / "docs/findings.md").read_bytes(), (
        "run: scripts/dev.sh python scripts/finding_docs.py > docs/findings.md"
    )
