// A terrain's objects: near ones as their model, and far ones as a card that shows a view of it.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::view}
#import hypso::{patterns::greenness, prepass}

#ifndef PREPASS_PIPELINE
#import hypso::{air, lighting}
#ifdef THOROUGH
#import hypso::contact
#endif
#endif

// `ObjectUniform` in `objects.rs`.
struct Object {
    radius: f32,
    half_height: f32,
    middle: f32,
    model_reach: f32,
    card_reach: f32,
    coarse_from: f32,
    leafiness: f32,
    unruliness: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> object: Object;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var colors: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var trilinear: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var normals: texture_2d_array<f32>;

// As in `views.rs`.
const VIEWS_A_SIDE = 4.0;
const ELEVATION_STEP = 0.44;
// As in `cards.rs`.
const GAP_STEPS_A_METRE = 2.0;
const TAU = 6.2831853;

// Objects change from model to card, and end, one by one over this share of each reach.
const MODEL_SPREAD = 0.25;
const CARD_SPREAD = 0.45;
// Thin things would fade from the smaller mip levels, so each level's alpha counts this much more.
const ALPHA_GAIN = 0.14;
// Beyond this mip level the views would run into each other.
const LAST_LEVEL = 4.5;
// At most: in radii over half of its height, and as a share of the lesser of those.
const LEAN = 0.11;
const SINKING = 0.2;
// In metres: how far a mark that is twice as bright stands out.
const BUMP_HEIGHT = 0.035;
// How many times as fine as their textures the grain of near stone and bark is.
const GRAIN = 5.0;

struct Fragment {
    @builtin(position) @invariant pixel: vec4<f32>,
    @location(0) world: vec3<f32>,
    // Kept within the triangle, or a sheet's edge would wrap round to its far side.
    @location(1) @interpolate(perspective, centroid) uv: vec2<f32>,
    // A card's points at the viewer.
    @location(2) normal: vec3<f32>,
    // A tint, and a model's openness or a card's radius.
    @location(3) color: vec4<f32>,
    @location(4) @interpolate(flat) instance: u32,
    // Of the textures: a card's form, or 1 for a model's bark.
    @location(5) @interpolate(flat) layer: u32,
}

// `variety` is the object's own number, from 0 to 1.
fn is_model(distance: f32, variety: f32) -> bool {
    return distance < object.model_reach * (1.0 - MODEL_SPREAD * variety);
}

fn tint(variety: f32) -> vec3<f32> {
    let shade = 0.55 * (fract(7.0 * variety) - 0.5);
    let hue = 0.42 * (fract(23.0 * variety) - 0.5);
    return 1.0 + (0.3 + 0.7 * object.leafiness) * shade + object.leafiness * hue * vec3(1.0, 0.3, -0.2);
}

// Some plants are slimmer than others.
fn girth(variety: f32) -> f32 {
    return 1.0 + object.leafiness * (0.1 - 0.35 * fract(13.0 * variety));
}

// Some lean, and some stand deeper in the ground and so branch lower. `offset` is from the foot.
fn posed(offset: vec3<f32>, scale: f32, variety: f32) -> vec3<f32> {
    let chance = fract(variety * vec3(29.0, 47.0, 71.0));
    let lean = LEAN * (2.0 * chance.xz - 1.0) * offset.y * object.radius / object.half_height;
    let depth = SINKING * chance.y * min(object.radius, object.half_height) * scale;
    return offset + object.unruliness * vec3(lean.x, -depth, lean.y);
}

#ifdef CARDS
struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) foot: vec3<f32>,
    // The corner, the heading, the variety and the gap, as `cards.rs` packs them; and the scale.
    @location(1) packed: vec2<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let bits = u32(in.packed.x);
    let corner = vec2(f32(bits & 1u), f32((bits >> 1u) & 1u));
    let heading = f32((bits >> 2u) & 255u) / 256.0;
    let variety = f32((bits >> 10u) & 255u) / 255.0;
    let gap = f32(bits >> 18u) / GAP_STEPS_A_METRE;

    let foot = mesh_functions::get_world_from_local(in.instance)[3].xyz + in.foot;
    let distance = distance(foot, view.lod_view_world_position);
    let end = object.card_reach * (1.0 - CARD_SPREAD * variety);
    let growth = saturate(12.0 * (1.0 - distance / end)) * f32(!is_model(distance, variety));
    let scale = in.packed.y * growth;
    // It sinks with the ground's mesh, as that grows coarser.
    let coarseness = saturate((distance - object.model_reach) / (0.9 * object.coarse_from));
    let middle = foot + vec3(0.0, object.middle * scale - 1.2 * gap * coarseness, 0.0);

    // In a shadow map the viewer is the light.
    let is_parallel = view.clip_from_view[3].w == 1.0;
    let toward = normalize(select(view.world_position - middle, view.world_from_view[2].xyz, is_parallel));
    let axes = card_axes(toward);

    let row = clamp(round(asin(toward.y) / ELEVATION_STEP), 0.0, VIEWS_A_SIDE - 1.0);
    let turns = atan2(-axes[0].z, axes[0].x) / TAU + heading;
    let column = floor(fract(turns + 0.5 / VIEWS_A_SIDE) * VIEWS_A_SIDE);

    // Between two rows the nearer is stretched to fit.
    let upness = min(abs(toward.y), 0.97);
    let half_height = object.half_height * sqrt(1.0 - upness * upness)
        + object.radius * sin(row * ELEVATION_STEP);
    let offset = (2.0 * corner - 1.0) * vec2(object.radius * girth(variety), -half_height) * scale;
    let world = foot + posed(middle - foot + offset.x * axes[0] + offset.y * axes[1], scale, variety);

    let uv = (vec2(column, row) + corner) / VIEWS_A_SIDE;
    let color = vec4(tint(variety), object.radius * scale);
    // As in `tile.rs`.
    let form = ((bits >> 10u) & 255u) % textureNumLayers(colors);
    return Fragment(prepass::clip_position(world), world, uv, toward, color, in.instance, form);
}

