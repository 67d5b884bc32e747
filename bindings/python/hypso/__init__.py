"""Endless terrain with real rivers, from a text file.

>>> import hypso
>>> hypso.Terrain("minimal").heights(center=(0, 0), size=3000, resolution=129).shape
(129, 129)

Places are metres east and south, and an array's first row is its northern one.
"""

from . import _native
from ._errors import ConfigError, ConfigWarning
from ._noise import Noise
from ._terrain import OBJECT, Report, Scatter, Terrain

__all__ = ["OBJECT", "ConfigError", "ConfigWarning", "Noise", "Report", "Scatter", "Terrain"]
__version__ = _native.VERSION
