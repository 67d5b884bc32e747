// The ground's colour and relief below the size of a chunk's texels.

#define_import_path hypso::detail

#import hypso::chunk::{chunk, Ground, Lookup, read_ground}
#import hypso::covers::{choose_look, covers_at, with_crisp_snow}
#import hypso::{growth, lighting::FLAT_OPENNESS, patterns, rock}
#ifdef THOROUGH
#import hypso::relief
#endif
#import hypso::planes::{in_plane, plane_for, tilted}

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

// How strongly a pattern shows: its slope, its shade and its hue.
const CANOPY = vec3(0.5, 0.3, 0.07);
const TREES = vec3(0.4, 0.55, 0.07);
const CLUMPS = vec3(0.225, 0.21, 0.07);
const CRAGS = vec3(0.5, 0.2, 0.06);
const BLOCKS = vec3(0.5, 0.2, 0.08);
const RUBBLE = vec3(0.34, 0.2, 0.03);
const STRATA = vec3(0.2, 0.11, 0.09);
const TUSSOCKS = vec3(0.0, 0.17, 0.02);
const BUSHES = vec3(0.45, 0.36, 0.1);
const MOTTLE = vec3(0.05, 0.08, 0.06);
// The slope that the mottle adds to open ground from afar.
const HUMMOCKS = 0.06;
// How much lighter near rock is where it tilts up by a slope of 1.
const LEDGE_LIGHT = 0.38;
// The share of crags on far slopes that are not bare.
const RIBS = 0.45;

// How far the crags move the borders between colours, in texels.
const BORDER_SHIFT = 0.45;
// In metres. Beyond this the config's own shapes take over from the crags.
const CRAG_DISTANCE = 30000.0;

struct Detail {
    color: vec3<f32>,
    normal: vec3<f32>,
    // Below 1 in cracks and gaps.
    openness: f32,
    // A further factor on the sky's light.
    skylight: f32,
    // Of the water round it, and of far woods.
    wet_share: f32,
    canopy: f32,
    // Its bumps and hollows over a few metres, with a standard deviation of 1.
    unevenness: f32,
    // From 0 to 1, where its own blocks, stones and woods hide the sun.
    shadow: f32,
}

