// The ground's colour and relief below the size of a chunk's texels.

#define_import_path hypso::detail

#import hypso::chunk::{chunk, Ground, Lookup, read_color, read_covers}
#import hypso::patterns
#ifdef THOROUGH
#import hypso::relief
#endif
#import hypso::planes::{in_plane, Plane, plane_for, tilted}

// In metres: the tiles of the kinds of ground, of the patches that shift them, of a canopy, of far clumps,
// of near ones, of strata and of steps in turf.
const FINE_WIDTH = 2.0;
const PATCH_WIDTH = 64.0;
const CANOPY_WIDTH = 512.0;
const CLUMPS_WIDTH = 128.0;
const UPRIGHT_WIDTH = 32.0;
const TREES_WIDTH = 256.0;
const STRATA_WIDTH = 256.0;
const STEPS_WIDTH = 32.0;
// In metres: between these distances the kinds' own patterns give way to the canopy's.
const FINE_ENDS = vec2(90.0, 160.0);

// How strongly a pattern shows: its slope, its shade and its hue; and then the share of crags.
const GRASS = vec4(0.16, 0.22, 0.13, 0.0);
const ROCK = vec4(0.1, 0.1, 0.02, 1.0);
const SCREE = vec4(0.38, 0.22, 0.05, 0.35);
const SAND = vec4(0.17, 0.06, 0.015, 0.0);
const SNOW = vec4(0.1, 0.03, 0.0, 0.22);
const ROAD = vec4(0.25, 0.17, 0.04, 0.0);
const SOIL = vec4(0.32, 0.18, 0.05, 0.13);
const CANOPY = vec3(0.5, 0.3, 0.07);
const TREES = vec3(0.35, 0.42, 0.07);
const CLUMPS = vec3(0.225, 0.21, 0.07);
const CRAGS = vec3(0.5, 0.2, 0.06);
const JOINTS = vec3(0.5, 0.2, 0.08);
const JOINTS_END = vec2(2500.0, 9000.0);
const STONES_END = 60.0;
const STRATA = vec3(0.2, 0.11, 0.09);
// Their shade and their hue.
const TUSSOCKS = vec2(0.17, 0.02);
const RANK_GROWTH = vec2(0.16, 0.06);
const SCRUB = vec2(0.4, 0.2);
const RIBS = 0.45;
const MOTTLE = vec3(0.05, 0.08, 0.06);

// How much darker it is under grass, and the distances in metres between which that fades.
#ifdef THOROUGH
const UNDER_BLADES = 0.34;
const BLADES_END = vec2(8.0, 90.0);
#else
const UNDER_BLADES = 0.2;
const BLADES_END = vec2(4.0, 50.0);
#endif

// How bright the ground under snow usually is, beside the snow.
const UNDER_SNOW = 0.3;

// The same for woods, beside the ground round them.
const WOODS = vec3(0.24, 0.33, 0.42);

// How far the mottle moves the borders between kinds of ground.
const FRAYING = 0.13;
// Metres a metre. On such slopes steep ground and the rest break into each other.
const ROCKY_SLOPES = vec2(0.45, 0.8);
// The same for those between colours, in texels.
const BORDER_SHIFT = 0.45;
// In metres. Beyond this the config's own shapes take over from the crags.
const CRAG_DISTANCE = 30000.0;

struct Detail {
    color: vec3<f32>,
    normal: vec3<f32>,
    // Below 1 in cracks and gaps.
    openness: f32,
    // Of the water round it.
    wet_share: f32,
    // Its bumps and hollows over a few metres, with a standard deviation of 1.
    unevenness: f32,
    // From 0 to 1, where its own blocks and stones hide the sun.
    shadow: f32,
}

// The share of each. What the first six leave is grass.
struct Covers {
    rock: f32,
    scree: f32,
    sand: f32,
    snow: f32,
    road: f32,
    soil: f32,
    canopy: f32,
    water: f32,
}

fn covers_at(at: Lookup) -> Covers {
    let first = read_covers(at, 0);
    let second = read_covers(at, 1);
    return Covers(first.x, first.y, first.z, first.w, second.x, second.y, second.z, second.w);
}

