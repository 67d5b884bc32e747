//! The Export tab. It fills in the same request as the command line, and runs it on a thread of
//! its own.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use bevy::prelude::Resource;
use bevy_egui::egui::{self, Button, Checkbox, Label, ProgressBar, RichText, TextEdit, Ui};
use hypso_export::{Engine, Error, Map, Plan, Report, Request};
use hypso_terrain::Terrain;

use super::state::ViewerState;
use super::widgets::{ACCENT, SIDE_WIDTH, picker, row};
use crate::studio::progress::SharedProgress;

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
    job: Option<Job>,
    result: Option<Result<Report, String>>,
}

/// An export that is running.
struct Job {
    thread: JoinHandle<Result<Report, Error>>,
    shared: Arc<JobState>,
}

#[derive(Default)]
struct JobState {
    progress: SharedProgress,
    is_cancelled: AtomicBool,
}

impl Job {
    fn start(request: Request, terrain: Terrain) -> Self {
        let shared = Arc::<JobState>::default();

        let state = shared.clone();
        let should_go_on = move |share| {
            state.progress.set(share);
            !state.is_cancelled.load(Ordering::Relaxed)
        };
        let export = move || Plan::new(&request, terrain.config())?.run(&terrain, &should_go_on);

        Self {
            thread: std::thread::spawn(export),
            shared,
        }
    }

    fn cancel(&self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
    }

    fn show(&self, ui: &mut Ui) {
        if ui.button("Cancel").clicked() {
            self.cancel();
        }
        ui.add(ProgressBar::new(self.shared.progress.get()).show_percentage());
    }
}

/// Quitting stops an export in good order, so that it leaves no temporary files.
impl Drop for ExportPanel {
    fn drop(&mut self) {
        if let Some(job) = self.job.take() {
            job.cancel();
            _ = job.thread.join();
        }
    }
}

impl ExportPanel {
    pub(crate) fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Call it in every frame, whether or not the tab is open.
    pub(super) fn collect_result(&mut self) {
        if let Some(job) = self.job.take_if(|job| job.thread.is_finished())
            && let Ok(result) = job.thread.join()
        {
            self.result = Some(result.map_err(|error| error.to_string()));
        }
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
            Some(job) => job.show(ui),
            None => self.show_start_button(ui, terrain, obstacle(state)),
        });
        self.show_result(ui);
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
        let label = if self.request.output.exists() {
            "Export and replace"
        } else {
            "Export"
        };

        let button = Button::new(RichText::new(label).strong());
        if ui.add_enabled(obstacle.is_none(), button).clicked() {
            self.job = Some(Job::start(self.request.clone(), terrain.clone()));
            self.result = None;
        }
        ui.weak(obstacle.unwrap_or(""));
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
