// What the viewer can draw over the ground.

#define_import_path hypso::overlays

#import hypso::chunk::{chunk, Ground}

// `Overlay` in `overlays.rs`.
const CONTOURS = 1u;
const SLOPE = 2u;
const WIREFRAME = 4u;
const CHUNK_LEVELS = 8u;

// In metres of height.
const CONTOUR_STEP = 20.0;
const BOLD_CONTOUR_STEP = 100.0;

fn is_on(overlay: u32) -> bool {
    return (chunk.overlays & overlay) != 0u;
}

// Whether `painted` takes the place of the ground's own colour.
fn is_painted() -> bool {
    return chunk.is_inspected != 0u || is_on(SLOPE | CHUNK_LEVELS);
}

fn painted(ground: Ground) -> vec3<f32> {
    if chunk.is_inspected != 0u {
        return inspected_color(ground.steepness);
    }
    if is_on(SLOPE) {
        return slope_color(degrees(atan(length(ground.gradient))));
    }
    // Each level turns the hue by the golden angle.
    return 0.35 + 0.3 * cos(f32(chunk.level) * 2.4 + vec3(0.0, 2.1, 4.2));
}

// Orange for 1, dark for 0, and blue for -1.
fn inspected_color(value: f32) -> vec3<f32> {
    let blue = vec3(0.05, 0.25, 0.9);
    let orange = vec3(0.95, 0.3, 0.02);
    return mix(vec3(0.07), select(blue, orange, value > 0.0), abs(value));
}

// Green is level, yellow 30°, red 45° and purple 60°.
fn slope_color(angle: f32) -> vec3<f32> {
    let green = vec3(0.08, 0.4, 0.1);
    let yellow = vec3(0.75, 0.65, 0.05);
    let red = vec3(0.7, 0.05, 0.03);
    let purple = vec3(0.2, 0.02, 0.3);

    var color = mix(green, yellow, saturate(angle / 30.0));
    color = mix(color, red, saturate(angle / 15.0 - 2.0));
    return mix(color, purple, saturate(angle / 15.0 - 3.0));
}

// How far the overlays' lines darken this pixel.
fn line_cover(across: vec2<f32>, height: f32) -> f32 {
    var cover = 0.0;
    if is_on(CONTOURS) {
        let thin = lines(height / CONTOUR_STEP, 1.0);
        let bold = lines(height / BOLD_CONTOUR_STEP, 1.3);
        cover = max(0.45 * thin, 0.85 * bold);
    }
    if is_on(WIREFRAME) {
        let cell = across * chunk.mesh_cells;
        cover = max(cover, 0.7 * max(lines(cell.x, 1.0), lines(cell.y, 1.0)));
    }
    if is_on(CHUNK_LEVELS) {
        let borders = max(lines(across.x, 1.5), lines(across.y, 1.5));
        cover = max(cover, borders);
    }
    return cover;
}

// 1 on the whole numbers of `value`, and 0 from `pixels` away. Lines fade out as they crowd.
fn lines(value: f32, pixels: f32) -> f32 {
    let width = pixels * fwidth(value);
    let off_line = abs(fract(value + 0.5) - 0.5);
    return saturate(1.0 - off_line / max(width, 1e-6)) * saturate(1.5 - 5.0 * width);
}
