// Meadows and woods as the ground shows them, where no blades or trees are drawn.

#define_import_path hypso::growth

#import hypso::{chunk::{chunk, Lookup, read_covers}, patterns}

// Their shade and their hue.
const RANK_GROWTH = vec2(0.24, 0.06);
const STRAW = vec2(-0.06, 0.42);
const SCRUB = vec2(0.62, 0.25);
const YOUNG_WOODS = vec2(0.32, 0.26);
// In metres: the tile of the bushes on steep ground.
const BUSHES_WIDTH = 64.0;
// In metres: scrub appears between these distances.
const SCRUB_STARTS = vec2(160.0, 320.0);

// How much darker it is under grass, and the distances in metres between which that fades.
#ifdef THOROUGH
const UNDER_BLADES = 0.34;
const BLADES_END = vec2(8.0, 90.0);
#else
const UNDER_BLADES = 0.2;
const BLADES_END = vec2(4.0, 50.0);
#endif

// How much more of a low sun a level meadow catches than bare ground.
const STANDING_GAIN = 0.55;

// How bright woods usually are, beside the ground round them.
const WOODS = vec3(0.24, 0.33, 0.42);
// In metres: between these distances their edges become crisp.
const WOODS_START = vec2(400.0, 1200.0);

// In metres: how tall they are taken to be, and where their shadows take over from their trees'.
const WOODS_HEIGHT = 19.0;
const SHADOWS_START = vec2(1200.0, 2500.0);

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

// The bushes that cling to steep ground, without which its green would look painted on.
fn read_bushes(spot: patterns::Spot, slope: f32, distance: f32) -> vec4<f32> {
#ifdef THOROUGH
    let strength = smoothstep(0.6, 1.0, slope) * smoothstep(15.0, 50.0, distance);
    return strength * patterns::read(patterns::CANOPY, spot, BUSHES_WIDTH, 2.0);
#else
    return vec4(0.0);
#endif
}

// Where `color` has a share of far woods, they break up into single trees.
fn with_crisp_woods(color: vec3<f32>, share: f32, noise: f32, distance: f32) -> vec3<f32> {
    let crisp = smoothstep(0.32, 0.58, share + 0.9 * share * (1.0 - share) * noise);
    let crispness = 0.85 * smoothstep(WOODS_START.x, WOODS_START.y, distance) * saturate(8.0 * (1.0 - share));
    return color * mix(vec3(1.0), WOODS, mix(share, crisp, crispness)) / mix(vec3(1.0), WOODS, share);
}

// The shade and the hue of far woods, which are stands of several kinds and ages.
fn stands_tint(mottle: vec4<f32>, distance: f32) -> vec2<f32> {
    let is_young = smoothstep(0.1, 0.6, mottle.w + 0.35 * mottle.z);
    return YOUNG_WOODS * (is_young - 0.38) * smoothstep(SHADOWS_START.x, SHADOWS_START.y, distance);
}

// Grass stands up into a low sun, and shades itself from the sky. So the shadows on a meadow are
// deep. This gives the factors on its colour and on its skylight.
fn standing(grassiness: f32, sunniness: f32, distance: f32) -> vec2<f32> {
    let gain = 1.0 + STANDING_GAIN * grassiness * smoothstep(0.9, 0.3, sunniness) * smoothstep(15.0, 120.0, distance);
    return vec2(gain, 1.0 / (gain * gain));
}

// Far woods are flat, and in no shadow map. From 0 to 1, where those toward the light would hide it.
fn shadow_of_woods(at: Lookup, canopy: f32, normal: vec3<f32>, to_light: vec3<f32>, distance: f32) -> f32 {
#ifdef THOROUGH
    let reach = WOODS_HEIGHT / max(dot(normal, to_light), 0.25) / chunk.width;
    // From further than a texel of the covers, the shadow would part from a narrow wood.
    let longest = 2.0 * (1.0 + at.parent_share) / chunk.texels;
    var sunward = at;
    sunward.across = saturate(at.across + min(reach, longest) * to_light.xz);
    let taller = read_covers(sunward, 1).z - canopy;
    return smoothstep(0.05, 0.4, taller) * smoothstep(SHADOWS_START.x, SHADOWS_START.y, distance);
#else
    return 0.0;
#endif
}

// The share of its patterns that grass shows. Level meadows are even from afar, so that the config's
// own colours and the trees' shadows stand out.
fn wildness(slope: f32, distance: f32) -> f32 {
    return 1.0 - 0.5 * smoothstep(0.4, 0.1, slope) * smoothstep(60.0, 300.0, distance);
}

// The shade and the hue that what grows there gives to grass. `scrubbiness` is a noise, and so is
// `dryness`, but higher on crests.
fn meadow_tint(color: vec3<f32>, rankness: f32, scrubbiness: f32, dryness: f32, slope: f32, distance: f32) -> vec2<f32> {
    // Scrub dots it from afar, most of all on slopes.
    let scrub = smoothstep(1.45, 1.9, scrubbiness + min(slope, 0.6)) - 0.1;
    let farness = smoothstep(SCRUB_STARTS.x, SCRUB_STARTS.y, distance);
    // Near the camera it lies in the shade of its own blades.
    let under_blades = UNDER_BLADES * (1.0 - smoothstep(BLADES_END.x, BLADES_END.y, distance));
    let straw = (smoothstep(0.1, 0.9, dryness) - 0.2) * (1.0 - rankness) * smoothstep(20.0, 120.0, distance);
    // Only dark scrub clings to a cliff.
    let shade = max(under_blades, 0.45 * smoothstep(0.7, 1.2, slope));
    let patches = STRAW * straw - RANK_GROWTH * (rankness - 0.3) - SCRUB * scrub * farness;
    return without_mustard(wildness(slope, distance) * patches - vec2(shade, 0.0), color, slope);
}

// Such a tint, less the yellow that would be garish on a cliff, or on grass that is dry already.
fn without_mustard(tint: vec2<f32>, color: vec3<f32>, slope: f32) -> vec2<f32> {
    let is_lush = patterns::greenness(color * vec3(1.12, 1.0, 1.0));
    let yellowing = mix(0.2, 1.0, is_lush) * (1.0 - 0.6 * smoothstep(0.5, 1.0, slope));
    return vec2(tint.x, min(tint.y, yellowing * tint.y));
}
