// Far rivers, from the lines that `chunk/threads.rs` draws.

#define_import_path hypso::threads

#import hypso::{chunk::{bilinear, chunk, Lookup, places}, patterns}

@group(#{MATERIAL_BIND_GROUP}) @binding(9) var lines: texture_2d<f32>;

// In texels: how far a slope of 1 moves a line.
const RAGGEDNESS = 0.9;
// A factor on the ground's colour.
const THICKET = vec3(0.22, 0.33, 0.3);
const GRAVEL = vec3(0.2, 0.195, 0.14);
// In metres: the tile of the bars.
const BARS_WIDTH = 2048.0;

// As in `threads.rs`, and `THREAD_SPACING` in `samples.rs`.
const FINENESS = 3.0;
const SPACING = 4.0;

// Each of a pixel's readings has a column and a row to itself. The rows are so many apart.
#ifdef THOROUGH
const READINGS = 5;
const ROW_STEP = 2;
#else
const READINGS = 3;
const ROW_STEP = 1;
#endif

// The share of a pixel that is river. It is read all over the pixel, which may span many cells.
// `bumps` are the slopes of crowns and hummocks, which make its edges ragged.
fn share(at: Lookup, bumps: vec2<f32>) -> f32 {
    let right = dpdx(at.across);
    let down = dpdy(at.across);

    // Where only the parent has them, they must be there before the chunk's own stream has dried up.
    let haste = select(1.0, 12.0, chunk.width / chunk.texels < SPACING);
    let cells_a_pixel = FINENESS * at.texels_a_pixel;
    let parent_share = saturate(max(haste * at.parent_share, cells_a_pixel / f32(READINGS) - 1.0));

    let middle = at.across + RAGGEDNESS * bumps / chunk.texels;

    var sum = 0.0;
    var most = 0.0;
    for (var i = 0; i < READINGS; i++) {
        let within = (vec2<f32>(vec2(i, (ROW_STEP * i + 1) % READINGS)) + 0.5) / f32(READINGS) - 0.5;
        let reading = read(Lookup(saturate(middle + within.x * right + within.y * down), parent_share, 0.0));
        sum += reading;
        most = max(most, reading);
    }
    // The mean alone would lose a river wherever it runs across the view.
    return mix(sum / f32(READINGS), most, 0.5) * f32(chunk.has_threads);
}

// From 0 to 1, where bars of gravel take up the sides of a river's bed.
fn bar_share(place: vec2<f32>, pixel_size: f32, slope: f32) -> f32 {
#ifdef THOROUGH
    if chunk.has_threads == 0u {
        return 0.0;
    }
    let noise = patterns::read(patterns::MOTTLE, patterns::Spot(place, pixel_size), BARS_WIDTH, 1.0);
    return smoothstep(0.2, 0.9, 0.8 * noise.w + 0.6 * noise.z) * smoothstep(0.35, 0.15, slope);
#else
    return 0.0;
#endif
}

// What shows of a river of this `share` between its bars and the crowns that lean over it.
fn open_share(share: f32, canopy: f32, unevenness: f32, openness: f32, bar: f32) -> f32 {
    let narrowing = clamp(1.05 + 0.45 * unevenness, 0.75, 1.6) + 1.5 * bar;
    let overhang = canopy * (0.12 + 1.1 * (1.0 - openness)) * (1.0 - share * share);
    return pow(max(share, 1e-6), narrowing) * saturate(1.0 - overhang) * (1.0 - 0.3 * bar);
}

// On open ground a river is lined with bars, or with thickets and their shade.
fn banks(color: vec3<f32>, share: f32, canopy: f32, greenness: f32, bar: f32) -> vec3<f32> {
    let thickets = smoothstep(0.0, 0.4, share) * (1.0 - canopy) * (0.25 + 0.75 * greenness);
    return mix(color * mix(vec3(1.0), THICKET, thickets), GRAVEL, bar * smoothstep(0.25 + 0.3 * canopy, 0.9, share));
}

fn read(at: Lookup) -> f32 {
    let both = places(at, FINENESS * chunk.texels);
#ifdef THOROUGH
    return mix(
        textureSampleLevel(lines, bilinear, both.xy, 0.0).r,
        textureSampleLevel(lines, bilinear, both.zw, 0.0).r,
        at.parent_share,
    );
#else
    return textureSampleLevel(lines, bilinear, select(both.xy, both.zw, at.parent_share > 0.5), 0.0).r;
#endif
}
