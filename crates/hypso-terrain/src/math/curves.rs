//! The curves that reshape values.

use super::{TINY, Vectors, bounded};

/// The share of a terrace's step by which a sharpness of 1 narrows each half of its cliff. It stops
/// short of a half, so that a cliff keeps a slope.
const CLIFF_NARROWING: f64 = 0.49;

/// 0 at `from` and 1 at `to`, level at both. If they are the same, a step.
pub(crate) fn smoothstep(from: f64, to: f64) -> impl Fn(f32) -> f32 + Copy + use<> {
    let is_step = (to - from).abs() < TINY;
    let scale = if is_step {
        0.0
    } else {
        (1.0 / (to - from)) as f32
    };
    let from = from as f32;

    move |value| {
        let t = if is_step {
            f32::from(value >= from)
        } else {
            ((value - from) * scale).clamp(0.0, 1.0)
        };
        t * t * (3.0 - 2.0 * t)
    }
}

/// [`smoothstep`] of the angle of a gradient, in degrees.
pub(crate) fn slope_mask(from: f64, to: f64) -> impl Fn([f32; 2]) -> f32 + use<> {
    let step = smoothstep(from, to);
    let tangent = |degrees: f64| libm::tan(degrees.to_radians()) as f32;
    let gentlest = tangent(from.min(to));
    let steepest = tangent(from.max(to));

    move |[east, south]| match (east * east + south * south).sqrt() {
        // Most ground is outside the range, and is spared the arc tangent.
        rise if rise < gentlest => step(-1.0),
        rise if rise > steepest => step(91.0),
        rise => step(libm::atanf(rise).to_degrees()),
    }
}

/// Raises each value's size to a power above 0, and keeps its sign.
pub(crate) fn raise(vectors: Vectors, values: &mut [f32], exponent: f32) {
    fn signed(power: impl Fn(f32) -> f32) -> impl Fn(f32, [f32; 0]) -> f32 {
        move |value, []| bounded(power(value.abs()).copysign(value))
    }

    match exponent {
        1.0 => vectors.update(values, [], signed(|size| size)),
        1.5 => vectors.update(values, [], signed(|size| size * size.sqrt())),
        2.0 => vectors.update(values, [], signed(|size| size * size)),
        3.0 => vectors.update(values, [], signed(|size| size * size * size)),
        _ => {
            let power = signed(|size| libm::powf(size, exponent));
            for value in values.iter_mut().filter(|value| **value != 0.0) {
                *value = power(*value, []);
            }
        }
    }
}

/// `f32::clamp` without its check of the bounds, which keeps a loop from being vectorised.
#[inline]
pub(crate) fn within(value: f32, min: f32, max: f32) -> f32 {
    let raised = if value < min { min } else { value };
    if raised > max { max } else { raised }
}

/// `from` where `by` is 0 or less, and `to` where it is 1 or more.
#[inline]
pub(crate) fn mix(from: f32, to: f32, by: f32) -> f32 {
    let by = by.clamp(0.0, 1.0);
    if by < 1.0 {
        from + (to - from) * by
    } else {
        to
    }
}

/// From `held` toward `later`, by no more than `leeway`. Within half of that it gets all the way, and
/// beyond it levels off smoothly.
#[inline]
pub(crate) fn hold(held: f32, later: f32, leeway: f32) -> f32 {
    let wanted = (later - held).abs();
    let over = within(wanted - 0.5 * leeway, 0.0, leeway);
    let allowed = 0.5 * leeway + over - 0.5 * over * over / (leeway + f32::MIN_POSITIVE);

    if wanted > 0.5 * leeway {
        held + allowed.copysign(later - held)
    } else {
        later
    }
}

/// The greater of two values, rounded where they are within `smoothing` of each other.
#[inline]
pub(crate) fn smooth_max(a: f32, b: f32, smoothing: f32) -> f32 {
    let overlap = (smoothing - (a - b).abs()).max(0.0);
    a.max(b) + overlap * overlap / (4.0 * smoothing).max(f32::MIN_POSITIVE)
}

/// Ledges at the multiples of `step` from `offset`, with a cliff halfway between each two.
pub(crate) fn terrace(step: f64, offset: f64, sharpness: f64) -> impl Fn(f32) -> f32 + use<> {
    let half_cliff = 0.5 - CLIFF_NARROWING * sharpness;
    let cliff = smoothstep(0.5 - half_cliff, 0.5 + half_cliff);
    let share = sharpness * (2.0 - sharpness);

    move |height| {
        let steps = (f64::from(height) - offset) / step;
        let part = steps - steps.floor();
        let change = (f64::from(cliff(part as f32)) - part) * share * step;
        (f64::from(height) + change) as f32
    }
}
