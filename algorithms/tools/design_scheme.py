"""The cheapest works that hold along each failing stretch, as pieces that could be built."""

from __future__ import annotations

from collections import Counter

from ...engine.model.result import OK
from ...engine.studies.assessment import NOT_ANALYSED
from ...engine.studies.remedies.comparison import HARMLESS, NOT_NEEDED, OK_FOR_THE_ROAD
from ...engine.studies.scheme.design import Outcome
from ...engine.studies.scheme.pieces import Piece
from ...ui.styles import style_treated, style_works
from ..framework.base import Algorithm, Work
from ..framework.layer_kinds import TO_REMEDY
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameter_kinds import OutputFolder, OutputLines
from ..framework.parameters.remedies import COMMON, FILL_FOR_CHECKS, KINDS, LIMITS, MATERIALS, OTHER_WORKS
from ..framework.run import Run, require
from ..reading.records import Record
from ..steps.design_brief import PRELIMINARY, DesignBrief
from ..steps.remedying import tell_of_harmless
from ..steps.scheming import Scheming
from ..writing.remedy_layers import BILL, Bill, section_fields, section_row
from ..writing.scheme_layers import PIECE_FIELDS, piece_values

_PIECES_LISTED = 30


class DesignScheme(Algorithm):
    NAME = "designscheme"
    TITLE = "Design a scheme of works"
    GROUP = "Remedies"
    RANK = 19
    HELP = (
        "Gives each failing stretch the cheapest kind of works that holds at all its sections: a geogrid wall, a "
        "flatter slope, a toe berm, digging out and replacing the slip, or soil nails.",
        "Each piece has one line in plan, few changes of size, and tapered ends. Works keep off other roads and "
        "each other. Where nothing works, the status field says what stood in the way.",
        "Only slips that threaten the road are treated, unless you ask for all.",
        PRELIMINARY,
    )
    TAKES = TO_REMEDY
    OUTPUT_LAYER = "works"
    PARAMETER_NAMES = (
        *("SECTIONS", "TARGET", "SEISMIC_TARGET", "ROAD_WIDTH", "TREAT", "KINDS"),
        *(parameter.name for parameter in (*MATERIALS, *FILL_FOR_CHECKS, *LIMITS, *OTHER_WORKS)),
        *("RATE_ROWS", "RATES", "CURRENCY", "WORKERS", "SCHEDULER", "OUTPUT", "TREATED", "BILL", "CHARTS"),
    )
    OWN_PARAMETERS = (
        *(*COMMON, KINDS, *MATERIALS, *FILL_FOR_CHECKS, *LIMITS, *OTHER_WORKS),
        OutputLines(
            "OUTPUT", "Works", "One line for each piece of works, and for each length that none can cure."
        ),
        OutputLines(
            "TREATED", "Sections with the works built", "Every section, with its new model.", optional=True
        ),
        OutputFolder(
            "CHARTS", "Drawings", "A PNG sheet for each piece: elevation, plan and sections.", optional=True
        ),
    )

    def plan(self, run: Run, outputs: Outputs) -> Work:
        return _SchemeWriting(run, outputs).write


class _SchemeWriting:
    def __init__(self, run: Run, outputs: Outputs) -> None:
        self._run, self._brief = run, DesignBrief(run)
        crs = self._brief.sections.map.crs
        self._works = outputs.layer(
            "OUTPUT", LayerDesign("Works", PIECE_FIELDS, has_z=False, style=style_works), crs
        )
        treated = LayerDesign("Sections with the works built", section_fields({}), style=style_treated)
        self._treated, self._bill_rows = outputs.layer("TREATED", treated, crs), outputs.layer("BILL", BILL, crs)
        if charts := outputs.folder("CHARTS"):
            require("matplotlib", "to draw charts")
        self._scheming = Scheming(run, self._brief, run.choices("KINDS"), charts)
        self._bill, self._counts = Bill(self._brief.rates), Counter[str]()

    def write(self) -> None:
        rates, pieces, waiting = self._brief.rates, list[Piece](), {}
        for record, outcome in self._scheming.survey():
            waiting[record.station] = record, outcome
        for records, frame, scheme in self._scheming.groups():
            waiting.update(
                (record.station, (record, outcome)) for record, outcome in zip(records, scheme.outcomes)
            )
            for piece in scheme.pieces:
                pieces.append(piece)
                self._works.add(frame.to_map(piece.line), piece_values(piece, len(pieces), rates, records))
                self._bill.add(piece.stations[0], piece.quantities)
        for record, outcome in waiting.values():
            self._add_section(record, outcome)
        for row in self._bill.rows():
            self._bill_rows.add(None, row)
        self._report(pieces)

    def _add_section(self, record: Record, outcome: Outcome) -> None:
        before, remedy, status, share = outcome
        rates, ground_map = self._brief.rates, self._brief.sections.map
        points, values = section_row(record, before, remedy, status, rates, ground_map, share)
        self._treated.add(points, values | self._brief.design_field(record, remedy))
        is_done = outcome.status in (OK, OK_FOR_THE_ROAD, NOT_NEEDED, HARMLESS)
        self._bill.add(record.station, {}, not is_done)
        self._counts[
            outcome.status if is_done else NOT_ANALYSED if outcome.before.rating == NOT_ANALYSED else ""
        ] += 1

    def _report(self, pieces: list[Piece]) -> None:
        run, counts, built = self._run, self._counts, [piece for piece in pieces if piece.kind]
        run.info(
            f"Pieces of works: {len(built):,}, costing {self._brief.total(self._bill.total)}. "
            f"Sections brought to their target: {counts[OK] + counts[OK_FOR_THE_ROAD]:,}. "
            f"Sections that need none: {counts[NOT_NEEDED]:,}."
        )
        for number, piece in enumerate(pieces[:_PIECES_LISTED], 1):
            chainage = piece.span and "{:.0f} to {:.0f} m".format(*piece.span)
            place = ", ".join(filter(None, (piece.stations[0].road, chainage, piece.side)))
            said = ". ".join(filter(None, (piece.description, piece.status * (piece.status != OK))))
            (run.info if piece.status == OK else run.warn)(f"  {number}. {place}: {said}")
        if self._bill.caveat:
            run.warn(self._bill.caveat)
        tell_of_harmless(run, counts[HARMLESS])
        if counts[""]:
            run.warn(f"{counts['']:,} sections are not shown to reach their target; their status says why.")
        if counts[NOT_ANALYSED]:
            run.warn(
                f"{counts[NOT_ANALYSED]:,} sections were not analysed. They may be unsafe, and have no works."
            )
        run.info(PRELIMINARY)
