"""Noise on its own, with no config."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Basis = Literal[
    "white",
    "value",
    "smoothed_value",
    "perlin",
    "simplex",
    "cellular",
    "cellular_edge",
    "cellular_value",
]
Fractal = Literal["fbm", "billow", "ridged", "ridged_multi", "hybrid_multi", "slope_damped"]


@dataclass(frozen=True)
class Noise:
    """Fractal noise from -1 to 1, in 1 to 4 dimensions, with the same bits on every machine.

    `period` has an entry for each axis: the length after which it repeats, or None.
    """

    dimensions: int = 2
    _: KW_ONLY
    seed: int = 0
    basis: Basis = "perlin"
    fractal: Fractal = "fbm"
    wavelength: float = 1.0
    octaves: int = 1
    persistence: float = 0.5
    lacunarity: float = 2.0
    period: tuple[float | None, ...] | None = None

    def __post_init__(self) -> None:
        # A wrong setting is refused here, and not at the first sample.
        for name in ("dimensions", "seed", "octaves"):
            if getattr(self, name) < 0:
                raise ValueError(f"`{name}` cannot be negative")
        _native.Noise(self)

    def at(self, *coordinates: ArrayLike) -> NDArray[np.float32]:
        """The values at points: x, y and so on, which are broadcast together."""
        axes = np.broadcast_arrays(*self._as_floats(coordinates))
        return self._sample(axes, axes[0].shape, is_grid=False)

    def grid(self, *axes: ArrayLike) -> NDArray[np.float32]:
        """The values at every x with every y, and so on, indexed [..., y, x].

        It has the bits of `at`, and is several times as fast.
        """
        lines = self._as_floats(axes)
        return self._sample(lines, [line.size for line in reversed(lines)], is_grid=True)

    def _as_floats(self, axes: Sequence[ArrayLike]) -> list[NDArray[np.float64]]:
        if len(axes) != self.dimensions:
            raise ValueError(f"this noise has {self.dimensions} axes, not {len(axes)}")
        return [np.asarray(axis, np.float64) for axis in axes]

    def _sample(
        self, axes: Sequence[NDArray[np.float64]], shape: Sequence[int], *, is_grid: bool
    ) -> NDArray[np.float32]:
        values = np.empty(shape, np.float32)
        # A view into a record array may not be aligned.
        flat = [np.require(axis.ravel(), requirements=["A", "C"]) for axis in axes]
        _native.Noise(self).fill(flat, is_grid, values.reshape(-1))
        return values
