"""Runs in Blender after an importer, and prints its scene for compare.py."""

import math
from typing import Any

import bpy

CENTER = (700, -400)


def report(kind: str, place: Any, *more: float) -> None:
    print(kind, place.x + CENTER[0], place.z, CENTER[1] - place.y, *more)


tiles: list[Any] = [thing for thing in bpy.data.objects if "_x" in thing.name]
assert len(tiles) == 4
for tile in tiles:
    assert all(face.normal.z > 0 for face in tile.data.polygons)
    weights = [values for values in tile.data.attributes if values.name.startswith("weight ")]
    assert weights[2].name == 'weight "); quit() # é'

    for vertex in list(tile.data.vertices)[::7]:
        assert abs(sum(values.data[vertex.index].value for values in weights) - 1) < 1e-5
        report("ground", tile.matrix_world @ vertex.co)

water: Any = bpy.data.objects["water"]
assert all((water.matrix_world.to_3x3() @ face.normal).z > 0 for face in water.data.polygons)

instances: Any = bpy.context.evaluated_depsgraph_get().object_instances
for instance in instances:
    if instance.is_instance and instance.object.type == "MESH":
        place, rotation, scale = instance.matrix_world.decompose()
        report("object", place, -math.degrees(rotation.to_euler().z), scale.x)
