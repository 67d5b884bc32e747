func _has_plugin() -> bool:
	return ClassDB.class_exists("Terrain3D")


## Adds one Terrain3D for all tiles, and returns where the export's middle is. That is not always
## the origin, as the terrain cannot be moved and starts at the corner of a region.
func _add_terrain() -> Vector3:
	var terrain: Variant = ClassDB.instantiate("Terrain3D")
	_add(terrain, "Terrain3D", _root)
	terrain.data_directory = _new_folder(_data_folder.path_join("regions"))
	terrain.region_size = int(_facts.tiles[0].dialog["Region Size"])
	_add_materials(terrain)

	for tile: Dictionary in _facts.tiles:
		var heights := _image(tile.heights, Image.FORMAT_RF)
		var colors := _image(tile.color, Image.FORMAT_RGBA8)
		var maps: Array[Image] = [heights, _control_map(tile), colors]
		terrain.data.import_images(maps, _first_sample(tile), 0.0, 1.0)

	# It is set last, so that the places above are whole samples and are not rounded.
	terrain.vertex_spacing = _facts.spacing
	terrain.data.save_directory(terrain.data_directory)

	var first: Dictionary = _facts.tiles[0]
	return _first_sample(first) * _facts.spacing - Vector3(first.west, 0.0, first.north)


func _first_sample(tile: Dictionary) -> Vector3:
	return Vector3(tile.dialog["Import Position X"], 0.0, tile.dialog["Import Position Y"])


func _add_materials(terrain: Variant) -> void:
	terrain.assets = ClassDB.instantiate("Terrain3DAssets")
	for index in _material_count():
		var asset: Variant = ClassDB.instantiate("Terrain3DTextureAsset")
		asset.name = _facts.materials[index]
		asset.albedo_texture = _plain_texture(Color.WHITE)
		asset.normal_texture = _plain_texture(FLAT_NORMAL)
		terrain.assets.set_texture(index, asset)

	terrain.material.show_checkered = false
	terrain.material.world_background = ClassDB.class_get_integer_constant(
		"Terrain3DMaterial", "NONE"
	)


## The plugin holds 32.
func _material_count() -> int:
	return mini(_facts.materials.size(), 32)


## At each sample the two weightiest materials and the second's share, packed as the plugin wants.
func _control_map(tile: Dictionary) -> Image:
	var splats: Array[PackedByteArray] = []
	for file: String in tile.splats:
		splats.append(_image(file, Image.FORMAT_RGBA8).get_data())

	var materials := _material_count()
	var control := PackedByteArray()
	control.resize(splats[0].size())
	for offset in range(0, control.size(), MATERIALS_PER_SPLAT):
		# Each is a weight and its material.
		var base := Vector2i.ZERO
		var overlay := Vector2i.ZERO
		for material in materials:
			@warning_ignore("integer_division")
			var splat := splats[material / MATERIALS_PER_SPLAT]
			var candidate := Vector2i(splat[offset + material % MATERIALS_PER_SPLAT], material)
			if candidate.x > base.x:
				overlay = base
				base = candidate
			elif candidate.x > overlay.x:
				overlay = candidate

		var blend := roundi(255.0 * overlay.x / maxi(base.x + overlay.x, 1))
		control.encode_u32(offset, base.y << 27 | overlay.y << 22 | blend << 14)

	var size := Vector2i(_facts.columns, _facts.rows)
	return Image.create_from_data(size.x, size.y, false, Image.FORMAT_RF, control)
