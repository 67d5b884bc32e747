"""A grid of any size as a Dask array."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native

if TYPE_CHECKING:
    from ._terrain import Terrain

# The river tiles along a chunk's side. Those on its border are made again for its neighbours, so
# more is better, until they no longer fit among the 170 that a terrain keeps.
CHUNK_TILES = 11
# The samples along a chunk's side: 64 MB of heights at most, and enough to outweigh a task's cost.
MAX_CHUNK_SIDE = 4096
MIN_CHUNK_SIDE = 64
CHUNK_SIDE_WITHOUT_RIVERS = 2048


def chunk_side(spacing: float, river_tile_width: float | None) -> int:
    if river_tile_width is None:
        return CHUNK_SIDE_WITHOUT_RIVERS
    side = round(CHUNK_TILES * river_tile_width / spacing)
    return min(max(side, MIN_CHUNK_SIDE), MAX_CHUNK_SIDE)


@dataclass(frozen=True)
class LazyGrid:
    """Enough of an array for `dask.array.from_array`. It samples what it is sliced for."""

    terrain: Terrain
    quantity: str
    center: tuple[float, float]
    size: float
    shape: tuple[int, ...]
    detail: float

    dtype = np.dtype(np.float32)

    @property
    def ndim(self) -> int:
        return len(self.shape)

    def __getitem__(self, index: tuple[Any, ...]) -> NDArray[np.float32]:
        """Dask folds a user's own slices and whole numbers into those of the chunk."""
        wanted = [range(count)[part] for count, part in zip(self.shape, index, strict=False)]
        wanted += [range(count) for count in self.shape[len(wanted) :]]
        lines = [part if isinstance(part, range) else range(part, part + 1) for part in wanted]
        shape = [len(part) for part in wanted if isinstance(part, range)]
        if 0 in shape:
            return np.empty(shape, self.dtype)

        spans = [sorted([line[0], line[-1]]) for line in lines]
        (north, south), (west, east) = spans[:2]
        whole = _native.Grid(self.center, self.size, (self.shape[1], self.shape[0]))
        part = whole.part((west, north), (east - west + 1, south - north + 1))

        # Dask has threads of its own.
        values = self.terrain._sample(self.quantity, part, self.detail, threads=1)
        values = values[:: lines[0].step, :: lines[1].step]
        if self.ndim > 2:
            values = values[..., lines[2]]
        return values.reshape(shape)
