//! The Export tab. It fills in the same request as the command line, and runs it as a `job`.

mod job;

use std::path::{Path, PathBuf};

use bevy::prelude::Resource;
use bevy_egui::egui::{self, Button, Checkbox, Label, ProgressBar, RichText, TextEdit, Ui};
use hypso_export::{Engine, Map, Plan, Request};
use hypso_terrain::Terrain;

use super::state::ViewerState;
use super::widgets::{ACCENT, SIDE_WIDTH, ask, picker, row};
use job::{Job, Outcome};

/// Samples along a side. An engine may have each changed to the nearest that it takes.
const RESOLUTIONS: [usize; 8] = [129, 257, 513, 1025, 2049, 4097, 8193, 16385];
/// As on the command line.
const DEFAULT_RESOLUTION: usize = 1025;
const MAPS_A_ROW: usize = 3;
/// In points: the side panel, less its margins and its scroll bar.
const REPORT_WIDTH: f32 = SIDE_WIDTH - 24.0;

#[derive(Resource, Default)]
pub(crate) struct ExportPanel {
    /// As typed. Empty means the config's name.
    file_name: String,
    request: Request,
    unconfirmed: Option<Unconfirmed>,
    job: Option<Job>,
    result: Option<Outcome>,
}

/// An export that waits for leave to replace files.
struct Unconfirmed {
    plan: Plan,
    terrain: Terrain,
    replaced: Vec<PathBuf>,
}

impl ExportPanel {
    pub(crate) fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// The share that is done, while an export runs.
    pub(super) fn progress(&self) -> Option<f32> {
        self.job.as_ref().map(Job::progress)
    }

    /// Call it in every frame, whether or not the tab is open. If an export has just failed, it
    /// returns why.
    pub(super) fn collect_outcome(&mut self) -> Option<&String> {
        let outcome = self.job.as_mut()?.take_outcome()?;
        self.job = None;
        self.result.insert(outcome).as_ref().err()
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &ViewerState) {
        let Some(terrain) = state.terrain() else {
            return;
        };

        ui.heading("Export the region");
        ui.add_enabled_ui(!self.is_running(), |ui| {
            self.show_engine(ui);
            self.show_resolution(ui);
            self.show_file_name(ui, state.document.name(), terrain);
            self.show_maps(ui, terrain);
        });

        ui.add_space(6.0);
        ui.horizontal(|ui| match &self.job {
            Some(job) => show_progress(ui, job),
            None => self.show_start_button(ui, terrain, obstacle(state)),
        });
        self.show_result(ui);
        self.ask_about_replacing(ui.ctx());
    }

    fn show_engine(&mut self, ui: &mut Ui) {
        let help = "Picks the format, the row order and a size that the engine takes";
        let current = self.request.engine.map_or("none", Engine::name);
        let engines = Engine::all().iter().map(Engine::name);

        row(ui, "engine", help, |ui| {
            if let Some(name) = picker(ui, current, ["none"].into_iter().chain(engines)) {
                self.request.engine = Engine::named(name).ok();
            }
        });
    }

    fn show_resolution(&mut self, ui: &mut Ui) {
        let engine = self.request.engine;
        let fit = |side| match engine {
            Some(engine) => engine.nearest_resolution([side; 2]),
            None => [side; 2],
        };
        let mut offered = RESOLUTIONS.map(|side| fit(side)[0].to_string()).to_vec();
        offered.dedup();

        let asked = self.request.resolution.map(|[width, _]| width);
        let mut resolution = fit(asked.unwrap_or(DEFAULT_RESOLUTION));
        row(ui, "resolution", "Samples along each side", |ui| {
            let current = resolution[0].to_string();
            if let Some(picked) = picker(ui, &current, offered.iter().map(String::as_str))
                && let Ok(side) = picked.parse()
            {
                resolution = fit(side);
            }
        });
        self.request.resolution = Some(resolution);
    }

