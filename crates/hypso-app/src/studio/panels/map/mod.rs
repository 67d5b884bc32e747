//! The map from above: where the camera and the region are, and the region's heights.

mod extent;
mod overview;

use bevy::math::{DVec2, DVec3, Vec3Swizzles};
use bevy::prelude::{DetectChanges, Resource};
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy_egui::egui::{self, Color32, Painter, Pos2, Rect, Response, Sense, Stroke, Ui, vec2};
use hypso_config::{Edit, schema};

use super::control_list::name_control;
use super::state::ViewerState;
use super::widgets::{ACCENT, FLOATING_GAP, floating_frame};
use crate::failure::{self, Failure};
use crate::studio::scene::Pose;
use extent::{Extent, MapScale};
use overview::{Histogram, Overview, PIXELS};

// Sizes are in points.
const MAP_WIDTH: f32 = PIXELS as f32;
/// At the right of the scene, with its frame and the gap beside it.
pub(super) const ROOM_TAKEN: f32 = MAP_WIDTH + 20.0;
const HISTOGRAM_HEIGHT: f32 = 30.0;
/// How far outside the region's outline a drag still takes hold of it.
const GRAB_MARGIN: f32 = 4.0;
const SIGHT_LENGTH: f32 = 30.0;
/// In degrees: half the width of the camera's picture in a 16:9 window.
const SIGHT_HALF_ANGLE: f64 = 38.0;
const BAR_FILL: Color32 = Color32::from_rgb(110, 150, 180);

#[derive(Resource, Default)]
pub(super) struct MapPanel {
    shown: Option<ShownMap>,
    /// Makes the next one.
    task: Option<Task<Result<Overview, Failure>>>,
    /// What the last one was started for, unless the landscape has changed since.
    requested: Option<Extent>,
    /// While the region is dragged: where its middle was when the drag began.
    dragged_from: Option<DVec2>,
}

struct ShownMap {
    extent: Extent,
    texture: egui::TextureHandle,
    histogram: Histogram,
}

impl MapPanel {
    /// Call it in every frame, whether or not the map is shown.
    pub(super) fn note_landscape(&mut self, state: &ViewerState) {
        if state
            .landscape
            .as_ref()
            .is_some_and(DetectChanges::is_changed)
        {
            self.requested = None;
        }
    }

    pub(super) fn show(&mut self, context: &egui::Context, scene: Rect, state: &mut ViewerState) {
        self.receive_overview(context, state);
        self.request_overview(state);
        if self.task.is_some() {
            context.request_repaint();
        }

        let area = egui::Area::new("map".into())
            .pivot(egui::Align2::RIGHT_TOP)
            .fixed_pos(scene.right_top() + vec2(-FLOATING_GAP, FLOATING_GAP));
        area.show(context, |ui| {
            floating_frame(ui).show(ui, |ui| self.show_contents(ui, state));
        });
    }

    fn receive_overview(&mut self, context: &egui::Context, state: &mut ViewerState) {
        let Some(overview) = self.task.as_mut().and_then(check_ready) else {
            return;
        };

        self.task = None;
        let overview = match overview {
            Ok(overview) => overview,
            Err(failure) => {
                state.notice.0 = Some(failure.to_string());
                return;
            }
        };

        self.shown = Some(ShownMap {
            extent: overview.extent,
            texture: context.load_texture("map", overview.picture, egui::TextureOptions::LINEAR),
            histogram: overview.histogram,
        });
    }

    fn request_overview(&mut self, state: &ViewerState) {
        let (Some(terrain), Some(pose), None) = (state.terrain(), &state.pose, &self.task) else {
            return;
        };

        let shown = self.shown.as_ref().map(|shown| shown.extent);
        let extent = match shown {
            // The map must not move under the pointer.
            Some(shown) if self.dragged_from.is_some() => shown,
            _ => Extent::holding(&terrain.config().terrain().region, pose.position.xz()),
        };

        if self.requested != Some(extent) {
            let terrain = terrain.clone();
            let work = async move { failure::catch("the map", || Overview::new(&terrain, extent)) };
            self.task = Some(AsyncComputeTaskPool::get().spawn(work));
            self.requested = Some(extent);
        }
    }

