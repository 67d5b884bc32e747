// What water mirrors.

#define_import_path hypso::mirror

#import bevy_pbr::mesh_view_bindings::view
#import hypso::{air, chunk::chunk, clouds, patterns, water::Water}
#ifdef THOROUGH
#import hypso::last_frame
#endif

fn skylight(now: air::Hour) -> vec3<f32> {
    return air::sky(now, vec3(0.0, 0.35, 0.0));
}

// The sky and the hills in the water, and in alpha its share of the light.
fn reflection(now: air::Hour, water: Water, sight: vec3<f32>, local: vec2<f32>) -> vec4<f32> {
    let normal = water.surface.normal;
    // At a grazing angle the ripples' near faces hide the rest, which evens them out.
    let calmer_normal = normalize(normal + vec3(0.0, 1.5, 0.0));
    let facing = saturate(dot(-sight, calmer_normal));
    let fresnel = 0.025 + 0.85 * pow((1.0 - facing) * (1.0 - 0.1 * water.ruffling), 5.0);

    // Real waves lean toward the viewer and mirror higher, bluer sky.
    let mirrored = reflect(sight, normal);
    let upward = normalize(vec3(mirrored.x, abs(mirrored.y) + 0.09 + 0.15 * water.ruffling, mirrored.z));
    var sky = air::sky(now, upward);
#ifdef THOROUGH
    sky = mix(sky, clouds::over(sky, now, clouds::Ray(vec2(0.0), upward, 0.06, 0.0), 2).rgb, 0.5);
    // Ripples would scatter the hills' outline to nothing.
    let calmer = reflect(sight, calmer_normal);
    let land = hills(now, water.surface.world, local, vec3(calmer.x, abs(calmer.y), calmer.z));
    sky = mix(sky, land.rgb, land.a * (1.0 - water.ruffling));
#endif
    // A stream's banks and their trees are too near and too small for the skyline.
    let bank_light = 0.6 * air::sunlight(now) + skylight(now);
    let is_bank = water.banks.a * smoothstep(water.bank_height, water.bank_height - 0.24, abs(mirrored.y));
    sky = mix(sky, water.banks.rgb * bank_light, 0.85 * is_bank);
    return vec4(sky, fresnel * water.gloss);
}

#ifdef THOROUGH
// What water mirrors of the picture itself, and in alpha how sure that is.
fn in_last_frame(water: Water, sight: vec3<f32>) -> vec4<f32> {
    // At a grazing angle a pixel spans many ripples, and any one of them would make a speck of it.
    let evening = 0.6 + 0.25 / (abs(sight.y) + 0.02);
    let mirrored = reflect(sight, normalize(water.surface.normal + vec3(0.0, evening, 0.0)));
    let met = last_frame::trace(water.surface.world, vec3(mirrored.x, abs(mirrored.y), mirrored.z));
    return vec4(met.rgb, met.a * (1.0 - water.ruffling));
}

@group(#{MATERIAL_BIND_GROUP}) @binding(7) var skyline: texture_2d<f32>;

// In metres: the map's texel and its width, as in `skyline.rs`, and how far from the camera it holds.
const SKYLINE_SPACING = 64.0;
const SKYLINE_WIDTH = 16384.0;
const SKYLINE_REACH = 7500.0;
// A ray's first step is so many metres long, and each is this many times the last.
const FIRST_STEP = 70.0;
const STEP_GROWTH = 1.42;
const STEPS = 14;

fn read_skyline(place: vec2<f32>) -> vec4<f32> {
    let at = (chunk.skyline_phase + place + 0.5 * SKYLINE_SPACING) / SKYLINE_WIDTH;
    return textureSampleLevel(skyline, patterns::repeating, at, 0.0);
}

// The land that a ray from the water meets, and in alpha how surely it does.
fn hills(now: air::Hour, world: vec3<f32>, local: vec2<f32>, direction: vec3<f32>) -> vec4<f32> {
    var cover = 0.0;
    var hit_distance = 0.0;
    var distance = FIRST_STEP;
    var last_depth = -2.0;
    for (var i = 0; i < STEPS; i++) {
        let point = world + distance * direction;
        let height = read_skyline(local + distance * direction.xz).a;
        let is_mapped = saturate(5.0 - 5.0 * length(point.xz - view.world_position.xz) / SKYLINE_REACH);

        let depth = height - point.y - 2.0;
        let hit = (1.0 - cover) * is_mapped * saturate(depth / (0.04 * distance));
        // It met the land somewhere since the last step. Whole steps would show as stripes.
        let overshoot = saturate(depth / max(depth - last_depth, 1e-3));
        hit_distance += hit * distance * mix(1.0, 1.0 / STEP_GROWTH, overshoot);
        last_depth = depth;
        cover += hit;
        distance *= STEP_GROWTH;
    }

    let offset = direction * (hit_distance / max(cover, 1e-4) + 1.0);
    let land = read_skyline(local + offset.xz);
    let toward_sun = read_skyline(local + offset.xz + SKYLINE_SPACING * now.to_sun.xz);
    let sunniness = saturate(0.8 * (now.to_sun.y + (land.a - toward_sun.a) / SKYLINE_SPACING));

    let light = sunniness * air::sunlight(now) + 0.8 * skylight(now);
    return vec4(air::through_haze(now, land.rgb * light, world + offset - view.world_position), cover);
}
#endif
