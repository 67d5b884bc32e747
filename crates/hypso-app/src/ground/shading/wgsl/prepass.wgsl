// What Bevy's prepass and its shadow maps want of a surface.

#define_import_path hypso::prepass

#import bevy_pbr::{mesh_functions, mesh_view_bindings::view}

#ifdef PREPASS_FRAGMENT
#import bevy_pbr::{prepass_bindings::previous_view_uniforms, prepass_io::FragmentOutput}

// For a surface that moves only with its mesh's origin.
fn output(instance: u32, world: vec3<f32>, normal: vec3<f32>) -> FragmentOutput {
    var out: FragmentOutput;

#ifdef NORMAL_PREPASS
    out.normal = vec4(0.5 * normal + 0.5, 1.0);
#endif

#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.frag_depth = (view.clip_from_world * vec4(world, 1.0)).z;
#endif

#ifdef MOTION_VECTOR_PREPASS
    let origin = mesh_functions::get_world_from_local(instance)[3];
    let last_origin = mesh_functions::get_previous_world_from_local(instance)[3];
    let now = view.unjittered_clip_from_world * vec4(world, 1.0);
    let before = previous_view_uniforms.clip_from_world * (vec4(world, 1.0) + last_origin - origin);
    out.motion_vector = (now.xy / now.w - before.xy / before.w) * vec2(0.5, -0.5);
#endif

    return out;
}
#endif

fn clip_position(world: vec3<f32>) -> vec4<f32> {
    var clip = view.clip_from_world * vec4(world, 1.0);
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    clip.z = min(clip.z, 1.0);
#endif
    return clip;
}
