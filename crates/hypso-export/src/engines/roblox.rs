//! The box that Roblox fills with a heightmap. Lengths are in studs.
//!
//! From the Terrain Editor's `Constants` and `ImportLocal.lua`.

use super::dialog::Facts;

pub(super) const STUDS_PER_SAMPLE: f64 = 4.0;
const MAX_SIDE: f64 = 16_384.0;
const MAX_VOLUME: f64 = (1u64 << 38) as f64;

pub(super) fn studs(facts: &Facts, metres: f64) -> f64 {
    STUDS_PER_SAMPLE * metres / facts.spacing
}

pub(super) fn too_high(facts: &Facts) -> Option<String> {
    let floor = STUDS_PER_SAMPLE.powi(2) * facts.columns * facts.rows;
    let height = studs(facts, facts.span);
    let most = MAX_SIDE.min(MAX_VOLUME / floor);
    if height <= most {
        return None;
    }

    // Fewer samples shrink the box along all three sides.
    let share = libm::cbrt(MAX_VOLUME / (floor * height)).min(MAX_SIDE / height);
    let [columns, rows] = [facts.columns, facts.rows].map(|side| (side * share).floor().max(2.0));
    let metres = (facts.span * most / height).floor();
    Some(format!(
        "roblox takes a box of this width up to {} studs high, not {}; \
         --resolution {columns}x{rows} would fit, or a --range of {metres} m",
        most.floor(),
        height.ceil()
    ))
}
