// The sea, lakes and rivers. They are one thing: wherever a texel has a depth, the ground's mesh
// rises to the surface, and the bed is painted on it. So shores are as fine as the textures.

#define_import_path hypso::water

#import bevy_pbr::mesh_view_bindings::{globals, view}
#import hypso::chunk::{chunk, Lookup, read_covers}
#import hypso::{air, clouds, lighting::Surface, patterns}

// The share of red, green and blue lost in a metre's depth, which makes shallows turquoise.
const ABSORPTION = vec3(0.5, 0.15, 0.12);
// The same for the silt that a river carries.
const SILT = 0.7;

// In metres a second: the fastest current, as in `currents.rs`, and the drift of still water.
const FASTEST = 3.0;
const DRIFT = vec2(0.12, 0.2);
// In seconds. Ripples are carried for this long, while another set fades in to take their place.
const CARRY_TIME = 1.5;

// In metres: the tiles of the ripples and of calm and rough reaches, and the depth within which a shore has foam.
const RIPPLE_WIDTH = 8.0;
const REACH_WIDTH = 256.0;
const SURF_DEPTH = 1.3;
// In metres a metre: the slopes of ripples on still water, of those on a river, and of waves.
const STILL_SLOPE = 0.035;
const RIVER_SLOPE = 0.07;
const WAVE_SLOPE = 0.035;

// A stream's width over the square of its depth, in metres; and the least that one shows.
const WIDTH_BY_DEPTH = 10.0;
const FAINTEST = 0.2;

// In metres: the highest bumps of a bed, which leave the smallest stream whole, and how far all show.
const BUMP_HEIGHT = 0.16;
const BUMP_DISTANCE = 150.0;

// In metres above the water, as in `chunk/mod.rs`.
const HIGHEST_SHORE = 0.6;

const MUD = vec3(0.09, 0.1, 0.04);
const SHINGLE = vec3(0.27, 0.255, 0.175);
const PEAT = vec3(0.022, 0.04, 0.018);
const FOAM = vec3(0.72, 0.76, 0.78);

struct Water {
    surface: Surface,
    // How much of a mirror it is: foam is none.
    gloss: f32,
}

// The depth over a bed that has bumps, so that no shore is a ruled line. Water only draws back, and
// so never climbs a bank.
fn frayed(depth: f32, unevenness: f32, distance: f32) -> f32 {
    let bump = BUMP_HEIGHT * saturate(0.45 + 0.4 * unevenness) * saturate(2.0 - distance / BUMP_DISTANCE);
    return depth - bump * smoothstep(-0.25, 0.0, depth);
}

// 1 in water and 0 on land. `wet_share` keeps a stream unbroken where it is thinner than a pixel.
fn wetness(depth: f32, wet_share: f32, at: Lookup) -> f32 {
    let sharp = saturate(depth / max(fwidth(depth), 0.03) + 0.5);
    let blurred = smoothstep(0.1, 0.9, wet_share);
    return mix(sharp, blurred, smoothstep(0.6, 1.8, at.texels_a_pixel));
}

// A stream that is narrower than a texel is drawn a texel wide, and so is made as much fainter.
// Its depth tells its width. Level ground is left out, since a shallow sea lies on such.
fn presence(depth: f32, slope: f32) -> f32 {
    let width = WIDTH_BY_DEPTH * depth * depth;
    let share = clamp(width * chunk.texels / chunk.width, FAINTEST, 1.0);
    let is_far = smoothstep(1.0, 4.0, chunk.width / chunk.texels);
    return mix(1.0, share, is_far * smoothstep(0.01, 0.1, slope));
}

// Ground by the water or under it.
struct Shore {
    depth: f32,
    slope: f32,
    // As in `Detail`.
    wet_share: f32,
    unevenness: f32,
    openness: f32,
}

// Grass gives way to shingle here and to mud there, and all is darker where the water has just left it.
fn on_shore(color: vec3<f32>, shore: Shore, distance: f32) -> vec3<f32> {
    // The ground's own pattern frays the edges.
    let depth = shore.depth - 0.5 * (1.0 - shore.openness);
    let stoniness = smoothstep(-0.6, 0.5, shore.unevenness);
    let height = clamp(shore.slope * mix(0.5, 3.5, stoniness), 0.1, HIGHEST_SHORE);
    let near = smoothstep(-height, -0.6 * height, depth);
    // From afar a shore is thinner than a texel.
    let far = smoothstep(0.03, 0.3, shore.wet_share) * smoothstep(60.0, 200.0, distance) * 2500.0 / (2500.0 + distance);

    let greenness = saturate(5.0 * (1.05 - color.r / max(color.g, 1e-4)));
    let bare = mix(MUD, SHINGLE, stoniness) * (2.0 * shore.openness - 0.9);
    let dampness = smoothstep(-0.2, -0.08, depth) * saturate(1.5 - 1.5 * depth);
    return mix(color, bare, max(near, 0.85 * far) * greenness) * (1.0 - 0.4 * dampness);
}

fn carried_ripples(spot: patterns::Spot, velocity: vec2<f32>) -> vec4<f32> {
    let ages = fract(globals.time / CARRY_TIME + vec2(0.0, 0.5)) - 0.5;
    let weights = normalize(1.0 - 2.0 * abs(ages));

    let one = patterns::Spot(spot.place - velocity * CARRY_TIME * ages.x, spot.pixel_size);
    let other = patterns::Spot(spot.place - velocity * CARRY_TIME * ages.y, spot.pixel_size);
    return weights.x * patterns::read(patterns::RIPPLES, one, RIPPLE_WIDTH, 0.0)
        + weights.y * patterns::read(patterns::RIPPLES, other, RIPPLE_WIDTH, 1.0);
}

