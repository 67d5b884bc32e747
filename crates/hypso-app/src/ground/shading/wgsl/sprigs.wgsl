// How each kind of turf differs. One of GRASS, TUSSOCKS, FLOWERS, FERNS, REEDS and STONES is defined.

#define_import_path hypso::sprigs

#import hypso::{patterns, site::Site}

// Grass starts to stand at the first thickness, and is whole at the second.
const THICKNESSES = vec2(0.35, 0.85);

// In a stone's widths, as in `art/turf.rs`.
const SHADOW_REACH = 1.3;

const FERN = vec3(0.06, 0.125, 0.028);
const REED = vec3(0.1, 0.14, 0.04);
const STRAW: vec3<f32> = vec3(0.36, 0.29, 0.12);
const PARCHED = vec3(0.25, 0.225, 0.11);
const STONE = vec3(0.17, 0.17, 0.135);
const BUTTERCUP = vec3(0.8, 0.56, 0.03);
const POLLEN = vec3(0.45, 0.26, 0.02);
const DAISY = vec3(0.75, 0.75, 0.7);
const BELLFLOWER = vec3(0.27, 0.15, 0.58);

// Of the ground's colour: below 1 it is green.
fn warmth(site: Site) -> f32 {
    return site.color.r / max(site.color.g, 1e-4);
}

// What grows on bare ground is parched, and not of its colour.
fn plant_color(site: Site) -> vec3<f32> {
    let is_bare = smoothstep(0.4, 0.25, site.amounts.x) * (1.0 - patterns::greenness(site.color));
    return mix(site.color, PARCHED, 0.8 * is_bare);
}

fn stoniness(site: Site) -> f32 {
    return site.amounts.y * (0.03 + 1.6 * smoothstep(0.3, -1.3, site.patches.z + 0.5 * site.patches.y));
}

// Bare ground has stones of its own colour.
fn stone_color(site: Site) -> vec3<f32> {
    let is_green = saturate(patterns::greenness(site.color) - 0.3 + 3.0 * site.amounts.x);
    let shade = 0.2 * site.patches.z + 0.6 * (fract(91.0 * site.chance.y) - 0.5);
    return mix(site.color, STONE, mix(0.25, 0.85, is_green)) * (1.05 + shade);
}

// The share of the sprigs that stand.
fn thickness(site: Site) -> f32 {
    let grass = smoothstep(THICKNESSES.x, THICKNESSES.y, site.amounts.x);
#ifdef GRASS
    return grass;
#else ifdef TUSSOCKS
    let is_in_patch = smoothstep(-0.4, 1.2, site.patches.w - 0.7 * site.patches.y);
    return smoothstep(0.08, 0.35, site.amounts.x) * (0.1 + is_in_patch);
#else ifdef FLOWERS
    // They want a meadow: neither parched nor rank.
    let is_meadow = smoothstep(0.44, 0.54, warmth(site)) * smoothstep(0.95, 0.75, warmth(site));
    return grass * grass * is_meadow * smoothstep(-0.2, 1.4, site.patches.z + 0.6 * site.patches.x);
#else ifdef FERNS
    return site.amounts.z * 1.3 * smoothstep(1.25, 1.05, warmth(site))
        * smoothstep(-1.4, 0.3, site.patches.y + 0.5 * site.patches.w);
#else ifdef REEDS
    return -site.amounts.z * smoothstep(-0.5, 0.6, site.patches.z + 0.5 * site.patches.x);
#else
    return stoniness(site);
#endif
}

fn size(site: Site) -> f32 {
#ifdef STONES
    // Most are as large as an egg or a fist, and a few as a head or two.
    return 0.05 + 0.17 * site.chance.z * site.chance.z + 0.5 * pow(site.chance.z, 16.0)
        + 0.4 * max(site.amounts.y - 1.0, 0.0) * site.chance.z;
#else ifdef TUSSOCKS
    return 0.5 + 0.9 * site.chance.z;
#else ifdef FLOWERS
    return clamp(1.0 + 0.2 * site.patches.z, 0.6, 1.15);
#else ifdef FERNS
    return 0.6 + 0.8 * site.chance.z;
#else
    return clamp(1.0 + 0.35 * site.patches.z, 0.5, 1.7);
#endif
}

// `form` is the vertex's.
fn color(site: Site, form: vec4<f32>) -> vec3<f32> {
    let shade = 0.1 * site.patches.z + 0.3 * (fract(91.0 * site.chance.y) - 0.5);
#ifdef GRASS
    let blade = patterns::tinted(site.color, shade + 0.5 * form.w, 0.2 * site.patches.w + 0.6 * form.w);
    return blade * (0.42 + 0.95 * form.y);
#else ifdef TUSSOCKS
    return mix(0.8 * plant_color(site), STRAW, form.w * form.y * site.chance.y) * (0.5 + 0.9 * form.y + shade);
#else ifdef FLOWERS
    let kind = 1.3 * site.patches.w + 0.8 * site.chance.z - 0.4;
    let petal = select(select(DAISY, BUTTERCUP, kind > -0.1), BELLFLOWER, kind < -1.3);
    return mix(1.2 * site.color, petal * (0.6 + 0.4 * site.chance.y), form.w);
#else ifdef FERNS
    let frond = patterns::tinted(mix(FERN, site.color, 0.25), shade + 0.2 * form.w, site.chance.y - 0.3);
    return frond * (0.35 + 1.1 * form.y) * (0.8 + 0.3 * abs(form.x));
#else ifdef REEDS
    return mix(mix(REED, site.color, 0.5), 0.7 * STRAW, form.w * form.y) * (0.3 + 0.95 * form.y + shade);
#else
    // They darken toward the ground.
    return mix(stone_color(site) * (0.5 + 0.55 * smoothstep(-0.2, 0.6, form.y)), 0.7 * site.color, form.w);
#endif
}

// Of a flower's pixel.
fn with_heart(color: vec3<f32>, form: vec4<f32>) -> vec3<f32> {
    return mix(color, POLLEN, f32(form.w > 0.5) * smoothstep(0.45, 0.25, length(form.xy)));
}

// From 0 along a fern's leaflet to 1 between two. They lean toward the tip and have lobes of their
// own, and run together where they are too small to see.
fn notch(form: vec4<f32>) -> f32 {
    let leaflets = 19.0 * form.y - 1.3 * abs(form.x);
    let aside = abs(2.0 * fract(leaflets) - 1.0) * (1.25 + 0.3 * sin(50.0 * form.x));
    return mix(min(aside * aside, 1.0), 0.35, saturate(1.5 * fwidth(leaflets) - 0.3));
}

// Whether a pixel is outside the leaf, the flower or the stone's shadow.
fn is_cut_out(form: vec4<f32>, to_sun: vec3<f32>) -> bool {
#ifdef STONES
    let tip = -to_sun.xz * 0.33 / max(to_sun.y, 0.33);
    let along = saturate(dot(SHADOW_REACH * form.xy, tip) / (dot(tip, tip) + 1e-4));
    return form.w > 0.5 && distance(SHADOW_REACH * form.xy, along * tip) > 0.42 - 0.16 * along;
#else ifdef FLOWERS
    return form.w > 0.5 && length(form.xy) > 0.88 + 0.12 * cos(7.0 * atan2(form.y, form.x));
#else
    let outline = min(5.0 * form.y - 0.4, 1.25 * (1.0 - form.y));
    return abs(form.x) > max(outline * (1.0 - notch(form)), 0.03);
#endif
}
