//! The Export tab. It fills in the same request as the command line, and runs it on a thread of its own.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::thread::JoinHandle;

use bevy::prelude::Resource;
use bevy_egui::egui::{self, RichText, Ui};
use hypso_export::{Engine, Error, Map, Plan, Report, Request};
use hypso_terrain::Terrain;

use super::Studio;
use super::widgets::{ACCENT, picker, row};

#[derive(Resource, Default)]
pub(crate) struct Exporting {
    /// As typed. Empty means the config's name.
    file: String,
    request: Request,
    job: Option<Job>,
    result: Option<Result<Report, String>>,
}

struct Job {
    thread: JoinHandle<Result<Report, Error>>,
    /// The bits of the share that is done, and whether to stop.
    shared: Arc<(AtomicU32, AtomicBool)>,
}

/// Quitting stops an export in good order, so that it leaves no temporary files.
impl Drop for Exporting {
    fn drop(&mut self) {
        if let Some(job) = self.job.take() {
            job.shared.1.store(true, Ordering::Relaxed);
            _ = job.thread.join();
        }
    }
}

impl Exporting {
    pub(crate) fn is_running(&self) -> bool {
        self.job.is_some()
    }

    pub(super) fn poll(&mut self) {
        if let Some(job) = self.job.take_if(|job| job.thread.is_finished()) {
            self.result = job
                .thread
                .join()
                .ok()
                .map(|result| result.map_err(|error| error.to_string()));
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, studio: &Studio) {
        let Some(terrain) = studio
            .landscape
            .as_ref()
            .map(|landscape| landscape.terrain())
        else {
            return;
        };
        ui.heading("Export the region");
        ui.add_enabled_ui(!self.is_running(), |ui| self.form(ui, studio, terrain));
        ui.add_space(6.0);
        let obstacle = match () {
            () if studio.outcome.problem(&studio.document).is_some() => {
                Some("The config has an error.")
            }
            () if studio.outcome.progress.is_some() => Some("The terrain is being built."),
            () if studio.preview.solo.is_some() => Some("A layer is soloed."),
            () => None,
        };
        ui.horizontal(|ui| match &self.job {
            Some(job) => {
                job.shared
                    .1
                    .fetch_or(ui.button("Cancel").clicked(), Ordering::Relaxed);
                ui.add(
                    egui::ProgressBar::new(f32::from_bits(job.shared.0.load(Ordering::Relaxed)))
                        .show_percentage(),
                );
            }
            None => {
                let label = if self.request.output.exists() {
                    "Export and replace"
                } else {
                    "Export"
                };
                if ui
                    .add_enabled(
                        obstacle.is_none(),
                        egui::Button::new(RichText::new(label).strong()),
                    )
                    .clicked()
                {
                    self.start(terrain);
                }
                ui.weak(obstacle.unwrap_or(""));
            }
        });
        let wrapped = |ui: &mut Ui, text: RichText| _ = ui.add(egui::Label::new(text).wrap());
        ui.set_max_width(super::SIDE_WIDTH - 24.0);
        match &self.result {
            Some(Ok(report)) => {
                report
                    .warnings
                    .iter()
                    .for_each(|warning| wrapped(ui, RichText::new(warning).color(ACCENT)));
                wrapped(ui, RichText::new(report.to_string()).monospace());
            }
            Some(Err(message)) => wrapped(ui, RichText::new(message).color(ACCENT)),
            None => {}
        }
    }

    fn form(&mut self, ui: &mut Ui, studio: &Studio, terrain: &Terrain) {
        let request = &mut self.request;
        row(
            ui,
            "engine",
            "Picks the format, the row order and a size that the engine takes",
            |ui| {
                let names = ["none"]
                    .into_iter()
                    .chain(Engine::all().iter().map(Engine::name));
                if let Some(name) = picker(
                    ui,
                    request.engine.map_or("none", Engine::name),
                    names.map(|name| (name, "")),
                ) {
                    request.engine = Engine::named(name).ok();
                }
            },
        );
        row(ui, "resolution", "Samples along each side", |ui| {
            let fit = |side| {
                request
                    .engine
                    .map_or([side; 2], |engine| engine.nearest_resolution([side; 2]))
            };
            let mut sides = [129, 257, 513, 1025, 2049, 4097, 8193, 16385]
                .map(|side| fit(side)[0].to_string())
                .to_vec();
            sides.dedup();
            let current = fit(request.resolution.map_or(1025, |size| size[0]));
            let picked = picker(
                ui,
                &current[0].to_string(),
                sides.iter().map(|side| (side.as_str(), "")),
            );
            request.resolution = Some(
                picked
                    .and_then(|side| side.parse().ok())
                    .map_or(current, fit),
            );
        });
        let stem = Path::new(studio.document.name())
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let usual = format!("{stem}.{}", request.engine.map_or("png", Engine::extension));
        let help = "From the config's folder. The extension picks the format: png, r16, raw, r32, exr, tif, glb, obj or stl";
        row(ui, "file", help, |ui| {
            ui.add(
                egui::TextEdit::singleline(&mut self.file)
                    .hint_text(&usual)
                    .desired_width(220.0),
            )
        });
        request.output = terrain
            .config()
            .source()
            .resolve(if self.file.trim().is_empty() {
                &usual
            } else {
                self.file.trim()
            });
        request
            .maps
            .retain(|map| terrain.is_eroded() || !map.needs_erosion());
        row(ui, "maps", "Pictures to write beside the heights", |ui| {
            egui::Grid::new("maps").show(ui, |ui| {
                for (index, &map) in Map::ALL.iter().enumerate() {
                    let mut wanted = request.maps.contains(&map);
                    if ui
                        .add_enabled(
                            terrain.is_eroded() || !map.needs_erosion(),
                            egui::Checkbox::new(&mut wanted, map.name()),
                        )
                        .changed()
                    {
                        request.maps = Map::ALL
                            .iter()
                            .copied()
                            .filter(|&other| {
                                if other == map {
                                    wanted
                                } else {
                                    request.maps.contains(&other)
                                }
                            })
                            .collect();
                    }
                    if index % 3 == 2 {
                        ui.end_row();
                    }
                }
            })
        });
    }

    fn start(&mut self, terrain: &Terrain) {
        let (terrain, request, shared) = (
            terrain.clone(),
            self.request.clone(),
            Arc::<(AtomicU32, AtomicBool)>::default(),
        );
        let theirs = shared.clone();
        let thread = std::thread::spawn(move || {
            Plan::new(&request, terrain.config())?.run(&terrain, &|share| {
                theirs.0.store(share.to_bits(), Ordering::Relaxed);
                !theirs.1.load(Ordering::Relaxed)
            })
        });
        (self.job, self.result) = (Some(Job { thread, shared }), None);
    }
}
