// What the last frame says of a place or a ray.
//
// A texel is a finished colour, and its depth before the camera. But the first three are the
// camera's right, its up and its place.

#define_import_path hypso::last_frame

#import bevy_pbr::mesh_view_bindings::view
#import hypso::patterns

@group(#{MATERIAL_BIND_GROUP}) @binding(8) var frame: texture_2d<f32>;

// In metres: the unit of the depths, and how often the camera's place wraps round.
const DEPTH_UNIT = 16.0;
const PLACE_PERIOD = 256.0;
// In metres, and as a cosine. A camera further than this from the last one is another, or has jumped.
const GREATEST_MOVE = 40.0;
const GREATEST_TURN = 0.5;

const STEPS = 20;
const HALVINGS = 4;
// How deep a thing is taken to be, as a share of its distance.
const THICKNESS = 0.22;
// The shares of the frame over which it fades: within its top, and beyond its sides.
const TOP_BORDER = 0.16;
const SIDE_BORDER = 0.1;
// How far up and down a reflection is smeared, as a share of its length.
const SMEAR = 0.05;

// Across and down the frame, and one over the depth: a straight ray is straight in these too.
// `in_view` is a place if `w` is 1, and a direction if it is 0.
fn on_frame(in_view: vec3<f32>, w: f32) -> vec3<f32> {
    let depth = max(-in_view.z, 1e-3);
    let lens = vec2(view.clip_from_view[0].x, -view.clip_from_view[1].y);
    return vec3(0.5 + 0.5 * lens * in_view.xy / depth, w / depth);
}

fn nearness_at(at: vec2<f32>) -> f32 {
    let size = vec2<f32>(textureDimensions(frame));
    return 1.0 / (DEPTH_UNIT * textureLoad(frame, vec2<i32>(clamp(at * size, vec2(1.0), size - 1.0)), 0).a + 1e-6);
}

fn color_at(at: vec2<f32>) -> vec3<f32> {
    let margin = 1.5 / vec2<f32>(textureDimensions(frame));
    return textureSampleLevel(frame, patterns::repeating, clamp(at, margin, 1.0 - margin), 0.0).rgb;
}

// Where the last frame was seen from.
struct Pose {
    // The camera's right, its up and its back.
    axes: mat3x3<f32>,
    place: vec3<f32>,
    is_usable: bool,
}

fn pose() -> Pose {
    let right = textureLoad(frame, vec2(0, 0), 0).xyz;
    let up = textureLoad(frame, vec2(1, 0), 0).xyz;
    let turns = (view.world_position - textureLoad(frame, vec2(2, 0), 0).xyz) / PLACE_PERIOD;
    let moved = PLACE_PERIOD * (turns - round(turns));
    let back = cross(right, up);

    let is_near = length(moved) < GREATEST_MOVE && dot(back, view.world_from_view[2].xyz) > GREATEST_TURN;
    return Pose(mat3x3(right, up, back), view.world_position - moved, is_near && view.clip_from_view[3].w == 0.0);
}

// 1 if a place lay just behind something, and less as it nears `thickness` metres behind.
fn solidity(pose: Pose, world: vec3<f32>, thickness: f32) -> f32 {
    let at = on_frame((world - pose.place) * pose.axes, 1.0);
    let behind = 1.0 / at.z - 1.0 / nearness_at(at.xy);
    return f32(behind > 0.0 && all(at.xy == saturate(at.xy))) * saturate(2.0 - 2.0 * behind / thickness);
}

// The pixel that a ray meets, and in alpha how sure that is.
fn trace(world: vec3<f32>, direction: vec3<f32>) -> vec4<f32> {
    let pose = pose();
    if !pose.is_usable || dot(direction, pose.axes[2]) > -0.1 {
        return vec4(0.0);
    }
    let start = on_frame((world - pose.place) * pose.axes, 1.0);
    let end = on_frame(direction * pose.axes, 0.0);

    // Shares of the way to the end: the last before the hit, and the first after it.
    let last = min(start.y / max(start.y - end.y, 1e-6), 1.0);
    var span = vec2(0.0, last);
    for (var step = 1; step <= STEPS; step++) {
        let share = last * f32(step) / f32(STEPS);
        let at = mix(start, end, share);
        let nearness = nearness_at(at.xy);
        if nearness > at.z && nearness < (1.0 + THICKNESS) * start.z * (1.0 - span.x) && nearness < start.z {
            span.y = share;
            break;
        }
        span.x = share;
    }
    for (var halving = 0; halving < HALVINGS; halving++) {
        let share = 0.5 * (span.x + span.y);
        let at = mix(start, end, share);
        span = select(vec2(share, span.y), vec2(span.x, share), nearness_at(at.xy) > at.z);
    }

    let hit = mix(start, end, span.y).xy;
    let is_within = smoothstep(0.0, TOP_BORDER, hit.y) * smoothstep(SIDE_BORDER, 0.0, abs(hit.x - 0.5) - 0.5);
    // What stands before the water hides what it would mirror.
    let is_behind = smoothstep(1.1, 0.95, nearness_at(hit) / start.z);
    let smear = SMEAR * (hit - start.xy);
    return vec4((color_at(hit - smear) + color_at(hit) + color_at(hit + smear)) / 3.0, is_within * is_behind);
}
