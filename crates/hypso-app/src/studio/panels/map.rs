//! The map from above: where the camera and the region are, and the region's heights.

use bevy::math::{DVec2, Vec3Swizzles};
use bevy::prelude::{DetectChanges, Resource};
use bevy::tasks::{AsyncComputeTaskPool, Task, futures::check_ready};
use bevy_egui::egui::{self, Color32, Pos2, Rect, Stroke, Ui, vec2};
use hypso_config::Edit;
use hypso_config::schema::{Region, Terrain as Top};
use hypso_terrain::{Terrain, Window};

use super::Studio;
use super::widgets::ACCENT;

const PIXELS: usize = 208;
const BINS: usize = 52;

/// The square of the world that the map shows.
#[derive(Clone, Copy, PartialEq)]
struct Sheet {
    middle: DVec2,
    width: f64,
}

struct Survey {
    sheet: Sheet,
    picture: egui::ColorImage,
    /// Each from 0 to 1.
    histogram: [f32; BINS],
    heights: [f32; 2],
}

#[derive(Resource, Default)]
pub(super) struct Map {
    shown: Option<(Survey, egui::TextureHandle)>,
    task: Option<Task<Survey>>,
    is_stale: bool,
    /// While the region is dragged: where it was when the drag began.
    dragged_from: Option<DVec2>,
}

impl Sheet {
    /// Holds the region with room round it, and the camera. It changes in steps, so it is seldom drawn again.
    fn holding(region: &Region, camera: DVec2) -> Self {
        let center = DVec2::from(region.center);
        let needed = ((camera - center).abs().max_element() * 2.2 / (2.0 * region.size)).max(1.0);
        if needed <= 8.0 {
            return Self {
                middle: center,
                width: 2.0 * region.size * needed.log2().ceil().exp2(),
            };
        }
        Self {
            middle: (camera / region.size).round() * region.size,
            width: 4.0 * region.size,
        }
    }

    fn to_screen(self, rect: Rect, place: DVec2) -> Pos2 {
        let share = ((place - self.middle) / self.width)
            .clamp(DVec2::splat(-9.0), DVec2::splat(9.0))
            .as_vec2();
        rect.center() + vec2(share.x, share.y) * rect.width()
    }

    fn to_world(self, rect: Rect, offset: egui::Vec2) -> DVec2 {
        DVec2::new(offset.x.into(), offset.y.into()) * self.width / f64::from(rect.width())
    }
}

fn survey(terrain: &Terrain, sheet: Sheet) -> Survey {
    let square = |middle: DVec2, width: f64, side: usize| {
        Window::new(
            (middle - width / 2.0).into(),
            width / (side - 1) as f64,
            [side; 2],
        )
    };
    let (window, mut sampler) = (square(sheet.middle, sheet.width, PIXELS), terrain.sampler());
    sampler.drop_detail_below(1.5 * window.spacing());
    let surface = sampler.surface(&window);
    let pixel = |(sample, depth): (usize, f32)| {
        let [east, up, south] = surface.normal(sample);
        let light = (0.3 + up - 0.7 * (east + south)) * 0.8;
        let (color, light) = if depth > 0.0 {
            (terrain.water_color(), 1.0 + 0.8 / (1.0 + depth / 8.0))
        } else {
            (surface.colors[sample], light)
        };
        let [red, green, blue] = color.map(|part| (f32::from(part) * light) as u8);
        Color32::from_rgb(red, green, blue)
    };
    let picture = egui::ColorImage::new(
        [PIXELS; 2],
        sampler
            .water_depths(&window, &surface.heights)
            .into_iter()
            .enumerate()
            .map(pixel)
            .collect(),
    );

    let (region, mut all) = (&terrain.config().terrain().region, vec![0.0; 129 * 129]);
    sampler.drop_detail_below(0.0);
    sampler.heights(&square(region.center.into(), region.size, 129), &mut all);
    let [low, high] = [f32::min, f32::max]
        .map(|pick: fn(f32, f32) -> f32| all.iter().copied().fold(all[0], pick));
    let mut counts = [0.0; BINS];
    all.iter().for_each(|height| {
        counts[(((height - low) / (high - low) * BINS as f32) as usize).min(BINS - 1)] += 1.0
    });
    let most = counts.into_iter().fold(1.0, f32::max);
    Survey {
        sheet,
        picture,
        histogram: counts.map(|count| count / most),
        heights: [low, high],
    }
}

impl Map {
    pub(super) fn show(&mut self, context: &egui::Context, scene: Rect, studio: &mut Studio) {
        self.is_stale |= studio
            .landscape
            .as_ref()
            .is_some_and(|landscape| landscape.is_changed());
        if !studio.layout.map || studio.layout.hidden {
            return;
        }
        self.refresh(context, studio);
        let area = egui::Area::new("map".into())
            .pivot(egui::Align2::RIGHT_TOP)
            .fixed_pos(scene.right_top() + vec2(-8.0, 8.0));
        area.show(context, |ui| {
            egui::Frame::new()
                .fill(ui.visuals().panel_fill)
                .inner_margin(5)
                .corner_radius(4)
                .show(ui, |ui| {
                    ui.set_width(PIXELS as f32);
                    self.draw(ui, studio);
                })
        });
    }

