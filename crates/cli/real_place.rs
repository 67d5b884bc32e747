//! The config that `new --from FILE` writes for an elevation file.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};
use hypso_config::Source;
use hypso_elevation::{Elevation, Report, Settings};

use crate::messages::print_to_stderr;

/// `Rivers` keeps shapes wider than its `valley_size`, which is so many samples of the file.
const VALLEY_SAMPLES: f64 = 2.0;
/// The limits of `valley_size`, in metres.
const VALLEY_SIZES: [f64; 2] = [20.0, 20_000.0];
/// The largest gullies are so many samples apart: the finest shape that the file could hold.
const GULLY_SAMPLES: f64 = 2.0;
/// Of their wavelength: half of what bare mountains have, as real slopes are mostly under soil.
const GULLY_DEPTH: f64 = 0.07;
/// Ground that comes within so many metres of 0 has a coast.
const COAST: f64 = 1.0;
/// Where forest ends and snow begins at middle latitudes, in metres.
const TREE_LINE: f64 = 2000.0;
const SNOW_LINE: f64 = 2900.0;
/// The most that `--resolution` takes.
const MAX_EXPORT_SIDE: usize = 65_537;

/// The text of a config that will be saved as `config`.
pub fn config_for(elevation: &Path, config: &Path) -> Result<Source> {
    let report = Elevation::read(&[elevation.to_owned()], &Settings::default())
        .map_err(|cause| anyhow::anyhow!("cannot read {cause}{}", advice(&cause.to_string())))?
        .report;
    for warning in &report.warnings {
        print_to_stderr(format_args!("warning: {warning}"));
    }
    print_to_stderr(format_args!("{}: {report}", elevation.display()));

    let path = path_from(config, elevation)?;
    Ok(Source::from_text("new", &text(&path, &report)))
}

/// A refusal may name keys, which only a config can hold.
fn advice(cause: &str) -> &'static str {
    if cause.contains("give ") {
        "\nThese are keys of `Elevation`: run `hypso new` without --from, and add the layer \
         `Add(height: 1, of: Elevation(path: ..))` with them."
    } else {
        ""
    }
}

/// How `config` must write the path of `file`.
fn path_from(config: &Path, file: &Path) -> Result<String> {
    let real_folder = |path: &Path| {
        let folder = path.parent().filter(|parent| *parent != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        (folder.canonicalize()).with_context(|| format!("cannot find {}", folder.display()))
    };
    let start = real_folder(config)?;
    // A link keeps its name, since its headers lie beside it.
    let target = match file.file_name() {
        Some(name) => real_folder(file)?.join(name),
        None => file.canonicalize()?,
    };

    let shared = start.components().zip(target.components());
    let shared = shared.take_while(|(a, b)| a == b).count();
    let up = start
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let relative: PathBuf = up.chain(target.components().skip(shared)).collect();

    let path = match relative.to_str().context("the path is not Unicode")? {
        "" => ".",
        path => path,
    };
    Ok(path.replace('\\', "/").replace('"', "\\\""))
}

fn text(path: &str, report: &Report) -> String {
    let [_, depth] = report.size();
    let [lowest, highest] = report.range.map(f64::from);
    let spacing = report.spacing[0].max(report.spacing[1]);

    let sea_level = if lowest <= COAST && highest > 0.0 {
        "0"
    } else {
        "None"
    };
    let valley_size = (VALLEY_SAMPLES * spacing).clamp(VALLEY_SIZES[0], VALLEY_SIZES[1]);
    let wavelength = (GULLY_SAMPLES * spacing).clamp(1.0, VALLEY_SIZES[1]);
    let gully_depth = GULLY_DEPTH * wavelength;

    let [columns, rows] = report.square_resolution();
    let width = (columns - 1) as f64 * report.spacing[0];
    let size = (width * 1000.0).round() / 1000.0;
    let export_advice = if columns.max(rows) <= MAX_EXPORT_SIDE {
        format!("To export all of it, and no more: --resolution {columns}x{rows}")
    } else {
        format!("Its {columns} x {rows} samples are too many for one file: export with --tiles")
    };
    let ramp = ramp(lowest, highest);
    let south_edge = depth / 2.0;
    let camera_height = highest + depth / 10.0;

    format!(
        r##"// A real place, with detail added below the spacing of its samples.
Terrain(
    version: 1,
    seed: 1,
    sea_level: {sea_level},
    layers: [
        // {report}
        Add(height: 1, of: Elevation(path: "{path}")),
        // Shapes wider than `valley_size` are kept, so the real valleys stay where they are.
        Rivers(valley_size: {valley_size:.0}, strength: 0.3, talus: 60, deposition: 0.1, lakes: 1),
        Gullies(wavelength: {wavelength:.0}, depth: {gully_depth:.2}, octaves: 4),
    ],
    // The region is square. Beyond the file, the ground is its border drawn out.
    // {export_advice}
    // The added detail shows at two or more times as many samples.
    region: Region(center: (0, 0), size: {size}),
    colors: Colors(
        ramp: [{ramp}],
        steep: Steep(from: 35, to: 48),
    ),
    view: View(from: (0, {south_edge:.0}), height: {camera_height:.0}, heading: 0, pitch: -28),
)
"##
    )
}

/// Greens over the heights that the place has, and rock and snow only if it is high enough.
fn ramp(lowest: f64, highest: f64) -> String {
    let mut stops = Vec::new();
    if lowest <= COAST && highest > 0.0 {
        stops.extend([(-20.0, "#6d6a52"), (0.0, "#c9bd94")]);
    }

    let foot = if stops.is_empty() { lowest } else { 3.0 };
    let top_of_green = highest.min(TREE_LINE);
    if foot < top_of_green {
        let middle = foot.midpoint(top_of_green);
        stops.extend([
            (foot, "#6b8a42"),
            (middle, "#44632f"),
            (top_of_green, "#7c8350"),
        ]);
    } else {
        stops.push((foot.min(TREE_LINE), "#7c8350"));
    }

    if highest > TREE_LINE {
        stops.extend([(SNOW_LINE - 200.0, "#7d7868"), (SNOW_LINE, "#f2f5fa")]);
    }
    let written = stops
        .iter()
        .map(|(height, color)| format!("({height:.1}, \"{color}\")"));
    written.collect::<Vec<_>>().join(", ")
}