// `local` is from the chunk's corner, with the height as it is. `sight` is from the camera.
// Lengths are in metres.
fn on(ground: Ground, at: Lookup, local: vec3<f32>, sight: vec3<f32>, pixel_size: f32, to_light: vec3<f32>) -> Detail {
    let distance = length(sight);
    let covers = covers_at(at);
    let slope = length(ground.gradient);

    let phase = vec3(chunk.pattern_phase.x, 0.0, chunk.pattern_phase.y);
    let octaves = patterns::octaves_at(distance);
    let plane = plane_for(ground.normal + rock::seam_jitter(local + phase, pixel_size, octaves));
    let spot = patterns::Spot(in_plane(plane, local + phase), pixel_size);
    let mottle = patterns::read_octaves(patterns::MOTTLE, spot, octaves);
    let crags = rock::read_crags(spot, octaves, ground.gradient, plane);
    let rubble = rock::read_rubble(spot, distance);
    let patches = patterns::read(patterns::MOTTLE, spot, PATCH_WIDTH, 0.5);

#ifdef THOROUGH
    // Far borders between colours and between slopes are as ragged as the crags, though the texels are smooth.
    // Those of fields on level ground stay straight.
    let raggedness = BORDER_SHIFT * mix(0.2, 1.0, smoothstep(0.1, 0.4, slope + covers.canopy));
    var frayed = at;
    frayed.across = saturate(at.across + raggedness * (crags.xy + mottle.xy) / chunk.texels);
    let ragged = read_ground(frayed);
    let ground_color = ragged.color;
    var normal = normalize(mix(ragged.normal, ground.normal, saturate(covers.sand + covers.road)));
#else
    let ground_color = ground.color;
    let normal = ground.normal;
#endif

    let uphill = in_plane(plane, vec3(ground.gradient.x, slope * slope, ground.gradient.y));
    let up_slope = normalize(uphill + 1e-6);
    let steepening = dot(crags.xy, up_slope);
    let bushes = growth::read_bushes(spot, slope, distance) * (1.0 - covers.snow);
    let is_distant = smoothstep(30.0, 150.0, distance);
    // Near the camera they would speckle the rock with grass.
    let ledges = is_distant * dot(rubble.xy, up_slope);
    let roughness = 1.2 * steepening + 0.4 * crags.z + 0.8 * mottle.z - bushes.z + (0.8 + 2.0 * covers.snow) * ledges;
    let bareness = rock::bare_share(ground, covers, roughness);
    let look = choose_look(covers, mottle, bareness);

    // Grass has darker patches of ranker growth, whose edges are sharp.
    let is_grass = f32(look.layer == patterns::GRASS) * (1.0 - covers.canopy);
    let rankness = smoothstep(0.3, 0.7, 0.75 * mottle.z - 0.45 * mottle.w + 0.3 * patches.z);

    let wildness = mix(1.0, growth::wildness(slope, distance), is_grass);

    // They share one reading, since clumps and canopies are drawn only beyond where the rest has faded.
    let is_far = distance > FINE_ENDS.y;
    let is_forest = covers.canopy > 0.25;
    let layer = select(look.layer, patterns::CANOPY, is_far);
    let width = select(FINE_WIDTH, select(CLUMPS_WIDTH, CANOPY_WIDTH, is_forest), is_far);
    let tiling = patterns::tiling(width, select(1.5 * patches.w, 0.0, is_far));
#ifdef THOROUGH
    let aspect = relief::Aspect(plane, ground.normal, sight, to_light);
    let stonework = rock::stonework(look.layer, tiling, spot, aspect, slope);
#else
    let stonework = rock::level(spot);
#endif
    let fine = patterns::read_tiled(layer, stonework.spot, tiling);

    // Sand is rippled in patches, and smooth between them.
    let rippling = clamp(0.55 + 0.4 * patches.z + 0.2 * patches.w, 0.15, 1.0);
    let strengths = look.strengths.xyz * select(1.0, rippling, look.layer == patterns::SAND);
    let nearness = (1.0 - smoothstep(FINE_ENDS.x, FINE_ENDS.y, distance)) / (1.0 + is_grass * distance / 60.0);
    let canopy = covers.canopy * (1.0 - bareness);
    let clumps = is_grass * wildness * (0.16 + 0.55 * rankness) * smoothstep(FINE_ENDS.y, 1.3 * FINE_ENDS.y, distance);
    let of_fine = select(strengths * nearness, select(CLUMPS * clumps, CANOPY * canopy, is_forest), is_far);

    // From afar any steep slope shows the rock under its grass or snow.
    let firmness = 1.0 - covers.sand - 0.7 * covers.soil;
    let ribs = RIBS * smoothstep(0.3, 0.8, slope) * firmness * distance / (distance + 700.0);
    let cragginess = mix(max(look.strengths.w, ribs), 1.0, bareness) * (1.0 - canopy);
    let of_crags = CRAGS * cragginess * (1.0 - 0.8 * stonework.blockiness) / (1.0 + distance / CRAG_DISTANCE);
    let smoothness = saturate(covers.sand + covers.snow + 0.6 * covers.road) * (1.0 - bareness);
    let of_mottle = MOTTLE * wildness * (1.0 - vec3(0.65, 0.88, 0.9) * smoothness) * (1.0 - 0.5 * bareness);
    let of_blocks = BLOCKS * clamp(0.85 + 0.25 * mottle.w, 0.4, 1.15);
    let is_stony = 0.35 * covers.soil * (1.0 - canopy) * smoothstep(150.0, 600.0, distance);
    let of_rubble = RUBBLE * max(cragginess, is_stony) * (1.0 - 0.7 * covers.snow * (1.0 - bareness));
    var sum = fine * of_fine.xxyz + crags * of_crags.xxyz + stonework.blocks * of_blocks.xxyz
        + rubble * of_rubble.xxyz
        + (mottle + vec4(0.5, 0.5, 0.9, 1.6) * patches) * of_mottle.xxyz;

    var crowns = fine.z * f32(is_far);
#ifdef THOROUGH
    // Ledges catch the sky and overhangs hide it, which is all that shows their shape in shadow.
    sum.z -= LEDGE_LIGHT * look.strengths.w * (1.0 - is_distant) * clamp(dot(sum.xy, up_slope), -0.9, 1.3);
    sum += vec4(0.0, 0.0, canopy * growth::stands_tint(mottle, distance));

    let is_cliff = smoothstep(0.7, 1.5, slope) * look.strengths.w * (1.0 - canopy);
    // Soil creeps down a steep meadow in small steps.
    let is_stepped = is_grass * smoothstep(0.35, 0.7, slope) * saturate(1.3 - distance / 400.0);
    let strata = rock::read_strata(local + phase, pixel_size, select(STRATA_WIDTH, STEPS_WIDTH, is_stepped > 0.0));
    sum += strata * STRATA.xxyz * max(is_cliff, is_stepped) * saturate(0.5 + 0.5 * mottle.w);

    let tussocks = is_grass * (0.6 + 0.6 * rankness) + 0.5 * covers.soil;
    let is_grazing = smoothstep(0.4, 0.15, -dot(sight, ground.normal) / distance) * smoothstep(8.0, 25.0, distance);
    let is_wooded = is_far && covers.canopy > 0.03;
    let upright = growth::read_upright(spot.place, sight, select(UPRIGHT_WIDTH, TREES_WIDTH, is_wooded));
    sum += TUSSOCKS.xxyz * tussocks * is_grazing * upright * f32(!is_wooded);
    // A forest that is seen from the side shows its trees' flanks, and not their crowns.
    let flanks = f32(is_wooded) * smoothstep(0.6, 0.3, max(-sight.y, -dot(sight, ground.normal)) / distance);
    sum += flanks * (TREES.xxyz * canopy * upright - 0.7 * f32(is_forest) * fine * of_fine.xxyz);
    normal = normalize(normal - 0.55 * flanks * canopy * vec3(sight.x, 0.0, sight.z) / distance);
    crowns = mix(crowns, upright.z, flanks);
#endif

    let dryness = 7.0 * (ground.openness - FLAT_OPENNESS) + 0.5 * mottle.w + 0.35 * patches.w + 0.25 * mottle.z;
    // Where its own pattern is too small to see, copses take over from scrub.
    let copses = smoothstep(1200.0, 3500.0, distance) * (0.35 - 1.1 * rubble.z);
    let scrubbiness = fine.z * f32(is_far) + 0.55 * mottle.z + 0.35 * patches.w + copses;
    sum += is_grass * vec4(0.0, 0.0, growth::meadow_tint(ground_color, rankness, scrubbiness, dryness, slope, distance));
    sum += is_grass * BUSHES.xxyz * bushes;
    let is_hummocky = wildness * (1.0 - smoothness) * (1.0 - canopy) * (1.0 - 0.7 * covers.soil);
    sum += vec4(HUMMOCKS * mottle.xy * is_hummocky * distance / (distance + 150.0), 0.0, 0.0);

    let wooded = growth::with_crisp_woods(ground_color, covers.canopy, crowns + 0.5 * mottle.z, distance);
    let snowy = with_crisp_snow(wooded, covers.snow, mottle.z - steepening - 2.5 * ledges);
    let plain = mix(snowy, rock::outcrop_color(ground, covers, ground_color), bareness);
    let snow = covers.snow * (1.0 - bareness);
    // Snow fills the crags that it lies on. Its drifts are shaded as well as tilted, to show in shadow.
    let shade = sum.z * (1.0 - 0.75 * snow) + 0.3 * snow * sum.y;
    let standing = growth::standing(is_grass * smoothstep(0.7, 0.3, slope), abs(to_light.y), distance);
    let color = standing.x * patterns::tinted(plain, shade, sum.w);
    let openness = saturate(1.0 + 0.6 * shade);
    let unevenness = 0.85 * patches.z + 0.5 * mottle.z;
    let bumpy = tilted(normal, plane, sum.xy);
    let shadow = max(stonework.shadow, growth::shadow_of_woods(at, covers.canopy, ground.normal, to_light, distance));
    return Detail(color, bumpy, openness, standing.y, covers.water, covers.canopy, unevenness, shadow);
}
