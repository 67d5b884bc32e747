"""A terrain, and all that can be asked of it."""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._bundle import Bundle, stamps, unpack
from ._errors import ConfigWarning
from ._lazy import LazyGrid, chunk_side

if TYPE_CHECKING:
    import dask.array

Floats = NDArray[np.float32]
Place = tuple[float, float]
# One number for a square, or the columns and rows.
Counts = int | tuple[int, int]
Quantity = Literal["heights", "normals", "water_depths", "weights", "colors"]

RESOLUTION = 1025

# `scatter` is an index into `Terrain.scatters`, and `heading` is degrees clockwise from north.
OBJECT = np.dtype(
    [
        ("scatter", np.uint32),
        ("east", np.float64),
        ("south", np.float64),
        ("height", np.float32),
        ("heading", np.float32),
        ("scale", np.float32),
    ]
)


class Scatter(NamedTuple):
    """A kind of object."""

    name: str
    model: str
    """What it is like: "conifer", "broadleaf", "palm", "shrub" or "rock"."""
    file: Path | None
    """The glTF file that the config gives it."""


class Report(NamedTuple):
    """What an export made."""

    files: list[Path]
    warnings: list[str]
    instructions: str
    """What to do in the engine, if there is one."""


class Terrain:
    """An endless landscape. Threads may share it, and it pickles with all its files.

    Where a method takes `center`, `size` and `resolution`, they are those of `hypso export`, and
    the first two default to the config's region. `detail` leaves out features smaller than so many
    metres, which is far quicker over vast regions; `--draft` is 1.05 times the spacing.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] = "config",
        *,
        text: str | None = None,
        seed: int | None = None,
        params: Mapping[str, float] | None = None,
        threads: int | None = None,
    ) -> None:
        """Opens a config's file, or a preset by its name, and runs any `Erode` layers.

        With `text`, that is the config: no file need be at `path`, which only names it. Its
        files are found from that name's folder. `threads` is one a core unless it is given.
        """
        if threads is not None and threads < 1:
            raise ValueError(f"`threads` must be at least 1, not {threads}")
        if seed is not None and not 0 <= seed < 2**64:
            raise ValueError(f"`seed` must be from 0 to 2**64 - 1, not {seed}")
        self._threads = threads

        values = list((params or {}).items())
        self._native = _native.Terrain(Path(path), text, None, seed, values, self._thread_count())
        self._scatters = [Scatter(*scatter) for scatter in self._native.scatters]
        self._path = Path(path).resolve() if Path(path).is_symlink() else Path(path).absolute()
        self._stamps = stamps(self._native.files)
        self._bundle: Bundle | None = None

        for warning in self._native.warnings:
            warnings.warn(warning, ConfigWarning, stacklevel=2)

    @property
    def seed(self) -> int:
        return self._native.seed

    @property
    def sea_level(self) -> float | None:
        return self._native.sea_level

    @property
    def params(self) -> dict[str, float]:
        """With the values in use."""
        return dict(self._native.params)

    @property
    def materials(self) -> list[str]:
        """The kinds of ground, in the order of their weights."""
        return self._native.materials

    @property
    def scatters(self) -> list[Scatter]:
        return list(self._scatters)

    def heights(
        self,
        center: Place | None = None,
        size: float | None = None,
        resolution: Counts = RESOLUTION,
        detail: float = 0.0,
    ) -> Floats:
        """Metres, indexed [row, column]."""
        return self._sample("heights", self._grid(center, size, resolution), detail)

    def normals(
        self,
        center: Place | None = None,
        size: float | None = None,
        resolution: Counts = RESOLUTION,
        detail: float = 0.0,
    ) -> Floats:
        """Unit vectors, indexed [row, column, axis]. The axes are east, up and south."""
        return self._sample("normals", self._grid(center, size, resolution), detail)

    def water_depths(
        self,
        center: Place | None = None,
        size: float | None = None,
        resolution: Counts = RESOLUTION,
        detail: float = 0.0,
    ) -> Floats:
        """The metres of sea, lake or river over each sample, and negative on dry land.

        A stream is at least one sample wide.
        """
        return self._sample("water_depths", self._grid(center, size, resolution), detail)

    def weights(
        self,
        center: Place | None = None,
        size: float | None = None,
        resolution: Counts = RESOLUTION,
        detail: float = 0.0,
    ) -> Floats:
        """Indexed [row, column, material]. At each sample they sum to 1."""
        return self._sample("weights", self._grid(center, size, resolution), detail)

    def colors(
        self,
        center: Place | None = None,
        size: float | None = None,
        resolution: Counts = RESOLUTION,
        detail: float = 0.0,
    ) -> Floats:
        """The ground's sRGB from 0 to 1, indexed [row, column, channel]."""
        return self._sample("colors", self._grid(center, size, resolution), detail)

    def heights_at(self, east: ArrayLike, south: ArrayLike) -> Floats:
        """The heights at scattered places. The two are broadcast together."""
        places = np.stack(np.broadcast_arrays(east, south), axis=-1).astype(np.float64)
        heights = self._native.heights_at(places.ravel(), self._thread_count())
        return heights.reshape(places.shape[:-1])

    def objects(self, center: Place | None = None, size: float | None = None) -> NDArray[np.void]:
        """An array of `OBJECT`s in a square. Those on its east and south edges are left out."""
        columns = len(OBJECT.names or ())
        numbers = self._native.objects(self._grid(center, size, 2)).reshape(-1, columns)
        return np.asarray(np.rec.fromarrays(list(numbers.T), dtype=OBJECT)).view(OBJECT)

    def to_dask(
        self,
        center: Place | None = None,
        size: float | None = None,
        resolution: Counts = RESOLUTION,
        detail: float = 0.0,
        *,
        quantity: Quantity = "heights",
        chunks: Counts | None = None,
    ) -> dask.array.Array:
        """What the method named `quantity` gives, as a lazy array of any size.

        `chunks` is a chunk's samples, as `resolution` is the whole's. Left out, it suits the tiles
        of `Rivers`. A slice may cost all the chunks that it touches.
        """
        import dask.array
        from dask.base import tokenize

        center, size = self._area(center, size)
        grid = self._grid(center, size, resolution)
        side = chunk_side(grid.spacing, self._native.river_tile_width(detail))
        columns, rows = _pair(side if chunks is None else chunks, "chunks")
        shape = self._shape(quantity, grid)

        token = tokenize(self._bundled().digest, quantity, center, size, shape, detail, chunks)
        array: dask.array.Array = dask.array.from_array(
            LazyGrid(self, quantity, center, size, shape, detail),
            chunks=(rows, columns, *shape[2:]),
            name=f"hypso-{quantity}-{token}",
            fancy=False,
            meta=np.empty([0] * len(shape), np.float32),
        )
        return array

    def export(
        self,
        output: str | os.PathLike[str],
        *,
        center: Place | None = None,
        size: float | None = None,
        resolution: Counts | None = None,
        range: tuple[float, float] | None = None,
        engine: str | None = None,
        importer: bool = False,
        encoding: str | None = None,
        tiles: Counts | None = None,
        tile: tuple[int, int] | None = None,
        maps: Sequence[str] = (),
        vectors: Sequence[str] = (),
        max_error: float | None = None,
        print_width: float | None = None,
        draft: bool = False,
        field: str | None = None,
    ) -> Report:
        """Writes the files of `hypso export` with the options of these names.

        It raises ValueError for a request that cannot be met, and OSError if it cannot write.
        """
        arguments: dict[str, object] = {
            **locals(),
            "resolution": None if resolution is None else _pair(resolution, "resolution"),
            "maps": maps.split(",") if isinstance(maps, str) else maps,
            "vectors": vectors.split(",") if isinstance(vectors, str) else vectors,
            "tiles": None if tiles is None else _pair(tiles, "tiles"),
        }
        return Report(*self._native.export(arguments, self._thread_count()))

    def __repr__(self) -> str:
        return f"<hypso.Terrain {self._path.name!r}, seed {self.seed}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"bundle": self._bundled(), "threads": self._threads, "scatters": self._scatters}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._bundle = bundle = state["bundle"]
        self._threads = state["threads"]
        self._scatters = state["scatters"]
        self._path = Path(*bundle.path)
        self._native = unpack(bundle, self._thread_count())

    def _bundled(self) -> Bundle:
        if self._bundle is None:
            self._bundle = Bundle.gather(self._path, self._native.text, self._stamps)
        return self._bundle

    def _thread_count(self) -> int:
        return self._threads or _native.cores()

    def _area(self, center: Place | None, size: float | None) -> tuple[Place, float]:
        own_center, own_size = self._native.region
        return (own_center if center is None else center, own_size if size is None else size)

    def _grid(self, center: Place | None, size: float | None, resolution: Counts) -> _native.Grid:
        return _native.Grid(*self._area(center, size), _pair(resolution, "resolution"))

    def _shape(self, quantity: str, grid: _native.Grid) -> tuple[int, ...]:
        columns, rows = grid.size
        if quantity in ("heights", "water_depths"):
            return (rows, columns)
        return (rows, columns, self._native.channels(quantity))

    def _sample(
        self, quantity: str, grid: _native.Grid, detail: float, threads: int | None = None
    ) -> Floats:
        values = np.empty(self._shape(quantity, grid), np.float32)
        self._native.fill(quantity, grid, detail, threads or self._thread_count(), values.ravel())
        return values


def _pair(counts: Counts, name: str) -> tuple[int, int]:
    across, down = (operator.index(count) for count in np.broadcast_to(counts, 2).tolist())
    if across < 0 or down < 0:
        raise ValueError(f"`{name}` must be positive, not {counts}")
    return (across, down)
