// The textures that a config's materials name.

#define_import_path hypso::own_textures

#import hypso::chunk::{chunk, Ground, Lookup, read_covers}
#import hypso::planes::{in_plane, plane_for, tilted}
#import hypso::{detail::Detail, patterns}

#ifdef TEXTURED
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var own_colors: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var own_normals: texture_2d_array<f32>;

// Texels along a side, as in `art/textures.rs`.
const TEXTURE_SIDE = 1024.0;

// `under`, beneath the texture of the material that weighs most.
fn over(under: Detail, ground: Ground, at: Lookup, local: vec3<f32>, pixel_size: f32) -> Detail {
#ifdef WATER
    let weights = read_covers(at, 3);
#else
    let weights = read_covers(at, 2);
#endif
    var heaviest = 0;
    for (var i = 1; i < 4; i++) {
        heaviest = select(heaviest, i, weights[i] > weights[heaviest]);
    }
    let slot = chunk.slots[heaviest];

    let plane = plane_for(ground.normal);
    let place = in_plane(plane, local + vec3(slot.x, 0.0, slot.y)) / slot.z;
    let level = log2(pixel_size * TEXTURE_SIDE / slot.z);
    let texel = textureSampleLevel(own_colors, patterns::repeating, place, i32(slot.w), level);
    let relief = textureSampleLevel(own_normals, patterns::repeating, place, i32(slot.w), level);

    // Green points up the picture, as in glTF.
    let leaning = 2.0 * relief.xyz - 1.0;
    let normal = tilted(ground.normal, plane, vec2(-leaning.x, leaning.y) / max(leaning.z, 0.2));
    // A trace of the pattern under it keeps it from looking tiled.
    let color = texel.rgb * mix(1.0, under.openness, 0.5);

    let share = saturate(dot(weights, vec4(1.0)));
    return Detail(
        mix(under.color, color, share),
        normalize(mix(under.normal, normal, share)),
        mix(under.openness, 1.0, share),
        mix(under.skylight, 1.0, share),
        under.wet_share,
        under.canopy,
        under.unevenness,
        under.shadow * (1.0 - share),
    );
}
#endif
