//! Landscapes that are a grid of equal square components, as Unreal's are.

use super::dialog::Facts;

/// Each is a draw. The largest recommended landscape has this many.
const MOST_ADVISED: usize = 1024;

/// The sizes that such a landscape can have. They are of the whole: its tiles are joined first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Components {
    /// The cells along a component's side.
    pub cells: &'static [usize],
    /// The most components along the landscape's side.
    pub most: usize,
    /// Sides that need few components.
    pub recommended: &'static [usize],
}

impl Components {
    /// One tile's `resolution` if so many `tiles` of it make a landscape. Otherwise the nearest
    /// that is recommended, or else the nearest that does, if any.
    pub(super) fn nearest(self, resolution: [usize; 2], tiles: [usize; 2]) -> Option<[usize; 2]> {
        let recommended = resolution.map(|side| self.nearest_recommended(side));

        for candidate in [resolution, recommended] {
            if self.nearest_of_all(candidate, tiles) == Some(candidate) {
                return Some(candidate);
            }
        }
        self.nearest_of_all(resolution, tiles)
    }

    /// A warning, if the landscape needs far more components than a recommended one as large.
    pub(super) fn too_many(self, facts: &Facts) -> Option<String> {
        let sides = [facts.whole_columns, facts.whole_rows].map(|side| side as usize - 1);
        let divides = |&&cells: &&usize| sides.iter().all(|side| side.is_multiple_of(cells));
        let cells = *self.cells.iter().find(divides)?;
        let count = (sides[0] / cells) * (sides[1] / cells);

        let better = self.nearest_recommended(sides[0] + 1);
        (count > MOST_ADVISED && cells < 254).then(|| {
            format!(
                "this size makes {count} components of {cells} cells, which draw slowly; \
                 {better} a side in all needs far fewer"
            )
        })
    }

    fn nearest_recommended(self, side: usize) -> usize {
        let sides = self.recommended.iter().copied();
        sides.min_by_key(|own| own.abs_diff(side)).unwrap_or(side)
    }

    fn nearest_of_all(self, resolution: [usize; 2], tiles: [usize; 2]) -> Option<[usize; 2]> {
        let with_cells = |&cells: &usize| {
            let side = |axis: usize| self.nearest_side(cells, resolution[axis], tiles[axis]);
            Some([side(0)?, side(1)?])
        };
        let distance = |[columns, rows]: &[usize; 2]| {
            let across = columns.abs_diff(resolution[0]);
            across.saturating_add(rows.abs_diff(resolution[1]))
        };
        self.cells
            .iter()
            .filter_map(with_cells)
            .min_by_key(distance)
    }

    /// Of one tile, where `tiles` of them in a row make whole components of so many `cells`.
    fn nearest_side(self, cells: usize, side: usize, tiles: usize) -> Option<usize> {
        (1..=self.most)
            .map(|components| components * cells + 1)
            .filter(|&whole| whole.is_multiple_of(tiles) && whole > tiles)
            .map(|whole| whole / tiles)
            .min_by_key(|own| own.abs_diff(side))
    }
}
