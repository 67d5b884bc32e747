// What a chunk's uniform and textures say of each place on it.

#define_import_path hypso::chunk

#import bevy_pbr::mesh_view_bindings::view

// `ChunkUniform` in `ground.rs`.
struct Chunk {
    water_color: vec3<f32>,
    width: f32,
    steep_color: vec3<f32>,
    parent_distance: f32,
    pattern_phase: vec2<f32>,
    skyline_phase: vec2<f32>,
    sea_level: f32,
    texels: f32,
    mesh_cells: f32,
    level: u32,
    overlays: u32,
    is_inspected: u32,
    has_threads: u32,
    widens_streams: u32,
    // For each material with a texture: its phase east and south, its width, and its layer.
    slots: array<vec4<f32>, 4>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> chunk: Chunk;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var colors: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var bilinear: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var shape: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var covers: texture_2d_array<f32>;

// As shares of the distance at which the parent takes over: the slide to it is done just before.
const SLIDE_STARTS = 0.68;
const SLIDE_ENDS = 0.98;

// A pixel's place on the chunk.
struct Lookup {
    // East and south, from 0 to 1.
    across: vec2<f32>,
    parent_share: f32,
    // Along the longer side of the pixel's footprint.
    texels_a_pixel: f32,
}

struct Ground {
    // Under any steep ground.
    color: vec3<f32>,
    // How open to the sky it is.
    openness: f32,
    gradient: vec2<f32>,
    normal: vec3<f32>,
    water_depth: f32,
    // The weight of steep ground, or else the inspected field.
    steepness: f32,
}

// 0 near the camera, and 1 where the chunk's parent takes over.
fn share_of_parent(world: vec3<f32>) -> f32 {
    let farness = distance(world, view.lod_view_world_position) / chunk.parent_distance;
    return smoothstep(SLIDE_STARTS, SLIDE_ENDS, farness);
}

// The parent's texels serve as a mip level too, where the ground is seen at a grazing angle.
fn look_up(across: vec2<f32>, world: vec3<f32>) -> Lookup {
    let texels_a_pixel = chunk.texels * max(length(dpdx(across)), length(dpdy(across)));
    let parent_share = max(share_of_parent(world), saturate(texels_a_pixel / 2.0 - 1.0));
    return Lookup(saturate(across), parent_share, texels_a_pixel);
}

// Where its own texel lies in a texture of so many cells, and then its parent's, to the right.
fn places(at: Lookup, cells: f32) -> vec4<f32> {
    let size = vec2(1.5 * cells + 2.0, cells + 1.0);
    let texel = at.across * cells;
    return vec4((texel + 0.5) / size, (texel / 2.0 + vec2(cells + 1.5, 0.5)) / size);
}

fn read_ground(at: Lookup) -> Ground {
    let both = places(at, chunk.texels);
    let color = mix(
        textureSampleLevel(colors, bilinear, both.xy, 0.0),
        textureSampleLevel(colors, bilinear, both.zw, 0.0),
        at.parent_share,
    );
    let form = mix(
        textureSampleLevel(shape, bilinear, both.xy, 0.0),
        textureSampleLevel(shape, bilinear, both.zw, 0.0),
        at.parent_share,
    );

    let normal = normalize(vec3(-form.x, 1.0, -form.y));
    return Ground(color.rgb, color.a, form.xy, normal, form.z, form.w);
}

// `Textures` in `textures.rs` says what the layers are.
fn read_covers(at: Lookup, layer: i32) -> vec4<f32> {
    let both = places(at, chunk.texels / 2.0);
#ifdef THOROUGH
    return mix(
        textureSampleLevel(covers, bilinear, both.xy, layer, 0.0),
        textureSampleLevel(covers, bilinear, both.zw, layer, 0.0),
        at.parent_share,
    );
#else
    return textureSampleLevel(covers, bilinear, select(both.xy, both.zw, at.parent_share > 0.5), layer, 0.0);
#endif
}
