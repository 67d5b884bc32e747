//! The coordinates of GeoTIFFs and of GeoJSON.

use hypso_elevation::Georeference;
use hypso_terrain::Terrain;

/// Those of the first elevation files that say where they lie, and that no field moves. Without
/// any, they are metres east and north of the origin.
#[derive(Clone, Copy)]
pub(crate) struct Coordinates<'a> {
    pub source: Option<&'a Georeference>,
    /// Where the source's middle lies, as (east, south).
    center: [f64; 2],
}

impl<'a> Coordinates<'a> {
    pub(crate) fn of(terrain: &'a Terrain) -> Self {
        let placed = terrain.elevations().iter().find_map(|model| {
            Some(Self {
                source: Some(model.report().georeference.as_ref()?),
                center: model.center()?,
            })
        });
        placed.unwrap_or(Self {
            source: None,
            center: [0.0, 0.0],
        })
    }

    /// The steps in x and y between samples so many metres apart.
    pub(crate) fn pixel_size(self, spacing: f64) -> [f64; 2] {
        let units_per_metre = self
            .source
            .map_or([1.0; 2], |source| source.units_per_metre);
        units_per_metre.map(|units| units * spacing)
    }

    /// The x and y of a place. hypso counts southwards, and maps northwards.
    pub(crate) fn at(self, [east, south]: [f64; 2]) -> [f64; 2] {
        let Some(source) = self.source else {
            return [east, -south];
        };
        [
            source.middle[0] + (east - self.center[0]) * source.units_per_metre[0],
            source.middle[1] - (south - self.center[1]) * source.units_per_metre[1],
        ]
    }
}
