//! Choosing a preset or a seed from its picture, which `thumbnails` draws.

mod thumbnails;

use bevy::prelude::Resource;
use bevy_egui::egui::{self, Align2, Color32, Rect, Response, Sense, Stroke, TextStyle, Ui, vec2};
use hypso_config::schema::Terrain;
use hypso_config::{Config, Edit, Source};
use hypso_terrain::Options;

use super::state::ViewerState;
use super::widgets::{ACCENT, ROW_HEIGHT, button_if};
use thumbnails::{PIXELS, Subject, Thumbnails};

const PRESETS_A_ROW: usize = 6;
const SEEDS_A_ROW: usize = 4;
const SEEDS_A_PAGE: u64 = 12;
/// In points.
const PICTURE_WIDTH: f32 = PIXELS as f32;

#[derive(Resource)]
pub(super) struct Gallery {
    presets: Vec<Source>,
    thumbnails: Thumbnails,
    /// Of seeds, from 0.
    page: u64,
    /// The open config's text, and the same with seed 0: choosing a seed leaves that as it is.
    unseeded: Option<(Source, Source)>,
}

impl Gallery {
    pub(super) fn new(presets: Vec<Source>, options: Options) -> Self {
        Self {
            presets,
            thumbnails: Thumbnails::new(options),
            page: 0,
            unseeded: None,
        }
    }

    /// Returns the one that was clicked.
    pub(super) fn show_presets(&mut self, ui: &mut Ui) -> Option<Source> {
        let mut chosen = None;

        for presets in self.presets.chunks(PRESETS_A_ROW) {
            ui.horizontal(|ui| {
                for preset in presets {
                    let subject = Subject::Preset(preset.name().into());
                    let tile = Tile::new(ui, preset.name());
                    let tile = tile.paint(ui, &mut self.thumbnails, &subject, preset);

                    if tile.on_hover_text(preset.description()).clicked() {
                        chosen = Some(preset.clone());
                    }
                }
            });
        }
        chosen
    }

    pub(super) fn show_seeds(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        let Some(config) = state.document.config() else {
            return;
        };
        let source = self.without_seed(config);
        let current = state.preview.seed.unwrap_or(config.terrain().seed);

        ui.horizontal(|ui| self.show_paging(ui));

        let first = self.page * SEEDS_A_PAGE + 1;
        let seeds: Vec<_> = (first..first + SEEDS_A_PAGE).collect();
        for seeds in seeds.chunks(SEEDS_A_ROW) {
            ui.horizontal(|ui| {
                for &seed in seeds {
                    let mut tile = Tile::new(ui, &format!("seed {seed}"));
                    tile.is_current = seed == current;

                    let subject = Subject::Seed(seed);
                    if tile
                        .paint(ui, &mut self.thumbnails, &subject, &source)
                        .clicked()
                    {
                        choose_seed(state, seed);
                    }
                }
            });
        }
    }

    fn show_paging(&mut self, ui: &mut Ui) {
        ui.heading("Seeds");

        let back = button_if(ui, self.page > 0, "Back").clicked();
        let more = ui.button("More").clicked();
        if back || more {
            self.page = if more { self.page + 1 } else { self.page - 1 };
            self.thumbnails.forget_seeds();
        }
    }

    fn without_seed(&mut self, config: &Config) -> Source {
        let source = config.source();
        self.unseeded.take_if(|(known, _)| known != source);

        let make = || (source.clone(), config.with_seed(0).source().clone());
        self.unseeded.get_or_insert_with(make).1.clone()
    }
}

fn choose_seed(state: &mut ViewerState, seed: u64) {
    let path = [Terrain::KIND.index_of("seed").unwrap_or_default()];
    state.preview.seed = None;
    state.edit(&path, &Edit::Set(seed.to_string()));
}

/// A button that is a picture, with its label under it.
struct Tile {
    button: Response,
    label: String,
    is_current: bool,
}

impl Tile {
    fn new(ui: &mut Ui, label: &str) -> Self {
        let size = vec2(PICTURE_WIDTH, PICTURE_WIDTH + ROW_HEIGHT);
        let button = ui.allocate_response(size, Sense::click());
        button.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, label));

        Self {
            button,
            label: label.into(),
            is_current: false,
        }
    }

    fn paint(
        self,
        ui: &Ui,
        thumbnails: &mut Thumbnails,
        subject: &Subject,
        source: &Source,
    ) -> Response {
        let area = self.button.rect;
        if !ui.is_rect_visible(area) {
            return self.button;
        }

        let picture = Rect::from_min_size(area.min, egui::Vec2::splat(PICTURE_WIDTH));
        let painter = ui.painter();
        painter.rect_filled(picture, 0, ui.visuals().extreme_bg_color);
        if let Some(texture) = thumbnails.get(ui.ctx(), subject, source) {
            egui::Image::new(texture).paint_at(ui, picture);
        }

        let mut color = ui.visuals().text_color();
        if self.is_current || self.button.hovered() || self.button.has_focus() {
            color = if self.is_current {
                ACCENT
            } else {
                Color32::WHITE
            };
            painter.rect_stroke(
                picture,
                0,
                Stroke::new(2.0, color),
                egui::StrokeKind::Inside,
            );
        }

        let font = TextStyle::Body.resolve(ui.style());
        painter.text(
            area.center_bottom(),
            Align2::CENTER_BOTTOM,
            self.label,
            font,
            color,
        );
        self.button
    }
}
