//! Small maps of configs. They are drawn off the main thread, one at a time, and only while they
//! are showing.

use std::collections::HashMap;

use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy_egui::egui::{self, Color32, ColorImage, TextureHandle};
use hypso_config::{Config, Source};
use hypso_export::Preview;
use hypso_terrain::{Blueprint, Options};

use crate::failure;

/// Along a side.
pub(super) const PIXELS: usize = 80;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Preset(String),
    /// Of the open config.
    Seed(u64),
}

struct Thumbnail {
    /// What it was last drawn from.
    source: Source,
    /// `None` until it is first drawn, or if the config gives no terrain.
    texture: Option<TextureHandle>,
}

pub(super) struct Thumbnails {
    options: Options,
    all: HashMap<Subject, Thumbnail>,
    task: Option<(Subject, Task<Option<ColorImage>>)>,
}

impl Thumbnails {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            all: HashMap::new(),
            task: None,
        }
    }

    /// After a change to the source, the old picture stays until the new one is there.
    pub(super) fn get(
        &mut self,
        context: &egui::Context,
        subject: &Subject,
        source: &Source,
    ) -> Option<&TextureHandle> {
        self.receive(context);

        let is_current = self.all.get(subject).is_some_and(|it| it.source == *source);
        if !is_current && self.task.is_none() {
            self.start(subject, source);
        }
        if self.task.is_some() {
            context.request_repaint();
        }
        self.all.get(subject)?.texture.as_ref()
    }

    pub(super) fn forget_seeds(&mut self) {
        self.all.retain(|it, _| matches!(it, Subject::Preset(_)));
    }

    fn start(&mut self, subject: &Subject, source: &Source) {
        let thumbnail = Thumbnail {
            source: source.clone(),
            texture: self.all.remove(subject).and_then(|old| old.texture),
        };
        self.all.insert(subject.clone(), thumbnail);

        let seed = match subject {
            Subject::Preset(_) => None,
            Subject::Seed(seed) => Some(*seed),
        };
        let source = source.clone();
        let options = self.options.clone();
        let work =
            async move { failure::catch("a thumbnail", || draw(source, seed, &options)).ok()? };
        self.task = Some((subject.clone(), AsyncComputeTaskPool::get().spawn(work)));
    }

    fn receive(&mut self, context: &egui::Context) {
        let Some((subject, task)) = &mut self.task else {
            return;
        };
        let Some(picture) = check_ready(task) else {
            return;
        };

        if let Some(thumbnail) = self.all.get_mut(subject) {
            let load = |it| context.load_texture("thumbnail", it, egui::TextureOptions::LINEAR);
            thumbnail.texture = picture.map(load);
        }
        self.task = None;
    }
}

fn draw(source: Source, seed: Option<u64>, options: &Options) -> Option<ColorImage> {
    let mut config = Config::parse(source).ok()?;
    if let Some(seed) = seed {
        config = config.with_seed(seed);
    }

    let terrain = Blueprint::new(&config, options).ok()?.draft(&|_| true)?;
    let drawing = Preview::new([PIXELS; 2]).draw(&terrain, &|_| true).ok()?;

    let color = |&[red, green, blue]: &[u8; 3]| Color32::from_rgb(red, green, blue);
    let pixels = drawing.pixels.iter().map(color).collect();
    Some(ColorImage::new(drawing.size, pixels))
}
