//! How much ground a grid covers.

use std::ops::RangeInclusive;

use super::mosaic::Frame;
use crate::error::{Result, refuse};
use crate::file::Header;
use crate::geo::{Crs, Georeference, Projection};
use crate::settings::Settings;

/// With no coordinate system, a step below this is likelier in degrees than in metres.
const COARSEST_DEGREES: f64 = 0.05;
/// The metres between samples that can be meant.
const SPACINGS: RangeInclusive<f64> = 1e-9..=1e9;

const GUESSED_DEGREES: &str = "it names no coordinate system, and its steps are so small that they \
     are taken as degrees; put its .prj file beside it, or give `size`";
const STRETCHED: &str = "its projection is for world or polar maps and does not keep lengths, so \
     its ground size may be wrong; warp it to its UTM zone with `gdalwarp -t_srs`, or give \
     `size: (width, depth)`";

pub(crate) struct Ground {
    /// Metres between columns, and between rows.
    pub spacing: [f64; 2],
    pub georeference: Option<Georeference>,
    pub warning: Option<String>,
}

/// `header` is that of any file in the frame.
pub(crate) fn measure(frame: &Frame, header: &Header, settings: &Settings) -> Result<Ground> {
    if header.transform.is_none() && settings.width.is_none() {
        refuse!(
            "it does not state its size on the ground; \
             give the metres from its first column to its last as `size`"
        );
    }

    let is_guess = header.crs.is_none() && looks_like_degrees(frame);
    let crs = match &header.crs {
        Some(crs) => crs.clone(),
        None if is_guess => Crs::unnamed(Projection::Degrees, 1.0),
        None => Crs::METRES,
    };

    let steps = frame.transform.spacing();
    let ground_per_unit = header
        .ground_per_unit
        .unwrap_or_else(|| crs.ground_per_unit(frame.middle()[1]));
    let stated = [0, 1].map(|axis| steps[axis] * ground_per_unit[axis]);
    let spacing = resized(stated, frame, settings);
    if !spacing.iter().all(|metres| SPACINGS.contains(metres)) {
        let [across, down] = spacing;
        refuse!(
            "its samples would lie {across:e} by {down:e} m apart; \
             give `size: (width, depth)`"
        );
    }

    let is_settled = settings.width.is_some() || header.ground_per_unit.is_some();
    let warning = match crs.projection {
        Projection::Stretched => Some(STRETCHED),
        _ => is_guess.then_some(GUESSED_DEGREES),
    };
    Ok(Ground {
        spacing,
        georeference: header.transform.map(|_| Georeference {
            middle: frame.middle(),
            units_per_metre: [0, 1].map(|axis| steps[axis] / spacing[axis]),
            name: crs.name(),
            keys: crs.keys,
        }),
        warning: warning.filter(|_| !is_settled).map(str::to_owned),
    })
}

fn looks_like_degrees(frame: &Frame) -> bool {
    let [longitude, latitude] = frame.middle();
    let is_fine = frame
        .transform
        .spacing()
        .iter()
        .all(|&step| step < COARSEST_DEGREES);
    is_fine && longitude.abs() <= 360.0 && latitude.abs() < 90.0
}

/// The spacing that gives the size in the settings, if they have one.
fn resized(stated: [f64; 2], frame: &Frame, settings: &Settings) -> [f64; 2] {
    let cells = |count: usize| (count.max(2) - 1) as f64;
    let Some(width) = settings.width else {
        return stated;
    };

    let across = width / cells(frame.columns);
    let down = match settings.depth {
        Some(depth) => depth / cells(frame.rows),
        None => across * (stated[1] / stated[0]),
    };
    [across, down]
}
