extends Resource
## Stands in for HTerrainData.

enum { CHANNEL_HEIGHT, CHANNEL_NORMAL, CHANNEL_SPLAT, CHANNEL_COLOR }

const META_FILENAME := "data.hterrain"

var _images: Array[Image] = []


func resize(side: int) -> void:
	for channel in 4:
		_images.append(Image.create_empty(side, side, false, Image.FORMAT_RF))


func get_image(channel: int) -> Image:
	return _images[channel]


func notify_region_change(_region: Rect2, _channel: int) -> void:
	pass


func save_data(_folder: String) -> void:
	pass