// One kind of ground.
struct Look {
    layer: i32,
    strengths: vec4<f32>,
    weight: f32,
}

fn heavier(a: Look, b: Look) -> Look {
    let is_b = b.weight > a.weight;
    let strengths = select(a.strengths, b.strengths, is_b);
    return Look(select(a.layer, b.layer, is_b), strengths, max(a.weight, b.weight));
}

// Each pixel shows one kind. `noise` frays the borders, in a different way for each.
fn choose_look(covers: Covers, noise: vec4<f32>) -> Look {
    let grass = 1.0 - covers.rock - covers.scree - covers.sand - covers.snow - covers.road - covers.soil;
    let chance = 1.0 + 3.0 * FRAYING * noise;

    var look = Look(patterns::GRASS, GRASS, grass);
    look = heavier(look, Look(patterns::ROCK, ROCK, covers.rock * chance.z));
    look = heavier(look, Look(patterns::SCREE, SCREE, covers.scree * chance.x));
    look = heavier(look, Look(patterns::SAND, SAND, covers.sand * chance.w));
    look = heavier(look, Look(patterns::SNOW, SNOW, covers.snow * chance.y));
    look = heavier(look, Look(patterns::ROAD, ROAD, covers.road));
    return heavier(look, Look(patterns::SOIL, SOIL, covers.soil * chance.z));
}

// The tile is shifted from patch to patch, so that it is not seen to repeat.
fn read_fine(layer: i32, spot: patterns::Spot, width: f32, patches: f32) -> vec4<f32> {
    let one = patterns::read(layer, spot, width, floor(patches));
#ifdef THOROUGH
    let next = patterns::read(layer, spot, width, floor(patches) + 1.0);
    let share = smoothstep(0.6, 1.0, fract(patches));
    let weights = normalize(vec2(1.0 - share, share));
    return weights.x * one + weights.y * next;
#else
    return one;
#endif
}

// Their ribs run down the slope, on a floor as on a wall.
fn read_crags(spot: patterns::Spot, octaves: patterns::Octaves, gradient: vec2<f32>, plane: Plane) -> vec4<f32> {
    let is_turned = plane.down.y == 0.0 && abs(gradient.x) > max(abs(gradient.y), 0.3);
    let turned = patterns::Spot(select(spot.place, spot.place.yx, is_turned), spot.pixel_size);
    let crags = patterns::read_octaves(patterns::ROCK, turned, octaves);
    return select(crags, crags.yxzw, is_turned);
}

// Beds of rock, which lie nearly level. They have no slope along them.
fn read_strata(place: vec3<f32>, pixel_size: f32, width: f32) -> vec4<f32> {
    let spot = patterns::Spot(vec2((place.x + place.z) / 16.0, -place.y), pixel_size);
    return patterns::read(patterns::MOTTLE, spot, width, 0.0) * vec4(0.0, 1.0, 1.0, 1.0);
}

// Things that stand up are not flattened by a grazing view, as a pattern on the ground is. So this
// one is drawn out along whichever two of four fixed ways are nearest to the line of sight.
fn read_upright(place: vec2<f32>, sight: vec3<f32>, width: f32) -> vec4<f32> {
    let pixel_size = 0.8 * min(length(dpdx(sight)), length(dpdy(sight)));
    let turned = vec2(place.x + place.y, place.x - place.y);
    let straight = select(place.yx, place, abs(sight.z) > abs(sight.x));
    let slanting = select(turned.yx, turned, sight.x * sight.z < 0.0);

    let drawn_out = vec2(1.0, 0.25);
    let straight_spot = patterns::Spot(straight * drawn_out, pixel_size);
    let slanting_spot = patterns::Spot(slanting * drawn_out, 1.4 * pixel_size);
    let one = patterns::read(patterns::CANOPY, straight_spot, width, 0.0);
    let other = patterns::read(patterns::CANOPY, slanting_spot, width, 0.0);
    let slant = smoothstep(0.25, 0.6, min(abs(sight.x), abs(sight.z)) / max(max(abs(sight.x), abs(sight.z)), 1e-4));
    return sqrt(1.0 - slant) * one + sqrt(slant) * other;
}

