import numpy as np
import pytest

from slopecorridor.engine.site.terrain.grid import GridSampler

NORTH_UP = (0, 1, 0, 0, 0, -1)


class ArrayCells:
    def __init__(self, values, geotransform=NORTH_UP, scale=1.0, offset=0.0):
        self.values, self.shape, self.geotransform = np.array(values, float), np.shape(values), geotransform
        self.scale, self.offset = scale, offset
        self.cells_read = 0

    def read(self, rows, columns, shape):
        picked = [
            np.linspace(span[0], span[-1], count).round().astype(int)
            for span, count in zip((rows, columns), shape)
        ]
        self.cells_read += shape[0] * shape[1]
        return self.values[np.ix_(*picked)] * self.scale + self.offset


def along_row(sampler, x):
    return sampler.heights(np.column_stack([x, np.full(len(x), -1.5)]))


@pytest.mark.parametrize(
    "geotransform", [(10, 2, 0, 20, 0, -0.5), (10, 0.8, 0.6, 20, 0.6, -0.8), (10, 1, 0, 20, 0, 1)]
)
def test_a_plane_stays_a_plane_across_tiles_and_out_to_the_edge(geotransform):
    def place(column, row):
        x, a, b, y, c, d = geotransform
        return x + a * column + b * row, y + c * column + d * row

    def plane(x, y):
        return 700 + 0.3 * x - 0.2 * y

    cells = ArrayCells(plane(*place(*np.meshgrid(np.arange(600) + 0.5, np.arange(300) + 0.5))), geotransform)
    random = np.random.default_rng(2)
    x, y = place(
        np.append(random.uniform(0, 600, 500), [0, 600]), np.append(random.uniform(0, 300, 500), [0, 300])
    )
    assert GridSampler(cells).heights(np.column_stack([x, y])) == pytest.approx(plane(x, y), abs=1e-9)


def test_there_is_no_ground_outside_the_grid():
    assert np.isnan(along_row(GridSampler(ArrayCells(np.full((3, 5), 50))), [-0.1, 5.1])).all()


@pytest.mark.parametrize("code", [np.nan, -9999, -3.4e38, 3.4e38, -32768, 65535, -999, -99, 0, 9999, np.inf])
@pytest.mark.parametrize("unit", [1, 0.3048])
def test_a_missing_cell_is_never_ground_nor_blended_into_it(code, unit):
    heights = along_row(
        GridSampler(ArrayCells([[500, 510, code, 530, 540]] * 3), unit), [1, 1.5, 1.6, 2.5, 3.4, 3.5]
    )
    assert heights / unit == pytest.approx([505, 510, np.nan, np.nan, np.nan, 530], nan_ok=True)


def test_a_code_is_recognised_before_scale_and_offset():
    cells = ArrayCells([[5000, 5100, -9999, 5300]] * 3, scale=0.01, offset=400)
    assert along_row(GridSampler(cells), [0.5, 2.5]) == pytest.approx([450, np.nan], nan_ok=True)


@pytest.mark.parametrize("level", [0, 255])
def test_a_height_that_happens_to_equal_a_code_is_ground(level):
    cells = ArrayCells(np.array([[0, 0, 4, 30]] * 3) + level)
    assert along_row(GridSampler(cells), [0.5, 2, 3.5]) - level == pytest.approx([0, 2, 30])


@pytest.mark.parametrize(("lowest", "expected"), [(300, np.nan), (5, 0)])
def test_a_field_of_zeros_is_judged_by_the_rest_of_the_grid(lowest, expected):
    cells = ArrayCells([[0] * 20 + [lowest, 400]] * 3)
    assert along_row(GridSampler(cells), [3, 4]) == pytest.approx([expected] * 2, nan_ok=True)


def test_only_the_tiles_under_a_section_are_read_and_only_once():
    cells = ArrayCells(np.full((2000, 2000), 80))
    sampler = GridSampler(cells)
    for _ in range(3):
        along_row(sampler, np.arange(10, 90))
    assert cells.cells_read == 256 * 256
