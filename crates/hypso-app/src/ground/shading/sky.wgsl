#import bevy_pbr::mesh_view_bindings::view
#import hypso::air

// The cosines of the angles, 0.8° and 0.5°, between which the sun's disc fades in.
const DISC_EDGE = 0.99990;
const DISC_CORE = 0.99996;
// In sunlights: enough to come out white.
const DISC_BRIGHTNESS = 4.0;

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
    let direction = normalize(in.direction);
    let disc = smoothstep(DISC_EDGE, DISC_CORE, dot(direction, air::to_sun()));
    let color = air::sky(direction) + DISC_BRIGHTNESS * disc * air::sunlight();

    return air::tone_map(color, in.pixel.xy);
}
