// Grass, flowers, ferns, reeds and stones, stood on a chunk by its textures.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::{globals, view}}
#import hypso::{air, lighting, patterns, sprigs}

// `TurfUniform` in `turf.rs`.
struct Turf {
    pattern_phase: vec2<f32>,
    width: f32,
    reach: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> turf: Turf;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var colors: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var bilinear: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var ground: texture_2d<f32>;

// In metres: the tile of the patches of longer and drier grass, as in `detail.wgsl`.
const PATCH_WIDTH = 64.0;
// As a share of a plant's height.
const SWAY = 0.12;

struct Vertex {
    @builtin(instance_index) instance: u32,
    // The sprig's root, east and south; and between them a number of its own, from 0 to 1.
    @location(0) root: vec3<f32>,
    // From the root, in metres.
    @location(1) offset: vec3<f32>,
    // Across a leaf, from -1 to 1; along it; metres to the camera's right; and a mark, such as dryness.
    @location(2) form: vec4<f32>,
}

struct Fragment {
    @builtin(position) pixel: vec4<f32>,
    @location(0) world: vec3<f32>,
    @location(1) color: vec3<f32>,
    @location(2) normal: vec3<f32>,
    @location(3) form: vec4<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let across = in.root.xz / turf.width;
    let side = f32(textureDimensions(ground).x);
    let on_ground = (across * (side - 1.0) + 0.5) / side;
    let under = textureSampleLevel(ground, bilinear, on_ground, 0.0);
    let site = site_of(in.root, under.yzw);

    let origin = mesh_functions::get_world_from_local(in.instance)[3].xyz;
    let root = origin + vec3(in.root.x, under.x, in.root.z);
    let sight = root - view.world_position;

    // They shrink into the ground one by one, with distance and where they thin out.
    let nearness = saturate(1.6 - 1.6 * length(sight) / turf.reach);
    let plenty = nearness * sprigs::thickness(site);
    let growth = saturate(4.0 * (plenty - 0.85 * site.chance.x) / max(plenty, 1e-3));

    // The step leads away from the chunk's border.
    let step = select(vec2(-1.0), vec2(1.0), across < vec2(0.5)) / side;
    let east = textureSampleLevel(ground, bilinear, on_ground + vec2(step.x, 0.0), 0.0).x;
    let south = textureSampleLevel(ground, bilinear, on_ground + vec2(0.0, step.y), 0.0).x;
    let slope = (vec2(east, south) - under.x) * (side - 1.0) / (step * side * turf.width);

    var offset = sprigs::size(site) * in.offset;
#ifndef STONES
    let gust = sin(1.7453 * globals.time + 1.5 * site.patches.x + 6.0 * site.chance.y);
    offset += SWAY * offset.y * gust * vec3(0.6, 0.0, 0.8);
#endif
#ifdef STONES
    let normal = normalize(in.offset + vec3(0.0, 0.1, 0.0));
#else
    // A plant is lit much as the ground is.
    let normal = vec3(-slope.x, 1.0, -slope.y) + 0.5 * offset * vec3(1.0, 0.0, 1.0) / (length(offset) + 0.1);
#endif
    offset.y += dot(slope, offset.xz);

    // Blades face the camera, and widen so as not to vanish between pixels.
    let aside = normalize(vec3(-sight.z, 0.0, sight.x) + 1e-4);
    let world = root + growth * (offset + in.form.z * (0.35 + 0.06 * length(sight)) * aside);
    return Fragment(view.clip_from_world * vec4(world, 1.0), world, sprigs::color(site, in.form), normal, in.form);
}

fn site_of(root: vec3<f32>, amounts: vec3<f32>) -> sprigs::Site {
    let size = vec2<f32>(textureDimensions(colors));
    let texel = root.xz / turf.width * (size.y - 1.0) + 0.5;
    let color = textureSampleLevel(colors, bilinear, texel / size, 0.0);
    let spot = patterns::Spot(turf.pattern_phase + root.xz, 0.12);
    let patches = patterns::read(patterns::MOTTLE, spot, PATCH_WIDTH, 0.5);

    // Every chunk has the same mesh, and so draws its chances anew.
    let shift = dot(turf.pattern_phase / turf.width, vec2(0.7549, 0.5698));
    let chance = fract(root.y * vec3(1.0, 37.0, 113.0) + shift * vec3(1.0, 2.0, 3.0));
    // Hollows are darker, as in `ground.wgsl`.
    return sprigs::Site(amounts, color.rgb * (0.65 + 0.5 * color.a), patches, chance);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let now = air::hour();
    var surface = lighting::Surface(in.pixel, in.world, normalize(in.normal), in.color, 0.7, 0.12, 1.0);
#ifdef STONES
    let place = in.world.xz + in.world.y * vec2(0.6, 0.8);
    let spot = patterns::Spot(place, length(dpdx(in.world)));
    let grain = patterns::read(patterns::ROCK, spot, 1.5, 0.0);
    let face = normalize(cross(dpdy(in.world), dpdx(in.world)) * 1e6);
    let lit_side = 0.35 * face + surface.normal - 0.2 * vec3(grain.x, 0.0, grain.y);
    // A shadow leans just far enough to miss the sun.
    let dark_side = vec3(0.0, 1.0, 0.0) - 1.1 * now.to_sun * max(now.to_sun.y, 0.0);
    surface.normal = normalize(select(lit_side, dark_side, in.form.w > 0.5));
    surface.color = patterns::tinted(in.color, 0.13 * grain.z, 0.1 * grain.w);
#endif
#ifdef FLOWERS
    surface.color = sprigs::with_heart(in.color, in.form);
#endif
#ifdef CUT_OUT
    if sprigs::is_cut_out(in.form, now.to_sun) {
        discard;
    }
#endif
    return lighting::seen(now, lighting::lit(surface), in.world, in.pixel);
}