// Right, up, and toward the viewer.
fn card_axes(toward: vec3<f32>) -> mat3x3<f32> {
    let right = normalize(vec3(toward.z + 1e-6, 0.0, -toward.x));
    return mat3x3(right, cross(toward, right), toward);
}
#else
struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) uv: vec2<f32>,
    @location(2) normal: vec3<f32>,
    @location(3) color: vec4<f32>,
    @location(4) layer: vec2<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let variety = f32(mesh_functions::get_tag(in.instance)) / 255.0;
    let to_world = mesh_functions::get_world_from_local(in.instance);
    let is_shown = is_model(distance(to_world[3].xyz, view.lod_view_world_position), variety);

    let place = in.position * vec3(girth(variety), 1.0, girth(variety));
    let offset = posed((to_world * vec4(place, 0.0)).xyz, length(to_world[1].xyz), variety);
    let world = to_world[3].xyz + offset * f32(is_shown);
    let normal = (to_world * vec4(in.normal, 0.0)).xyz;
    let color = in.color * vec4(tint(variety), 1.0);
    return Fragment(prepass::clip_position(world), world, in.uv, normal, color, in.instance, u32(in.layer.x));
}
#endif

// What the textures say of a pixel.
struct Texel {
    color: vec3<f32>,
    // The share of the pixel that is solid.
    cover: f32,
    normal: vec3<f32>,
    openness: f32,
    // 1 in foliage.
    is_leaf: f32,
}

// A sheet of leaves that is seen from its edge would be a streak, and fades out first.
fn share_facing(world: vec3<f32>) -> f32 {
#ifdef CARDS
    return 1.0;
#else ifdef SHADOW_MAP
    return 1.0;
#else
    let sheet = normalize(cross(normalize(dpdx(world)), normalize(dpdy(world))) + 1e-9);
    return smoothstep(0.08, 0.42, abs(dot(sheet, normalize(world - view.world_position))));
#endif
}

fn read_texel(in: Fragment) -> Texel {
    let side = f32(textureDimensions(colors).x);
    let texels = side * sqrt(length(dpdx(in.uv)) * length(dpdy(in.uv)));
    let level = clamp(log2(texels), 0.0, LAST_LEVEL);
    let color = textureSampleLevel(colors, trilinear, in.uv, in.layer, level);
    // Bark differs from tree to tree in shade alone.
#ifdef CARDS
    let is_leaf = object.leafiness * greenness(color.rgb);
#else
    let is_leaf = object.leafiness * f32(in.layer == 0u);
#endif
    let tinted = color.rgb * grain(in, texels, is_leaf) * mix(in.color.rgb, in.color.ggg, object.leafiness - is_leaf);
    let solidity = color.a * (1.0 + ALPHA_GAIN * level) * mix(1.0, share_facing(in.world), is_leaf) - 0.5;
#ifdef SOFT_EDGES
    let cover = saturate(0.5 + solidity / max(fwidth(solidity), 0.05));
#else
    let cover = f32(solidity >= 0.0);
#endif

#ifdef CARDS
    let stored = textureSampleLevel(normals, trilinear, in.uv, in.layer, level);
    let normal = card_axes(in.normal) * (2.0 * stored.xyz - 1.0);
    return Texel(tinted, cover, normalize(normal), stored.a, is_leaf);
#else
    return Texel(tinted, cover, bumped(in, level, is_leaf), in.color.a, is_leaf);
#endif
}

