// The ground and the water over it, in the main pass, the prepass and the shadow maps.

#import bevy_pbr::{mesh_functions, mesh_view_bindings::view}
#import hypso::chunk::{chunk, look_up, read_covers, read_ground, share_of_parent}
#import hypso::prepass

#ifndef PREPASS_PIPELINE
#import hypso::{air, clouds, detail, lighting, overlays, patterns}
#ifdef THOROUGH
#import hypso::contact
#endif
#ifdef WATER
#import hypso::{mirror, shore, threads, water}
#endif
#ifdef TEXTURED
#import hypso::own_textures
#endif
#endif

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) on_parent: vec3<f32>,
    // How far the water raises it: at its own detail, and at its parent's.
    @location(2) lifts: vec2<f32>,
}

struct Fragment {
    @builtin(position) @invariant pixel: vec4<f32>,
    @location(0) world: vec3<f32>,
    // East and south across the chunk, from 0 to 1.
    @location(1) across: vec2<f32>,
    @location(2) lift: f32,
    @location(3) @interpolate(flat) instance: u32,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let corner = mesh_functions::get_world_from_local(in.instance)[3].xyz;
    let slide = share_of_parent(corner + in.position + vec3(0.0, in.lifts.x, 0.0));
    let local = mix(in.position, in.on_parent, slide);
    var world = corner + local;

    // A camera under the sea sees its bed.
    let is_diving = max(world.y, view.lod_view_world_position.y) < chunk.sea_level;
    let lift = select(mix(in.lifts.x, in.lifts.y, slide), 0.0, is_diving);
    world.y += lift;

    let across = local.xz / chunk.width;
    return Fragment(prepass::clip_position(world), world, across, lift, in.instance);
}

#ifdef PREPASS_PIPELINE
#ifdef PREPASS_FRAGMENT
@fragment
fn fragment(in: Fragment) -> bevy_pbr::prepass_io::FragmentOutput {
    let ground = read_ground(look_up(in.across, in.world));
    let normal = select(ground.normal, vec3(0.0, 1.0, 0.0), ground.water_depth > 0.0);
    return prepass::output(in.instance, in.world, normal);
}
#endif
#else

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let now = air::hour();
    let at = look_up(in.across, in.world);
    let ground = read_ground(at);
    let offset = in.world - view.world_position;
    let distance = length(offset);

    let local = vec3(in.across.x * chunk.width, in.world.y, in.across.y * chunk.width);
    let pixel_size = footprint(local);
    let to_light = air::to_light(now);
    var close = detail::on(ground, at, local, offset, pixel_size, to_light);
#ifdef TEXTURED
    close = own_textures::over(close, ground, at, local, pixel_size);
#endif
#ifdef THOROUGH
    if ground.water_depth <= 0.0 {
        let hidden = contact::shade(in.world, ground.normal, to_light, distance, in.pixel.xy);
        close.shadow = max(close.shadow, hidden.x);
        close.color *= 1.0 - 0.55 * hidden.y;
    }
#endif
    if overlays::is_painted() {
        close = detail::Detail(overlays::painted(ground), ground.normal, 1.0, 1.0, close.wet_share, 0.0, 0.0, 0.0);
    }

    // The mesh is coarser than the shading, and would throw its own facets' shadows on it.
    let clear_of_facets = in.world + ground.normal * 0.08 * distance / chunk.mesh_cells;
    let openness = ground.openness / lighting::FLAT_OPENNESS;
    // Snow would be too bright for its shading to show, most of all where it fills the view.
    let glare = (0.85 + 60.0 / (distance + 100.0)) * close.color.b * close.color.b;
    let color = lighting::in_hollow(close.color, ground.openness) / (1.0 + glare);
    let skylight = close.openness * close.skylight * lighting::light_in_shadow(close.normal, openness, now.to_sun);
    var surface = lighting::Surface(in.pixel, clear_of_facets, close.normal, color, 0.9, 0.12, skylight);

#ifdef WATER
    let depth = max(ground.water_depth, 0.0);
    let presence = shore::presence(depth, length(ground.gradient), close.wet_share, close.canopy);
    let frayed_depth = shore::frayed(ground.water_depth, close.unevenness, distance);
    let thread = threads::share(at, close.normal.xz - ground.normal.xz + 0.2 * close.unevenness);
    let current = read_covers(at, 2);
    let is_on_cliff = shore::is_on_cliff(offset, current.w);
    var wetness = shore::wetness(frayed_depth, close.wet_share, at) * presence * (1.0 - is_on_cliff);
    let bank = shore::Bank(
        frayed_depth, length(ground.gradient), close.wet_share, close.unevenness, close.openness, current.w,
        patterns::greenness(ground.color),
    );
    let damp = shore::tinted(surface.color, bank, distance);
    surface.color = mix(surface.color, damp, presence);
