import itertools
import re
from dataclasses import replace

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.layout import Layout, Setting
from slopecorridor.engine.studies.remedies.sites import Site, Sliding
from slopecorridor.engine.studies.remedies.wall_geometry import Grid
from slopecorridor.ui.charts.wall_drawing import draw_details, draw_facing


def test_the_dimensions_of_tiers_do_not_cover_each_other_on_a_wide_section():
    ground = np.array([[-60, -12], [-5, -12], [-5, 0], [60, 0]], dtype=float)
    site = Site(ground, -5, -5, False, Sliding(1, -5, -5, 1))
    wall = Layout(site, DesignCriteria(tier_height=4), 12, 0, 0.4, ground - (0, 100)).wall(Setting())
    tiers = tuple(replace(tier, grids=(Grid(tier.base, tier.length, 0.6, 10, 10),)) for tier in wall.tiers)
    canvas = FigureCanvasAgg(Figure((4, 2)))
    axes = canvas.figure.add_subplot(xlim=(-50, 30), ylim=(-25, 10))
    draw_facing(axes, wall)
    draw_details(axes, replace(wall, tiers=tiers))
    canvas.draw()
    labels = axes.texts
    assert sorted(re.findall(r"Tier (\d)", " ".join(text.get_text() for text in labels))) == ["1", "2", "3"]
    boxes = [text.get_window_extent(canvas.get_renderer()) for text in labels]
    assert not any(first.overlaps(second) for first, second in itertools.combinations(boxes, 2))
