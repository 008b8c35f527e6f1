"""Nothing that the first release offered to scripts and models has gone."""

import json

from slopecorridor.cli import main
from support import public_surface
from support.shared import ROOT

RELEASED = json.loads((ROOT / "tests/stored/first-release.json").read_text())


def test_algorithms_keep_their_parameters_and_the_order_of_their_choices():
    today = public_surface.parameters()
    for algorithm, parameters in RELEASED["parameters"].items():
        for name, released in parameters.items():
            now, choices = today[algorithm][name], released.get("choices", [])
            assert (now["type"], now.get("choices", [])[: len(choices)]) == (released["type"], choices), name
        required = {name for name, item in today[algorithm].items() if item.get("is_required")}
        assert required <= {name for name, item in parameters.items() if item.get("is_required")}, algorithm


def test_outputs_keep_their_fields(site):
    today = public_surface.output_fields(site)
    for output, fields in RELEASED["fields"].items():
        assert fields.items() - today[output].items() == set(), output


def test_commands_keep_their_flags():
    today = public_surface.flags(main)
    for command, flags in RELEASED["flags"].items():
        for flag, choices in flags.items():
            assert set(choices) <= set(today[command][flag]), flag
