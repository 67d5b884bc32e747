//! How far a scatter's objects are drawn.

use std::f64::consts::PI;

use hypso_terrain::Scatter;

use crate::ground::art::Model;
use crate::ground::quality::Quality;

/// The quality's budgets are for each scatter, up to this many. More share as much between them.
const FULL_SHARES: f64 = 3.0;
/// An entity costs as much as this many triangles.
const TRIANGLES_AN_ENTITY: usize = 400;
/// Tiles from the camera to the end of the cards.
const TILES_IN_REACH: f64 = 5.0;
/// In metres. It keeps a tile's index within range, however small its objects are.
const LEAST_TILE_WIDTH: f64 = 1.0;

/// In metres from the camera.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::ground) struct Reach {
    /// Objects are drawn as their model up to here,
    pub models: f64,
    /// and as cards up to here.
    pub cards: f64,
    /// The width of a cell of the ground's mesh near the end of the cards,
    pub coarse_cell: f64,
    /// and the distance from which the mesh has such cells.
    pub coarse_from: f64,
}

impl Reach {
    /// As far as the objects' size calls for, and the budgets allow where they stand thickest.
    pub(super) fn of(scatter: &Scatter, model: &Model, scatters: usize, quality: Quality) -> Self {
        let budget = quality.objects();
        let size = f64::from(model.bounds.size() * scatter.scale[1]);
        let share = (FULL_SHARES / scatters as f64).min(1.0);
        let radius_for =
            |objects: f64| (share * objects / (PI * scatter.per_square_metre())).sqrt();

        let cost = model
            .triangles
            .max(TRIANGLES_AN_ENTITY * model.textures.len());
        let models = radius_for(budget.model_triangles / cost as f64);
        let cards = radius_for(budget.cards).min(budget.card_sizes * size);

        let cells_away = quality.split_distance() * quality.mesh_cells() as f64;
        let coarse_cell = (cards / cells_away).max(1.0).log2().floor().exp2();
        Self {
            coarse_cell,
            coarse_from: coarse_cell * cells_away,
            models: models.min(budget.model_sizes * size).min(cards),
            cards,
        }
    }

    pub(super) fn tile_width(self) -> f64 {
        LEAST_TILE_WIDTH.max(self.cards / TILES_IN_REACH)
    }
}
