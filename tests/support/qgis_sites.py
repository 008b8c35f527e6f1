"""Small sites whose ground is a formula of metres east and north of a centre, in any CRS."""

import numpy as np

from support.qgis_app import core, gdal, osr

UTM, CENTRE = "EPSG:32632", (500_000.0, 5_000_000.0)
# ACADS 1(a): 10 m high at 2 to 1. Its published factor is 1.00, and Bishop's method gives 0.985.
ACADS_SOIL = ["fill", "", 20, 3, 19.6, "", ""]
ACADS_BISHOP = 0.985


def acads(east, north):
    return 100 + np.clip((east - 5) / 2, 0, 10)


def plane(east, north):
    return 500 + 0.5 * east + 0.1 * north


def reference(crs):
    found = osr.SpatialReference()
    found.SetFromUserInput(crs)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


class Site:
    """`true_crs` is true to scale at `centre`, and is where the formulas live."""

    def __init__(self, folder, true_crs=UTM, centre=CENTRE):
        self.folder, self.true_crs, self.centre = folder, true_crs, np.array(centre)

    def to_map(self, points, crs):
        return self._moved(np.array(points, float) + self.centre, self.true_crs, crs)

    def road(self, *lines, crs=UTM):
        """By default 20 m northward, so that east is on the right."""
        lines = [self.to_map(line, crs) for line in lines or [[(0, 0), (0, 20)]]]
        return line_layer(*(f"LINESTRING({','.join(f'{x} {y}' for x, y in line)})" for line in lines), crs=crs)

    def dem(self, ground, crs=UTM, cell=0.5, turn=0, kind=gdal.GDT_Float32, name="dem.tif", reach=70, **band):
        """To `reach` m each way. `band` calls the band's setters, as in NoDataValue=-1."""
        count = round(2 * reach / cell)
        (west, south), (east, north) = self.to_map([(-reach, -reach), (reach, reach)], crs)
        cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
        steps = np.array([[cos, sin], [sin, -cos]]) * (east - west, north - south) / count
        corner = np.array([west + east, south + north]) / 2 - steps.sum(axis=0) * count / 2
        cells = np.stack(np.meshgrid(np.arange(count), np.arange(count)), axis=-1).reshape(-1, 2) + 0.5
        local = self._moved(corner + cells @ steps, crs, self.true_crs) - self.centre

        path = str(self.folder / name)
        dem = gdal.GetDriverByName("GTiff").Create(path, count, count, 1, kind)
        dem.SetGeoTransform((corner[0], *steps[:, 0], corner[1], *steps[:, 1]))
        if crs:
            dem.SetSpatialRef(reference(crs))
        for setter, value in band.items():
            getattr(dem.GetRasterBand(1), f"Set{setter}")(value)
        values = np.asarray(ground(*local.T), float)
        dem.GetRasterBand(1).WriteRaster(0, 0, count, count, values.tobytes(), buf_type=gdal.GDT_Float64)
        return path

    def job(self, **changes):
        """The parameters of a small run on the ACADS slope."""
        return {"ROAD": self.road(), "DEM": self.dem(acads), "STRATA_ROWS": ACADS_SOIL, "WORKERS": 1, **changes}

    def _moved(self, points, source, target):
        if not source or not target or source == target:
            return points
        flat = [reference(crs.split("+")[0] if crs.startswith("EPSG") else crs) for crs in (source, target)]
        return np.array(osr.CoordinateTransformation(*flat).TransformPoints(points.tolist()))[:, :2]


def line_layer(*texts, crs=UTM, kind="LineString"):
    layer = core.QgsVectorLayer(kind, "lines", "memory")
    layer.setCrs(core.QgsCoordinateReferenceSystem(crs or ""))
    for text in texts:
        feature = core.QgsFeature()
        feature.setGeometry(core.QgsGeometry.fromWkt(text))
        assert layer.dataProvider().addFeature(feature)
    layer.updateExtents()
    return layer


def feature_layer(kind, crs, shapes, **fields):
    """From arrays of points. Each field has one value for each shape."""
    columns = [
        f"field={name}:{'string' if isinstance(values[0], str) else 'double'}" for name, values in fields.items()
    ]
    layer = core.QgsVectorLayer(f"{kind}?{'&'.join(columns)}", kind.lower(), "memory")
    layer.setCrs(core.QgsCoordinateReferenceSystem(crs or ""))
    features = []
    for i, shape in enumerate(shapes):
        text = ",".join(" ".join(map(repr, point)) for point in np.atleast_2d(shape).tolist())
        features.append(core.QgsFeature(layer.fields()))
        features[-1].setGeometry(
            core.QgsGeometry.fromWkt(f"{kind}(({text}))" if kind == "Polygon" else f"{kind}({text})")
        )
        features[-1].setAttributes([values[i] for values in fields.values()])
    assert layer.dataProvider().addFeatures(features)[0]
    layer.updateExtents()
    return layer


def text_file(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return str(folder / name)


def surface_file(folder, slope):
    """LandXML of a triangle that rises eastward from the centre, and of an alignment up it."""
    corners = [
        f"{CENTRE[1] + north} {CENTRE[0] + east} {100 + slope * east}"
        for east, north in ((0, 0), (90, 0), (0, 90))
    ]
    points = "".join(f'<P id="{i}">{corner}</P>' for i, corner in enumerate(corners, 1))
    return text_file(
        folder,
        "surface.xml",
        f'<LandXML><CoordinateSystem epsgCode="32632"/><Surface><Definition><Pnts>{points}</Pnts>'
        "<Faces><F>1 2 3</F></Faces></Definition></Surface>"
        f'<Alignments><Alignment name="{slope}" staStart="0"><CoordGeom><Line><Start>{corners[0]}</Start>'
        f"<End>{corners[1]}</End></Line></CoordGeom></Alignment></Alignments></LandXML>",
    )