#ifdef THOROUGH
    let fringe = presence * shore::fringe(bank, patterns::Spot(chunk.pattern_phase + local.xz, pixel_size), distance);
    surface.color = shore::with_fringe(surface.color, close.color, fringe);
    // A stream that is all edge must still show.
    wetness *= 1.0 - 0.7 * max(fringe.x, fringe.y);
#endif

    let is_thread = saturate(4.0 * thread) * (1.0 - wetness);
    let bar = threads::bar_share(chunk.pattern_phase + local.xz, pixel_size, bank.slope);
    surface.color = threads::banks(surface.color, thread, close.canopy, bank.greenness, bar);
    wetness = max(wetness, threads::open_share(thread, close.canopy, close.unevenness, close.openness, bar));

    // Near a shore the mesh stays low, and the surface is found along the line of sight.
    let rise = max(depth - in.lift, 0.0) * f32(depth < 40.0 * chunk.width / chunk.mesh_cells);
    let back = -offset * min(rise / max(-offset.y, 1e-3), 0.1);
    var bed = surface;
    bed.world = in.world + back;
    let spot = patterns::Spot(chunk.pattern_phase + local.xz + back.xz, pixel_size);
    let seen_depth = max(max(frayed_depth, 0.0), max(0.3 * (at.texels_a_pixel - 0.6), 1.5 * is_thread));
    // The coarsest chunks have no currents. Their broad water is all still, and hides any thread under it.
    let flow = vec4(current.xyz, max(current.w, is_thread));
    let wet = water::over(bed, bank.slope, seen_depth, flow, spot, distance);
    surface = blend(surface, wet.surface, wetness);

    let mirrored = mirror::reflection(now, wet, offset / distance, local.xz);
#endif

    var light = lighting::lit(surface);
    var cloudiness = clouds::shade(chunk.pattern_phase + local.xz, pixel_size, distance);
#ifdef WATER
#ifdef THOROUGH
    light = mix(light, max(light, water::glow(wet)), wetness);
#endif
    light = mix(light, water::without_glare(light, wet), saturate(2.0 * wetness));
    // On water a dark shadow would be taken for a deep.
    cloudiness *= 1.0 - 0.5 * wetness;
    close.shadow *= 1.0 - wetness;
#endif
    cloudiness = max(cloudiness, close.shadow);
    light = mix(light, min(light, lighting::unlit(surface)), cloudiness * f32(!overlays::is_painted()));
#ifdef WATER
    let unmirrored = light;
    light = mix(light, mirrored.rgb, mirrored.a * wetness);
#endif

    let uncovered = 1.0 - overlays::line_cover(in.across, in.world.y - in.lift);
    var pixel = lighting::seen(now, light * uncovered, in.world, in.pixel);
#ifdef WATER
#ifdef THOROUGH
    if wetness > 0.0 {
        // The last frame is hazy and tonemapped already, so it replaces what was mirrored only now.
        let near = mirror::in_last_frame(wet, offset / distance);
        let finished = lighting::seen(now, unmirrored * uncovered, in.world, in.pixel).rgb;
        pixel = vec4(mix(pixel.rgb, mix(finished, near.rgb, mirrored.a * wetness), near.a), 1.0);
    }
#endif
#endif
    return pixel;
}

// A pixel's size on the ground, in metres. At a grazing angle it is between its two sides, as a
// compromise between blur and glitter.
fn footprint(local: vec3<f32>) -> f32 {
    let sides = vec2(length(dpdx(local)), length(dpdy(local)));
    let mean = sqrt(sides.x * sides.y);
#ifdef THOROUGH
    return max(sqrt(mean * min(sides.x, sides.y)), 1e-5);
#else
    return max(mean, 1e-5);
#endif
}

fn blend(dry: lighting::Surface, wet: lighting::Surface, share: f32) -> lighting::Surface {
    // A shore that lost the sun's glint would be outlined in black, and a glint on its bumps would sparkle.
    let is_mostly_wet = share > 0.5;
    return lighting::Surface(
        dry.pixel,
        mix(dry.world, wet.world, share),
        normalize(mix(dry.normal, wet.normal, saturate(2.0 * share))),
        mix(dry.color, wet.color, share),
        select(dry.roughness, wet.roughness, is_mostly_wet),
        select(dry.reflectance, wet.reflectance * share, is_mostly_wet),
        mix(dry.openness, wet.openness, share),
    );
}
#endif
