// The sky, with its sun, moon, stars and clouds.

#import bevy_pbr::mesh_view_bindings::view
#import hypso::{air, clouds, lighting}

// The cosines of the angles, 0.8° and 0.5°, between which the sun's disc fades in.
const DISC_EDGE = 0.99990;
const DISC_CORE = 0.99996;
// In sunlights: enough to come out white.
const DISC_BRIGHTNESS = 12.0;
const MOON = vec3(1.1, 1.1, 1.0);

#ifdef THOROUGH
const CLOUD_STEPS = 24;
#else
const CLOUD_STEPS = 6;
#endif

// Cells in a radian. Each has one star, and most of those are too faint to see.
const STAR_CELLS = 110.0;
// In metres: how far off the sky is to a game's fog, on the horizon and overhead.
const FOG_DEPTHS = vec2(1e5, 300.0);

// In metres: the camera passes under the same clouds after so far.
const CLOUD_PERIOD = 131072.0;

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> origin_phase: vec4<f32>;

struct Fragment {
    @builtin(position) pixel: vec4<f32>,
    @location(0) direction: vec3<f32>,
}

@vertex
fn vertex(@location(0) corner: vec3<f32>) -> Fragment {
    let in_view = view.view_from_clip * vec4(corner.xy, 1.0, 1.0);
    let direction = view.world_from_view * vec4(in_view.xyz / in_view.w, 0.0);

    // Depth runs from 1 at the camera to 0 at infinity.
    return Fragment(vec4(corner.xy, 0.0, 1.0), direction.xyz);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let now = air::hour();
    let direction = normalize(in.direction);
    let pixel_angle = length(dpdy(direction));

    // The moon is full, so it stands opposite the sun.
    let sunward = dot(direction, now.to_sun);
    let sun = smoothstep(DISC_EDGE, DISC_CORE, sunward) * DISC_BRIGHTNESS * air::sunlight(now);
    let moon = smoothstep(DISC_EDGE, DISC_CORE, -sunward) * MOON;
#ifdef SPACE
    let darkness = 1.0 - 0.6 * now.daylight;
#else
    let darkness = saturate(1.0 - 6.0 * now.daylight);
#endif
    let bodies = sun + darkness * (moon + stars(direction, pixel_angle));

    let overhead = (origin_phase.xy + view.world_position.xz) / CLOUD_PERIOD + origin_phase.zw;
    let ray = clouds::Ray(overhead, direction, pixel_angle, 0.35 * fract(dot(in.pixel.xy, vec2(0.7549, 0.5698))));
    let sky = clouds::over(air::sky(now, direction), now, ray, CLOUD_STEPS);
    let light = sky.rgb + bodies * (1.0 - sky.a) * smoothstep(-0.01, 0.03, direction.y);

    let depth = min(FOG_DEPTHS.y / max(direction.y, 1e-6), FOG_DEPTHS.x);
    return lighting::developed(light, view.world_position + depth * direction, in.pixel);
}

fn stars(direction: vec3<f32>, pixel_angle: f32) -> f32 {
    let cell = floor(direction * STAR_CELLS);
    var bits = bitcast<vec3<u32>>(vec3<i32>(cell)) * vec3(747796405u, 2891336453u, 277803737u);
    bits = (bits ^ (bits.yzx >> vec3(13u)) ^ (bits.zxy >> vec3(7u))) * 1597334677u;
    let chance = vec3<f32>(bits >> vec3(8u)) / 16777216.0;

    let star = normalize(cell + 0.25 + 0.5 * chance);
    let brightness = pow(fract(97.0 * chance.x + 31.0 * chance.y), 60.0);
    return 0.7 * brightness * saturate(1.0 - distance(star, direction) / pixel_angle);
}
