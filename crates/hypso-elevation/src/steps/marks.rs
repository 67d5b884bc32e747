//! Values that mark voids, though the file does not say so.

use super::grid::{Extent, change_each};

/// What programs mark voids with.
const CUSTOMARY: [f32; 12] = [
    -999_999.0, -99_999.0, -32_768.0, -32_767.0, -32_766.0, -9999.0, -9998.0, -999.0, 9999.0,
    32_767.0, 65_535.0, 99_999.0,
];

/// A value stands apart if this many metres lie between it and all others...
const LEAST_GAP: f32 = 50.0;
/// ...and this share of their span.
const LEAST_GAP_SHARE: f32 = 0.1;
/// A value that is not customary must occur so often. Fewer may be the summit of a coarse grid.
const LEAST_REPEATS: usize = 8;

/// Looks at the lowest and highest value. One that stands apart is made a void if it is a customary
/// mark, and else only reported. `step` is the metres in one stored unit.
pub(super) fn find_unstated(values: &mut [f32], step: f32, warnings: &mut Vec<String>) {
    let all = Extent::of(values);

    for extreme in [all.least, all.greatest] {
        let others = Extent::of_all_but(values, extreme);
        let gap = (others.least - extreme).max(extreme - others.greatest);
        let stands_apart =
            others.span() > 0.0 && gap * step > LEAST_GAP && gap > LEAST_GAP_SHARE * others.span();
        if !stands_apart {
            continue;
        }

        let count = values.iter().filter(|&&value| value == extreme).count();
        let finding = format!("{count} of its samples are {extreme}, far from all others");
        if CUSTOMARY.contains(&extreme) {
            change_each(
                values,
                |value| if value == extreme { f32::NAN } else { value },
            );
            warnings.push(format!(
                "{finding}, and are filled as voids; give `no_data: {extreme}` to confirm that"
            ));
        } else if count >= LEAST_REPEATS {
            warnings.push(format!(
                "{finding}; if they are voids, give `no_data: {extreme}`"
            ));
        }
    }
}
