// Grass, flowers, ferns, reeds, stones and the sward, stood on a chunk by its textures.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::{globals, view}}
#import hypso::{air, lighting, patterns, planes, site::{site_at, turf}, sprigs, sward}

// As a share of a plant's height.
const SWAY = 0.12;

struct Vertex {
    @builtin(instance_index) instance: u32,
    // The sprig's root, east and south; and between them a number of its own, from 0 to 1.
    // The sward has a column and a row here.
    @location(0) root: vec3<f32>,
    // From the root, in metres.
    @location(1) offset: vec3<f32>,
    // Across a leaf, from -1 to 1; along it; metres to the camera's right; and a mark, such as dryness.
    @location(2) form: vec4<f32>,
}

struct Fragment {
    @builtin(position) pixel: vec4<f32>,
    @location(0) world: vec3<f32>,
    @location(1) color: vec3<f32>,
    @location(2) normal: vec3<f32>,
    @location(3) form: vec4<f32>,
}

#ifdef SWARD
@vertex
fn vertex(in: Vertex) -> Fragment {
    let spot = sward::spot(vec2<u32>(in.root.xz));
    let site = site_at(spot.place, spot.chance);
    let root = mesh_functions::get_world_from_local(in.instance)[3].xyz + site.root;
    let sight = root - view.world_position;
    let card = sward::card(site, length(sight), spot.reach);

    // From above it would be a line, so it leans back.
    let aside = normalize(vec3(-sight.z, 0.0, sight.x) + 1e-4);
    let up = normalize(vec3(0.0, 1.0, 0.0) + cross(aside, normalize(sight)));
    var offset = card.size.x * in.form.x * aside + card.size.y * (1.1 * in.form.y - 0.1) * up;
    offset.y += dot(site.slope, offset.xz);

    let pixels = card.size.x * view.viewport.w * view.clip_from_view[1].y / length(sight);
    let form = vec4(in.form.xy, select(sward::blades(pixels), 0.0, card.is_stone), spot.chance.y);
    let color = mix(card.foot_color, card.tip_color, in.form.y);
    let normal = vec3(-site.slope.x, 1.0, -site.slope.y) + 0.25 * in.form.x * aside;
    return Fragment(view.clip_from_world * vec4(root + offset, 1.0), root + offset, color, normal, form);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let sight = view.world_position - in.world;
    var normal = normalize(in.normal);
    // As in `ground.wgsl`.
    let clear_of_facets = in.world + normal * 0.08 * length(sight) / f32(turf.clumps);

    var brightness = sward::blade_at(in.form);
    if in.form.z == 0.0 {
        let facet = sward::facet_at(in.form);
        let toward = normalize(vec3(sight.x, 0.0, sight.z));
        brightness = select(-1.0, 1.0, facet.z > 0.0);
        normal = normalize(facet.x * vec3(toward.z, 0.0, -toward.x) + facet.y * normal + facet.z * toward);
    }
    if brightness < 0.0 {
        discard;
    }
    let surface = lighting::Surface(in.pixel, clear_of_facets, normal, brightness * in.color, 0.9, 0.12, 1.0);
    return lighting::seen(air::hour(), lighting::lit(surface), in.world, in.pixel);
}
#else
@vertex
fn vertex(in: Vertex) -> Fragment {
    // Every chunk has the same mesh, and so draws its chances anew.
    let shift = dot(turf.pattern_phase / turf.width, vec2(0.7549, 0.5698));
    let site = site_at(in.root.xz, fract(in.root.y * vec3(1.0, 37.0, 113.0) + shift * vec3(1.0, 2.0, 3.0)));
    let slope = site.slope;
    let root = mesh_functions::get_world_from_local(in.instance)[3].xyz + site.root;
    let sight = root - view.world_position;

    // They shrink into the ground one by one, with distance and where they thin out.
    let nearness = saturate(1.6 - 1.6 * length(sight) / turf.reach);
    let plenty = nearness * sprigs::thickness(site);
    let growth = saturate(4.0 * (plenty - 0.85 * site.chance.x) / max(plenty, 1e-3));

    var offset = sprigs::size(site) * in.offset;
#ifndef STONES
    let gust = sin(1.7453 * globals.time + 1.5 * site.patches.x + 6.0 * site.chance.y);
    offset += SWAY * offset.y * gust * vec3(0.6, 0.0, 0.8);
#endif
#ifdef STONES
    let normal = normalize(in.offset + vec3(0.0, 0.1, 0.0));
#else
    // A plant is lit much as the ground is.
    let normal = vec3(-slope.x, 1.0, -slope.y) + 0.5 * offset * vec3(1.0, 0.0, 1.0) / (length(offset) + 0.1);
#endif
    offset.y += dot(slope, offset.xz);

    // Blades face the camera, and widen so as not to vanish between pixels.
    let aside = normalize(vec3(-sight.z, 0.0, sight.x) + 1e-4);
    let world = root + growth * (offset + in.form.z * (0.35 + 0.06 * length(sight)) * aside);
    return Fragment(view.clip_from_world * vec4(world, 1.0), world, sprigs::color(site, in.form), normal, in.form);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let now = air::hour();
    var surface = lighting::Surface(in.pixel, in.world, normalize(in.normal), in.color, 0.7, 0.12, 1.0);
#ifdef STONES
    let face = normalize(cross(dpdy(in.world), dpdx(in.world)) * 1e6);
    let plane = planes::plane_for(face);
    let spot = patterns::Spot(planes::in_plane(plane, in.world), length(dpdx(in.world)));
    let grain = patterns::read(patterns::ROCK, spot, 1.5, 0.0);
    let lit_side = planes::tilted(normalize(0.6 * face + surface.normal), plane, 0.42 * grain.xy);
    // A shadow leans just far enough to miss the sun.
    let dark_side = vec3(0.0, 1.0, 0.0) - 1.1 * now.to_sun * max(now.to_sun.y, 0.0);
    surface.normal = normalize(select(lit_side, dark_side, in.form.w > 0.5));
    surface.color = patterns::tinted(in.color, 0.2 * grain.z, 0.1 * grain.w);
#endif
#ifdef FERNS
    surface.color *= 1.15 - 0.55 * sprigs::notch(in.form) + 0.12 * sign(in.form.x);
#endif
#ifdef FLOWERS
    surface.color = sprigs::with_heart(in.color, in.form);
#endif
#ifdef CUT_OUT
    if sprigs::is_cut_out(in.form, now.to_sun) {
        discard;
    }
#endif
    return lighting::seen(now, lighting::lit(surface), in.world, in.pixel);
}
#endif
