//! The configs that are built in.

use std::path::Path;

use hypso_config::{Diagnostic, Source, nearest_name};

/// A file of `configs/`. Its first line says what it is.
pub struct Preset {
    pub name: &'static str,
    text: &'static str,
}

impl Preset {
    pub fn source(&self) -> Source {
        Source::from_text(self.name, self.text)
    }
}

macro_rules! presets {
    ($($name:literal),* $(,)?) => {
        [$(Preset {
            name: $name,
            text: include_str!(concat!("../../configs/", $name, ".ron")),
        }),*]
    };
}

/// The first is the default.
pub const PRESETS: &[Preset] = &presets![
    "alpine",
    "continent",
    "lowlands",
    "hills",
    "island",
    "archipelago",
    "canyons",
    "dunes",
    "volcano",
    "fjords",
    "valley",
    "moon",
    "minimal",
];

/// The preset of this name, in any letter case.
pub fn find(name: &str) -> Option<Source> {
    PRESETS
        .iter()
        .find(|preset| preset.name.eq_ignore_ascii_case(name))
        .map(Preset::source)
}

/// The error for a name that no preset has, with a guess at what was meant.
pub fn unknown(name: &str, message: &str) -> Diagnostic {
    let names: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
    let file = format!("{name}.ron");

    let help = if Path::new(&file).is_file() {
        format!("did you mean `{file}`?")
    } else if let Some(nearest) = nearest_name(name, names.iter().copied()) {
        format!("did you mean `{nearest}`?")
    } else {
        format!("the presets are {}", names.join(", "))
    };
    Diagnostic::about(name, message).with_help(help)
}

/// The text that a `CONFIG` argument means: a file's, or a preset's. A file of the same name wins.
pub fn file_or_preset(argument: &Path) -> Result<Source, Diagnostic> {
    let is_bare_word = argument.components().count() <= 1 && argument.extension().is_none();
    let is_file = argument.exists() && !argument.is_dir();
    if is_file || !is_bare_word {
        return Source::read(argument);
    }

    let name = argument.to_string_lossy();
    find(&name).ok_or_else(|| unknown(&name, "there is no such file or preset"))
}
