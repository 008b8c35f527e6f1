"""Sums the elements' matrices into one sparse matrix, and factorises it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np


class Assembly:
    """`unknowns` numbers each element's unknowns, with −1 for one that is held at zero."""

    def __init__(self, unknowns: np.ndarray) -> None:
        self.count = count = int(unknowns.max()) + 1
        self._unknowns = unknowns
        rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
        self._is_free = ((rows >= 0) & (columns >= 0)).ravel()
        keys = (columns.astype(np.int64) * count + rows).ravel()[self._is_free]
        keys, self._entry = np.unique(keys, return_inverse=True)
        self._pattern = keys % count, np.searchsorted(keys, np.arange(count + 1, dtype=np.int64) * count)

    def vector(self, by_element: np.ndarray) -> np.ndarray:
        return np.bincount(self._unknowns.ravel() + 1, by_element.ravel(), self.count + 1)[1:]

    def by_element(self, vector: np.ndarray) -> np.ndarray:
        return np.append(vector, 0.0)[self._unknowns]

    def solver(
        self, by_element: np.ndarray, held: np.ndarray | None = None, added: Any = None
    ) -> Callable[[np.ndarray], np.ndarray]:
        """The rows of `held` unknowns become those of the identity. `added` is a sparse matrix to add.

        Raises LinAlgError if it is singular.
        """
        from scipy.sparse import csc_matrix
        from scipy.sparse.linalg import splu

        rows, starts = self._pattern
        values = np.bincount(self._entry, by_element.ravel()[self._is_free])
        if held is not None:
            values = np.where(held[rows], rows == np.repeat(np.arange(self.count), np.diff(starts)), values)
        matrix = csc_matrix((values, rows, starts), shape=(self.count, self.count))
        matrix = matrix if added is None else (matrix + added).tocsc()
        try:
            # Pivots on the diagonal keep the symmetric ordering, which fills in several times less.
            return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve
        except RuntimeError as error:
            raise np.linalg.LinAlgError(str(error)) from error
