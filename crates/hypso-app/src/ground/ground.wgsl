// The ground, and the water over it. Water has no mesh: where a texel lies under it, the surface is found along the
// line of sight. So the sea, lakes and rivers are one thing, and their shores are as fine as the textures.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::{view, lights}, mesh_view_types, shadows}
#import hypso::air

struct Chunk {
    water: vec3<f32>,
    width: f32,
    phase: vec2<f32>,
    range: f32,
    sea_level: f32,
    texels: f32,
    mesh_cells: f32,
    level: u32,
    overlays: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> chunk: Chunk;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var colors: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var bilinear: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var shape: texture_2d<f32>;

const CONTOURS = 1u;
const SLOPE = 2u;
const WIREFRAME = 4u;
const LEVELS = 8u;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(2) parent_height: vec2<f32>,
}

struct Fragment {
    @builtin(position) pixel: vec4<f32>,
    @location(0) world: vec3<f32>,
    // East and south across the chunk, from 0 to 1.
    @location(1) across: vec2<f32>,
    // The height before it slid, which is what casts shadows.
    @location(2) own_height: f32,
}

// 0 near the camera, and 1 where the chunk's parent takes over.
fn share_of_parent(world: vec3<f32>) -> f32 {
    return smoothstep(0.68, 0.98, distance(world, view.world_position) / chunk.range);
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    var world = (mesh_functions::get_world_from_local(in.instance) * vec4(in.position, 1.0)).xyz;
    world.y = mix(world.y, in.parent_height.x, share_of_parent(world));
    return Fragment(view.clip_from_world * vec4(world, 1.0), world, in.position.xz / chunk.width, in.position.y);
}

fn sunlit(world: vec3<f32>, normal: vec3<f32>, pixel: vec2<f32>) -> f32 {
    let casts = lights.directional_lights[0].flags & mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT;
    if lights.n_directional_lights == 0u || casts == 0u {
        return 1.0;
    }
    // The mesh is coarser than the shading, and would throw its own facets' shadows on it.
    let lifted = vec4(world + normal * 0.12 * distance(world, view.world_position) / chunk.mesh_cells, 1.0);
    return shadows::fetch_directional_shadow(0u, lifted, normal, (view.view_from_world * lifted).z, pixel);
}

// The slope of ripples, which fade out before they grow smaller than a pixel. They repeat every 4096 m.
fn ripples(place: vec2<f32>, pixel_size: f32) -> vec2<f32> {
    var waves = array(vec2(37.0, 19.0), vec2(-61.0, 83.0), vec2(211.0, 47.0), vec2(-157.0, -389.0), vec2(743.0, -521.0), vec2(1201.0, 1571.0), vec2(-3571.0, 2203.0), vec2(2903.0, -7919.0));
    var slope = vec2(0.0);
    var bend = 0.0;
    for (var i = 0; i < 8; i++) {
        let phase = 6.2831853 * fract(dot(place / 4096.0, waves[i])) + 2.5 * bend;
        bend = sin(phase) - 0.7 * bend;
        slope += normalize(waves[i]) * cos(phase) * saturate(1.0 - pixel_size * length(waves[i]) / 900.0);
    }
    return 0.016 * slope;
}

// From the ground back along the line of sight to the surface of the water over it.
fn back_to_surface(world: vec3<f32>, depth: f32) -> vec3<f32> {
    // The mesh is coarser than the depths, which would ruffle a surface whose level is known.
    let under = select(depth, chunk.sea_level - world.y, world.y < chunk.sea_level);
    let to_camera = view.world_position - world;
    return to_camera * min(under / max(to_camera.y, 1e-3), 0.9999);
}

fn under_water(in: Fragment, lit: vec3<f32>, depth: f32, to_surface: vec3<f32>, pixel_size: f32) -> vec3<f32> {
    let sight = normalize(in.world - view.world_position);
    let slope = ripples(chunk.phase + in.across * chunk.width + to_surface.xz, pixel_size);
    let normal = normalize(vec3(slope.x, 1.0, slope.y));
    let sun = air::sunlight() * sunlit(in.world + to_surface, vec3(0.0, 1.0, 0.0), in.pixel.xy);

    // Red is lost first, so shallows are turquoise.
    let clear = exp(-depth * vec3(0.42, 0.12, 0.1) - 0.15);
    let body = mix(chunk.water * (0.7 * sun * max(air::to_sun().y, 0.0) + 1.6 * air::skylight()), lit, clear);
    let mirrored = reflect(sight, normal);
    let fresnel = 0.03 + 0.6 * pow(1.0 - saturate(dot(-sight, normal)), 5.0);
    let toward_sun = max(dot(mirrored, air::to_sun()), 0.0);
    let glint = sun * (1.2 * pow(toward_sun, 400.0) + 0.06 * pow(toward_sun, 25.0));
    // Real waves lean toward the viewer and mirror higher, bluer sky.
    return mix(body, air::sky(normalize(vec3(mirrored.x, abs(mirrored.y) + 0.12, mirrored.z))), fresnel) + glint;
}

