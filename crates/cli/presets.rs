//! The configs that are built in.

use std::path::Path;

use hypso_config::{Diagnostic, Source, nearest_name};

macro_rules! presets {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../configs/", $name, ".ron")))),*]
    };
}

/// Names and texts. The first is the default.
pub const PRESETS: &[(&str, &str)] = &presets!(
    "alpine",
    "hills",
    "island",
    "archipelago",
    "canyons",
    "dunes",
    "volcano",
    "fjords",
    "minimal"
);

/// A preset's first line says what it is.
pub fn description(text: &str) -> &str {
    text.lines()
        .next()
        .unwrap_or("")
        .trim_start_matches('/')
        .trim()
}

/// `missing` is the message if there is none.
pub fn named(name: &str, missing: &str) -> Result<Source, Diagnostic> {
    let preset = PRESETS
        .iter()
        .find(|preset| preset.0.eq_ignore_ascii_case(name));
    preset
        .map(|(name, text)| Source::from_text(name, text))
        .ok_or_else(|| {
            let names = PRESETS.iter().map(|preset| preset.0);
            let file = format!("{name}.ron");
            let help = match Some(file.as_str())
                .filter(|file| Path::new(file).is_file())
                .or(nearest_name(name, names.clone()))
            {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => format!("the presets are {}", names.collect::<Vec<_>>().join(", ")),
            };
            Diagnostic::about(name, missing).with_help(help)
        })
}

/// The preset that a `CONFIG` argument means, or `None` if it means a file. A file of the same name wins.
pub fn meant_by(argument: &Path) -> Option<Result<Source, Diagnostic>> {
    let is_bare_word = argument.components().count() <= 1 && argument.extension().is_none();
    let is_file = argument.exists() && !argument.is_dir();
    (is_bare_word && !is_file).then(|| {
        named(
            &argument.to_string_lossy(),
            "there is no such file or preset",
        )
    })
}
