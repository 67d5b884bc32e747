// Patterns with depth: their blocks and stones hide what lies behind them, and cast shadows.

#define_import_path hypso::relief

#import hypso::{patterns, planes::{in_plane, Plane}}

const STEPS = 8;
// In standard deviations: the heights between which a line of sight is followed.
const TOP = 1.6;
const BOTTOM = -2.4;
// Sines. A flatter look would smear the pattern, and a flatter light would leave it all in shadow.
const FLATTEST_SIGHT = 0.5;
const FLATTEST_LIGHT = 0.2;
// In metres. Further off the ground bends too much within a block, which would twist it.
const PARALLAX_DISTANCE = 200.0;
const SHADOW_STEPS = 4;

// The sum of two readings of one pattern's heights.
struct Relief {
    // 1 in its channel of `patterns::HEIGHTS`.
    channel: vec4<f32>,
    // Of each reading: as `patterns::read` takes them, and its standard deviation in metres.
    widths: vec2<f32>,
    shifts: vec2<f32>,
    depths: vec2<f32>,
}

// In metres.
fn height(relief: Relief, spot: patterns::Spot, offset: vec2<f32>) -> f32 {
    let moved = patterns::Spot(spot.place + offset, 1.5 * spot.pixel_size);
    let one = patterns::read(patterns::HEIGHTS, moved, relief.widths.x, relief.shifts.x);
    let other = patterns::read(patterns::HEIGHTS, moved, relief.widths.y, relief.shifts.y);
    return dot(relief.depths.x * one + relief.depths.y * other, relief.channel);
}

// How the ground lies, and is seen and lit.
struct Aspect {
    plane: Plane,
    normal: vec3<f32>,
    // From the camera, in metres.
    sight: vec3<f32>,
    to_light: vec3<f32>,
}

// How far a direction runs in the plane for each metre that it rises from the ground.
fn run(aspect: Aspect, direction: vec3<f32>, flattest: f32) -> vec2<f32> {
    let rise = dot(direction, aspect.normal);
    return in_plane(aspect.plane, direction - rise * aspect.normal) / max(rise, flattest);
}

struct Hit {
    spot: patterns::Spot,
    // From 0 in the light to 1 in shadow.
    shadow: f32,
}

fn hit(relief: Relief, spot: patterns::Spot, aspect: Aspect) -> Hit {
    let deviation = length(relief.depths);
    let distance = length(aspect.sight);
    // At a grazing angle the steps would show as a comb.
    let is_faced = smoothstep(0.0, 0.7, -dot(aspect.sight, aspect.normal) / distance);
    let strength = is_faced * saturate(1.5 - distance / PARALLAX_DISTANCE);
    let back = strength * run(aspect, -aspect.sight / distance, FLATTEST_SIGHT);
    let stride = deviation * (TOP - BOTTOM) / f32(STEPS);

    var level = deviation * TOP;
    var last_gap = stride;
    for (var step = 0; step < STEPS; step++) {
        let gap = level - height(relief, spot, level * back);
        if gap < 0.0 {
            level += stride * gap / (gap - last_gap);
            break;
        }
        last_gap = gap;
        level -= stride;
    }
    let met = patterns::Spot(spot.place + level * back, spot.pixel_size);

    let light = run(aspect, aspect.to_light, FLATTEST_LIGHT);
    let start = height(relief, met, vec2(0.0));
    var rise = 0.07 * deviation;
    var shadow = 0.0;
    for (var step = 0; step < SHADOW_STEPS; step++) {
        let cover = height(relief, met, rise * light) - start - rise;
        shadow = max(shadow, saturate(cover / (0.25 * rise + 0.03 * deviation)));
        rise *= 2.6;
    }
    return Hit(met, shadow);
}