// 1 on the whole numbers of `value`, about a pixel wide.
fn lines(value: f32, per_pixel: f32) -> f32 {
    return saturate(1.0 - abs(fract(value + 0.5) - 0.5) / max(per_pixel, 1e-6)) * saturate(1.5 - 5.0 * per_pixel);
}

fn painted(albedo: vec3<f32>, gradient: vec2<f32>, mask: f32) -> vec3<f32> {
    // The inspected field: orange for 1, dark for 0, blue for -1. It is -2 if there is none.
    if mask > -1.5 {
        return mix(vec3(0.07), select(vec3(0.05, 0.25, 0.9), vec3(0.95, 0.3, 0.02), mask > 0.0), abs(mask));
    }
    if (chunk.overlays & SLOPE) != 0u {
        let angle = degrees(atan(length(gradient)));
        let gentle = mix(vec3(0.08, 0.4, 0.1), vec3(0.75, 0.65, 0.05), saturate(angle / 30.0));
        return mix(mix(gentle, vec3(0.7, 0.05, 0.03), saturate(angle / 15.0 - 2.0)), vec3(0.2, 0.02, 0.3), saturate(angle / 15.0 - 3.0));
    }
    if (chunk.overlays & LEVELS) != 0u {
        return 0.35 + 0.3 * cos(f32(chunk.level) * 2.4 + vec3(0.0, 2.1, 4.2));
    }
    return albedo;
}

fn ink(in: Fragment) -> f32 {
    var ink = 0.0;
    if (chunk.overlays & CONTOURS) != 0u {
        let rise = fwidth(in.world.y);
        ink = max(0.45 * lines(in.world.y / 20.0, rise / 20.0), 0.85 * lines(in.world.y / 100.0, 1.3 * rise / 100.0));
    }
    let cell = in.across * chunk.mesh_cells;
    if (chunk.overlays & WIREFRAME) != 0u {
        let edges = max(lines(cell.x, fwidth(cell.x)), lines(cell.y, fwidth(cell.y)));
        ink = max(ink, 0.7 * max(edges, lines(cell.x - cell.y, fwidth(cell.x - cell.y))));
    }
    if (chunk.overlays & LEVELS) != 0u {
        ink = max(ink, max(lines(in.across.x, 1.5 * fwidth(in.across.x)), lines(in.across.y, 1.5 * fwidth(in.across.y))));
    }
    return ink;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let across = saturate(in.across);
    let pixel_size = chunk.width * max(length(dpdx(in.across)), length(dpdy(in.across)));
    let inked = ink(in);
    // The parent's texels serve as a mip level too, where the ground is seen at a grazing angle.
    let parent = max(share_of_parent(in.world), saturate(pixel_size * chunk.texels / chunk.width / 2.0 - 1.0));
    let atlas = vec2(1.5 * chunk.texels + 2.0, chunk.texels + 1.0);
    let own_at = (across * chunk.texels + 0.5) / atlas;
    let parent_at = (across * chunk.texels / 2.0 + vec2(chunk.texels + 1.5, 0.5)) / atlas;
    let color = mix(textureSampleLevel(colors, bilinear, own_at, 0.0), textureSampleLevel(colors, bilinear, parent_at, 0.0), parent);
    let ground = mix(textureSampleLevel(shape, bilinear, own_at, 0.0), textureSampleLevel(shape, bilinear, parent_at, 0.0), parent);

    let normal = normalize(vec3(-ground.x, 1.0, -ground.y));
    let albedo = painted(color.rgb, ground.xy, ground.w);
    let sun = saturate(dot(normal, air::to_sun())) * sunlit(vec3(in.world.x, in.own_height, in.world.z), normal, in.pixel.xy);
    let bounce = 0.14 * (1.0 - normal.y) * air::sunlight();
    let ambient = (air::skylight() * (0.55 + 0.45 * normal.y) + bounce) * color.a * 1.3;
    var lit = albedo * (air::sunlight() * sun * (0.65 + 0.5 * color.a) + ambient);

    var offset = in.world - view.world_position;
    let wet = saturate(ground.z / max(fwidth(ground.z), 0.05) + 0.5) * f32(ground.w < -1.5);
    let to_surface = back_to_surface(in.world, max(ground.z, 0.0));
    let surface_pixel = length(fwidth((offset + to_surface).xz));
    if wet > 0.0 {
        lit = mix(lit, under_water(in, lit, max(ground.z, 0.0), to_surface, surface_pixel), wet);
        offset += to_surface;
    }
    return air::develop(air::through_haze(lit * (1.0 - inked), offset), in.pixel.xy);
}
