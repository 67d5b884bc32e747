// A sheet of fair-weather cloud, too high for the camera to move under.

#define_import_path hypso::clouds

#import hypso::{air, patterns}

// The share of the tile that lies overhead within 45° of the zenith.
const SCALE = 0.085;
// In standard deviations of the noise: cloud starts at the first, and is solid at the second.
const COVER = vec2(0.35, 1.5);

// `sky` with the clouds before it, and in alpha how far they hide it. `blur` is in radians.
fn over(sky: vec3<f32>, now: air::Hour, direction: vec3<f32>, blur: f32) -> vec4<f32> {
#ifndef CLOUDS
    return vec4(sky, 0.0);
#else
    // The sheet curves down to the horizon.
    let height = max(direction.y, 0.0) + 0.09;
    let spot = patterns::Spot(direction.xz / height, blur / (height * sqrt(height)));
    let noise = patterns::read(patterns::MOTTLE, spot, 1.0 / SCALE, 3.0).w;
    let sunward_spot = patterns::Spot(spot.place + 0.12 * now.to_sun.xz, 0.05);
    let sunward_noise = patterns::read(patterns::MOTTLE, sunward_spot, 1.0 / SCALE, 3.0).w;

    let sunniness = saturate(0.65 + 0.7 * (noise - sunward_noise) - 0.3 * max(noise - COVER.y, 0.0));
    let shaded = 0.75 * mix(air::sky(now, vec3(direction.x, 0.1, direction.z)), sky, 0.3);
    let cloud = shaded + 0.55 * sunniness * air::sunlight(now);

    let cover = 0.92 * smoothstep(COVER.x, COVER.y, noise) * smoothstep(0.0, 0.16, direction.y);
    return vec4(mix(sky, cloud, cover), cover);
#endif
}
