// What a chunk's textures say of a place where turf stands.

#define_import_path hypso::site

#import hypso::{lighting, patterns}

// `TurfUniform` in `turf.rs`.
struct Turf {
    pattern_phase: vec2<f32>,
    // The chunk's index on the finest level. It wraps round.
    index: vec2<u32>,
    width: f32,
    // How far this kind is drawn, and how far blades of grass are.
    reach: f32,
    grass_reach: f32,
    level: u32,
    // The sward's coarsest level, and its clumps along a side of a chunk.
    last_level: u32,
    clumps: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> turf: Turf;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var colors: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var bilinear: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var ground: texture_2d<f32>;

// In metres: the tile of the patches of longer and drier grass, as in `detail.wgsl`.
const PATCH_WIDTH = 64.0;

struct Site {
    // From the chunk's corner and its lowest height.
    root: vec3<f32>,
    slope: vec2<f32>,
    // Of the grass, of the stones, and of ferns less that of reeds.
    amounts: vec3<f32>,
    color: vec3<f32>,
    // Noise whose features are some metres wide.
    patches: vec4<f32>,
    // The sprig's own numbers, from 0 to 1.
    chance: vec3<f32>,
}

// `place` is in metres from the chunk's corner.
fn site_at(place: vec2<f32>, chance: vec3<f32>) -> Site {
    let across = place / turf.width;
    let side = f32(textureDimensions(ground).x);
    let on_ground = (across * (side - 1.0) + 0.5) / side;
    let under = textureSampleLevel(ground, bilinear, on_ground, 0.0);

    // The step leads away from the chunk's border.
    let step = select(vec2(-1.0), vec2(1.0), across < vec2(0.5)) / side;
    let east = textureSampleLevel(ground, bilinear, on_ground + vec2(step.x, 0.0), 0.0).x;
    let south = textureSampleLevel(ground, bilinear, on_ground + vec2(0.0, step.y), 0.0).x;
    let slope = (vec2(east, south) - under.x) * (side - 1.0) / (step * side * turf.width);

    let size = vec2<f32>(textureDimensions(colors));
    let color = textureSampleLevel(colors, bilinear, (across * (size.y - 1.0) + 0.5) / size, 0.0);
    let patches = patterns::read(patterns::MOTTLE, patterns::Spot(turf.pattern_phase + place, 0.12), PATCH_WIDTH, 0.5);

    let root = vec3(place.x, under.x, place.y);
    return Site(root, slope, under.yzw, lighting::in_hollow(color.rgb, color.a), patches, chance);
}
