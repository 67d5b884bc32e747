extends Node3D
## Stands in for Terrain3D, and keeps what it is given.

var data_directory: String
var region_size := 256
var vertex_spacing := 1.0
var assets: Assets
var material := {"show_checkered": true, "world_background": 1}
var data := self

## The maps of each import, by their first sample.
var _imports := {}


func import_images(maps: Array[Image], place: Vector3, _offset: float, _scale: float) -> void:
	_imports[place / vertex_spacing] = maps


func save_directory(_folder: String) -> void:
	pass


func material_count() -> int:
	return assets.textures.size()


## Where every so many samples lie.
func ground(step: int) -> Array[Vector3]:
	var points: Array[Vector3] = []
	for first: Vector3 in _imports:
		var heights: Image = _imports[first][0]
		for row in range(0, heights.get_height(), step):
			for column in range(0, heights.get_width(), step):
				var point := (first + Vector3(column, 0.0, row)) * vertex_spacing
				points.append(point + Vector3.UP * heights.get_pixel(column, row).r)
	return points


class Assets:
	var textures := {}

	func set_texture(index: int, asset: TextureAsset) -> void:
		textures[index] = asset


class TextureAsset:
	var name: String
	var albedo_texture: Texture2D
	var normal_texture: Texture2D