// Snow lies or it does not, so where `color` has a share of it that is made all or none, but for a
// dusting round it.
fn with_crisp_snow(color: vec3<f32>, share: f32, noise: f32) -> vec3<f32> {
    let crisp = mix(smoothstep(0.33, 0.67, share + 0.35 * share * (1.0 - share) * noise), share, 0.12);
    return min(color * (crisp + UNDER_SNOW) / (share + UNDER_SNOW), max(color, vec3(0.9)));
}

// The same for far woods, whose edges break up into single trees.
fn with_crisp_woods(color: vec3<f32>, share: f32, noise: f32, distance: f32) -> vec3<f32> {
    let crisp = smoothstep(0.32, 0.58, share + 0.9 * share * (1.0 - share) * noise);
    let drawn = mix(share, crisp, 0.85 * smoothstep(400.0, 1200.0, distance) * saturate(8.0 * (1.0 - share)));
    return color * mix(vec3(1.0), WOODS, drawn) / mix(vec3(1.0), WOODS, share);
}

// Rock breaks through where the ground is roughest, and ledges keep their grass or snow.
fn bare_share(ground: Ground, covers: Covers, roughness: f32) -> f32 {
    let border = saturate(6.0 * ground.steepness * (1.0 - ground.steepness));
    let is_rocky = smoothstep(ROCKY_SLOPES.x, ROCKY_SLOPES.y, length(ground.gradient)) * f32(chunk.steep_color.g > 0.0);
    let fraying = FRAYING * max(border, is_rocky * (1.0 - covers.canopy - covers.road));
    let outcrop = mix(ground.steepness, 0.5, (0.2 - 0.1 * covers.snow) * is_rocky);
    return smoothstep(0.45, 0.55, outcrop + fraying * roughness);
}

// Small outcrops are half overgrown.
fn outcrop_color(ground: Ground, covers: Covers, around: vec3<f32>) -> vec3<f32> {
    let overgrowth = 0.4 * (1.0 - ground.steepness) * (1.0 - covers.snow);
    return mix(chunk.steep_color, min(around, 2.0 * chunk.steep_color), overgrowth);
}

// The shade and the hue that what grows there gives to grass. `scrubbiness` is a noise.
fn meadow_tint(rankness: f32, scrubbiness: f32, slope: f32, distance: f32) -> vec2<f32> {
    // Scrub dots it from afar, most of all on slopes.
    let scrub = smoothstep(1.6, 2.1, scrubbiness + min(slope, 0.6)) - 0.1;
    let farness = smoothstep(FINE_ENDS.y, 2.0 * FINE_ENDS.y, distance);
    // Near the camera it lies in the shade of its own blades.
    let under_blades = UNDER_BLADES * (1.0 - smoothstep(BLADES_END.x, BLADES_END.y, distance));
    return -RANK_GROWTH * (rankness - 0.3) - SCRUB * scrub * farness - vec2(under_blades, 0.0);
}

#ifdef THOROUGH
fn rock_relief(blocks: patterns::Octaves, strength: f32) -> relief::Relief {
    let widths = exp2(2.0 * blocks.power) * vec2(1.0, 4.0);
    let weights = blocks.weights * blocks.weights;
    return relief::Relief(vec4(1.0, 0.0, 0.0, 0.0), widths, blocks.power + vec2(0.0, 1.0), 0.026 * strength * widths * weights);
}

fn stones_relief(layer: i32, tile: f32, distance: f32) -> relief::Relief {
    let channel = vec4<f32>(vec4(-1, patterns::SCREE, patterns::SOIL, patterns::ROAD) == vec4(layer));
    let share = smoothstep(0.6, 1.0, fract(tile));
    let depth = dot(channel, vec4(0.0, 0.012, 0.008, 0.003)) * f32(distance < STONES_END);
    return relief::Relief(channel, vec2(FINE_WIDTH), floor(tile) + vec2(0.0, 1.0), depth * normalize(vec2(1.0 - share, share)));
}
#endif

