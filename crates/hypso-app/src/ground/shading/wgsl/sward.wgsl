// Clumps of grass and stones as cards, from where single blades end to some hundreds of metres.
//
// A chunk has every second row and column of its children's clumps. Those that it lacks have shrunk
// away before it takes over, so none is seen to come or go.

#define_import_path hypso::sward

#import hypso::{patterns, site::{Site, turf}, sprigs}

// In metres: half a clump's width and its height, and what each metre of distance adds to them.
const CLUMP = vec2(0.3, 0.3);
const CLUMP_GROWTH = vec2(0.0036, 0.0024);
// The same for the least and the largest stones.
const STONE_RADII = vec2(0.08, 0.42);
const STONE_GROWTH = 0.009;
// The most blades that are cut from a card, and the least pixels that each gets.
const BLADES = 15.0;
const BLADE_PIXELS = 1.6;

const WEEDS = vec3(0.055, 0.1, 0.028);

struct Spot {
    // In metres from the chunk's corner.
    place: vec2<f32>,
    chance: vec3<f32>,
    // How far it is drawn, in metres.
    reach: f32,
}

// `cell` is the column and the row in the chunk.
fn spot(cell: vec2<u32>) -> Spot {
    let index = turf.index * turf.clumps + (cell << vec2(turf.level));
    let level = min(countTrailingZeros(index.x | index.y), turf.last_level);

    var bits = vec3(index, index.x ^ index.y) * 1664525u + 1013904223u;
    bits += bits.yzx * bits.zxy;
    bits ^= bits >> vec3(16u);
    bits += bits.yzx * bits.zxy;
    let jitter = vec3<f32>(bits >> vec3(20u)) / 4096.0;
    let chance = vec3<f32>((bits >> vec3(8u)) & vec3(4095u)) / 4096.0;

    let place = (vec2<f32>(cell) + jitter.xy * f32(1u << (level - turf.level))) * turf.width / f32(turf.clumps);
    return Spot(place, chance, turf.reach * f32(1u << level) * (0.62 + 0.38 * jitter.z));
}

struct Card {
    // Half its width and its height, in metres.
    size: vec2<f32>,
    foot_color: vec3<f32>,
    tip_color: vec3<f32>,
    is_stone: bool,
}

fn card(site: Site, distance: f32, reach: f32) -> Card {
    let is_stone = site.chance.x > 1.0 - 0.45 * min(sprigs::stoniness(site), 1.0);
    let starts = select(0.3, 0.8, is_stone) * turf.grass_reach * (1.0 + site.chance.y);
    let growth = saturate(6.0 * (1.0 - distance / reach)) * saturate(3.0 * (distance / starts - 1.0));

    if is_stone {
        let radius = mix(STONE_RADII.x, STONE_RADII.y, pow(site.chance.z, 5.0)) * (1.0 + STONE_GROWTH * distance);
        let color = sprigs::stone_color(site);
        return Card(growth * radius * vec2(1.0 + 0.5 * site.chance.y, 1.1), 0.55 * color, color, true);
    }

    // Weeds stand in patches and under trees, and are taller and darker. Other patches have gone to seed.
    let rankness = 0.5 * site.patches.z - 0.6 * site.patches.w + 0.3 * site.patches.y + 1.2 * site.amounts.z;
    let weediness = smoothstep(0.6, 1.6, rankness + 1.6 * site.chance.y - 0.8);
    let dryness = smoothstep(0.5, 2.2, site.patches.w + 1.4 * site.chance.z - 0.7) * (1.0 - weediness);

    let stands = f32(site.chance.x < 1.1 * smoothstep(0.1, 0.7, site.amounts.x + 0.4 * site.amounts.z));
    let tallness = (0.55 + 0.6 * site.chance.z) * clamp(1.0 + 0.2 * site.patches.z, 0.6, 1.4) + 0.6 * weediness;
    let size = (CLUMP + CLUMP_GROWTH * distance) * vec2(0.8 + 0.25 * tallness, tallness) * growth * stands;

    let shade = 0.07 * site.patches.z + 0.3 * (fract(17.0 * site.chance.y) - 0.5);
    let grass = patterns::tinted(sprigs::plant_color(site), shade, 0.14 * site.patches.w);
    let color = mix(grass, mix(0.7 * grass, WEEDS, 0.5), weediness * (0.35 + 0.65 * patterns::greenness(site.color)));
    let foot = mix(0.45, 0.68, saturate(distance / 150.0)) * color;
    return Card(size, foot, mix(1.35 * color, sprigs::STRAW, 0.4 * dryness), false);
}

// How many blades a card of so many pixels across can show.
fn blades(pixels: f32) -> f32 {
    return clamp(pixels / BLADE_PIXELS, 3.0, BLADES);
}

// `form` is across the card from -1 to 1, up it, its blades, and a number of its own.
// It is below 0 between the blades, and else the blade's brightness.
fn blade_at(form: vec4<f32>) -> f32 {
    let fanned = form.x / (0.6 + 0.4 * form.y * form.y);
    let across = 0.5 * form.z * fanned + 7.0 * form.w;
    let chance = fract(sin(floor(across) * vec2(12.9898, 78.233) + 40.0 * form.w) * 437.585);
    let height = (1.0 - 0.7 * fanned * fanned) * (0.45 + 0.55 * chance.x);
    let is_within = form.y < height * (1.0 - 0.75 * abs(2.0 * fract(across) - 1.0));
    return select(-1.0, 0.85 + 0.3 * chance.y, is_within);
}

// The same for a stone: its normal to the right, up and toward the camera, which is 0 outside it.
fn facet_at(form: vec4<f32>) -> vec3<f32> {
    var nearest = vec3(0.0);
    var most = 0.45;
    for (var side = 0.0; side < 4.0; side += 1.0) {
        let chance = fract(form.w * (37.0 + 23.0 * side) * vec2(1.0, 3.7));
        let angle = (side + 0.15 + 0.7 * chance.x) * 0.785;
        let outward = vec2(cos(angle), sin(angle));
        let farness = dot(outward, form.xy) * (1.1 + 0.45 * chance.y);
        nearest = select(nearest, vec3(outward, 0.0), farness > most);
        most = max(most, farness);
    }
    return (nearest + vec3(0.0, 0.35, 0.6)) * f32(most < 1.0);
}
