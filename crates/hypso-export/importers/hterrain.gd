func _has_plugin() -> bool:
	return ResourceLoader.exists("res://addons/zylann.hterrain/hterrain.gd")


func _plugin_class(file: String) -> Variant:
	return load("res://addons/zylann.hterrain".path_join(file))


## Adds an HTerrain for each tile, and returns where the export's middle is.
func _add_terrain() -> Vector3:
	var textures: Variant = _texture_set()
	for tile: Dictionary in _facts.tiles:
		var terrain: Variant = _plugin_class("hterrain.gd").new()
		terrain.set_data(_tile_data(tile))
		terrain.set_texture_set(textures)
		terrain.position = Vector3(tile.west, 0.0, tile.north)
		# Heights are scaled too, as only then are the plugin's normals the true ones.
		terrain.map_scale = Vector3.ONE * _facts.spacing
		_add(terrain, tile.name, _root)
	return Vector3.ZERO


func _texture_set() -> Variant:
	var set_class: Variant = _plugin_class("hterrain_texture_set.gd")
	var textures: Variant = set_class.new()
	textures.set_mode(set_class.MODE_TEXTURES)

	for slot in mini(_facts.materials.size(), MATERIALS_PER_SPLAT):
		textures.insert_slot(-1)
		textures.set_texture(slot, set_class.TYPE_ALBEDO_BUMP, _plain_texture(Color.WHITE))
		textures.set_texture(slot, set_class.TYPE_NORMAL_ROUGHNESS, _plain_texture(FLAT_NORMAL))
	return textures


func _tile_data(tile: Dictionary) -> Variant:
	var data_class: Variant = _plugin_class("hterrain_data.gd")
	var data: Variant = data_class.new()
	data.resize(int(_facts.columns))

	var maps := {
		data_class.CHANNEL_HEIGHT: _heights_in_spacings(tile),
		data_class.CHANNEL_NORMAL: _image(tile.normal, Image.FORMAT_RGB8),
		data_class.CHANNEL_COLOR: _image(tile.color, Image.FORMAT_RGBA8),
		data_class.CHANNEL_SPLAT: _four_weights(tile),
	}
	for channel: int in maps:
		data.get_image(channel).copy_from(maps[channel])
		data.notify_region_change(Rect2(0, 0, _facts.columns, _facts.rows), channel)

	var folder := _new_folder(_data_folder.path_join(tile.name))
	data.resource_path = folder.path_join(data_class.META_FILENAME)
	data.save_data(folder)
	return data


func _heights_in_spacings(tile: Dictionary) -> Image:
	var image := _image(tile.heights, Image.FORMAT_RF)
	var heights := image.get_data().to_float32_array()
	var spacing: float = _facts.spacing
	for sample in heights.size():
		heights[sample] /= spacing
	return _like(image, heights.to_byte_array())


## The plugin's usual shader has four materials. Any others count as the ground.
func _four_weights(tile: Dictionary) -> Image:
	var image := _image(tile.splats[0], Image.FORMAT_RGBA8)
	var weights := image.get_data()
	for first in range(0, weights.size(), MATERIALS_PER_SPLAT):
		weights[first] = 255 - weights[first + 1] - weights[first + 2] - weights[first + 3]
	return _like(image, weights)


func _like(image: Image, bytes: PackedByteArray) -> Image:
	var size := image.get_size()
	return Image.create_from_data(size.x, size.y, false, image.get_format(), bytes)
