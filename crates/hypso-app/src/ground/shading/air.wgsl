// The light of the sun and the sky, and the haze between the camera and the ground.

#define_import_path hypso::air

#import bevy_pbr::mesh_view_bindings::{view, lights}

// Linear colours, with the sun high and on the horizon.
const DAY_SUN = vec3(1.0, 0.93, 0.8);
const DUSK_SUN = vec3(1.0, 0.52, 0.24);
const DAY_SKYLIGHT = vec3(0.25, 0.33, 0.48);
const DUSK_SKYLIGHT = vec3(0.17, 0.19, 0.3);
const DAY_ZENITH = vec3(0.08, 0.22, 0.58);
const DUSK_ZENITH = vec3(0.07, 0.13, 0.33);
const DAY_HORIZON = vec3(0.56, 0.68, 0.82);
const DUSK_HORIZON = vec3(0.48, 0.46, 0.56);
const DUSK_HORIZON_BY_THE_SUN = vec3(1.0, 0.6, 0.3);

// The sine of the sun's elevation, 33°, below which the light starts to redden.
const DUSK_STARTS = 0.55;
// Makes Bevy's default light and exposure give about 1.5.
const SUN_GAIN = 0.165;

// How far the ground is drawn, as in `selection.rs`.
const REACH_PER_HEIGHT = 12.0;
const LEAST_REACH = 48000.0;
const GREATEST_REACH = 1e6;
// The share of red, green and blue that is scattered in a metre at sea level: blue the most.
const SCATTERING = vec3(1.3e-5, 1.8e-5, 2.8e-5);
// In metres: the height at which the haze is half as thick.
const HAZE_HEIGHT = 2500.0;

// Light up to this is shown as it is, and the rest is fitted into what is left below white.
const SHOULDER = 0.6;
const HEADROOM = 1.0 - SHOULDER;

fn to_sun() -> vec3<f32> {
    if lights.n_directional_lights == 0u {
        return normalize(vec3(-0.5, 0.7, 0.5));
    }
    return lights.directional_lights[0].direction_to_light;
}

// 1 when the sun is on the horizon, 0 when it is high.
fn dusk() -> f32 {
    let lowness = 1.0 - smoothstep(0.0, DUSK_STARTS, to_sun().y);
    return lowness * lowness;
}

// What a white surface that faces the sun gives back.
fn sunlight() -> vec3<f32> {
    var color = vec3(10.0);
    if lights.n_directional_lights > 0u {
        color = lights.directional_lights[0].color.rgb * view.exposure;
    }
    return SUN_GAIN * color * mix(DAY_SUN, DUSK_SUN, dusk());
}

fn skylight() -> vec3<f32> {
    return mix(DAY_SKYLIGHT, DUSK_SKYLIGHT, dusk());
}

// The sky without the sun's disc. Below the horizon it keeps the horizon's colour, for the haze.
fn sky(direction: vec3<f32>) -> vec3<f32> {
    let sunward = max(dot(direction, to_sun()), 0.0);

    let zenith = mix(DAY_ZENITH, DUSK_ZENITH, dusk());
    let dusk_horizon = mix(DUSK_HORIZON, DUSK_HORIZON_BY_THE_SUN, sunward * sunward);
    let horizon = mix(DAY_HORIZON, dusk_horizon, dusk());
    let lowness = exp(-5.0 * max(direction.y, 0.0));

    let wide_glow = sunward * sunward * sunward * sunward;
    let tight_glow = pow(wide_glow, 12.0);
    return mix(zenith, horizon, lowness) + sunlight() * (0.08 * wide_glow + 0.2 * tight_glow);
}

// `offset` runs from the camera to what it sees.
fn through_haze(color: vec3<f32>, offset: vec3<f32>) -> vec3<f32> {
    let distance = length(offset);
    let mean_height = max(view.world_position.y + 0.5 * offset.y, 0.0);
    let density = 1.0 / (1.0 + mean_height / HAZE_HEIGHT);
    let clearness = exp(-distance * density * SCATTERING);

    // The ground has faded out wholly just before it ends.
    let reach = clamp(REACH_PER_HEIGHT * view.world_position.y, LEAST_REACH, GREATEST_REACH);
    let within_reach = 1.0 - smoothstep(0.35, 0.98, length(offset.xz) / reach);

    return mix(sky(offset / distance), color, clearness * within_reach);
}

// Rolls the brightest light off toward white, and hides banding with a little noise.
fn tone_map(color: vec3<f32>, pixel: vec2<f32>) -> vec4<f32> {
    let excess = max(color - SHOULDER, vec3(0.0));
    let fitted_excess = HEADROOM * excess / sqrt(HEADROOM * HEADROOM + excess * excess);
    let rolled = min(color, vec3(SHOULDER)) + fitted_excess;

    // Evenly spread over the picture, and about one step of 8-bit sRGB strong.
    let dither = fract(dot(pixel, vec2(0.7548777, 0.5698403))) - 0.5;
    return vec4(rolled + dither * sqrt(rolled) / 140.0, 1.0);
}
