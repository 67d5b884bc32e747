// The sea, lakes and rivers. They are one thing: wherever a texel has a depth, the ground's mesh
// rises to the surface, and the bed is painted on it. So shores are as fine as the textures.

#define_import_path hypso::water

#import bevy_pbr::mesh_view_bindings::{globals, view}
#import hypso::{chunk::chunk, lighting::{Surface, unlit}, patterns}

// The share of red, green and blue lost in a metre's depth, which makes shallows turquoise.
const ABSORPTION = vec3(0.6, 0.14, 0.09);
// The same for the silt that a river carries.
const SILT = 0.7;

// In metres a second: the fastest current, as in `currents.rs`, and the drift of still water.
const FASTEST = 3.0;
const DRIFT = vec2(0.12, 0.2);
// In seconds. Ripples are carried for this long, while another set fades in to take their place.
const CARRY_TIME = 1.5;

// In metres: the tiles of the ripples and of calm and rough reaches, and the depth and the width of a shore's foam.
const RIPPLE_WIDTH = 8.0;
const REACH_WIDTH = 256.0;
const SURF_DEPTH = 1.3;
const SURF_WIDTH = 60.0;
// In metres a metre: the slopes of ripples on still water, of those on a river, and of waves.
const STILL_SLOPE = 0.028;
const RIVER_SLOPE = 0.04;
const WAVE_SLOPE = 0.035;

// What a lake's colour gains over its shelf, and the depth of that in metres.
const SHELF = vec3(0.7, 1.3, 0.9);
const SHELF_DEPTH = 14.0;

// Light on water is damped from the first brightness, and gains about the second beyond it at most.
const GLARE_STARTS = 0.25;
const GLARE_ROOM = 0.55;
const SILVER = vec3(0.97, 1.0, 1.03);

// A factor on the ambient light. Water carries sunlight into its shadows, which is less blue.
const GLOW = vec3(1.3, 1.35, 0.8);

const PEAT = vec3(0.022, 0.046, 0.02);
const SHEEN = vec3(0.052, 0.088, 0.088);
const TORRENT = vec3(0.085, 0.14, 0.16);
const FOAM = vec3(0.72, 0.76, 0.78);

struct Water {
    surface: Surface,
    // How much of a mirror it is: foam is none.
    gloss: f32,
    // The colour of the banks that it mirrors, and how near those are, from 0 to 1.
    banks: vec4<f32>,
    // The sine of the angle up to which they hide the sky.
    bank_height: f32,
    // From 0 to 1, where the wind has roughened it so that it mirrors only the sky.
    ruffling: f32,
    // A factor on the glare of the sun.
    glitter: f32,
}

fn carried_ripples(spot: patterns::Spot, velocity: vec2<f32>) -> vec4<f32> {
    let ages = fract(globals.time / CARRY_TIME + vec2(0.0, 0.5)) - 0.5;
    let weights = normalize(1.0 - 2.0 * abs(ages));

    let one = patterns::Spot(spot.place - velocity * CARRY_TIME * ages.x, spot.pixel_size);
    let other = patterns::Spot(spot.place - velocity * CARRY_TIME * ages.y, spot.pixel_size);
    return weights.x * patterns::read(patterns::RIPPLES, one, RIPPLE_WIDTH, 0.0)
        + weights.y * patterns::read(patterns::RIPPLES, other, RIPPLE_WIDTH, 1.0);
}

// From afar one tile would be seen to repeat, so wider ones take over.
fn read_reaches(spot: patterns::Spot, distance: f32) -> vec4<f32> {
#ifdef THOROUGH
    return patterns::read_octaves(patterns::MOTTLE, spot, patterns::octaves_at(2.0 * REACH_WIDTH + 1.5 * distance));
#else
    return patterns::read(patterns::MOTTLE, spot, REACH_WIDTH, 0.0);
#endif
}

