// Copies a frame for `last_frame.wgsl`, which says how it is laid out.

#import bevy_core_pipeline::fullscreen_vertex_shader::FullscreenVertexOutput
#import bevy_render::view::View

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var colors: texture_2d<f32>;
#ifdef MULTISAMPLED
@group(0) @binding(2) var depths: texture_multisampled_2d<f32>;
#else
@group(0) @binding(2) var depths: texture_2d<f32>;
#endif

// As in `last_frame.wgsl`.
const DEPTH_UNIT = 16.0;
const PLACE_PERIOD = 256.0;
// Within the range of an f16.
const GREATEST = 6e4;

fn pixel(uv: vec2<f32>) -> vec2<i32> {
    return vec2<i32>(view.viewport.xy + uv * view.viewport.zw);
}

@fragment
fn fragment(in: FullscreenVertexOutput) -> @location(0) vec4<f32> {
    let aside = 0.25 * vec2(dpdx(in.uv.x), dpdy(in.uv.y));
    if in.position.y < 1.0 && in.position.x < 3.0 {
        let place = PLACE_PERIOD * (fract(view.world_position / PLACE_PERIOD + 0.5) - 0.5);
        var pose = mat3x3(view.world_from_view[0].xyz, view.world_from_view[1].xyz, place);
        return vec4(pose[i32(in.position.x)], 0.0);
    }

    let color = textureLoad(colors, pixel(in.uv - aside), 0) + textureLoad(colors, pixel(in.uv + aside), 0);
    let in_view = view.view_from_clip * vec4(0.0, 0.0, textureLoad(depths, pixel(in.uv), 0).x, 1.0);
    let depth = -in_view.z / max(in_view.w, 1e-9) / DEPTH_UNIT;
    // A game's own shader may leave a NaN, which would come back in every frame.
    return select(vec4(GREATEST), vec4(0.5 * color.rgb, depth), vec4(color.rgb, depth) < vec4(GREATEST));
}
