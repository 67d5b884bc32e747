# hypso wrote this script, and replaces it unless you remove this line.
"""Finishes the import of a hypso export in Unreal 5.3 or later.

Unreal's Python cannot make a Landscape. So first import the heightmap in Landscape mode, with the
dialog as it stands. This then gives it its place, scale and colours, and adds water and objects.
X is east and Y south, and the export's middle is at the origin.
"""

from __future__ import annotations

import csv
import json
import re
from pathlib import Path
from typing import Any, TypeVar

import unreal

Facts = dict[str, Any]
Kind = TypeVar("Kind")

CM_PER_METRE = 100.0


def actors() -> unreal.EditorActorSubsystem:
    subsystem = unreal.get_editor_subsystem(unreal.EditorActorSubsystem)
    assert subsystem is not None
    return subsystem


def only(kind: type[Kind], things: Any) -> list[Kind]:
    return [thing for thing in things if isinstance(thing, kind)]


def find_landscape(facts: Facts) -> unreal.Landscape:
    selected = only(unreal.Landscape, actors().get_selected_level_actors())
    found = selected or only(unreal.Landscape, actors().get_all_level_actors())
    if len(found) != 1:
        heights = facts["tiles"][0]["heights"]
        raise RuntimeError(
            f"hypso: import {heights} in Landscape mode, select that Landscape, and run this again"
        )
    return found[0]


def new_content_folder(name: str) -> str:
    """One that is not there yet, so that no asset is replaced."""
    base = "/Game/hypso/" + re.sub(r"\W", "_", name, flags=re.ASCII)
    path, count = base, 1
    while unreal.EditorAssetLibrary.does_directory_exist(path):
        count += 1
        path = f"{base}_{count}"
    return path


def import_assets(kind: type[Kind], file: Path, content: str) -> list[Kind]:
    task = unreal.AssetImportTask()
    task.filename = str(file)
    task.destination_path = content
    task.automated = True
    task.save = True
    unreal.AssetToolsHelpers.get_asset_tools().import_asset_tasks([task])
    return only(kind, task.get_objects())


def place_landscape(landscape: unreal.Landscape, facts: Facts) -> None:
    first = facts["tiles"][0]
    dialog = first["dialog"]
    scale = unreal.Vector(dialog["Scale X"], dialog["Scale Y"], dialog["Scale Z"])
    west, north = CM_PER_METRE * first["west"], CM_PER_METRE * first["north"]
    wanted = unreal.Transform(unreal.Vector(west, north, dialog["Location Z"]), scale=scale)

    # With World Partition the ground is in proxies, which a script must move for itself.
    proxies = only(unreal.LandscapeStreamingProxy, actors().get_all_level_actors())
    pieces = [landscape, *(proxy for proxy in proxies if proxy.get_landscape_actor() == landscape)]
    present = landscape.get_actor_transform()
    offsets = [present.inverse_transform_location(piece.get_actor_location()) for piece in pieces]

    for piece, offset in zip(pieces, offsets):
        transform = unreal.Transform(wanted.transform_location(offset), scale=scale)
        actors().set_actor_transform(piece, transform)


def ground_material(folder: Path, facts: Facts, content: str) -> unreal.Material:
    """The colour map. Each tile's covers those before it, from its north-west corner on."""
    editing = unreal.MaterialEditingLibrary
    tools = unreal.AssetToolsHelpers.get_asset_tools()
    material = tools.create_asset("Ground", content, unreal.Material, unreal.MaterialFactoryNew())
    assert isinstance(material, unreal.Material)

    def node(kind: Any, inputs: dict[str, Any], **properties: Any) -> Any:
        made = editing.create_material_expression(material, kind)
        made.set_editor_properties(properties)
        for name, source in inputs.items():
            editing.connect_material_expressions(source, "", made, name)
        return made

    def pair(x: float, y: float) -> Any:
        return node(unreal.MaterialExpressionConstant2Vector, {}, r=x, g=y)

    samples = node(unreal.MaterialExpressionLandscapeLayerCoords, {})
    first = facts["tiles"][0]
    color = None
    for tile in facts["tiles"]:
        # A sample is the middle of its pixel.
        start = [(tile[edge] - first[edge]) / facts["spacing"] - 0.5 for edge in ("west", "north")]
        pixels = node(unreal.MaterialExpressionSubtract, {"A": samples, "B": pair(*start)})
        size = pair(facts["columns"], facts["rows"])
        uv = node(unreal.MaterialExpressionDivide, {"A": pixels, "B": size})
        own = node(
            unreal.MaterialExpressionTextureSample,
            {"UVs": uv},
            texture=import_assets(unreal.Texture2D, folder / tile["color"], content)[0],
            sampler_source=unreal.SamplerSourceMode.SSM_CLAMP_WORLD_GROUP_SETTINGS,
        )

        if color is not None:
            x = node(unreal.MaterialExpressionComponentMask, {"": pixels}, r=True, g=False)
            y = node(unreal.MaterialExpressionComponentMask, {"": pixels}, r=False, g=True)
            inside = node(unreal.MaterialExpressionMin, {"A": x, "B": y})
            share = node(unreal.MaterialExpressionSaturate, {"": inside})
            blend = {"A": color, "B": own, "Alpha": share}
            own = node(unreal.MaterialExpressionLinearInterpolate, blend)
        color = own

    assert color is not None
    rough = node(unreal.MaterialExpressionConstant, {}, r=1.0)
    editing.connect_material_property(color, "", unreal.MaterialProperty.MP_BASE_COLOR)
    editing.connect_material_property(rough, "", unreal.MaterialProperty.MP_ROUGHNESS)
    editing.layout_material_expressions(material)
    editing.recompile_material(material)
    return material


