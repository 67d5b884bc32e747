// Heaps of fair-weather cloud, always above the camera, and their shadows.

#define_import_path hypso::clouds

#import hypso::{air, patterns}

// In heights of the clouds' base: the width of their tile, and how tall the tallest are.
const TILE_WIDTH = 19.0;
const THICKNESS = 0.34;
// In standard deviations of the pattern: where cloud starts, at its base and at that height.
const COVER = vec2(0.72, 2.9);
// The layer curves down to the horizon by this much.
const CURVE = 0.075;

// In metres: the tile of the shadows, and the distances between which they fade in. Near the camera
// there are none, so that the ground there is lit as a game's own meshes are.
const SHADOW_WIDTH = 65536.0;
const SHADOW_DISTANCES = vec2(1800.0, 4000.0);

struct Ray {
    // The place over its start, in widths of the tile.
    overhead: vec2<f32>,
    direction: vec3<f32>,
    // In radians.
    blur: f32,
    // From 0 to 1. Neighbouring rays start at different heights, or their steps would show as slices.
    head_start: f32,
}

// `sky` behind thin streaks of ice, far above the heaps.
fn veiled(sky: vec3<f32>, now: air::Hour, direction: vec3<f32>, blur: f32) -> vec3<f32> {
    let rise = max(direction.y, 0.0) + 0.2;
    let place = mat2x2(0.25, -0.7, 0.15, 1.1) * direction.xz / rise;
    let wisps = patterns::read(patterns::MOTTLE, patterns::Spot(place, blur / (rise * rise)), 7.0, 3.0);
    let cover = 0.3 * smoothstep(0.0, 2.6, wisps.w + 0.25 * wisps.z) * smoothstep(0.0, 0.15, direction.y);
    return mix(sky, 0.5 * (sky + air::sunlight(now) * vec3(0.85, 0.97, 0.97)), cover);
}

// `sky` with the clouds before it, and in alpha how far they hide it. The ray takes so many
// `steps` up through the layer.
fn over(sky: vec3<f32>, now: air::Hour, ray: Ray, steps: i32) -> vec4<f32> {
#ifndef CLOUDS
    return vec4(sky, 0.0);
#else
    let direction = ray.direction;
    let blur = ray.blur;
    let rise = max(direction.y, 0.0) + CURVE;
    let on_base = direction.xz / rise;
    let stride = THICKNESS * length(on_base) / f32(steps);
    let pixel_size = max(blur / (rise * sqrt(rise)), 1.1 * stride);

    // Puffs are laid on the sky's dome, so that they are round from wherever they are seen.
    let on_dome = direction.xz / (1.0 + 1.6 * direction.y);
    let puffs = patterns::read(patterns::CLOUD, patterns::Spot(on_dome, blur), 0.55, 0.0).w;
    let higher = patterns::Spot(on_dome + 0.006 * (now.to_sun.xz - on_dome * (0.6 + now.to_sun.y)), blur);
    let puff_light = puffs - patterns::read(patterns::CLOUD, higher, 0.55, 0.0).w;

    var clearness = 1.0;
    var sunniness = 0.0;
    for (var i = 0; i < steps; i++) {
        let up = max(f32(i) - ray.head_start, 0.0) / f32(steps);
        let spot = patterns::Spot(TILE_WIDTH * ray.overhead + on_base * (1.0 + THICKNESS * up), pixel_size);
        let heap = patterns::read(patterns::CLOUD, spot, TILE_WIDTH, 2.0);
        let inside = heap.z - mix(COVER.x, COVER.y, up * (0.35 + 0.65 * up)) + (0.09 + 0.22 * up) * puffs;
        let share = clearness * smoothstep(0.0, 0.55 + 2.0 / f32(steps), inside);

        // Flanks are lit by the way that they face, and a base by how thin the cloud is.
        let sunward = -dot(heap.xy, now.to_sun.xz);
        let facing = 0.72 + 0.22 * sunward + 0.1 * puff_light + 0.3 * up;
        let thinness = exp(-1.5 * max(inside + 0.1 * heap.w, 0.0));
        let through = 0.1 + (0.72 + 0.05 * puff_light + 0.02 * puffs) * thinness + 0.03 * heap.w + 0.06 * sunward;
        sunniness += share * mix(through, facing, smoothstep(0.0, 0.3, f32(i) / f32(steps)));
        clearness -= share;
    }

    let cover = 1.0 - clearness;
    let horizon = air::sky(now, normalize(vec3(direction.x, 0.12, direction.z)));
    let shaded = 0.62 * mix(horizon, vec3(dot(horizon, vec3(0.33))), 0.25);
    let cloud = shaded + 0.62 * saturate(sunniness / max(cover, 1e-4)) * air::sunlight(now);

    let seen = cover * smoothstep(0.005, 0.05, direction.y) * (1.0 - 0.8 * exp(-9.0 * direction.y));
    return vec4(mix(veiled(sky, now, direction, blur), cloud, seen), seen);
#endif
}

// The share of the sun that clouds hide from a place on the ground, which is in metres.
fn shade(place: vec2<f32>, pixel_size: f32, distance: f32) -> f32 {
#ifndef CLOUDS
    return 0.0;
#else ifndef THOROUGH
    return 0.0;
#else
    let heap = patterns::read(patterns::CLOUD, patterns::Spot(place, pixel_size), SHADOW_WIDTH, 0.0);
    let farness = smoothstep(SHADOW_DISTANCES.x, SHADOW_DISTANCES.y, distance);
    return 0.88 * farness * smoothstep(COVER.x - 0.25, COVER.x + 0.4, heap.z + 0.1 * heap.w);
#endif
}
