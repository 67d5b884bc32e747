// The colours of the sky, and the haze between the camera and the ground.

#define_import_path hypso::air

#import bevy_pbr::mesh_view_bindings::{view, lights}

// Linear colours: with the sun high, on the horizon, and well below it.
const DAY_SUN = vec3(1.5, 1.4, 1.2);
const DUSK_SUN = vec3(1.9, 0.75, 0.25);
const DAY_ZENITH = vec3(0.07, 0.24, 0.6);
const DUSK_ZENITH = vec3(0.07, 0.12, 0.3);
const NIGHT_ZENITH = vec3(0.006, 0.011, 0.027);
const DAY_HORIZON = vec3(0.58, 0.75, 0.9);
const DUSK_HORIZON = vec3(0.42, 0.36, 0.46);
const DUSK_HORIZON_BY_THE_SUN = vec3(1.2, 0.55, 0.2);
const NIGHT_HORIZON = vec3(0.022, 0.033, 0.06);
// The share of the sun's light in the glow round it. As much red would turn the sky lilac.
const GLOW = vec3(0.85, 1.0, 0.8);

// Sines of the sun's elevation: the light starts to redden, starts to fail, and has gone.
const DUSK_STARTS = 0.45;
const NIGHT_STARTS = 0.06;
const NIGHT_IS_FULL = -0.2;

// How far the ground is drawn, as in `selection.rs`.
const REACH_PER_HEIGHT = 24.0;
const LEAST_REACH = 48000.0;
const GREATEST_REACH = 1e6;
// The share of that at which it starts to fade. With no air it ends as sharply as a horizon.
#ifdef SPACE
const FADE_STARTS = 0.96;
#else
const FADE_STARTS = 0.35;
#endif
// The share of red, green and blue that is scattered in a metre at sea level: blue the most.
const SCATTERING = vec3(1.5e-5, 2.0e-5, 3.0e-5);
// In metres: the height at which the haze is half as thick.
const HAZE_HEIGHT = 1200.0;
// In metres. A level look gains as much haze as the first over about the second, which parts near
// ridges from one another without hiding far ones.
const MIST = 3600.0;
const MIST_DISTANCE = 2500.0;

// The time of day.
struct Hour {
    to_sun: vec3<f32>,
    // 0 when the sun is high, and 1 from the horizon down.
    dusk: f32,
    // 1 by day and 0 by night.
    daylight: f32,
}

// The sun is the brightest light that has a disc. A moon has none.
fn hour() -> Hour {
    var to_sun = vec3(-0.5, 0.7071, 0.5);
    var brightest = -1.0;
    for (var i = 0u; i < lights.n_directional_lights; i++) {
        let light = &lights.directional_lights[i];
        let brightness = dot((*light).color.rgb, vec3(1.0));
        if brightness > brightest && (*light).sun_disk_intensity > 0.0 {
            brightest = brightness;
            to_sun = (*light).direction_to_light;
        }
    }

    let lowness = 1.0 - smoothstep(0.0, DUSK_STARTS, to_sun.y);
    let daylight = smoothstep(NIGHT_IS_FULL, NIGHT_STARTS, to_sun.y);
    return Hour(to_sun, lowness * lowness, daylight * daylight);
}

// To the sun, or by night to the moon, which stands opposite.
fn to_light(now: Hour) -> vec3<f32> {
    return now.to_sun * sign(now.to_sun.y);
}

// What a white cloud that faces the sun gives back.
fn sunlight(now: Hour) -> vec3<f32> {
    return mix(DAY_SUN, DUSK_SUN, now.dusk) * now.daylight;
}

// The sky without the sun's disc. Below the horizon it keeps the horizon's colour, for the haze.
fn sky(now: Hour, direction: vec3<f32>) -> vec3<f32> {
#ifdef SPACE
    return vec3(0.0);
#else
    let sunward = max(dot(direction, now.to_sun), 0.0);
    let wide_glow = sunward * sunward * sunward * sunward;
    let tight_glow = pow(wide_glow, 12.0);

    let zenith = mix(DAY_ZENITH, DUSK_ZENITH, now.dusk);
    let dusk_horizon = mix(DUSK_HORIZON, DUSK_HORIZON_BY_THE_SUN, sunward * sunward);
    let horizon = mix(DAY_HORIZON, dusk_horizon, now.dusk);
    let lowness = exp(-5.5 * max(direction.y, 0.0));

    let night = mix(NIGHT_ZENITH, NIGHT_HORIZON, lowness);
    let glow = sunlight(now) * GLOW * (0.08 * wide_glow + 0.2 * tight_glow);
    return mix(night, mix(zenith, horizon, lowness), now.daylight) + glow;
#endif
}

// `offset` runs from the camera to what it sees.
fn through_haze(now: Hour, color: vec3<f32>, offset: vec3<f32>) -> vec3<f32> {
    let distance = length(offset);

#ifdef DISTANCE_FOG
    // A game's own fog takes the haze's place, so that its meshes fade as the ground does.
    let clearness = vec3(1.0);
#else ifdef SPACE
    let clearness = vec3(1.0);
#else
    let mean_height = max(view.world_position.y + 0.5 * offset.y, 0.0);
    let density = 1.0 / (1.0 + mean_height / HAZE_HEIGHT);
    let mist = MIST * (1.0 - exp(-distance / MIST_DISTANCE)) * saturate(1.0 + 3.0 * offset.y / distance);
    let clearness = exp(-(distance + mist) * density * SCATTERING);
#endif

    // The ground has faded out wholly just before it ends.
    let reach = clamp(REACH_PER_HEIGHT * view.world_position.y, LEAST_REACH, GREATEST_REACH);
    let within_reach = 1.0 - smoothstep(FADE_STARTS, 0.98, length(offset.xz) / reach);

    return mix(sky(now, offset / distance), color, clearness * within_reach);
}
