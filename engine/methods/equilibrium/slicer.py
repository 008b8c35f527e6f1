"""Cuts batches of surfaces into slices, from tables built once per section."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...fields.seepage import flow_of
from ...model.geometry import Geometry
from ...model.section import Seismic
from .columns import ColumnTable
from .ground_loads import GroundLoads
from .piles import PileRow
from .reinforcement import add_reinforcement
from .side_water import add_side_water
from .slices import Drawdown, Loading, Slices
from .surfaces import Surfaces


class Slicer:
    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        flow = flow_of(geometry.section)
        if flow:
            # The free surface takes the table's place, for the weights and for water in a crack.
            geometry = flow.saturating(geometry)
        self._wet = geometry
        self._columns = ColumnTable(geometry, flow)
        is_loaded = geometry.section.loads or geometry.pond_depth.any()
        self._ground_loads = GroundLoads(geometry) if is_loaded else None
        self._line_loads = [(geometry.on_top(load.x), load.force) for load in geometry.section.line_loads]
        self.piles = [PileRow(pile, geometry, self._columns) for pile in geometry.section.piles]
        section, self._before = geometry.section, None
        if section.water.before and section.needs_three_stages:
            self._before = Slicer(Geometry(replace(section, water=section.water.before, seismic=Seismic())))

    def cut(self, surfaces: Surfaces) -> Slices:
        geometry, seismic = self._wet, self.geometry.section.seismic
        loading = Loading(surfaces)
        place = geometry.breakpoints.locate(surfaces.x)
        columns = self._columns.over(loading, place)
        loading.vertical = columns.weight * (1 + seismic.kv)
        if columns.weight_moment is not None:
            loading.horizontal += seismic.kh * columns.weight
            loading.moment += seismic.kh * columns.weight_moment
        if self._ground_loads:
            self._ground_loads.add_to(loading, place)
        for x, force in self._line_loads:
            at, from_middle = loading.slices_at(x)
            loading.vertical[at] += force
            loading.moment[at] -= force * from_middle
            loading.press(at, np.pi / 2)
        add_side_water(loading, geometry)
        # Capped before the supports are added, whose forces are not shared with the pore water.
        if columns.uplift is None:
            uplift = np.zeros_like(loading.vertical)
        else:
            uplift = np.minimum(columns.uplift, loading.vertical)
        self.add_supports(loading)
        return Slices(
            surfaces=surfaces,
            width=loading.width,
            slope=loading.slope,
            u=loading.u,
            z=loading.z,
            weight=columns.weight,
            vertical=loading.vertical,
            horizontal=loading.horizontal,
            moment=loading.moment,
            crack_thrust=loading.crack_thrust,
            is_reinforced=loading.is_reinforced,
            active_pull=loading.active_pull,
            uplift=uplift,
            cohesion=columns.cohesion,
            tan_phi=columns.tan_phi,
            curved=columns.curved,
            passive=loading.passive,
            square_angle=loading.square_angle,
            uplift_sources=columns.sources,
            drawdown=Drawdown(self._before.cut(surfaces), *columns.undrained) if self._before else None,
        )

    def add_supports(self, loading: Loading) -> None:
        add_reinforcement(loading, self.geometry)
        for row in self.piles:
            row.add_to(loading)
