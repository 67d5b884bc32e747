// The ground, and the water over it. Water has no mesh: where a texel lies under it, the surface is
// found along the line of sight. So the sea, lakes and rivers are one thing, and their shores are
// as fine as the textures.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::{view, lights}, mesh_view_types, shadows}
#import hypso::air

// `ChunkUniform` in `material.rs`.
struct Chunk {
    water_color: vec3<f32>,
    width: f32,
    ripple_phase: vec2<f32>,
    parent_distance: f32,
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

// `Overlay` in `overlays.rs`.
const CONTOURS = 1u;
const SLOPE = 2u;
const WIREFRAME = 4u;
const CHUNK_LEVELS = 8u;

// In metres of height.
const CONTOUR_STEP = 20.0;
const BOLD_CONTOUR_STEP = 100.0;

// The inspected field runs from -1 to 1, and is -2 if there is none.
const LEAST_INSPECTED = -1.5;

// As shares of the distance at which the parent takes over: the slide to it is done just before.
const SLIDE_STARTS = 0.68;
const SLIDE_ENDS = 0.98;

// In metres, as in `material.rs`.
const RIPPLE_PERIOD = 4096.0;
// The greatest slope of each wave, in metres a metre.
const RIPPLE_SLOPE = 0.016;
// The share of red, green and blue lost in a metre of water, which makes shallows turquoise.
const ABSORPTION = vec3(0.42, 0.12, 0.1);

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

// What the two textures say of one place.
struct Ground {
    color: vec3<f32>,
    // How open to the sky it is.
    openness: f32,
    gradient: vec2<f32>,
    water_depth: f32,
    inspected: f32,
}

// 0 near the camera, and 1 where the chunk's parent takes over.
fn share_of_parent(world: vec3<f32>) -> f32 {
    let farness = distance(world, view.world_position) / chunk.parent_distance;
    return smoothstep(SLIDE_STARTS, SLIDE_ENDS, farness);
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    var world = (mesh_functions::get_world_from_local(in.instance) * vec4(in.position, 1.0)).xyz;
    world.y = mix(world.y, in.parent_height.x, share_of_parent(world));

    let clip = view.clip_from_world * vec4(world, 1.0);
    return Fragment(clip, world, in.position.xz / chunk.width, in.position.y);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let ground = read_ground(in);
    let line_cover = overlay_lines(in);
    var color = overlay_color(ground) * light_on(in, ground);
    var offset = in.world - view.world_position;

    // The shore is a pixel wide. Water is left out while a field is inspected.
    let shore = saturate(ground.water_depth / max(fwidth(ground.water_depth), 0.05) + 0.5);
    let wetness = shore * f32(ground.inspected < LEAST_INSPECTED);
    let depth = max(ground.water_depth, 0.0);
    let to_surface = back_to_surface(in.world, depth);
    let surface_pixel_size = length(fwidth((offset + to_surface).xz));
    if wetness > 0.0 {
        color = mix(color, under_water(in, color, depth, to_surface, surface_pixel_size), wetness);
        offset += to_surface;
    }

    return air::tone_map(air::through_haze(color * (1.0 - line_cover), offset), in.pixel.xy);
}

fn read_ground(in: Fragment) -> Ground {
    // The parent's texels serve as a mip level too, where the ground is seen at a grazing angle.
    let pixel_size = chunk.width * max(length(dpdx(in.across)), length(dpdy(in.across)));
    let texels_a_pixel = pixel_size * chunk.texels / chunk.width;
    let parent_share = max(share_of_parent(in.world), saturate(texels_a_pixel / 2.0 - 1.0));

    // The parent's texels lie to the right of the chunk's own.
    let texel = saturate(in.across) * chunk.texels;
    let texture_size = vec2(1.5 * chunk.texels + 2.0, chunk.texels + 1.0);
    let own_at = (texel + 0.5) / texture_size;
    let parent_at = (texel / 2.0 + vec2(chunk.texels + 1.5, 0.5)) / texture_size;

    let color = mix(
        textureSampleLevel(colors, bilinear, own_at, 0.0),
        textureSampleLevel(colors, bilinear, parent_at, 0.0),
        parent_share,
    );
    let form = mix(
        textureSampleLevel(shape, bilinear, own_at, 0.0),
        textureSampleLevel(shape, bilinear, parent_at, 0.0),
        parent_share,
    );
    return Ground(color.rgb, color.a, form.xy, form.z, form.w);
}

// The light of the sun, of the sky, and of the sunlit ground nearby.
fn light_on(in: Fragment, ground: Ground) -> vec3<f32> {
    let normal = normalize(vec3(-ground.gradient.x, 1.0, -ground.gradient.y));

    let before_sliding = vec3(in.world.x, in.own_height, in.world.z);
    let facing = saturate(dot(normal, air::to_sun()));
    let sun = facing * unshadowed(before_sliding, normal, in.pixel.xy);
    let direct = air::sunlight() * sun * (0.65 + 0.5 * ground.openness);

    let from_sky = air::skylight() * (0.55 + 0.45 * normal.y);
    let from_ground = 0.14 * (1.0 - normal.y) * air::sunlight();
    return direct + (from_sky + from_ground) * ground.openness * 1.3;
}

// 1 in full sun, and 0 in shadow.
fn unshadowed(world: vec3<f32>, normal: vec3<f32>, pixel: vec2<f32>) -> f32 {
    let flags = lights.directional_lights[0].flags;
    let casts = flags & mesh_view_types::DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT;
    if lights.n_directional_lights == 0u || casts == 0u {
        return 1.0;
    }

    // The mesh is coarser than the shading, and would throw its own facets' shadows on it.
    let lift = normal * 0.12 * distance(world, view.world_position) / chunk.mesh_cells;
    let lifted = vec4(world + lift, 1.0);
    let view_depth = (view.view_from_world * lifted).z;
    return shadows::fetch_directional_shadow(0u, lifted, normal, view_depth, pixel);
}

// From the ground back along the line of sight to the surface of the water over it.
fn back_to_surface(world: vec3<f32>, depth: f32) -> vec3<f32> {
    // The mesh is coarser than the depths, which would ruffle a surface whose level is known.
    let rise = select(depth, chunk.sea_level - world.y, world.y < chunk.sea_level);

    let to_camera = view.world_position - world;
    return to_camera * min(rise / max(to_camera.y, 1e-3), 0.9999);
}

// The slope of ripples, which fade out before they grow smaller than a pixel.
fn ripples(place: vec2<f32>, pixel_size: f32) -> vec2<f32> {
    // Whole numbers of waves in a period, east and south, so that chunks join.
    var waves = array(
        vec2(37.0, 19.0),
        vec2(-61.0, 83.0),
        vec2(211.0, 47.0),
        vec2(-157.0, -389.0),
        vec2(743.0, -521.0),
        vec2(1201.0, 1571.0),
        vec2(-3571.0, 2203.0),
        vec2(2903.0, -7919.0),
    );

    var slope = vec2(0.0);
    // Each wave is bent by the longer ones, so that no crest is straight.
    var bend = 0.0;
    for (var i = 0; i < 8; i++) {
        let phase = 6.2831853 * fract(dot(place / RIPPLE_PERIOD, waves[i])) + 2.5 * bend;
        bend = sin(phase) - 0.7 * bend;

        let visibility = saturate(1.0 - pixel_size * length(waves[i]) / 900.0);
        slope += normalize(waves[i]) * cos(phase) * visibility;
    }
    return RIPPLE_SLOPE * slope;
}

// The colour of ground that would look like `dry` without the water over it.
fn under_water(
    in: Fragment,
    dry: vec3<f32>,
    depth: f32,
    to_surface: vec3<f32>,
    pixel_size: f32,
) -> vec3<f32> {
    let sight = normalize(in.world - view.world_position);
    let slope = ripples(chunk.ripple_phase + in.across * chunk.width + to_surface.xz, pixel_size);
    let normal = normalize(vec3(slope.x, 1.0, slope.y));
    let sun = air::sunlight() * unshadowed(in.world + to_surface, vec3(0.0, 1.0, 0.0), in.pixel.xy);

    let light = 0.7 * sun * max(air::to_sun().y, 0.0) + 1.6 * air::skylight();
    let clearness = exp(-depth * ABSORPTION - 0.15);
    let body = mix(chunk.water_color * light, dry, clearness);

    // Real waves lean toward the viewer and mirror higher, bluer sky.
    let mirrored = reflect(sight, normal);
    let sky = air::sky(normalize(vec3(mirrored.x, abs(mirrored.y) + 0.12, mirrored.z)));
    let fresnel = 0.03 + 0.6 * pow(1.0 - saturate(dot(-sight, normal)), 5.0);

    let sunward = max(dot(mirrored, air::to_sun()), 0.0);
    let glint = sun * (1.2 * pow(sunward, 400.0) + 0.06 * pow(sunward, 25.0));

    return mix(body, sky, fresnel) + glint;
}

fn is_on(overlay: u32) -> bool {
    return (chunk.overlays & overlay) != 0u;
}

// The ground's own colour, unless something is painted over it.
fn overlay_color(ground: Ground) -> vec3<f32> {
    if ground.inspected > LEAST_INSPECTED {
        return inspected_color(ground.inspected);
    }
    if is_on(SLOPE) {
        return slope_color(degrees(atan(length(ground.gradient))));
    }
    if is_on(CHUNK_LEVELS) {
        // Each level turns the hue by the golden angle.
        return 0.35 + 0.3 * cos(f32(chunk.level) * 2.4 + vec3(0.0, 2.1, 4.2));
    }
    return ground.color;
}

// Orange for 1, dark for 0, and blue for -1.
fn inspected_color(value: f32) -> vec3<f32> {
    let blue = vec3(0.05, 0.25, 0.9);
    let orange = vec3(0.95, 0.3, 0.02);
    return mix(vec3(0.07), select(blue, orange, value > 0.0), abs(value));
}

// Green is level, yellow 30°, red 45° and purple 60°.
fn slope_color(angle: f32) -> vec3<f32> {
    let green = vec3(0.08, 0.4, 0.1);
    let yellow = vec3(0.75, 0.65, 0.05);
    let red = vec3(0.7, 0.05, 0.03);
    let purple = vec3(0.2, 0.02, 0.3);

    var color = mix(green, yellow, saturate(angle / 30.0));
    color = mix(color, red, saturate(angle / 15.0 - 2.0));
    return mix(color, purple, saturate(angle / 15.0 - 3.0));
}

// How far the overlays' lines darken this pixel.
fn overlay_lines(in: Fragment) -> f32 {
    var cover = 0.0;
    if is_on(CONTOURS) {
        let thin = lines(in.world.y / CONTOUR_STEP, 1.0);
        let bold = lines(in.world.y / BOLD_CONTOUR_STEP, 1.3);
        cover = max(0.45 * thin, 0.85 * bold);
    }
    if is_on(WIREFRAME) {
        let cell = in.across * chunk.mesh_cells;
        let edges = max(lines(cell.x, 1.0), lines(cell.y, 1.0));
        let diagonals = lines(cell.x - cell.y, 1.0);
        cover = max(cover, 0.7 * max(edges, diagonals));
    }
    if is_on(CHUNK_LEVELS) {
        let borders = max(lines(in.across.x, 1.5), lines(in.across.y, 1.5));
        cover = max(cover, borders);
    }
    return cover;
}

// 1 on the whole numbers of `value`, and 0 from `pixels` away. Lines fade out as they crowd.
fn lines(value: f32, pixels: f32) -> f32 {
    let width = pixels * fwidth(value);
    let off_line = abs(fract(value + 0.5) - 0.5);
    return saturate(1.0 - off_line / max(width, 1e-6)) * saturate(1.5 - 5.0 * width);
}
