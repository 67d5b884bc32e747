extends Resource
## Stands in for HTerrainTextureSet.

enum { MODE_TEXTURES }
enum { TYPE_ALBEDO_BUMP, TYPE_NORMAL_ROUGHNESS }

var slots: Array[Dictionary] = []


func set_mode(_mode: int) -> void:
	pass


func insert_slot(_before: int) -> void:
	slots.append({})


func set_texture(slot: int, type: int, texture: Texture2D) -> void:
	slots[slot][type] = texture
