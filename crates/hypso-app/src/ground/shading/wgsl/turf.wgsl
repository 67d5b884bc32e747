// Blades of grass, each one triangle, stood on a chunk by its textures.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::{globals, view}}
#import hypso::{air, lighting, patterns}

// `TurfUniform` in `turf.rs`.
struct Turf {
    pattern_phase: vec2<f32>,
    width: f32,
    reach: f32,
    blade_width: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> turf: Turf;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var colors: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var bilinear: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var ground: texture_2d<f32>;

// Grass starts to stand at the first thickness, and is whole at the second.
const THICKNESSES = vec2(0.35, 0.85);
// In metres: the tile of the patches of longer and drier grass, as in `detail.wgsl`.
const PATCH_WIDTH = 64.0;
// As a share of a blade's height.
const SWAY = 0.12;

struct Vertex {
    @builtin(instance_index) instance: u32,
    // The root, east and south; and between them its rank, from 0 to 1. The highest go first.
    @location(0) root: vec3<f32>,
    // From the root to the tip, in metres.
    @location(1) stalk: vec3<f32>,
    // -1 and 1 at the foot and 0 at the tip; and how dry it is.
    @location(2) corner: vec2<f32>,
}

struct Fragment {
    @builtin(position) pixel: vec4<f32>,
    @location(0) world: vec3<f32>,
    @location(1) color: vec3<f32>,
    @location(2) normal: vec3<f32>,
    @location(3) tipness: f32,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let across = in.root.xz / turf.width;
    let side = f32(textureDimensions(ground).x);
    let on_ground = (across * (side - 1.0) + 0.5) / side;
    let under = textureSampleLevel(ground, bilinear, on_ground, 0.0);
    let size = vec2<f32>(textureDimensions(colors));
    let color = textureSampleLevel(colors, bilinear, (across * (size.y - 1.0) + 0.5) / size, 0.0);
    let spot = patterns::Spot(turf.pattern_phase + in.root.xz, 0.12);
    let patches = patterns::read(patterns::MOTTLE, spot, PATCH_WIDTH, 0.5);

    let origin = mesh_functions::get_world_from_local(in.instance)[3].xyz;
    let root = origin + vec3(in.root.x, under.x, in.root.z);
    let offset = root - view.world_position;

    // Blades shrink into the ground one by one, with distance and where the grass thins.
    let nearness = saturate(1.3 - 1.3 * length(offset) / turf.reach);
    let thickness = smoothstep(THICKNESSES.x, THICKNESSES.y, under.y);
    let growth = saturate(4.0 * (nearness * thickness - 0.85 * in.root.y));

    let gust = sin(1.7453 * globals.time + 1.5 * patches.x + 6.0 * in.root.y);
    let stalk = in.stalk + SWAY * in.stalk.y * gust * vec3(0.6, 0.0, 0.8);
    let tipness = 1.0 - abs(in.corner.x);
    let tallness = clamp(1.0 + 0.45 * patches.z, 0.4, 1.9);
    // They face the camera, and widen so as not to vanish between pixels.
    let aside = normalize(vec3(-offset.z, 0.0, offset.x) + 1e-4);
    let half_width = turf.blade_width * (0.35 + 0.06 * length(offset));
    let world = root + growth * (tipness * tallness * stalk + in.corner.x * half_width * aside);

    let shade = 0.1 * patches.z + 0.5 * in.corner.y + 0.3 * (fract(91.0 * in.root.y) - 0.5);
    let tint = patterns::tinted(color.rgb, shade, 0.2 * patches.w + 0.6 * in.corner.y);

    // It is lit much as the ground is. The step leads away from the chunk's border.
    let step = select(vec2(-1.0), vec2(1.0), across < vec2(0.5)) / side;
    let east = textureSampleLevel(ground, bilinear, on_ground + vec2(step.x, 0.0), 0.0).x;
    let south = textureSampleLevel(ground, bilinear, on_ground + vec2(0.0, step.y), 0.0).x;
    let slope = (vec2(east, south) - under.x) * (side - 1.0) / (step * side * turf.width);
    let normal = vec3(-slope.x, 1.0, -slope.y) + 0.5 * vec3(in.stalk.x, 0.0, in.stalk.z) / in.stalk.y;
    return Fragment(view.clip_from_world * vec4(world, 1.0), world, tint, normal, tipness);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let color = in.color * (0.6 + 0.7 * in.tipness);
    let normal = normalize(in.normal);
    let light = lighting::lit(lighting::Surface(in.pixel, in.world, normal, color, 0.7, 0.12, 1.0));
    return lighting::seen(air::hour(), light, in.world, in.pixel);
}
