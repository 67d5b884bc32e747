# hypso wrote this script, and replaces it unless you remove this line.
"""Builds a hypso export in Blender 3.4 or later, as a new collection of the open scene.

A unit is a metre, x is east and y north, and the export's middle is at the origin.
"""

from __future__ import annotations

import csv
import json
import math
from pathlib import Path
from typing import Any

import bpy
import mathutils
import numpy as np
from numpy.typing import NDArray

Facts = dict[str, Any]

MATERIALS_PER_SPLAT = 4
SKY_COLOR = (0.22, 0.33, 0.52, 1.0)
SUN_STRENGTH = 4.5
# It stands in the west-south-west, 27 degrees up.
SUN_ROTATION = (math.radians(63), 0.0, math.radians(-70))
# From the terrain's middle, in its widths.
CAMERA_OFFSET = mathutils.Vector((0.0, -1.15, 0.65))


def own_path() -> Path:
    """The Text Editor's `__file__` ends in the name of a text, which knows the real file."""
    text = bpy.data.texts.get(Path(__file__).name)
    if text and text.filepath and not Path(__file__).is_file():
        return Path(bpy.path.abspath(text.filepath))
    return Path(__file__).absolute()


def read_pixels(path: Path) -> NDArray[np.float32]:
    """RGBA for each sample, south row first."""
    image: Any = bpy.data.images.load(str(path))
    image.colorspace_settings.name = "Non-Color"
    image.alpha_mode = "CHANNEL_PACKED"

    pixels = np.empty(len(image.pixels), np.float32)
    image.pixels.foreach_get(pixels)
    bpy.data.images.remove(image)
    return pixels.reshape(-1, 4)


def add_attribute(mesh: Any, name: str, values: Any) -> None:
    attribute = mesh.attributes.new(name, "FLOAT", "POINT")
    attribute.data.foreach_set("value", np.ascontiguousarray(values, np.float32))


def add_object(name: str, data: Any, collection: Any) -> Any:
    thing = bpy.data.objects.new(name, data)
    collection.objects.link(thing)
    return thing


def points_mesh(name: str, points: Any) -> Any:
    mesh: Any = bpy.data.meshes.new(name)
    mesh.vertices.add(len(points))
    mesh.vertices.foreach_set("co", np.ravel(points).astype(np.float32))
    return mesh


def tile_mesh(folder: Path, facts: Facts, tile: Facts) -> Any:
    columns, rows, spacing = facts["columns"], facts["rows"], facts["spacing"]
    row, column = np.divmod(np.arange(columns * rows, dtype=np.int32), columns)
    x = tile["west"] + column * spacing
    y = -tile["north"] - (rows - 1 - row) * spacing
    z = read_pixels(folder / tile["heights"])[:, 0]
    mesh = points_mesh(tile["name"], np.column_stack([x, y, z]))

    south_west = np.flatnonzero((column < columns - 1) & (row < rows - 1))
    corners = np.add.outer(south_west, [0, 1, columns + 1, columns]).astype(np.int32).ravel()
    mesh.loops.add(len(corners))
    mesh.loops.foreach_set("vertex_index", corners)
    mesh.polygons.add(len(south_west))
    mesh.polygons.foreach_set("loop_start", np.arange(0, len(corners), 4, dtype=np.int32))
    if bpy.app.version < (4, 0, 0):
        mesh.polygons.foreach_set("loop_total", np.full(len(south_west), 4, np.int32))
    mesh.polygons.foreach_set("use_smooth", np.ones(len(south_west), bool))
    mesh.update(calc_edges=True)

    # A sample is the middle of its pixel.
    uv = np.column_stack([(column + 0.5) / columns, (row + 0.5) / rows]).astype(np.float32)
    mesh.uv_layers.new().data.foreach_set("uv", uv[corners].ravel())

    # A shader reads these through an Attribute node.
    splats = [read_pixels(folder / name) for name in tile["splats"]]
    for index, material in enumerate(facts["materials"]):
        splat, channel = divmod(index, MATERIALS_PER_SPLAT)
        add_attribute(mesh, f"weight {material}", splats[splat][:, channel])

    mesh.materials.append(ground_material(tile["name"], folder / tile["color"]))
    return mesh


def node_of(owner: Any, kind: str) -> Any:
    """By its type, as names are translated."""
    owner.use_nodes = True
    return next(node for node in owner.node_tree.nodes if node.type == kind)


def ground_material(name: str, colors: Path) -> Any:
    material: Any = bpy.data.materials.new(name)
    shader = node_of(material, "BSDF_PRINCIPLED")
    shader.inputs["Roughness"].default_value = 1.0

    texture = material.node_tree.nodes.new("ShaderNodeTexImage")
    texture.image = bpy.data.images.load(str(colors))
    texture.extension = "EXTEND"
    texture.location = (-400, 300)
    material.node_tree.links.new(texture.outputs["Color"], shader.inputs["Base Color"])
    return material


def import_gltf(path: Path, collection: Any) -> None:
    if bpy.app.version < (3, 5, 0):
        # Its importer uses a name that a newer NumPy lacks.
        vars(np).setdefault("bool", bool)

    before = set(bpy.data.objects)
    bpy.ops.import_scene.gltf(filepath=str(path))
    for thing in set(bpy.data.objects) - before:
        for holder in thing.users_collection:
            holder.objects.unlink(thing)
        collection.objects.link(thing)


