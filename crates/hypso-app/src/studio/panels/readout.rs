//! The place, height and slope of the ground under the cursor.

use bevy::prelude::{DetectChanges, Resource};
use bevy_egui::egui::{self, Pos2, Rect, Ui};

use super::control_list::name_control;
use super::state::ViewerState;
use super::tools::{GroundView, hovered_point};
use crate::ground::GroundHit;
use crate::studio::scene::Lens;

#[derive(Resource, Default)]
pub(super) struct Readout {
    hit: Option<GroundHit>,
    /// What that was found for. A ray is cast only when this changes, or the ground does.
    aim: Option<(Lens, Pos2)>,
}

impl Readout {
    pub(super) fn update(&mut self, context: &egui::Context, scene: Rect, state: &ViewerState) {
        // Casting a ray in every frame of a look round would slow it, for a cursor that is hidden.
        let is_looking = context.input(|input| input.pointer.secondary_down());
        let point = hovered_point(context, scene).filter(|_| !is_looking);
        let Some((ground, point)) = GroundView::new(context, state).zip(point) else {
            *self = Self::default();
            return;
        };

        let aim = Some((ground.lens, point));
        let is_new_ground = state.landscape.as_ref().is_some_and(|it| it.is_changed());
        if aim != self.aim || is_new_ground {
            self.hit = ground.hit_at(point);
            self.aim = aim;
        }
    }

    pub(super) fn show(&self, ui: &mut Ui) {
        let Some(hit) = self.hit else {
            return;
        };
        // Adding zero turns -0 into 0.
        let [east, _, south] = hit.position.to_array().map(|it| it.round() + 0.0);
        let height = (10.0 * hit.position.y).round() / 10.0 + 0.0;
        let slope = hit.normal.y.min(1.0).acos().to_degrees();

        let text = format!("({east}, {south})  {height:.1} m  slope {slope:.0}°");
        name_control(&ui.strong(text), "cursor");
        ui.separator();
    }
}