def add_water(file: Path, content: str) -> None:
    for mesh in import_assets(unreal.StaticMesh, file, f"{content}/Water"):
        actors().spawn_actor_from_object(mesh, unreal.Vector()).set_actor_label("water")


def read_objects(folder: Path, facts: Facts) -> dict[str, list[unreal.Transform]]:
    found: dict[str, list[unreal.Transform]] = {kind["name"]: [] for kind in facts["scatters"]}
    with (folder / facts["objects"]).open(encoding="utf-8", newline="") as file:
        reader = csv.reader(file)
        next(reader)
        for name, *numbers in reader:
            east, up, south, heading, scale = map(float, numbers)
            metres = (east - facts["center"][0], south - facts["center"][1], up)
            transform = unreal.Transform(
                unreal.Vector(*(CM_PER_METRE * part for part in metres)),
                unreal.Rotator(yaw=heading),
                unreal.Vector(scale, scale, scale),
            )
            # An apostrophe keeps a name text in a spreadsheet.
            found[name.removeprefix("'")].append(transform)
    return found


def load_model(folder: Path, scatter: Facts, content: str) -> list[unreal.StaticMesh]:
    if scatter["file"]:
        if meshes := import_assets(unreal.StaticMesh, Path(scatter["file"]), content):
            return meshes
        unreal.log_warning(f"hypso: using a stand-in for {scatter['file']}")
    return import_assets(unreal.StaticMesh, folder / scatter["stand_in"], content)


def add_instancer(actor: unreal.Actor) -> unreal.HierarchicalInstancedStaticMeshComponent:
    subobjects = unreal.get_engine_subsystem(unreal.SubobjectDataSubsystem)
    assert subobjects is not None
    root = subobjects.k2_gather_subobject_data_for_instance(actor)[0]
    kind = unreal.HierarchicalInstancedStaticMeshComponent
    wanted = unreal.AddNewSubobjectParams(root, kind.static_class())
    handle, _ = subobjects.add_new_subobject(wanted)

    library = unreal.SubobjectDataBlueprintFunctionLibrary
    return only(kind, [library.get_object(library.get_data(handle))])[0]


def add_scatters(folder: Path, facts: Facts, content: str) -> None:
    transforms = read_objects(folder, facts)
    for index, scatter in enumerate(facts["scatters"]):
        actor = actors().spawn_actor_from_class(unreal.Actor.static_class(), unreal.Vector())
        actor.set_actor_label(scatter["name"])

        for mesh in load_model(folder, scatter, f"{content}/Model{index}"):
            instancer = add_instancer(actor)
            instancer.set_static_mesh(mesh)
            instancer.add_instances(transforms[scatter["name"]], False, True)


def main() -> None:
    script = Path(__file__).absolute()
    folder = script.parent
    before, _, after = script.stem.rpartition("_import")
    facts = json.loads((folder / f"{before}_scene{after}.json").read_text(encoding="utf-8"))

    landscape = find_landscape(facts)
    content = new_content_folder(facts["name"])
    place_landscape(landscape, facts)
    landscape.set_editor_property("landscape_material", ground_material(folder, facts, content))

    if facts["water"]:
        add_water(folder / facts["water"], content)
    if facts["objects"]:
        add_scatters(folder, facts, content)
    unreal.EditorAssetLibrary.save_directory(content)


if __name__ == "__main__":
    main()
