# hypso wrote this script, and replaces it unless you remove this line.
@tool
extends EditorScript
## Builds a hypso export in the open scene, in Godot 4.3 or later: choose File > Run.
##
## A unit is a metre, x is east and z south. What it saves goes in a new folder beside it.

const MATERIALS_PER_SPLAT := 4
## Objects are drawn and culled in squares of this many metres.
const CELL_WIDTH := 512.0
const FLAT_NORMAL := Color(0.5, 0.5, 1.0)

var _folder: String
var _data_folder: String
var _facts: Dictionary
var _root: Node3D
var _saved_count := 0


func _run() -> void:
	if not EditorInterface.get_edited_scene_root() is Node3D:
		push_error("hypso: open a 3D scene first")
		return
	if not _has_plugin():
		push_error("hypso: this project lacks the terrain plugin that the export is for")
		return

	var own_path: String = get_script().resource_path
	var stem := own_path.get_file().get_basename().rsplit("_import", true, 1)
	_folder = own_path.get_base_dir()
	var facts_path := _folder.path_join(stem[0] + "_scene" + stem[1] + ".json")
	_facts = JSON.parse_string(FileAccess.get_file_as_string(facts_path))
	_data_folder = _new_folder(_folder.path_join(_facts.name + "_data"))

	_root = Node3D.new()
	_add(_root, _facts.name, EditorInterface.get_edited_scene_root())
	var middle := _add_terrain()
	if _facts.water != "":
		_add_water(middle)
	if _facts.objects != "":
		_add_scatters(middle)

	EditorInterface.mark_scene_as_unsaved()
	EditorInterface.get_resource_filesystem().scan()


## One that is not there yet, so that nothing is replaced.
func _new_folder(base: String) -> String:
	var path := base
	var count := 1
	while DirAccess.dir_exists_absolute(path):
		count += 1
		path = base + str(count)
	DirAccess.make_dir_recursive_absolute(path)
	return path


func _add(node: Node, title: String, parent: Node) -> void:
	node.name = title if title != "" else "unnamed"
	parent.add_child(node, true)
	node.owner = EditorInterface.get_edited_scene_root()


## Gives it a file of its own, which keeps the scene's small.
func _saved(resource: Resource) -> Resource:
	_saved_count += 1
	var path := _data_folder.path_join("%s%d.res" % [resource.get_class(), _saved_count])
	ResourceSaver.save(resource, path, ResourceSaver.FLAG_COMPRESS)
	resource.take_over_path(path)
	return resource


## The file as it is, and not as Godot imported it, which may be compressed.
func _image(file: String, format: Image.Format) -> Image:
	var image := Image.load_from_file(ProjectSettings.globalize_path(_folder.path_join(file)))
	image.convert(format)
	return image


## Each material starts white, so that the colour map shows through it.
func _plain_texture(color: Color) -> Texture2D:
	var image := Image.create_empty(16, 16, true, Image.FORMAT_RGBA8)
	image.fill(color)
	return _saved(ImageTexture.create_from_image(image)) as Texture2D


## The meshes of a glTF file, each with its transform. Empty if it cannot be read.
func _load_model(path: String) -> Dictionary:
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	var meshes := {}
	if FileAccess.file_exists(path) and document.append_from_file(path, state) == OK:
		var scene := document.generate_scene(state)
		_gather_meshes(scene, Transform3D.IDENTITY, meshes)
		scene.free()
	return meshes


func _gather_meshes(node: Node, above: Transform3D, meshes: Dictionary) -> void:
	var transform := above
	if node is Node3D:
		transform = above * node.transform

	# The editor gets the first kind, and a game the second.
	if node is ImporterMeshInstance3D:
		meshes[_saved(node.mesh.get_mesh().duplicate())] = transform
	elif node is MeshInstance3D:
		meshes[_saved(node.mesh.duplicate())] = transform
	for child in node.get_children():
		_gather_meshes(child, transform, meshes)


func _add_water(middle: Vector3) -> void:
	for mesh: Mesh in _load_model(_folder.path_join(_facts.water)):
		var water := MeshInstance3D.new()
		water.mesh = mesh
		water.position = middle
		water.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
		_add(water, "water", _root)


## For each scatter's name and each cell, the transforms of the objects there.
func _read_objects() -> Dictionary:
	var found := {}
	for scatter: Dictionary in _facts.scatters:
		found[scatter.name] = {}

	var file := FileAccess.open(_folder.path_join(_facts.objects), FileAccess.READ)
	file.get_line()
	while file.get_position() < file.get_length():
		var row := file.get_csv_line()
		var east: float = row[1].to_float() - _facts.center[0]
		var south: float = row[3].to_float() - _facts.center[1]
		var turn := Basis(Vector3.UP, -deg_to_rad(row[4].to_float()))
		var basis := turn.scaled(Vector3.ONE * row[5].to_float())

		# An apostrophe keeps a name text in a spreadsheet.
		var cells: Dictionary = found[row[0].trim_prefix("'")]
		var cell := Vector2i(floori(east / CELL_WIDTH), floori(south / CELL_WIDTH))
		var place := Vector3(east, row[2].to_float(), south)
		cells.get_or_add(cell, []).append(Transform3D(basis, place))
	return found


## Godot would otherwise take the file for a table of translations.
func _keep_objects_as_they_are() -> void:
	var settings := ConfigFile.new()
	settings.set_value("remap", "importer", "keep")
	settings.save(_folder.path_join(_facts.objects + ".import"))


func _add_scatters(middle: Vector3) -> void:
	_keep_objects_as_they_are()
	var found := _read_objects()
	for scatter: Dictionary in _facts.scatters:
		var model := {} if scatter.file == "" else _load_model(scatter.file)
		if model.is_empty():
			model = _load_model(_folder.path_join(scatter.stand_in))

		var group := Node3D.new()
		group.position = middle
		_add(group, scatter.name, _root)
		for transforms: Array in found[scatter.name].values():
			for mesh: Mesh in model:
				_add(_instances(mesh, model[mesh], transforms), "cell", group)


func _instances(mesh: Mesh, within_model: Transform3D, transforms: Array) -> Node3D:
	var many := MultiMesh.new()
	many.transform_format = MultiMesh.TRANSFORM_3D
	many.mesh = mesh
	many.instance_count = transforms.size()
	for index in transforms.size():
		many.set_instance_transform(index, transforms[index] * within_model)

	var node := MultiMeshInstance3D.new()
	node.multimesh = _saved(many) as MultiMesh
	return node
