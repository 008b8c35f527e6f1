"""Which file, and which layer in it, a QGIS source or destination means."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsDataSourceUri
from qgis.PyQt.QtCore import QUrl


@dataclass(frozen=True)
class Address:
    path: Path
    # None is the whole file.
    layer: str | None = None

    @classmethod
    def parse(cls, text: str) -> Address:
        if text.startswith("ogr:"):
            uri = QgsDataSourceUri(text[len("ogr:") :])
            return cls(Path(uri.database()), uri.table() or None)
        if text.startswith("file:"):
            return cls(Path(QUrl(text).toLocalFile()))
        if text.startswith("GPKG:"):
            path, _, table = text[len("GPKG:") :].rpartition(":")
            return cls(Path(path), table)
        path, *options = text.split("|")
        layers = [option.partition("=")[2] for option in options if option.startswith("layername=")]
        return cls(Path(path), layers[0] if layers else None)

    @property
    def is_file(self) -> bool:
        # A database's source or a memory layer's can be text that no file system takes as a name.
        try:
            return self.path.is_file()
        except (OSError, ValueError):
            return False

    @property
    def is_geopackage(self) -> bool:
        return self.path.suffix.lower() == ".gpkg"

    def as_destination(self) -> str:
        if self.layer is None:
            return str(self.path)
        uri = QgsDataSourceUri()
        uri.setDatabase(self.path.as_posix())
        uri.setDataSource("", self.layer, "geom")
        return f"ogr:{uri.uri()}"

    def as_source(self) -> str:
        return str(self.path) if self.layer is None else f"{self.path}|layername={self.layer}"

    def shares_file(self, other: Address) -> bool:
        if self.is_file and other.is_file:
            return self.path.samefile(other.path)
        return self.path.absolute() == other.path.absolute()

    def clashes(self, other: Address) -> bool:
        """Whether writing one could replace the other."""
        layers = (self.layer or "").lower(), (other.layer or "").lower()
        return self.shares_file(other) and (not all(layers) or layers[0] == layers[1])
