// The kinds of ground at a place, and which of them a pixel shows.

#define_import_path hypso::covers

#import hypso::chunk::{Lookup, read_covers}
#import hypso::patterns

// How strongly a pattern shows: its slope, its shade and its hue; and then the share of crags.
const GRASS = vec4(0.16, 0.22, 0.13, 0.0);
const ROCK = vec4(0.1, 0.1, 0.02, 1.0);
const SCREE = vec4(0.38, 0.22, 0.05, 0.35);
const SAND = vec4(0.17, 0.06, 0.015, 0.0);
const SNOW = vec4(0.1, 0.03, 0.0, 0.22);
const ROAD = vec4(0.25, 0.17, 0.04, 0.0);
#ifdef SPACE
// With no skylight to fill its shadows, a coarser grain would look like static.
const SOIL = vec4(0.11, 0.1, 0.03, 0.1);
#else
const SOIL = vec4(0.32, 0.18, 0.05, 0.13);
#endif

// How far the mottle moves the borders between them.
const FRAYING: f32 = 0.13;
// How bright the ground under snow usually is, beside the snow.
const UNDER_SNOW = 0.3;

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
fn choose_look(covers: Covers, noise: vec4<f32>, bareness: f32) -> Look {
    let grass = 1.0 - covers.rock - covers.scree - covers.sand - covers.snow - covers.road - covers.soil;
    let chance = max(1.0 + 3.0 * FRAYING * noise, vec4(0.1));

    var look = Look(patterns::GRASS, GRASS, grass);
    look = heavier(look, Look(patterns::ROCK, ROCK, max(covers.rock * chance.z, 100.0 * (bareness - 0.5))));
    look = heavier(look, Look(patterns::SCREE, SCREE, covers.scree * chance.x));
    look = heavier(look, Look(patterns::SAND, SAND, covers.sand * chance.w));
    look = heavier(look, Look(patterns::SNOW, SNOW, covers.snow * chance.y));
    look = heavier(look, Look(patterns::ROAD, ROAD, covers.road));
    return heavier(look, Look(patterns::SOIL, SOIL, covers.soil * chance.z));
}

// Snow lies or it does not, so where `color` has a share of it that is made all or none, but for a
// dusting round it.
fn with_crisp_snow(color: vec3<f32>, share: f32, noise: f32) -> vec3<f32> {
    let crisp = mix(smoothstep(0.33, 0.67, share + 0.35 * share * (1.0 - share) * noise), share, 0.12);
    return min(color * (crisp + UNDER_SNOW) / (share + UNDER_SNOW), max(color, vec3(0.9)));
}
