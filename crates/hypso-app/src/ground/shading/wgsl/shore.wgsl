// Where water ends, and what the ground looks like there.

#define_import_path hypso::shore

#import hypso::{chunk::{chunk, Lookup}, patterns}

// A stream's width over the square of its depth, in metres; and the least that one shows.
const WIDTH_BY_DEPTH = 10.0;
const FAINTEST = 0.2;

// In metres: the highest bumps of a bed, which leave the smallest stream whole, and how far all show.
const BUMP_HEIGHT = 0.16;
const BUMP_DISTANCE = 150.0;

// In metres above the water, as in `chunk/mod.rs`.
const HIGHEST_SHORE = 0.6;

// In metres: the tile of the bars and thickets along a river.
const BARS_WIDTH = 256.0;

const THICKET = vec3(0.3, 0.42, 0.36);
const MUD = vec3(0.065, 0.08, 0.032);
const SHINGLE = vec3(0.19, 0.185, 0.115);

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

// 1 on a facet that leads from still water up a cliff, which the textures take for water up to half
// its height. A chunk's skirts are quite upright, and stay wet.
fn is_on_cliff(sight: vec3<f32>, river: f32) -> f32 {
    let upness = abs(normalize(cross(normalize(dpdx(sight)), normalize(dpdy(sight))) + 1e-9).y);
    // From near the water's level even a gentle one would stand up as a hump.
    let gentlest = mix(0.99, 0.75, smoothstep(0.01, 0.08, abs(sight.y) / length(sight)));
    return smoothstep(gentlest, 1.0 - 1.8 * (1.0 - gentlest), upness) * f32(upness > 0.015) * (1.0 - river);
}

// A chunk without threads draws a narrow stream a texel wide, so that is made as much fainter, and
// more so under trees. Its depth tells its width. Wide water is left out, since a shallow sea is such.
fn presence(depth: f32, slope: f32, wet_share: f32, canopy: f32) -> f32 {
    let width = WIDTH_BY_DEPTH * depth * depth;
    let share = clamp(width * chunk.texels / chunk.width, FAINTEST, 1.0);
    let is_far = smoothstep(1.0, 4.0, chunk.width / chunk.texels) * f32(chunk.widens_streams);
    let is_narrow = max(smoothstep(0.01, 0.1, slope), smoothstep(1.0, 0.9, wet_share));
    return mix(1.0, share * mix(1.0 - 0.6 * canopy, 1.0, share * share), is_far * is_narrow);
}

// Ground by the water or under it.
struct Bank {
    depth: f32,
    slope: f32,
    // As in `Detail`.
    wet_share: f32,
    unevenness: f32,
    openness: f32,
    // 1 in a river's channel.
    river: f32,
    // Of the config's colour there, without the patterns, which would speckle a lake's bed.
    greenness: f32,
}

// Grass gives way to shingle here and to mud there, and all is darker where the water has just left it.
fn tinted(color: vec3<f32>, bank: Bank, distance: f32) -> vec3<f32> {
    // The ground's own pattern frays the edges.
    let depth = bank.depth - 0.5 * (1.0 - bank.openness);
    // Silt covers what lies deeper.
    let is_washed = smoothstep(0.005, 0.04, bank.slope) * smoothstep(0.5, 0.1, bank.depth);
    let stoniness = mix(0.25, smoothstep(-0.2, 0.9, bank.unevenness), is_washed);
    // A river's bars are washed clean.
    let is_low = smoothstep(0.15, 0.05, bank.slope) * smoothstep(-0.2, -0.13, bank.depth);
    let is_bar = smoothstep(0.5, 0.9, bank.river) * is_low;
    let height = clamp(bank.slope * mix(0.5, 3.5, stoniness), 0.1 + 0.2 * is_bar, HIGHEST_SHORE);
    let near = smoothstep(-height, -0.6 * height, depth);
    // From afar a shore is thinner than a texel.
    let far = smoothstep(0.03, 0.3, bank.wet_share) * smoothstep(60.0, 200.0, distance) * 2500.0 / (2500.0 + distance);

    let bare = mix(MUD, SHINGLE, max(stoniness, is_bar)) * (2.0 * bank.openness - 0.9);
    let bareness = max(near, far * saturate(0.15 + 0.3 * bank.unevenness)) * bank.greenness;
    let dampness = smoothstep(mix(-0.42, -0.2, bank.greenness), -0.1, depth) * saturate(1.5 - 1.5 * depth);
    return mix(color, bare, bareness) * (1.0 - (0.4 - 0.3 * is_bar) * dampness);
}

// What breaks up a river's edge from afar, where it would look like a road's: the share of a pixel
// that is a bar of shingle, and the share that is overhung by a thicket.
fn fringe(bank: Bank, spot: patterns::Spot, distance: f32) -> vec2<f32> {
    let reach = patterns::read(patterns::MOTTLE, spot, BARS_WIDTH, 3.0);
    let noise = reach.w + 0.35 * reach.z;
    let is_shown = smoothstep(60.0, 200.0, distance) * smoothstep(4000.0, 2000.0, distance);
    let is_beside = smoothstep(0.0, 0.12, bank.wet_share) * smoothstep(0.98, 0.9, bank.wet_share) * is_shown;

    // The middle stays open.
    let narrowing = 0.5 + 0.4 * smoothstep(0.0, 1.0, abs(noise));
    let is_at_edge = is_beside * smoothstep(0.08, -0.08, bank.wet_share + 0.06 * bank.unevenness - narrowing);
    let is_level = smoothstep(0.45, 0.2, bank.slope);
    let bar = smoothstep(0.3, 0.6, noise) * is_level * smoothstep(0.0, 0.3, bank.river);
    return is_at_edge * vec2(bar, smoothstep(0.1, -0.3, noise + 0.3 * bank.unevenness) * bank.greenness);
}

fn with_fringe(color: vec3<f32>, dry_color: vec3<f32>, shares: vec2<f32>) -> vec3<f32> {
    return mix(mix(color, SHINGLE, shares.x), THICKET * dry_color, shares.y);
}