// The water that covers `bed`.
fn over(bed: Surface, depth: f32, at: Lookup, spot: patterns::Spot, distance: f32) -> Water {
    let current = read_covers(at, 2);
    let river = current.w;
    let velocity = FASTEST * (2.0 * current.xy - 1.0) + DRIFT * (1.0 - river);

    let ripples = carried_ripples(spot, velocity);
    let waves = patterns::read_octaves(patterns::RIPPLES, spot, patterns::octaves_at(distance));
    // Far waves are too small to see, and only roughen the surface.
    let farness = distance / (distance + 600.0);
    let reaches = patterns::read(patterns::MOTTLE, spot, REACH_WIDTH, 0.0);
    let breeze = clamp(0.9 + 0.4 * reaches.w, 0.25, 1.5);
    let slope = breeze * (mix(STILL_SLOPE, RIVER_SLOPE + 0.2 * current.z, river) * ripples.xy
        + WAVE_SLOPE * (1.0 - 0.75 * farness) * saturate(distance / 30.0) * waves.xy);

    // Lines of surf run up the shore, and rapids are white.
    let is_sea = abs(bed.world.y - chunk.sea_level) < 0.5 + 0.01 * distance;
    let swell = fract(1.6 * depth + 0.2 * globals.time + 0.12 * waves.w + 0.25 * reaches.z);
    let breaker = saturate(20.0 * swell) * exp(-4.0 * swell) * saturate(1.0 - depth / SURF_DEPTH);
    let edge = exp(-14.0 * depth) * (1.0 - 0.5 * farness);
    let surf = select(0.3, 0.95, is_sea) * max(breaker, edge) * (1.0 - river);
    // Rapids and pools take turns.
    let churn = surf + (0.5 + 0.22 * reaches.z) * (1.0 - 0.6 * farness) * current.z + 0.2 * river;
    let foam = smoothstep(0.45, 1.0, churn * (1.0 + 0.45 * ripples.w + 0.25 * waves.w));

    // From afar a stream that showed its bed would look like a road, and shallows like mud.
    let shoals = mix(1.0, clamp(0.7 - 0.45 * reaches.w - 0.2 * reaches.z, 0.15, 1.3), river);
    let seen_depth = depth * shoals * select(1.0 + distance / 1200.0, 1.0, is_sea) + 0.15 + 1.5 * farness * (1.0 - river);
    let clearness = exp(-seen_depth * (ABSORPTION + SILT * river) - 0.1);
    let caustics = 1.0 + 0.22 * ripples.z * saturate(3.0 * depth);
    let body = mix(mix(1.2 * chunk.water_color, PEAT, 0.45 * river), bed.color * caustics, clearness);

    var surface = bed;
    surface.color = mix(body, FOAM, foam);
    surface.normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    surface.roughness = mix(mix(0.14, 0.4 + 0.03 * waves.w, farness), 0.8, foam);
    // From afar the sun's path would be one sheet of white.
    surface.reflectance = mix(0.3, 0.18, farness);
    // At a grazing angle Bevy would mirror its ambient light, as a grey film over the real reflection.
    let facing = abs(view.world_position.y - bed.world.y) / distance;
    surface.openness = max(smoothstep(0.0, 0.55, facing), max(foam, 0.1));
    return Water(surface, 1.0 - foam);
}

// The sky and the hills in the water, and in alpha its share of the light.
fn reflection(now: air::Hour, water: Water, sight: vec3<f32>, local: vec2<f32>) -> vec4<f32> {
    let normal = water.surface.normal;
    // At a grazing angle the ripples' near faces hide the rest, which evens them out.
    let calmer_normal = normalize(normal + vec3(0.0, 1.5, 0.0));
    let facing = saturate(dot(-sight, calmer_normal));
    let fresnel = 0.025 + 0.85 * pow(1.0 - facing, 5.0);

    // Real waves lean toward the viewer and mirror higher, bluer sky.
    let mirrored = reflect(sight, normal);
    let upward = normalize(vec3(mirrored.x, abs(mirrored.y) + 0.09, mirrored.z));
    var sky = air::sky(now, upward);
#ifdef THOROUGH
    sky = mix(sky, clouds::over(sky, now, clouds::Ray(vec2(0.0), upward, 0.06, 0.0), 2).rgb, 0.5);
    // Ripples would scatter the hills' outline to nothing.
    let calmer = reflect(sight, calmer_normal);
    let land = hills(now, water.surface.world, local, vec3(calmer.x, abs(calmer.y), calmer.z));
    sky = mix(sky, land.rgb, land.a);
#endif
    return vec4(sky, fresnel * water.gloss);
}

#ifdef THOROUGH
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
    for (var i = 0; i < STEPS; i++) {
        let point = world + distance * direction;
        let height = read_skyline(local + distance * direction.xz).a;
        let is_mapped = saturate(5.0 - 5.0 * length(point.xz - view.world_position.xz) / SKYLINE_REACH);

        let hit = (1.0 - cover) * is_mapped * saturate((height - point.y - 2.0) / (0.04 * distance));
        hit_distance += hit * distance;
        cover += hit;
        distance *= STEP_GROWTH;
    }

    let offset = direction * (0.85 * hit_distance / max(cover, 1e-4) + 1.0);
    let land = read_skyline(local + offset.xz);
    let toward_sun = read_skyline(local + offset.xz + SKYLINE_SPACING * now.to_sun.xz);
    let sunniness = saturate(0.8 * (now.to_sun.y + (land.a - toward_sun.a) / SKYLINE_SPACING));

    let light = sunniness * air::sunlight(now) + 0.8 * air::sky(now, vec3(0.0, 0.35, 0.0));
    return vec4(air::through_haze(now, land.rgb * light, world + offset - view.world_position), cover);
}
#endif