    fn refresh(&mut self, context: &egui::Context, studio: &Studio) {
        if let Some(survey) = self.task.as_mut().and_then(check_ready) {
            let texture =
                context.load_texture("map", survey.picture.clone(), egui::TextureOptions::LINEAR);
            (self.shown, self.task) = (Some((survey, texture)), None);
        }
        let (Some(landscape), Some(pose)) = (&studio.landscape, &studio.pose) else {
            return;
        };
        let shown = self.shown.as_ref().map(|(survey, _)| survey.sheet);
        let wanted = Sheet::holding(
            &landscape.terrain().config().terrain().region,
            pose.position.xz(),
        );
        let sheet = shown
            .filter(|_| self.dragged_from.is_some())
            .unwrap_or(wanted);
        if self.task.is_none() && (std::mem::take(&mut self.is_stale) || shown != Some(sheet)) {
            let terrain = landscape.terrain().clone();
            self.task =
                Some(AsyncComputeTaskPool::get().spawn(async move { survey(&terrain, sheet) }));
        }
        if self.task.is_some() {
            context.request_repaint();
        }
    }

    fn draw(&mut self, ui: &mut Ui, studio: &mut Studio) {
        let (Some((survey, texture)), Some(config), Some(pose)) = (
            &self.shown,
            studio.document.config(),
            studio.pose.as_deref().copied(),
        ) else {
            ui.weak("No map yet");
            return;
        };
        let (sheet, center, size) = (
            survey.sheet,
            DVec2::from(config.terrain().region.center),
            config.terrain().region.size,
        );
        let (response, painter) = ui.allocate_painter(
            egui::Vec2::splat(PIXELS as f32),
            egui::Sense::click_and_drag(),
        );
        let rect = response.rect;
        painter.image(
            texture.id(),
            rect,
            Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0)),
            Color32::WHITE,
        );
        let region = Rect::from_min_max(
            sheet.to_screen(rect, center - size / 2.0),
            sheet.to_screen(rect, center + size / 2.0),
        );
        painter.rect_stroke(
            region,
            0,
            Stroke::new(1.5, ACCENT),
            egui::StrokeKind::Middle,
        );
        let (camera, toward) = (sheet.to_screen(rect, pose.position.xz()), |turn: f64| {
            egui::Vec2::angled((pose.heading + turn - 90.0).to_radians() as f32)
        });
        let cone = vec![
            camera,
            camera + 30.0 * toward(-38.0),
            camera + 30.0 * toward(38.0),
        ];
        painter.add(egui::Shape::convex_polygon(
            cone,
            Color32::from_white_alpha(90),
            Stroke::NONE,
        ));
        painter.circle(
            camera,
            3.5,
            Color32::WHITE,
            Stroke::new(1.0, Color32::BLACK),
        );
        histogram(ui, survey);

        let (pressed_at, pointer) = (
            ui.input(|input| input.pointer.press_origin()),
            response.interact_pointer_pos(),
        );
        if response.drag_started() && pressed_at.is_some_and(|at| region.expand(4.0).contains(at)) {
            self.dragged_from = Some(center);
        }
        self.dragged_from.take_if(|_| !response.dragged());
        if let (Some(from), Some(pressed_at), Some(pointer)) =
            (self.dragged_from, pressed_at, pointer)
        {
            let step = 10f64.powf((sheet.width / PIXELS as f64).log10().floor().max(0.0));
            let moved =
                ((from + sheet.to_world(rect, pointer - pressed_at)) / step).round() * step + 0.0;
            let path = [
                Top::KIND.index_of("region"),
                Region::KIND.index_of("center"),
            ]
            .map(Option::unwrap_or_default);
            if moved != center {
                studio.edit(&path, &Edit::Set(format!("({}, {})", moved.x, moved.y)));
            }
        } else if let (true, Some(pointer), Some(landscape), Some(camera)) = (
            response.clicked(),
            pointer,
            &studio.landscape,
            &mut studio.pose,
        ) {
            // It arrives as high over the ground as it was.
            let (from, to) = (
                pose.position.xz(),
                sheet.middle + sheet.to_world(rect, pointer - rect.center()),
            );
            let rise =
                landscape.surface_height(to.x, to.y) - landscape.surface_height(from.x, from.y);
            camera.position = to.extend(pose.position.y + f64::from(rise)).xzy();
        }
        response.on_hover_text("Click to go there. Drag the region to move it");
    }
}

fn histogram(ui: &mut Ui, survey: &Survey) {
    let (response, painter) = ui.allocate_painter(vec2(PIXELS as f32, 30.0), egui::Sense::hover());
    let (rect, bar) = (response.rect, response.rect.width() / BINS as f32);
    for (bin, share) in survey.histogram.iter().enumerate() {
        let foot = rect.left_bottom() + vec2(bin as f32 * bar, 0.0);
        painter.rect_filled(
            Rect::from_two_pos(foot, foot + vec2(bar - 1.0, -share * rect.height())),
            0,
            Color32::from_rgb(110, 150, 180),
        );
    }
    response.on_hover_text("How much of the region lies at each height");
    let [low, high] = survey.heights.map(|height| format!("{height:.0} m"));
    egui::Sides::new().show(ui, |ui| ui.small(low), |ui| ui.small(high));
}
