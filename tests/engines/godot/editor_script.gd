extends RefCounted
## Stands in for EditorScript, EditorInterface and ClassDB. An importer is edited to use it.

const Terrain3D := preload("res://terrain3d.gd")

var editor := self
var classes := self
var scene: Node3D


func get_edited_scene_root() -> Node:
	return scene


func mark_scene_as_unsaved() -> void:
	pass


func get_resource_filesystem() -> Variant:
	return self


func scan() -> void:
	pass


func class_exists(title: String) -> bool:
	return title == "Terrain3D"


func instantiate(title: String) -> Variant:
	var known := {
		"Terrain3D": Terrain3D,
		"Terrain3DAssets": Terrain3D.Assets,
		"Terrain3DTextureAsset": Terrain3D.TextureAsset,
	}
	return known[title].new()


func class_get_integer_constant(_title: String, _constant: String) -> int:
	return 0
