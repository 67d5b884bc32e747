// Shadows for a software renderer. It would run Bevy's code for lamps' shadows in every pixel, lamps
// or none, and spend half of its time there. So those are left out, and the sun's are read here.

#define_import_path hypso::sun_shadows

#import bevy_pbr::mesh_view_bindings::{directional_shadow_textures, lights, view}
#import bevy_pbr::{ambient, lighting, mesh_view_types, pbr_functions, pbr_types, shadow_sampling, shadows}

// The part of a surface's light that shadows would take away.
fn lost_light(in: pbr_types::PbrInput) -> vec3<f32> {
    return view.exposure * sunlight(in, lighting_input(in)).lost;
}

// All of its light, where there are no lamps.
fn daylight(in: pbr_types::PbrInput) -> vec3<f32> {
    let surface = lighting_input(in);
    let from_sky = ambient::ambient_light(
        in.world_position, in.N, in.V, surface.layers[0].NdotV, surface.diffuse_color, surface.F0_dielectric,
        in.material.perceptual_roughness, in.diffuse_occlusion,
    );
    return view.exposure * (from_sky + sunlight(in, surface).kept);
}

struct Sunlight {
    kept: vec3<f32>,
    lost: vec3<f32>,
}

fn sunlight(in: pbr_types::PbrInput, input: lighting::LightingInput) -> Sunlight {
    var surface = input;
    let depth = (view.view_from_world * in.world_position).z;

    var sum: Sunlight;
    for (var i = 0u; i < lights.n_directional_lights; i++) {
        let light = lighting::directional_light(i, &surface, true);
        let lost = light * shade(i, in, depth);
        sum = Sunlight(sum.kept + light - lost, sum.lost + lost);
    }
    return sum;
}

// From 0 in the light to 1 in shadow. Cascades are not blended.
fn shade(index: u32, in: pbr_types::PbrInput, depth: f32) -> f32 {
    let light = &lights.directional_lights[index];
    let cascade = shadows::get_cascade_index(index, depth);
    let casts = ((*light).flags & mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u;
    if !casts || cascade >= (*light).num_cascades {
        return 0.0;
    }

    let bias = (*light).shadow_normal_bias * (*light).cascades[cascade].texel_size * in.world_normal
        + (*light).shadow_depth_bias * (*light).direction_to_light;
    let at = shadows::world_to_directional_light_local(index, cascade, in.world_position + vec4(bias, 0.0));
    let layer = i32((*light).depth_texture_base_index + cascade);

    // A reading to each side smooths the steps of the texels.
    let aside = vec2(0.6, 0.35) / vec2<f32>(textureDimensions(directional_shadow_textures));
    let sunniness = shadow_sampling::sample_shadow_map_hardware(at.xy + aside, at.z, layer)
        + shadow_sampling::sample_shadow_map_hardware(at.xy - aside, at.z, layer);
    return at.w * (1.0 - 0.5 * sunniness);
}

// None of the terrain is metal.
fn lighting_input(in: pbr_types::PbrInput) -> lighting::LightingInput {
    let facing = max(dot(in.N, in.V), 1e-4);
    let roughness = in.material.perceptual_roughness;

    var surface: lighting::LightingInput;
    surface.layers[0] = lighting::LayerLightingInput(
        in.N, reflect(-in.V, in.N), facing, roughness, lighting::perceptualRoughnessToRoughness(roughness),
    );
    surface.P = in.world_position.xyz;
    surface.V = in.V;
    surface.diffuse_color = in.material.base_color.rgb;
    surface.F0_dielectric = pbr_functions::calculate_F0_dielectric(in.material.reflectance);
    surface.F_ab = lighting::F_AB(roughness, facing);
    return surface;
}
