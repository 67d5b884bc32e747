extends Node3D
## Runs the importer in res://land, and prints its scene for compare.py.

const CENTER := Vector3(700.0, 0.0, -400.0)
## The ground, its steep parts and the config's three. HTerrain takes the first four.
const MATERIALS := [4, 5]
const SAMPLES_APART := 9


func _ready() -> void:
	for file in DirAccess.get_files_at("res://land"):
		if file.get_extension() == "gd":
			var importer: Variant = load("res://land".path_join(file)).new()
			importer.scene = self
			importer._run()

	var to_config: Vector3 = CENTER - find_child("water", true, false).position
	for node in find_children("*", "Node3D", true, false):
		if node.has_method("ground") and node.material_count() in MATERIALS:
			for point: Vector3 in node.ground(SAMPLES_APART):
				_report("ground", point + to_config)

	for group in get_child(0).get_children():
		_report_objects(group, to_config)
	get_tree().quit()


func _report_objects(group: Node, to_config: Vector3) -> void:
	# Each mesh of a model has a node with the same objects.
	var seen := []
	for cell in group.find_children("*", "MultiMeshInstance3D", false, false):
		var transforms: Array = cell.get_meta("transforms")
		if transforms in seen or cell.multimesh.instance_count != transforms.size():
			continue
		seen.append(transforms)

		for own: Transform3D in transforms:
			var placed: Transform3D = cell.global_transform * own
			var heading := -rad_to_deg(placed.basis.orthonormalized().get_euler().y)
			_report("object", placed.origin + to_config, [heading, placed.basis.get_scale().x])


func _report(kind: String, place: Vector3, more := []) -> void:
	print(kind, " ", " ".join([place.x, place.y, place.z] + more))
