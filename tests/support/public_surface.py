"""What scripts and models can depend on. Run on the first release, this made tests/stored/first-release.json."""

import argparse
from contextlib import suppress
from unittest import mock

from support.qgis_app import APPLICATION, run
from support.qgis_sites import text_file

_LOGS = """"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_NATE","LOCA_NATN","LOCA_GL"
"UNIT","","m","m","m"
"DATA","BH1","500010","5000020","102"

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"UNIT","","m","m",""
"DATA","BH1","0.00","4.50","Stiff CLAY"
"""
_SURFACE = (
    '<LandXML><CoordinateSystem epsgCode="32632"/><Surface><Definition><Pnts><P id="1">5000000 500000 1</P>'
    '<P id="2">5000009 500000 2</P><P id="3">5000000 500009 3</P></Pnts><Faces><F>1 2 3</F></Faces>'
    "</Definition></Surface></LandXML>"
)
_WEDGES = "1 0 0 0 9.81 0 1\n0 0 0 0 0 -1 0 0\n20 12 20 10 20 -1 0 0\n0 35 0 20\n"


def parameters():
    """By algorithm, each parameter's type, whether it must be given, and any choices in their order."""
    return {
        algorithm.name(): {
            item.name(): {
                "type": item.type(),
                **({} if item.checkValueIsAcceptable(item.defaultValue()) else {"is_required": True}),
                **({"choices": item.options()} if item.type() == "enum" else {}),
            }
            for item in algorithm.parameterDefinitions()
        }
        for algorithm in APPLICATION.processingRegistry().providerById("slopecorridor").algorithms()
    }


def output_fields(site):
    """By algorithm and output, each field's type."""
    found, definitions = {}, parameters()

    def note(name, **given):
        sinks = [key for key, item in definitions[name].items() if item["type"] == "sink"]
        results = run(name, **given, **dict.fromkeys(sinks, "TEMPORARY_OUTPUT"), WORKERS=1)
        for key in sinks:
            found[f"{name} {key}"] = {field.name(): int(field.type()) for field in results[key].fields()}
        return results["OUTPUT"]

    # Strong enough to need no remedy, which would take long to design.
    job = site.job(SPACING=99, STRATA_ROWS=["fill", "", 20, 30, 30, "", ""])
    del job["WORKERS"]
    analysed = note("analysecorridor", **job, SEARCH="circular")
    lines = note("sectionsalongroad", **job)
    models = note("assignstrata", **job, SECTIONS=note("extractprofiles", DEM=job["DEM"], SECTIONS=lines))
    extras = {"LOAD_CASES": "site,dry", "PARTIAL_FACTORS": True, "SEEPAGE": "saturated", "CIRCLE": "5 128 28.5"}
    note("analysesections", SECTIONS=models, **extras)
    for name in ("designwalls", "compareremedies", "slicetable", "strengthreduction"):
        note(name, SECTIONS=analysed)
    note("seismicdisplacement", SECTIONS=analysed, SEARCH="circular")
    note("checkwall")
    note("stabilitycoefficients", COHESION_NUMBER=0.3, FRICTION_ANGLE=20, SLOPE_ANGLE=45)
    note("analysewedgefile", INPUT=text_file(site.folder, "wedges.txt", _WEDGES))
    note("fitstrength", READINGS=text_file(site.folder, "tests.csv", "normal,shear\n50,30\n100,55\n200,100\n"))
    note("importsurvey", INPUT=text_file(site.folder, "surface.xml", _SURFACE))
    note("importboreholes", INPUT=text_file(site.folder, "logs.ags", _LOGS), CRS="EPSG:32632")
    return found


def flags(main):
    """By command, each flag's choices."""
    stop = mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit)
    with stop as parse, suppress(SystemExit):
        main([])
    (commands,) = (action.choices for action in parse.call_args.args[0]._actions if action.dest == "command")
    return {
        command: {flag: list(action.choices or ()) for action in parser._actions for flag in action.option_strings}
        for command, parser in commands.items()
    }