// `local` is from the chunk's corner, with the height as it is. `sight` is from the camera.
// Lengths are in metres.
fn on(ground: Ground, at: Lookup, local: vec3<f32>, sight: vec3<f32>, pixel_size: f32, to_light: vec3<f32>) -> Detail {
    let distance = length(sight);
    let covers = covers_at(at);

    let plane = plane_for(ground.normal);
    let phase = vec3(chunk.pattern_phase.x, 0.0, chunk.pattern_phase.y);
    let spot = patterns::Spot(in_plane(plane, local + phase), pixel_size);
    let octaves = patterns::octaves_at(distance);
    let mottle = patterns::read_octaves(patterns::MOTTLE, spot, octaves);
    let crags = read_crags(spot, octaves, ground.gradient, plane);
    let patches = patterns::read(patterns::MOTTLE, spot, PATCH_WIDTH, 0.5);

#ifdef THOROUGH
    // Far borders between colours are as ragged as the crags, though the texels are smooth.
    var frayed = at;
    frayed.across = saturate(at.across + BORDER_SHIFT * (crags.xy + mottle.xy) / chunk.texels);
    let ground_color = read_color(frayed).rgb;
#else
    let ground_color = ground.color;
#endif

    let slope = length(ground.gradient);
    let uphill = in_plane(plane, vec3(ground.gradient.x, slope * slope, ground.gradient.y));
    let steepening = dot(crags.xy, normalize(uphill + 1e-6));
    let bareness = bare_share(ground, covers, 1.2 * steepening + 0.4 * crags.z + 0.8 * mottle.z);
    var look = choose_look(covers, mottle);
    look = heavier(look, Look(patterns::ROCK, ROCK, 100.0 * (bareness - 0.5)));

    // Grass has darker patches of ranker growth, whose edges are sharp.
    let is_grass = f32(look.layer == patterns::GRASS) * (1.0 - covers.canopy);
    let rankness = smoothstep(0.3, 0.7, 0.75 * mottle.z - 0.45 * mottle.w + 0.3 * patches.z);

    // They share one reading, since clumps and canopies are drawn only beyond where the rest has faded.
    let is_far = distance > FINE_ENDS.y;
    let is_forest = covers.canopy > 0.25;
    let layer = select(look.layer, patterns::CANOPY, is_far);
    let width = select(FINE_WIDTH, select(CLUMPS_WIDTH, CANOPY_WIDTH, is_forest), is_far);
    let tile = select(1.5 * patches.w, 0.0, is_far);
    var met = spot;
    var shadow = 0.0;
    var jointing = 0.0;
    var joints = vec4(0.0);
#ifdef THOROUGH
    let is_rock = look.layer == patterns::ROCK;
    jointing = f32(is_rock) * (1.0 - smoothstep(JOINTS_END.x, JOINTS_END.y, distance));
    let blocks = patterns::octaves_at(20.0 + distance * (0.6 + 500.0 / (distance + 500.0)));
    var bumps = stones_relief(look.layer, tile, distance);
    if is_rock {
        bumps = rock_relief(blocks, jointing * mix(0.45, 1.0, smoothstep(0.4, 1.1, slope)));
    }
    if bumps.depths.x + bumps.depths.y > 0.0 {
        let hit = relief::hit(bumps, spot, plane, ground.normal, sight, to_light);
        met = hit.spot;
        shadow = hit.shadow * select(1.0 - distance / STONES_END, jointing, is_rock);
        joints = jointing * patterns::read_octaves(patterns::CLIFF, met, blocks);
    }
#endif
    let fine = read_fine(layer, met, width, tile);
    // Sand is rippled in patches, and smooth between them.
    let rippling = clamp(0.55 + 0.4 * patches.z + 0.2 * patches.w, 0.15, 1.0);
    let strengths = look.strengths.xyz * select(1.0, rippling, look.layer == patterns::SAND);
    let nearness = (1.0 - smoothstep(FINE_ENDS.x, FINE_ENDS.y, distance)) / (1.0 + is_grass * distance / 60.0);
    let canopy = covers.canopy * (1.0 - bareness);
    let clumps = is_grass * (0.12 + 0.3 * rankness) * smoothstep(FINE_ENDS.y, 1.3 * FINE_ENDS.y, distance);
    let of_fine = select(strengths * nearness, select(CLUMPS * clumps, CANOPY * canopy, is_forest), is_far);

    // From afar any steep slope shows the rock under its grass or snow.
    let firmness = 1.0 - covers.sand - 0.7 * covers.soil;
    let ribs = RIBS * smoothstep(0.3, 0.8, slope) * firmness * distance / (distance + 700.0);
    let cragginess = mix(max(look.strengths.w, ribs), 1.0, bareness) * (1.0 - canopy);
    let of_crags = CRAGS * cragginess * (1.0 - 0.8 * jointing) / (1.0 + distance / CRAG_DISTANCE);
    let smoothness = saturate(covers.sand + covers.snow + 0.6 * covers.road) * (1.0 - bareness);
    let of_mottle = MOTTLE * (1.0 - vec3(0.65, 0.88, 0.9) * smoothness) * (1.0 - 0.5 * bareness);
    var sum = fine * of_fine.xxyz + crags * of_crags.xxyz + joints * JOINTS.xxyz * clamp(0.85 + 0.25 * mottle.w, 0.4, 1.15) + mottle * of_mottle.xxyz
        + vec4(0.5, 0.5, 0.9, 1.6) * patches * of_mottle.xxyz;
    var crowns = fine.z * f32(is_far);
#ifdef THOROUGH
    let is_cliff = smoothstep(0.7, 1.5, slope) * look.strengths.w * (1.0 - canopy);
    // Soil creeps down a steep meadow in small steps.
    let is_stepped = is_grass * smoothstep(0.35, 0.7, slope) * saturate(1.3 - distance / 400.0);
    let strata = read_strata(local + phase, pixel_size, select(STRATA_WIDTH, STEPS_WIDTH, is_stepped > 0.0));
    sum += strata * STRATA.xxyz * max(is_cliff, is_stepped) * saturate(0.5 + 0.5 * mottle.w);
    let tussocks = is_grass * (0.6 + 0.6 * rankness) + 0.5 * covers.soil;
    let is_grazing = smoothstep(0.4, 0.15, -dot(sight, ground.normal) / distance) * smoothstep(8.0, 25.0, distance);
    let is_wooded = is_far && covers.canopy > 0.03;
    let upright = read_upright(spot.place, sight, select(UPRIGHT_WIDTH, TREES_WIDTH, is_wooded));
    sum += vec4(0.0, 0.0, TUSSOCKS) * tussocks * is_grazing * upright * f32(!is_wooded);
    // A forest that is seen from the side shows its trees' flanks, and not their crowns.
    let flanks = f32(is_wooded) * smoothstep(0.6, 0.3, max(-sight.y, -dot(sight, ground.normal)) / distance);
    sum += flanks * (TREES.xxyz * canopy * upright - 0.7 * f32(is_forest) * fine * of_fine.xxyz);
    crowns = mix(crowns, upright.z, flanks);
#endif

    let scrubbiness = fine.z * f32(is_far) + 0.55 * mottle.z + 0.35 * patches.w;
    sum += is_grass * vec4(0.0, 0.0, meadow_tint(rankness, scrubbiness, slope, distance));

    let cover_color = with_crisp_snow(with_crisp_woods(ground_color, covers.canopy, crowns + 0.5 * mottle.z, distance), covers.snow, mottle.z - steepening);
    let plain = mix(cover_color, outcrop_color(ground, covers, ground_color), bareness);
    let snow = covers.snow * (1.0 - bareness);
    // Snow fills the crags that it lies on. Its drifts are shaded as well as tilted, to show in shadow.
    let shade = sum.z * (1.0 - 0.75 * snow) + 0.3 * snow * sum.y;
    let color = patterns::tinted(plain, shade, sum.w);
    let openness = saturate(1.0 + 0.6 * shade);
    let unevenness = 0.85 * patches.z + 0.5 * mottle.z;
    return Detail(color, tilted(ground.normal, plane, sum.xy), openness, covers.water, unevenness, shadow);
}
