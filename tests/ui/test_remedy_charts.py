import re

from matplotlib.text import Annotation

from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.studies.remedies.comparison import study
from slopecorridor.engine.studies.remedies.costs import STUDY_RATES
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.ui.charts.remedies import remedy_chart
from support.remedy_examples import analysis
from support.sections import document, section, soil


def test_each_slip_names_its_load_case():
    # Shaking governs the gentle slope on the left, and the usual target the cut on the right.
    before = section(document([[-40, -6], [-25, -6], [-5, 0], [5, 0], [9, 6], [40, 6]], [soil(12, 30)]))
    found = study(before, analysis(*standard_cases(["site", "seismic"], kh=0.15)), DesignCriteria(), ["wall"])
    axes = remedy_chart(before, found, DesignCriteria(), STUDY_RATES, 20, "").axes
    titled = [item for item in axes if item.get_title("left").startswith(("Before", "After"))]
    labels = [text.get_text() for item in titled for text in item.texts if isinstance(text, Annotation)]
    factors = [label for label in labels if re.match(r"\d\.\d\d", label)]
    assert len(factors) == 4
    assert {label[4:] for label in factors} == {" (site)", " (seismic)"}
