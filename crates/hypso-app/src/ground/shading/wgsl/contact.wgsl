// The shade at the foot of things and between them, which the shadow maps do not give.

#define_import_path hypso::contact

#import hypso::last_frame

// In metres: it fades out up to this distance.
const FARTHEST: f32 = 260.0;
// In metres: how far round a place is searched, and what each metre of distance adds to that.
const REACH = 0.45;
const REACH_GROWTH = 0.022;

const SUN_STEPS = 10;
const SKY_STEPS = 8;
// In radians. Steps that turn by it never line up.
const GOLDEN_ANGLE = 2.4;

// From 0 to 1. Neighbouring pixels search different places, which the eye averages.
fn dither(pixel: vec2<f32>) -> f32 {
    return fract(dot(pixel, vec2(0.7549, 0.5698)));
}

// The share of the sky that its neighbours hide from a part of a crown of this radius.
fn crowding(world: vec3<f32>, to_camera: vec3<f32>, radius: f32, pixel: vec2<f32>) -> f32 {
    let pose = last_frame::pose();
    let chance = dither(pixel);
    var sum = 0.0;
    for (var step = 0; step < SKY_STEPS; step++) {
        let share = (f32(step) + chance) / f32(SKY_STEPS);
        let turn = GOLDEN_ANGLE * f32(step) + 6.28 * chance;
        let way = 0.5 * to_camera + (0.4 + 1.5 * share) * vec3(cos(turn), 0.8, sin(turn));
        sum += last_frame::solidity(pose, world + radius * way, 4.0 * radius);
    }
    return f32(pose.is_usable) * sum / f32(SKY_STEPS);
}

// The shares of the sun and of the sky that are hidden.
fn shade(world: vec3<f32>, normal: vec3<f32>, to_light: vec3<f32>, distance: f32, pixel: vec2<f32>) -> vec2<f32> {
    let pose = last_frame::pose();
    if distance > FARTHEST || !pose.is_usable {
        return vec2(0.0);
    }

    let reach = REACH + REACH_GROWTH * distance;
    let chance = dither(pixel);
    // Clear of the ground's own texels in the last frame.
    let start = world + normal * (0.035 + 0.0045 * distance);

    // A ray that skimmed the ground would meet those texels in bands.
    let lifted = to_light + normal * max(0.2 - dot(to_light, normal), 0.0);
    var sun = 0.0;
    for (var step = 0; step < SUN_STEPS; step++) {
        let share = (f32(step) + chance) / f32(SUN_STEPS);
        let place = start + lifted * 1.8 * reach * share * (0.3 + 0.7 * share);
        sun += last_frame::solidity(pose, place, reach * (0.2 + 0.4 * share)) * (1.0 - share * share);
    }

    var sky = 0.0;
    for (var step = 0; step < SKY_STEPS; step++) {
        let share = (f32(step) + chance) / f32(SKY_STEPS);
        let turn = GOLDEN_ANGLE * f32(step) + 6.28 * chance;
        let level = vec3(cos(turn), 0.0, sin(turn));
        let way = level - normal * (dot(level, normal) - 0.7);
        sky += last_frame::solidity(pose, start + way * reach * share, 1.2 * reach);
    }
    // Among the nearest blades of grass the dither would show as a weave.
    let strength = mix(0.35, 1.0, smoothstep(3.0, 9.0, distance)) * saturate(2.0 - 2.0 * distance / FARTHEST);
    return strength * saturate(vec2(0.7 * sun, 1.7 * sky / f32(SKY_STEPS)));
}