// A factor on built-in stone and bark that is so near that its texture would blur: the same again, finer.
fn grain(in: Fragment, texels: f32, is_leaf: f32) -> f32 {
#ifdef CARDS
    return 1.0;
#else ifdef THOROUGH
    let strength = smoothstep(1.2, 0.5, texels) * (1.0 - is_leaf) * object.unruliness;
    if strength <= 0.0 {
        return 1.0;
    }
    let fine = textureSampleLevel(colors, trilinear, GRAIN * in.uv, in.layer, max(log2(GRAIN * texels), 0.0)).g;
    let around = textureSampleLevel(colors, trilinear, GRAIN * in.uv, in.layer, LAST_LEVEL).g;
    return mix(1.0, (fine + 0.01) / (around + 0.01), strength);
#else
    return 1.0;
#endif
}

// The normal of built-in stone and bark, whose dark marks are cracks and pits.
fn bumped(in: Fragment, level: f32, is_leaf: f32) -> vec3<f32> {
    let normal = normalize(in.normal);
#ifdef PREPASS_PIPELINE
    return normal;
#else ifdef THOROUGH
    // Derivatives must be taken before pixels part ways.
    let uv_steps = mat2x2(dpdx(in.uv), dpdy(in.uv));
    let across = cross(dpdy(in.world), normal);
    let down = cross(normal, dpdx(in.world));
    let area = dot(dpdx(in.world), across);
    if is_leaf > 0.0 || object.unruliness == 0.0 {
        return normal;
    }

    let here = shade_at(in.uv, in.layer, level);
    let beside = vec2(shade_at(in.uv + uv_steps[0], in.layer, level), shade_at(in.uv + uv_steps[1], in.layer, level));
    let rises = BUMP_HEIGHT * (beside - here) / (here + 0.03);
    let slope = sign(area) * (rises.x * across + rises.y * down) / max(abs(area), 1e-12);
    return normalize(normal - slope / (1.0 + 0.7 * length(slope)));
#else
    return normal;
#endif
}

fn shade_at(uv: vec2<f32>, layer: u32, level: f32) -> f32 {
    return textureSampleLevel(colors, trilinear, uv, layer, max(level + 1.0, 2.0)).g;
}

#ifdef PREPASS_PIPELINE
// A few beams pass through all the leaves in their way, or a forest's floor would have no flecks of sun.
fn is_in_sunbeam(world: vec3<f32>, texel: Texel) -> bool {
#ifndef SHADOW_MAP
    return false;
#else
    let across = vec2(dot(world, view.world_from_view[0].xyz), 2.2 * dot(world, view.world_from_view[1].xyz));
    let phases = across.x * vec3(0.37, -1.13, 2.9) + across.y * vec3(0.83, 0.71, 1.9);
    let waves = sin(phases + 1.5 * sin(0.53 * across.yxy));
    // In a coarse map they would only thin the shadow.
    let texel_size = 2.0 / (view.clip_from_view[0][0] * view.viewport.z);
    return texel.is_leaf * dot(waves, vec3(1.0, 0.9, 0.7)) > 0.85 + 3.0 * max(texel_size - 0.4, 0.0);
#endif
}

#ifdef PREPASS_FRAGMENT
@fragment
fn fragment(in: Fragment) -> bevy_pbr::prepass_io::FragmentOutput {
    let texel = read_texel(in);
    if texel.cover == 0.0 || is_in_sunbeam(in.world, texel) {
        discard;
    }
    return prepass::output(in.instance, in.world, texel.normal);
}
#else
@fragment
fn fragment(in: Fragment) {
    let texel = read_texel(in);
    if texel.cover == 0.0 || is_in_sunbeam(in.world, texel) {
        discard;
    }
}
#endif
#else
@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let texel = read_texel(in);
    if texel.cover == 0.0 {
        discard;
    }
    let now = air::hour();
    let to_light = air::to_light(now);

#ifdef CARDS
    // It takes its shadow from where the model's surface would be, clear of its own card.
    let world = in.world + in.color.a * (0.3 * texel.normal + 0.9 * to_light);
#else
    let world = in.world + 0.06 * object.radius * texel.is_leaf * to_light;
#endif

    // Leaves let light through, so they are lit from behind too.
    let normal = normalize(texel.normal + 0.45 * texel.is_leaf * to_light);
    var color = texel.color * (0.36 + 0.9 * texel.openness);
#ifdef THOROUGH
    let crowding = contact::crowding(in.world, normalize(view.world_position - in.world), object.radius, in.pixel.xy);
    color *= 1.0 + object.leafiness * (0.16 - 0.95 * crowding);
#endif
    let surface = lighting::Surface(in.pixel, world, normal, color, 0.8, 0.1, 0.45 + 0.7 * texel.openness);
    return vec4(lighting::seen(now, lighting::lit(surface), in.world, in.pixel).rgb, texel.cover);
}
#endif