    fn show_contents(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        ui.set_width(MAP_WIDTH);
        let (Some(shown), Some(config), Some(pose)) =
            (&self.shown, state.document.config(), &state.pose)
        else {
            ui.weak("No map yet");
            return;
        };
        let region = Extent::of_region(&config.terrain().region);

        let (map, painter) =
            ui.allocate_painter(egui::Vec2::splat(MAP_WIDTH), Sense::click_and_drag());
        name_control(&map, "map");
        let scale = MapScale::new(shown.extent, map.rect);

        let whole_texture = Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));
        painter.image(shown.texture.id(), map.rect, whole_texture, Color32::WHITE);
        let outline = Stroke::new(1.5, ACCENT);
        painter.rect_stroke(scale.rect_of(region), 0, outline, egui::StrokeKind::Middle);
        paint_camera(&painter, &scale, pose);
        show_histogram(ui, &shown.histogram);

        if let Some(middle) = self.drag_region(&map, &scale, region) {
            move_region(state, middle);
        } else if map.clicked()
            && let Some(pointer) = map.interact_pointer_pos()
        {
            move_camera(state, scale.place_at(pointer));
        }
        map.on_hover_text("Click to go there. Drag the region to move it");
    }

    /// The region's new middle, if a drag has moved it.
    fn drag_region(&mut self, map: &Response, scale: &MapScale, region: Extent) -> Option<DVec2> {
        if !map.dragged() {
            self.dragged_from = None;
            return None;
        }

        let pressed_at = map.ctx.input(|input| input.pointer.press_origin())?;
        let handle = scale.rect_of(region).expand(GRAB_MARGIN);
        if map.drag_started() && handle.contains(pressed_at) {
            self.dragged_from = Some(region.middle);
        }

        let dragged = scale.in_metres(map.interact_pointer_pos()? - pressed_at);
        let middle = scale.round(self.dragged_from? + dragged);
        (middle != region.middle).then_some(middle)
    }
}

fn move_region(state: &mut ViewerState, middle: DVec2) {
    let path = [
        schema::Terrain::KIND.index_of("region").unwrap_or_default(),
        schema::Region::KIND.index_of("center").unwrap_or_default(),
    ];
    state.edit(&path, &Edit::Set(format!("({}, {})", middle.x, middle.y)));
}

/// It arrives as high over the ground as it was.
fn move_camera(state: &mut ViewerState, to: DVec2) {
    let (Some(landscape), Some(pose)) = (&state.landscape, &mut state.pose) else {
        return;
    };

    let from = pose.position;
    let rise = landscape.surface_height_so_far(to.x, to.y)
        - landscape.surface_height_so_far(from.x, from.z);
    pose.position = DVec3::new(to.x, from.y + f64::from(rise), to.y);
}

fn paint_camera(painter: &Painter, scale: &MapScale, pose: &Pose) {
    let camera = scale.point_of(pose.position.xz());
    let sight_edge = |turn: f64| {
        // egui's angles start from the east.
        let angle = (pose.heading + turn - 90.0).to_radians();
        camera + SIGHT_LENGTH * egui::Vec2::angled(angle as f32)
    };

    let sight = vec![
        camera,
        sight_edge(-SIGHT_HALF_ANGLE),
        sight_edge(SIGHT_HALF_ANGLE),
    ];
    let sight_fill = Color32::from_white_alpha(90);
    painter.add(egui::Shape::convex_polygon(sight, sight_fill, Stroke::NONE));

    let outline = Stroke::new(1.0, Color32::BLACK);
    painter.circle(camera, 3.5, Color32::WHITE, outline);
}

fn show_histogram(ui: &mut Ui, histogram: &Histogram) {
    let (chart, painter) = ui.allocate_painter(vec2(MAP_WIDTH, HISTOGRAM_HEIGHT), Sense::hover());
    let pitch = chart.rect.width() / histogram.bars.len() as f32;

    for (index, share) in histogram.bars.iter().enumerate() {
        let foot = chart.rect.left_bottom() + vec2(index as f32 * pitch, 0.0);
        let head = foot + vec2(pitch - 1.0, -share * chart.rect.height());
        painter.rect_filled(Rect::from_two_pos(foot, head), 0, BAR_FILL);
    }
    chart.on_hover_text("How much of the region lies at each height");

    let lowest = format!("{:.0} m", histogram.lowest);
    let highest = format!("{:.0} m", histogram.highest);
    egui::Sides::new().show(ui, |ui| ui.small(lowest), |ui| ui.small(highest));
}
