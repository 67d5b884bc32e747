//! One file's stored values as metres.

use std::path::Path;

use super::grid::{Extent, Grid, change_each};
use super::{colors, marks};
use crate::error::{Result, refuse};
use crate::file::{Header, OpenFile, Scaling};
use crate::formats::apply_mask_file;
use crate::geo::Projection;
use crate::samples::NumberKind;
use crate::settings::Settings;

/// Anything beyond this many metres is a void, which is often marked with the largest number.
const HIGHEST: f32 = 1e9;

pub(crate) struct Heights {
    pub grid: Grid,
    /// The metres between one whole number and the next, or 0 for floats.
    pub step: f32,
    pub warnings: Vec<String>,
}

pub(crate) fn read(path: &Path, mut file: OpenFile, settings: &Settings) -> Result<Heights> {
    let encoding = settings.encoding.or(file.header.encoding);
    let mut values = match (encoding, settings.band) {
        (Some(_), Some(_)) => refuse!("give `band` or `encoding`, and not both"),
        (Some(encoding), None) => colors::decode(&mut file, encoding)?,
        (None, None) if file.header.is_color => colors::grey(&mut file)?,
        (None, band) => file.bands.read(band.unwrap_or(0))?,
    };
    apply_mask_file(path, &mut values)?;

    let header = file.header;
    let of_colors = encoding.and_then(colors::scaling);
    let to_metres = match of_colors {
        Some(_) if settings.range.is_some() => refuse!("its `encoding` leaves no use for `range`"),
        Some(scaling) => scaling,
        None => scaling_to_metres(&header, settings)?,
    };
    let step = to_metres.scale.abs() as f32;

    let mut warnings = header.warnings.clone();
    mark_voids(&mut values, &header, settings, to_metres);

    // Black and white are ends of a range, and hypso's own files have no voids.
    let may_hide_marks =
        settings.no_data.is_none() && settings.range.is_none() && !header.is_export;
    if may_hide_marks {
        marks::find_unstated(&mut values, step, &mut warnings);
    }

    if to_metres != Scaling::NONE {
        let Scaling { scale, offset } = to_metres;
        change_each(&mut values, |stored| {
            (f64::from(stored) * scale + offset) as f32
        });
    }
    if of_colors.is_none() {
        warnings.extend(doubt_unit(&header, settings, &values));
        warnings.extend(doubt_depths(&header, settings));
        warnings.extend(doubt_terraces(&header, settings, step));
    }

    let is_float = header.sample_type.kind() == NumberKind::Float;
    Ok(Heights {
        grid: Grid {
            columns: header.columns,
            rows: header.rows,
            values,
        },
        step: if is_float { 0.0 } else { step },
        warnings,
    })
}

fn scaling_to_metres(header: &Header, settings: &Settings) -> Result<Scaling> {
    if let Some(range) = settings.range {
        let in_metres = range.map(|height| height * settings.unit.unwrap_or(1.0));
        return Ok(Scaling::spanning(in_metres, header.sample_type));
    }

    let unit = settings.unit.or(header.unit);
    if header.holds_shades && header.scaling.is_none() && unit.is_none() {
        let lacks_size = header.transform.is_none() && settings.width.is_none();
        let size_too = if lacks_size {
            "; give its width on the ground as `size`, too"
        } else {
            ""
        };
        refuse!(
            "it does not state its heights; give those of black and white as `range: (0, 1000)`, \
             or `unit: Metres` if its numbers are heights{size_too}"
        );
    }

    let stated = header.scaling.unwrap_or(Scaling::NONE);
    let upward = if header.holds_depths() { -1.0 } else { 1.0 };
    let metres_up = upward * unit.unwrap_or(1.0);
    let scale = stated.scale * metres_up;
    let offset = stated.offset * metres_up;
    if !(scale.is_finite() && offset.is_finite()) {
        refuse!("the scale or the offset that it states is not a number");
    }
    Ok(Scaling { scale, offset })
}

/// Makes NaN of the stated marks, and of what would be no height at all.
fn mark_voids(values: &mut [f32], header: &Header, settings: &Settings, to_metres: Scaling) {
    let marks = [header.no_data, settings.no_data];
    let [own, given] = marks.map(|mark| mark.map_or(f32::NAN, |mark| mark as f32));
    let scale = to_metres.scale as f32;
    let offset = to_metres.offset as f32;

    change_each(values, move |stored| {
        let is_height = (stored * scale + offset).abs() <= HIGHEST;
        let is_known = is_height & (stored != own) & (stored != given);
        if is_known { stored } else { f32::NAN }
    });
}

fn doubt_unit(header: &Header, settings: &Settings, metres: &[f32]) -> Option<String> {
    if settings.range.is_some() || settings.unit.or(header.unit).is_some() {
        return None;
    }

    let is_ground_in_other_unit = (header.crs.as_ref())
        .is_some_and(|crs| crs.projection != Projection::Degrees && crs.unit != 1.0);
    if is_ground_in_other_unit {
        let warning = "its ground is not in metres, and it states no unit for its heights, \
                       which are taken as metres; give `unit` as `Feet`, `UsFeet` or `Metres`";
        return Some(warning.to_owned());
    }

    let is_share = |extent: Extent| extent.least >= 0.0 && extent.greatest <= 1.0;
    (header.transform.is_none() && is_share(Extent::of(metres))).then(|| {
        "all its values lie from 0 to 1, and are taken as metres; \
         give the heights of 0 and 1 as `range`"
            .to_owned()
    })
}

/// Some files name a system of depths, and hold heights all the same.
fn doubt_depths(header: &Header, settings: &Settings) -> Option<String> {
    let is_settled = settings.range.is_some() || settings.unit.is_some();
    (header.holds_depths() && !is_settled).then(|| {
        "its vertical system measures depths, so 10 is taken as a height of -10; \
         give `unit` to accept that, and `height: -1` in its layer if they are heights after all"
            .to_owned()
    })
}

fn doubt_terraces(header: &Header, settings: &Settings, step: f32) -> Option<String> {
    (header.sample_type.bits() == 8 && settings.smooth.is_none()).then(|| {
        format!(
            "its 256 levels make terraces {step:.1} m high; \
             give `smooth: true` to smooth them, or `smooth: false` to keep them"
        )
    })
}
