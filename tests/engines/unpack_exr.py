"""In Blender: writes the floats of each EXR under the working folder beside it, north first."""

import array
from pathlib import Path
from typing import Any

import bpy

CHANNELS = 4

for path in Path.cwd().rglob("*.exr"):
    image: Any = bpy.data.images.load(str(path))
    image.colorspace_settings.name = "Non-Color"
    columns, rows = image.size
    reds = image.pixels[:][::CHANNELS]

    with path.with_suffix(".r32").open("wb") as file:
        for row in reversed(range(rows)):
            array.array("f", reds[row * columns : (row + 1) * columns]).tofile(file)
