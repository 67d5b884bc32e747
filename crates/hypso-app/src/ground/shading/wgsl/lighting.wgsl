// Bevy's lighting, fog and tonemapping, for all that the terrain draws.

#define_import_path hypso::lighting

#import bevy_pbr::{mesh_types, mesh_view_bindings::{lights, view}, pbr_functions, pbr_types}
#import hypso::air
#ifndef THOROUGH
#import hypso::sun_shadows
#endif

// What the ground below adds to the sky's light on a wall, as a factor on the ambient colour.
const BOUNCE = vec3(0.75, 0.55, 0.25);
// Pale ground lights itself by this share of its colour, and snow by this much more.
const GLOW = 0.8;
const SNOW_GLOW = vec3(0.15, 0.3, 0.45);
// The share of its ambient light that Bevy has a white surface give back.
const AMBIENT_ALBEDO = 0.45;

// The grey sheen that the sky gives all ground by day. Without it, dark colours come out garish.
const SHEEN = 0.016;
// The share of the light that leaves a surface without taking its colour.
const GLOSS = 0.13;

// The openness of flat ground, as in `texels.rs`.
const FLAT_OPENNESS: f32 = 0.7;

// Hollows get less light from the ground round them too.
fn in_hollow(color: vec3<f32>, openness: f32) -> vec3<f32> {
    return color * (0.65 + 0.35 * openness / FLAT_OPENNESS);
}

// A factor on the ambient light, which gives shape to what lies in shadow. `openness` is 1 on flat ground.
fn light_in_shadow(normal: vec3<f32>, openness: f32, to_sun: vec3<f32>) -> f32 {
    let sunwardness = dot(normal.xz, to_sun.xz);
#ifdef SPACE
    // It comes from the sunlit slopes opposite.
    return max(0.7 - 0.8 * sunwardness, 0.4);
#else
    // The sky is brighter on the sun's side.
    return (0.3 + 0.7 * openness) * (1.0 + 0.45 * sunwardness);
#endif
}

struct Surface {
    pixel: vec4<f32>,
    // Where it takes its shadows from.
    world: vec3<f32>,
    normal: vec3<f32>,
    color: vec3<f32>,
    roughness: f32,
    reflectance: f32,
    // The share of the ambient light that reaches it.
    openness: f32,
}

// Bevy's ambient light is the same from all sides, but the sky is above.
fn share_of_ambient(surface: Surface) -> vec3<f32> {
    let from_above = 0.5 + 0.5 * surface.normal.y;
    let whiteness = smoothstep(0.18, 0.32, surface.color.b - 4.0 * abs(surface.color.r - 0.93 * surface.color.b));
    let glow = 1.0 + GLOW * surface.color + whiteness * SNOW_GLOW;
    return surface.openness * glow * (from_above + BOUNCE * (1.0 - from_above));
}

// Near what `lit` gives in full shadow.
fn unlit(surface: Surface) -> vec3<f32> {
    return AMBIENT_ALBEDO * view.exposure * lights.ambient_color.rgb * surface.color * share_of_ambient(surface);
}

fn lit(surface: Surface) -> vec3<f32> {
    var in = pbr_types::pbr_input_new();
    in.material.base_color = vec4(surface.color, 1.0);
    in.material.perceptual_roughness = surface.roughness;
    in.material.reflectance = vec3(surface.reflectance);
    in.diffuse_occlusion = share_of_ambient(surface);
#ifdef SCREEN_SPACE_AMBIENT_OCCLUSION
    let texel = vec2<i32>(surface.pixel.xy);
    in.diffuse_occlusion *=
        textureLoad(bevy_pbr::mesh_view_bindings::screen_space_ambient_occlusion_texture, texel, 0).r;
#endif

    in.frag_coord = surface.pixel;
    in.world_position = vec4(surface.world, 1.0);
    in.world_normal = surface.normal;
    in.N = surface.normal;
    in.is_orthographic = view.clip_from_view[3].w == 1.0;
    in.V = pbr_functions::calculate_view(in.world_position, in.is_orthographic);
#ifdef THOROUGH
    in.flags = mesh_types::MESH_FLAGS_SHADOW_RECEIVER_BIT;
    return pbr_functions::apply_pbr_lighting(in).rgb;
#else ifdef NO_LAMPS
    return sun_shadows::daylight(in);
#else
    return max(pbr_functions::apply_pbr_lighting(in).rgb - sun_shadows::lost_light(in), vec3(0.0));
#endif
}

// The pixel for light that leaves a place in the world.
fn seen(now: air::Hour, light: vec3<f32>, world: vec3<f32>, pixel: vec4<f32>) -> vec4<f32> {
    let sheen = SHEEN * now.daylight + GLOSS * dot(light, vec3(0.3, 0.6, 0.1));
    let hazy = air::through_haze(now, light * (1.0 - GLOSS) + sheen, world - view.world_position);
    return developed(hazy, world, pixel);
}

// The same without the haze.
fn developed(light: vec3<f32>, world: vec3<f32>, pixel: vec4<f32>) -> vec4<f32> {
    var in = pbr_types::pbr_input_new();
    in.material.flags = pbr_types::STANDARD_MATERIAL_FLAGS_FOG_ENABLED_BIT;
    in.frag_coord = pixel;
    in.world_position = vec4(world, 1.0);
    return pbr_functions::main_pass_post_lighting_processing(in, vec4(light, 1.0));
}
