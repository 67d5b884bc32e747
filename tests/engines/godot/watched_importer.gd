extends "res://importer.gd"
## Takes the importer's place, as that finds its files by its own name.


## The EXR decoder needs threads, which this build of Godot lacks.
func _image(file: String, format: Image.Format) -> Image:
	if file.get_extension() != "exr":
		return super(file, format)

	var floats := FileAccess.get_file_as_bytes(_folder.path_join(file.get_basename() + ".r32"))
	return Image.create_from_data(_facts.columns, _facts.rows, false, format, floats)


## With no renderer a MultiMesh forgets its transforms, so they are noted on the way in.
func _instances(mesh: Mesh, within_model: Transform3D, transforms: Array) -> Node3D:
	var node := super(mesh, within_model, transforms)
	node.set_meta("transforms", transforms)
	return node
