// Where rock breaks through the ground, and its crags, beds and blocks. Loose stones too.

#define_import_path hypso::rock

#import hypso::chunk::{chunk, Ground}
#import hypso::covers::{Covers, FRAYING}
#import hypso::{patterns, planes::Plane}
#ifdef THOROUGH
#import hypso::relief
#endif

// Metres a metre. On such slopes steep ground and the rest break into each other.
const ROCKY_SLOPES = vec2(0.45, 0.8);
// In metres: between these distances the blocks give way to the crags.
const BLOCKS_END = vec2(2500.0, 9000.0);
// The size of rubble, beside that of the crags.
const RUBBLE_SCALE = 0.17;
// In metres: stones have depth up to this distance.
const STONES_END = 60.0;
// The standard deviation of the blocks' heights, as a share of their tile's width.
const BLOCK_DEPTH = 0.026;
// In metres: the same for scree, soil and roads, in the channels of `patterns::HEIGHTS`.
#ifdef SPACE
const STONE_DEPTHS = vec4(0.0, 0.012, 0.002, 0.003);
#else
const STONE_DEPTHS = vec4(0.0, 0.012, 0.008, 0.003);
#endif

// Their ribs run down the slope, on a floor as on a wall.
fn read_crags(spot: patterns::Spot, octaves: patterns::Octaves, gradient: vec2<f32>, plane: Plane) -> vec4<f32> {
    let is_turned = plane.down.y == 0.0 && abs(gradient.x) > max(abs(gradient.y), 0.3);
    let turned = patterns::Spot(select(spot.place, spot.place.yx, is_turned), spot.pixel_size);
    let crags = patterns::read_octaves(patterns::ROCK, turned, octaves);
    return select(crags, crags.yxzw, is_turned);
}

// The same, a few pixels in size. Without it far rock looks like clay, and its borders like paint.
fn read_rubble(spot: patterns::Spot, distance: f32) -> vec4<f32> {
#ifdef THOROUGH
    // Near the camera it grows in the picture, into the chips of a block's face.
    let octaves = patterns::octaves_at(distance * (RUBBLE_SCALE + 30.0 / (distance + 40.0)));
    return patterns::read_octaves(patterns::CLIFF, spot, octaves);
#else
    return vec4(0.0);
#endif
}

// Added to the normal that chooses a pattern's plane, so that two planes meet in a crack and not in a curve.
fn seam_jitter(place: vec3<f32>, pixel_size: f32, octaves: patterns::Octaves) -> vec3<f32> {
#ifdef THOROUGH
    let spot = patterns::Spot(place.xz + place.y, 3.0 * pixel_size);
    let noise = patterns::read(patterns::MOTTLE, spot, exp2(2.0 * octaves.power + 2.0), 0.0);
    return 0.035 * vec3(noise.z, noise.w, -noise.z);
#else
    return vec3(0.0);
#endif
}

// Beds of rock, which lie nearly level. They have no slope along them.
fn read_strata(place: vec3<f32>, pixel_size: f32, width: f32) -> vec4<f32> {
    let spot = patterns::Spot(vec2((place.x + place.z) / 16.0, -place.y), pixel_size);
    return patterns::read(patterns::MOTTLE, spot, width, 0.0) * vec4(0.0, 1.0, 1.0, 1.0);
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

// What a line of sight meets among blocks or stones.
struct Stonework {
    spot: patterns::Spot,
    // From 0 in the light to 1 in their shadow.
    shadow: f32,
    // How strongly blocks show, and their pattern at that strength.
    blockiness: f32,
    blocks: vec4<f32>,
}

fn level(spot: patterns::Spot) -> Stonework {
    return Stonework(spot, 0.0, 0.0, vec4(0.0));
}

#ifdef THOROUGH
fn relief_of_blocks(octaves: patterns::Octaves, strength: f32) -> relief::Relief {
    let widths = exp2(2.0 * octaves.power) * vec2(1.0, 4.0);
    let depths = BLOCK_DEPTH * strength * widths * octaves.weights * octaves.weights;
    return relief::Relief(vec4(1.0, 0.0, 0.0, 0.0), widths, octaves.power + vec2(0.0, 1.0), depths);
}

fn relief_of_stones(layer: i32, tiling: patterns::Tiling) -> relief::Relief {
    let channel = vec4<f32>(vec4(-1, patterns::SCREE, patterns::SOIL, patterns::ROAD) == vec4(layer));
    return relief::Relief(channel, vec2(tiling.width), tiling.shifts, dot(channel, STONE_DEPTHS) * tiling.weights);
}

// `tiling` is that of the pattern `layer`.
fn stonework(
    layer: i32, tiling: patterns::Tiling, spot: patterns::Spot, aspect: relief::Aspect, slope: f32,
) -> Stonework {
    let distance = length(aspect.sight);
    let is_rock = layer == patterns::ROCK;
    let blockiness = f32(is_rock) * (1.0 - smoothstep(BLOCKS_END.x, BLOCKS_END.y, distance));
    let strength = select(1.0 - distance / STONES_END, blockiness, is_rock);
    // Near blocks are larger in the picture than far ones.
    let octaves = patterns::octaves_at(6.0 + distance * (0.6 + 500.0 / (distance + 500.0)));

    var bumps = relief_of_stones(layer, tiling);
    if is_rock {
        bumps = relief_of_blocks(octaves, blockiness * mix(0.3, 1.0, smoothstep(0.4, 1.1, slope)));
    }
    if strength <= 0.0 || bumps.depths.x + bumps.depths.y <= 0.0 {
        return level(spot);
    }

    let hit = relief::hit(bumps, spot, aspect);
    let blocks = patterns::read_octaves(patterns::CLIFF, hit.spot, octaves);
    return Stonework(hit.spot, strength * hit.shadow, blockiness, blockiness * blocks);
}
#endif
