// The light of the sun and the sky, and the haze between the camera and the ground.

#define_import_path hypso::air

#import bevy_pbr::mesh_view_bindings::{view, lights}

fn to_sun() -> vec3<f32> {
    if lights.n_directional_lights == 0u {
        return normalize(vec3(-0.5, 0.7, 0.5));
    }
    return lights.directional_lights[0].direction_to_light;
}

// 1 when the sun is on the horizon, 0 when it is high.
fn dusk() -> f32 {
    let low = 1.0 - smoothstep(0.0, 0.55, to_sun().y);
    return low * low;
}

// What a white surface that faces the sun gives back. Bevy's default light and exposure make it about 1.5.
fn sunlight() -> vec3<f32> {
    var color = vec3(10.0);
    if lights.n_directional_lights > 0u {
        color = lights.directional_lights[0].color.rgb * view.exposure;
    }
    return 0.165 * color * mix(vec3(1.0, 0.93, 0.8), vec3(1.0, 0.52, 0.24), dusk());
}

fn skylight() -> vec3<f32> {
    return mix(vec3(0.25, 0.33, 0.48), vec3(0.17, 0.19, 0.3), dusk());
}

// The sky without the sun's disc. Below the horizon it keeps the horizon's colour, for the haze.
fn sky(direction: vec3<f32>) -> vec3<f32> {
    let toward = max(dot(direction, to_sun()), 0.0);
    let glow = toward * toward * toward * toward;
    let zenith = mix(vec3(0.08, 0.22, 0.58), vec3(0.07, 0.13, 0.33), dusk());
    let horizon = mix(vec3(0.56, 0.68, 0.82), mix(vec3(0.48, 0.46, 0.56), vec3(1.0, 0.6, 0.3), toward * toward), dusk());
    let low = exp(-5.0 * max(direction.y, 0.0));
    return mix(zenith, horizon, low) + sunlight() * (0.08 * glow + 0.2 * pow(glow, 12.0));
}

// `offset` runs from the camera to what it sees.
fn through_haze(color: vec3<f32>, offset: vec3<f32>) -> vec3<f32> {
    // As in `quadtree::reach`.
    let reach = clamp(12.0 * view.world_position.y, 48000.0, 1e6);
    let distance = length(offset);
    // The air thins with height, and scatters blue the most.
    let density = 1.0 / (1.0 + max(view.world_position.y + 0.5 * offset.y, 0.0) / 2500.0);
    let clear = exp(-distance * density * vec3(1.3e-5, 1.8e-5, 2.8e-5));
    let within_reach = 1.0 - smoothstep(0.35, 0.98, length(offset.xz) / reach);
    return mix(sky(offset / distance), color, clear * within_reach);
}

// Rolls the brightest light off toward white, and hides banding with a little noise.
fn develop(color: vec3<f32>, pixel: vec2<f32>) -> vec4<f32> {
    let over = max(color - 0.6, vec3(0.0));
    let rolled = min(color, vec3(0.6)) + 0.4 * over / sqrt(0.16 + over * over);
    let dither = fract(dot(pixel, vec2(0.7548777, 0.5698403))) - 0.5;
    return vec4(rolled + dither * sqrt(rolled) / 140.0, 1.0);
}