// The water that covers `bed`, which falls by `bed_slope`. `current` is as `currents.rs` stores it.
fn over(bed: Surface, bed_slope: f32, depth: f32, current: vec4<f32>, spot: patterns::Spot, distance: f32) -> Water {
    let river = current.w;
    let velocity = FASTEST * (2.0 * current.xy - 1.0) + DRIFT * (1.0 - river);

    let ripples = carried_ripples(spot, velocity);
    let waves = patterns::read_octaves(patterns::RIPPLES, spot, patterns::octaves_at(0.45 * distance));
    // Far waves are too small to see, and only roughen the surface.
    let farness = distance / (distance + 600.0);
    let reaches = read_reaches(spot, distance);
    let breeze = clamp(0.85 + 0.5 * reaches.w, 0.15, 1.5);
    let slope = breeze * (mix(STILL_SLOPE, RIVER_SLOPE + 0.2 * current.z, river) * ripples.xy
        + WAVE_SLOPE * (1.0 - 0.95 * farness) * saturate(distance / 30.0) * waves.xy);

    // Lines of surf run up the shore, and rapids are white.
    let is_sea = abs(bed.world.y - chunk.sea_level) < 0.5 + 0.01 * distance;
    // A sea with a dark bed is a lake, as a rule.
    let is_open = smoothstep(0.15, 0.3, bed.color.r);
    let swell = fract(1.6 * depth + 0.2 * globals.time + 0.12 * waves.w + 0.25 * reaches.z);
    let breaker = saturate(12.0 * swell) * exp(-4.0 * swell) * saturate(1.0 - depth / SURF_DEPTH);
    // From afar they are one broken line, where the swell first feels the bed.
    let is_on_reef = saturate(1.0 - 2.0 * abs(depth - 0.7)) * smoothstep(0.008, 0.03, bed_slope) * is_open;
    let reefs = smoothstep(0.0, 1.0, reaches.w + 0.5 * reaches.z + 0.5 * waves.z) * is_on_reef;
    // No wave gets far over a wide flat.
    let is_by_shore = smoothstep(SURF_WIDTH, 0.4 * SURF_WIDTH, depth / max(bed_slope, 1e-4));
    let near_surf = is_by_shore * (0.3 + 0.7 * is_open) * max(0.7 * breaker, exp(-16.0 * depth));
    let surf = f32(is_sea) * (1.0 - river) * mix(near_surf, reefs, farness);
    let lace = saturate(0.6 + 0.25 * ripples.z + 0.2 * ripples.w);
    // Rapids and pools take turns.
    let is_shallow = smoothstep(1.8, 0.9, depth) * smoothstep(40.0, 150.0, distance);
    let riffles = 0.3 * smoothstep(0.2, 1.2, -reaches.w - 0.4 * reaches.z) * is_shallow;
    let churn = (0.5 + 0.22 * reaches.z) * (1.0 - 0.6 * farness) * current.z + river * (0.2 + riffles);
    let rapids = smoothstep(0.35, 1.5, churn * (1.0 + 0.3 * ripples.w + 0.22 * ripples.z + 0.25 * waves.w));
    let foam = max(0.8 * surf * lace, rapids);

    // From afar a stream that showed its bed would look like a road, and shallows like mud.
    let shoals = mix(1.0, clamp(0.7 - 0.45 * reaches.w - 0.2 * reaches.z, 0.15, 1.3), river * (1.0 - farness));
    let deepening = select(1.0 + distance / 1200.0, 1.0, is_sea);
    let still_tint = (1.5 * farness + 1.2 - 1.2 * exp(-3.0 * depth)) * (1.0 - river);
    let seen_depth = depth * shoals * deepening + 0.15 + still_tint + 0.8 * river * farness;
    let clearness = exp(-seen_depth * (ABSORPTION + SILT * river * (1.0 - 0.7 * current.z)) - 0.1);
    let caustics = 1.0 + 0.15 * ripples.z * saturate(3.0 * depth);
    let deep = mix(1.2 * chunk.water_color, PEAT, max(0.7 * river, 0.62 * f32(!is_sea))) * (0.82 + 0.2 * breeze);
    // Light comes back from a lake's silt long after its bed is lost to sight.
    let is_lake = 1.0 - max(river, f32(is_sea));
    let shelf = 1.0 + SHELF * is_lake * exp(-depth / SHELF_DEPTH) * max(farness, saturate(depth / 2.5));
    let weed = smoothstep(0.1, 1.6, 0.55 * reaches.z - 0.8 * reaches.w) * smoothstep(0.8, 2.2, depth) * (1.0 - river);
    let body = mix(deep * shelf, bed.color * caustics * (1.0 - 0.45 * weed), clearness);

    // From afar a river is paler than a lake, for its riffles, and a torrent is grey with foam.
    let is_distant = river * smoothstep(700.0, 3500.0, distance) * (1.0 - 0.6 * smoothstep(1.5, 3.0, depth));
    let is_torrent = smoothstep(0.1, 0.5, bed_slope);
    let gentle = mix(SHEEN, 1.4 * chunk.water_color, 0.25);
    let sheen = mix(gentle, TORRENT, is_torrent) * clamp(1.0 + 0.16 * reaches.w + 0.08 * reaches.z, 0.6, 1.5);

    var surface = bed;
    surface.color = mix(mix(body, sheen, is_distant), FOAM, foam);
    surface.normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    surface.roughness = mix(mix(0.14, 0.4 + 0.03 * waves.w, farness), 0.8, foam);
    // From afar the sun's path would be one sheet of white.
    surface.reflectance = mix(0.3, 0.18, farness);
    // At a grazing angle Bevy would mirror its ambient light, as a grey film over the real reflection.
    let facing = abs(view.world_position.y - bed.world.y) / distance;
    surface.openness = max(smoothstep(0.0, 0.55, facing), max(foam, 0.1));
    let banks = vec4(mix(bed.color, PEAT, 0.7), river * saturate(1.5 - distance / 120.0));
    let gustiness = reaches.w + 0.35 * reaches.z + 0.15 * waves.w + 1.2 * is_open - 0.5;
    let gusts = 0.65 * smoothstep(0.0, 1.6, gustiness) * smoothstep(30.0, 300.0, distance);
    // From above a reflection is faint, and its sharp outline would be taken for a stain.
    let is_from_above = 0.75 * smoothstep(0.14, 0.36, facing) * smoothstep(40.0, 150.0, distance);
    let ruffling = max(max(gusts, is_from_above), 0.85 * is_open * smoothstep(200.0, 700.0, distance)) * (1.0 - river);
    // A torrent runs between steep hillsides.
    let bank_height = 0.28 + 0.55 * saturate(2.5 * current.z);
    // From afar a stream mirrors its banks and their trees more than the sky.
    let is_overhung = river * smoothstep(60.0, 250.0, distance) * saturate(0.6 + 0.7 * reaches.z + 0.4 * reaches.w);
    let is_hemmed = f32(!is_sea) * smoothstep(3.0, 1.0, depth) * max(smoothstep(600.0, 2500.0, distance), is_overhung);
    let glitter = exp2((0.55 - 0.4 * farness) * (waves.x + waves.y) + 0.7 * ripples.x + 0.35 * reaches.z + 4.0 * foam);
    let gloss = (1.0 - foam) * (1.0 - 0.75 * is_hemmed) * (1.0 - is_distant * is_torrent);
    return Water(surface, gloss, banks, bank_height, ruffling, glitter);
}

// The least light that comes out of it. Without that a shadow would show only the sky, like a slick of oil.
fn glow(water: Water) -> vec3<f32> {
    var open = water.surface;
    open.openness = 1.0;
    return GLOW * unlit(open);
}

// The sun's path would burn out to a sheet of white.
fn without_glare(light: vec3<f32>, water: Water) -> vec3<f32> {
    let excess = max(light.g - GLARE_STARTS, 0.0);
    let room = GLARE_ROOM * water.glitter;
    // The sky's share of it makes it silver, where the sun alone would make it cream.
    let silvery = mix(light, light.g * SILVER, saturate(3.0 * excess));
    return silvery * (1.0 - excess * excess / ((excess + room) * max(light.g, 1e-6)));
}