    fn show_file_name(&mut self, ui: &mut Ui, config_name: &str, terrain: &Terrain) {
        let stem = Path::new(config_name).file_stem().unwrap_or_default();
        let extension = self.request.engine.map_or("png", Engine::extension);
        let default_name = format!("{}.{extension}", stem.display());

        let help = "From the config's folder. The extension picks the format: \
                    png, r16, raw, r32, exr, tif, glb, obj or stl";
        row(ui, "file", help, |ui| {
            let entry = TextEdit::singleline(&mut self.file_name).hint_text(&default_name);
            ui.add(entry.desired_width(220.0));
        });

        let name = match self.file_name.trim() {
            "" => &default_name,
            typed => typed,
        };
        self.request.output = terrain.config().source().resolve(name);
    }

    fn show_maps(&mut self, ui: &mut Ui, terrain: &Terrain) {
        let mut chosen = Vec::new();
        let mut show_map = |ui: &mut Ui, map: Map| {
            let is_possible = terrain.is_eroded() || !map.needs_erosion();
            let mut is_wanted = is_possible && self.request.maps.contains(&map);
            ui.add_enabled(is_possible, Checkbox::new(&mut is_wanted, map.name()));
            if is_wanted {
                chosen.push(map);
            }
        };

        row(ui, "maps", "Pictures to write beside the heights", |ui| {
            egui::Grid::new("maps").show(ui, |ui| {
                for maps in Map::ALL.chunks(MAPS_A_ROW) {
                    for &map in maps {
                        show_map(ui, map);
                    }
                    ui.end_row();
                }
            });
        });
        self.request.maps = chosen;
    }

    fn show_start_button(&mut self, ui: &mut Ui, terrain: &Terrain, obstacle: Option<&str>) {
        let button = Button::new(RichText::new("Export").strong());
        if ui.add_enabled(obstacle.is_none(), button).clicked() {
            self.result = self.start(terrain.clone()).err().map(Err);
        }
        ui.weak(obstacle.unwrap_or(""));
    }

    fn start(&mut self, terrain: Terrain) -> Result<(), String> {
        let plan = Plan::new(&self.request, terrain.config()).map_err(|error| error.to_string())?;
        let mut replaced = plan.files(&terrain);
        replaced.retain(|file| file.exists());

        if replaced.is_empty() {
            self.job = Some(Job::start(plan, terrain));
        } else {
            self.unconfirmed = Some(Unconfirmed {
                plan,
                terrain,
                replaced,
            });
        }
        Ok(())
    }

    fn ask_about_replacing(&mut self, context: &egui::Context) {
        let Some(export) = self.unconfirmed.take() else {
            return;
        };

        let question = match export.replaced.len() {
            1 => "Replace this file?".into(),
            count => format!("Replace these {count} files?"),
        };
        let names = export.replaced.iter().map(|it| it.display().to_string());
        let list = names.collect::<Vec<_>>().join("\n");

        let answers = [("Replace", true), ("Cancel", false)];
        match ask(context, &question, &list, &answers) {
            Some(true) => self.job = Some(Job::start(export.plan, export.terrain)),
            Some(false) => {}
            None => self.unconfirmed = Some(export),
        }
    }

    fn show_result(&self, ui: &mut Ui) {
        ui.set_max_width(REPORT_WIDTH);
        let mut show = |text: RichText| {
            ui.add(Label::new(text).wrap());
        };

        match &self.result {
            Some(Ok(report)) => {
                for warning in &report.warnings {
                    show(RichText::new(warning).color(ACCENT));
                }
                show(RichText::new(report.to_string()).monospace());
            }
            Some(Err(message)) => show(RichText::new(message).color(ACCENT)),
            None => {}
        }
    }
}

fn show_progress(ui: &mut Ui, job: &Job) {
    if ui.button("Cancel").clicked() {
        job.cancel();
    }
    ui.add(ProgressBar::new(job.progress()).show_percentage());
}

/// Why the terrain on screen is not the one that the config describes.
fn obstacle(state: &ViewerState) -> Option<&'static str> {
    if state.problem().is_some() {
        Some("The config has an error.")
    } else if state.status.progress.is_some() {
        Some("The terrain is being built.")
    } else if state.preview.solo.is_some() {
        Some("A layer is soloed.")
    } else {
        None
    }
}
