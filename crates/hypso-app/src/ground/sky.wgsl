#import bevy_pbr::mesh_view_bindings::view
#import hypso::air

struct Fragment {
    @builtin(position) pixel: vec4<f32>,
    @location(0) direction: vec3<f32>,
}

@vertex
fn vertex(@location(0) corner: vec3<f32>) -> Fragment {
    let in_view = view.view_from_clip * vec4(corner.xy, 1.0, 1.0);
    // Depth runs from 1 at the camera to 0 at infinity.
    return Fragment(vec4(corner.xy, 0.0, 1.0), (view.world_from_view * vec4(in_view.xyz / in_view.w, 0.0)).xyz);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let direction = normalize(in.direction);
    let disc = smoothstep(0.99990, 0.99996, dot(direction, air::to_sun()));
    return air::develop(air::sky(direction) + 4.0 * disc * air::sunlight(), in.pixel.xy);
}
