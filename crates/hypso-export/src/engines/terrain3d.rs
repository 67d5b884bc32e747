//! Where an export goes among Terrain3D's regions. Lengths are in samples.
//!
//! From the plugin's `importer.gd` and `terrain_3d_data.cpp`.

use super::dialog::Facts;

/// The smaller ones, 64 and 128, hold no more than these do.
const REGION_SIZES: [f64; 4] = [256.0, 512.0, 1024.0, 2048.0];
/// From the origin to each edge of the world.
const REGIONS_EACH_WAY: f64 = 16.0;
/// The importer clamps a position to this, either way.
const MAX_POSITION: f64 = 8192.0;
/// And a file's side to this.
const MAX_FILE_SIDE: f64 = 16_384.0;

pub(super) fn region_size(facts: &Facts) -> f64 {
    region_size_that_fits(facts).unwrap_or(REGION_SIZES[0])
}

pub(super) fn position_x(facts: &Facts) -> f64 {
    start(facts.whole_columns, region_size(facts)) + facts.first_column
}

pub(super) fn position_y(facts: &Facts) -> f64 {
    start(facts.whole_rows, region_size(facts)) + facts.first_row
}

pub(super) fn too_large(facts: &Facts) -> Option<String> {
    region_size_that_fits(facts).is_none().then(|| {
        format!(
            "terrain3d's importer cannot place {}x{} samples in files of {}x{}; 8192 a side always \
             fit, and 16384 in files whose sides are multiples of 512",
            facts.whole_columns, facts.whole_rows, facts.columns, facts.rows
        )
    })
}

fn region_size_that_fits(facts: &Facts) -> Option<f64> {
    REGION_SIZES.into_iter().find(|&region| {
        fits(facts.whole_columns, facts.columns, region)
            && fits(facts.whole_rows, facts.rows, region)
    })
}

/// Along one axis, for the `whole` in files of so many samples.
fn fits(whole: f64, file: f64, region: f64) -> bool {
    let end = start(whole, region) + whole;
    let files_start_on_regions = file == whole || file % region == 0.0;

    files_start_on_regions
        && file <= MAX_FILE_SIDE
        && end <= REGIONS_EACH_WAY * region
        && end - file <= MAX_POSITION
}

/// The edge of a region from which the whole lies most nearly round the origin.
fn start(whole: f64, region: f64) -> f64 {
    let half = (whole / 2.0 / region).floor() * region;
    -half.min(MAX_POSITION)
}
