//! Rivers and lakes as GeoJSON, in the coordinates of the GeoTIFF, with heights in metres.

use std::collections::HashSet;
use std::io::{self, Write};

use hypso_terrain::{Destination, Lake, Reach, RiverPoint, Waters};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::solver::Solver;
use i_overlay::float::overlay::OverlayOptions;
use i_overlay::float::simplify::SimplifyShape;
use serde_json::{Value, json};

use super::coordinates::Coordinates;
use super::{objects, roads};
use crate::error::Error;
use crate::output::{Outputs, Sink, side_files};
use crate::plan::Plan;
use crate::request::Vector;
use crate::sampling::{BandStreamer, Progress};

/// A line's places are rounded to millimetres, which takes a third off the file.
const STEPS_PER_METRE: f64 = 1000.0;

/// Writes one file of each kind, for all the ground of this run.
pub(crate) fn write(
    plan: &Plan,
    streamer: &BandStreamer<'_>,
    outputs: &mut Outputs,
) -> Result<(), Error> {
    let path = |vector| plan.names.vector(vector, plan.grid.only_tile);
    let Some(&first) = plan.vectors.first() else {
        return Ok(());
    };

    let waters = if plan.has_water_vectors() {
        streamer.waters(&plan.grid.window_to_make())
    } else {
        Ok(Waters::default())
    };
    let Waters {
        reaches, mut lakes, ..
    } = waters.map_err(|cause| Error::writing(&path(first), cause))?;

    let system = Coordinates::of(streamer.terrain);
    for lake in &mut lakes {
        lake.polygons = valid_polygons(lake, system);
    }
    // A lake just beyond the border is listed with no shore.
    lakes.retain(|lake| !lake.polygons.is_empty());
    let lake_ids: HashSet<u64> = lakes.iter().map(|lake| lake.id).collect();

    for &vector in &plan.vectors {
        outputs.write(&path(vector), |sink| match vector {
            Vector::Rivers => {
                let features = reaches
                    .iter()
                    .map(|reach| reach_feature(reach, &lake_ids, system));
                write_collection(vector, features, system, streamer.progress, sink)
            }
            Vector::Objects => objects::write(plan, streamer, sink),
            Vector::Roads => {
                let features = roads::features(streamer.terrain, &plan.grid.window_to_make());
                write_collection(vector, features, system, streamer.progress, sink)
            }
            Vector::Lakes => {
                let features = lakes.iter().map(lake_feature);
                write_collection(vector, features, system, streamer.progress, sink)
            }
        })?;
    }
    Ok(())
}

/// One feature a line, so that only one is JSON in memory at a time.
fn write_collection(
    vector: Vector,
    features: impl Iterator<Item = Value>,
    system: Coordinates<'_>,
    progress: &Progress<'_>,
    sink: &mut Sink,
) -> io::Result<()> {
    let name = vector.name();
    let system_name = system.source.and_then(|source| source.name.as_deref());
    let opening = side_files::geojson_opening(system_name);
    write!(sink, r#"{opening}"name":"{name}","features":["#)?;

    let mut separator = "";
    for feature in features {
        progress.check_cancelled()?;
        write!(sink, "{separator}\n{feature}")?;
        separator = ",";
    }
    writeln!(sink, "\n]}}")
}

fn reach_feature(reach: &Reach, lake_ids: &HashSet<u64>, system: Coordinates<'_>) -> Value {
    let (into, into_id) = match reach.into {
        Destination::Reach(id) => ("reach", Some(id)),
        Destination::Lake(id) if lake_ids.contains(&id) => ("lake", Some(id)),
        Destination::Sea => ("sea", None),
        Destination::Mask => ("mask", None),
        Destination::Ground => ("ground", None),
        _ => ("beyond", None),
    };

    let at_each_point = |value: fn(&RiverPoint) -> f32| -> Vec<f64> {
        reach.points.iter().map(value).map(shortest).collect()
    };
    let surfaces = at_each_point(|point| point.surface);
    let widths = at_each_point(|point| point.width);
    let areas = at_each_point(|point| point.area);

    let position = |point: &RiverPoint| position(point.place, point.surface, system);
    let coordinates: Vec<_> = reach.points.iter().map(position).collect();
    json!({
        "type": "Feature",
        "properties": {
            "id": reach.id,
            "into": into,
            "into_id": into_id,
            "width": widths.last(),
            "area": areas.last(),
            "surface_start": surfaces.first(),
            "surface_end": surfaces.last(),
            "widths": widths,
            "areas": areas,
        },
        "geometry": {"type": "LineString", "coordinates": coordinates},
    })
}

pub(super) fn position(place: [f64; 2], height: f32, system: Coordinates<'_>) -> [f64; 3] {
    let round = |metres: f64| (metres * STEPS_PER_METRE).round() / STEPS_PER_METRE;
    let [x, y] = system.at(place.map(round));
    [x, y, shortest(height)]
}

/// A lake's polygons with north up. A shore that the border cuts may run along it twice, which GIS
/// programs refuse, so such a lake is parted into its separate sheets.
fn valid_polygons(lake: &Lake, system: Coordinates<'_>) -> Vec<Vec<Vec<[f64; 2]>>> {
    let flip = |ring: &Vec<[f64; 2]>| ring.iter().map(north_up).collect::<Vec<_>>();
    let rings: Vec<_> = lake.polygons.iter().flatten().map(flip).collect();

    let mut polygons =
        rings.simplify_shape_custom(FillRule::NonZero, OverlayOptions::ogc(), Solver::default());
    for ring in polygons.iter_mut().flatten() {
        ring.push(ring[0]);
        for corner in ring {
            let place = north_up(corner);
            *corner = system.at(place);
        }
    }
    polygons
}

/// Always a MultiPolygon, as many formats that it may be turned into hold one type of shape.
fn lake_feature(lake: &Lake) -> Value {
    json!({
        "type": "Feature",
        "properties": {"id": lake.id, "level": shortest(lake.level), "outflow": lake.outflow},
        "geometry": {"type": "MultiPolygon", "coordinates": lake.polygons},
    })
}

/// hypso counts southwards, and a GeoTIFF northwards. It is its own inverse.
fn north_up(&[east, south]: &[f64; 2]) -> [f64; 2] {
    [east, -south]
}

/// The number with the fewest digits that reads back as this one: 0.1 and not 0.10000000149.
pub(super) fn shortest(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::from(value))
}
