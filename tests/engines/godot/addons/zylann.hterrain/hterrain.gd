extends Node3D
## Stands in for HTerrain, and keeps what it is given.

var map_scale := Vector3.ONE

var _data: Resource
var _textures: Resource


func set_data(data: Resource) -> void:
	_data = data


func set_texture_set(textures: Resource) -> void:
	_textures = textures


func material_count() -> int:
	return _textures.slots.size()


## Where every so many samples lie.
func ground(step: int) -> Array[Vector3]:
	var points: Array[Vector3] = []
	var heights: Image = _data.get_image(_data.CHANNEL_HEIGHT)
	for row in range(0, heights.get_height(), step):
		for column in range(0, heights.get_width(), step):
			var sample := Vector3(column, heights.get_pixel(column, row).r, row)
			points.append(position + sample * map_scale)
	return points