def load_model(folder: Path, scatter: Facts) -> Any:
    """A collection that is in no scene. Put other objects in it to change every instance."""
    model = bpy.data.collections.new(scatter["name"])
    if scatter["file"]:
        try:
            import_gltf(Path(scatter["file"]), model)
            return model
        except RuntimeError as error:
            print(f"hypso: using a stand-in for {scatter['file']}: {error}")

    import_gltf(folder / scatter["stand_in"], model)
    return model


def instancer(model: Any) -> Any:
    """Geometry nodes that put a model on each point, by its `turn` and `scale`."""
    groups: Any = bpy.data.node_groups
    tree = groups.new(model.name, "GeometryNodeTree")
    if bpy.app.version < (4, 0, 0):
        tree.inputs.new("NodeSocketGeometry", "Geometry")
        tree.outputs.new("NodeSocketGeometry", "Geometry")
    else:
        for side in ("INPUT", "OUTPUT"):
            tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")

    def add(kind: str, column: int, row: int) -> Any:
        node = tree.nodes.new(kind)
        node.location = (220 * column, -180 * row)
        return node

    def attribute(name: str, row: int) -> Any:
        node = add("GeometryNodeInputNamedAttribute", 0, row)
        node.inputs["Name"].default_value = name
        return next(socket for socket in node.outputs if socket.enabled)

    source = add("GeometryNodeCollectionInfo", 0, 1)
    source.inputs["Collection"].default_value = model
    rotation = add("ShaderNodeCombineXYZ", 1, 2)
    place = add("GeometryNodeInstanceOnPoints", 2, 0)

    tree.links.new(add("NodeGroupInput", 0, 0).outputs[0], place.inputs["Points"])
    tree.links.new(source.outputs[0], place.inputs["Instance"])
    tree.links.new(attribute("turn", 2), rotation.inputs["Z"])
    tree.links.new(rotation.outputs[0], place.inputs["Rotation"])
    tree.links.new(attribute("scale", 3), place.inputs["Scale"])
    tree.links.new(place.outputs[0], add("NodeGroupOutput", 3, 0).inputs[0])
    return tree


def add_scatters(folder: Path, facts: Facts, collection: Any) -> None:
    rows: dict[str, list[list[float]]] = {scatter["name"]: [] for scatter in facts["scatters"]}
    with (folder / facts["objects"]).open(encoding="utf-8", newline="") as file:
        reader = csv.reader(file)
        next(reader)
        for name, *numbers in reader:
            # An apostrophe keeps a name text in a spreadsheet.
            rows[name.removeprefix("'")].append([float(number) for number in numbers])

    for scatter in facts["scatters"]:
        east, up, south, heading, scale = np.reshape(rows[scatter["name"]], (-1, 5)).T
        points = np.column_stack([east - facts["center"][0], facts["center"][1] - south, up])
        mesh = points_mesh(scatter["name"], points)
        add_attribute(mesh, "turn", -np.radians(heading))
        add_attribute(mesh, "scale", scale)

        modifier = add_object(scatter["name"], mesh, collection).modifiers.new("hypso", "NODES")
        modifier.node_group = instancer(load_model(folder, scatter))


def add_sun_and_camera(facts: Facts, collection: Any) -> None:
    scene: Any = bpy.context.scene
    sun: Any = bpy.data.lights.new("Sun", "SUN")
    sun.energy = SUN_STRENGTH
    add_object("Sun", sun, collection).rotation_euler = SUN_ROTATION

    scene.world = bpy.data.worlds.new("Sky")
    node_of(scene.world, "BACKGROUND").inputs["Color"].default_value = SKY_COLOR

    first, last = facts["tiles"][0], facts["tiles"][-1]
    width = last["west"] - first["west"] + (facts["columns"] - 1) * facts["spacing"]
    depth = last["north"] - first["north"] + (facts["rows"] - 1) * facts["spacing"]
    size = max(width, depth, facts["max_height"] - facts["min_height"])
    height = (facts["min_height"] + facts["max_height"]) / 2
    middle = mathutils.Vector((first["west"] + width / 2, -first["north"] - depth / 2, height))

    camera: Any = bpy.data.cameras.new("Camera")
    camera.lens = 35
    scene.camera = add_object("Camera", camera, collection)
    scene.camera.location = middle + CAMERA_OFFSET * size
    scene.camera.rotation_euler = CAMERA_OFFSET.to_track_quat("Z", "Y").to_euler()

    # Views end at 1000 m unless they are told otherwise.
    areas = [area for screen in bpy.data.screens for area in screen.areas]
    views: list[Any] = [area.spaces[0] for area in areas if area.type == "VIEW_3D"]
    for view in [camera, *views]:
        view.clip_start = max(view.clip_start, size / 10_000)
        view.clip_end = max(view.clip_end, 10 * size)


def main() -> None:
    script = own_path()
    folder = script.parent
    before, _, after = script.stem.rpartition("_import")
    facts = json.loads((folder / f"{before}_scene{after}.json").read_text(encoding="utf-8"))

    scene: Any = bpy.context.scene
    collection = bpy.data.collections.new(facts["name"])
    scene.collection.children.link(collection)

    for tile in facts["tiles"]:
        add_object(tile["name"], tile_mesh(folder, facts, tile), collection)
    if facts["water"]:
        import_gltf(folder / facts["water"], collection)
    if facts["objects"]:
        add_scatters(folder, facts, collection)
    add_sun_and_camera(facts, collection)


if __name__ == "__main__":
    main()
