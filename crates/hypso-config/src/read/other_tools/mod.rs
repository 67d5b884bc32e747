//! What hypso calls the things that FastNoise, libnoise, Godot, Blender, Gaea and World Machine
//! have other words for. The words are in `kinds` and `keys`.
//!
//! They are translated in errors and never accepted, since few mean exactly the same.

mod keys;
mod kinds;

use super::check::same_name;
use super::literal;
use super::syntax::{Form, Node};
use crate::meta::{Kind, Type};
use crate::schema::fields::Noise;

/// Other tools' words with spaces between them, and what stands for them here.
type Row = (&'static str, &'static str);

/// What the tools put before or after a noise's name, in lower case.
const PREFIXES: [&str; 4] = ["type_", "fractal_", "noisetype_", "noise_"];
const SUFFIXES: [&str; 3] = ["_noise", "noise", "texture"];

/// How to write a field that is called `typed` elsewhere.
pub(super) fn field(typed: &str) -> Option<String> {
    match noise_choice(typed) {
        Some((key, ours)) => Some(format!("`Noise({key}: {ours})`")),
        None => look_up(kinds::FIELDS, typed).map(str::to_owned),
    }
}

/// How to write a layer that is called `typed` elsewhere.
pub(super) fn layer(typed: &str) -> Option<&'static str> {
    look_up(kinds::LAYERS, typed)
}

/// The help for `typed`, which is not one of `names`.
pub(super) fn choice(names: &[&str], typed: &str) -> Option<String> {
    if names.contains(&"Conifer") && typed.contains('.') {
        return Some("a model of your own goes in `file`".to_owned());
    }

    let own = look_up(kinds::CHOICES, typed).filter(|ours| names.contains(ours));
    if let Some(ours) = own {
        return Some(format!("here that is `{ours}`"));
    }

    let (key, ours) = noise_choice(typed)?;
    if names.contains(&ours) {
        return Some(format!("here that is `{ours}`"));
    }

    let is_of_noise = noise_choice(names[0]).is_some();
    is_of_noise.then(|| format!("that is a {key}: write `{key}: {ours}`"))
}

/// The help for a key that `kind` lacks, which was given `value`.
pub(super) fn key(kind: &Kind, typed: &str, value: &Node) -> Option<String> {
    let is_frequency = is_among("frequency freq domain_warp_frequency", typed);
    if is_frequency && kind.index_of("wavelength").is_some() {
        return Some(wavelength_for(value));
    }

    let mut advice = keys::ADVICE.iter();
    let suits = |kinds, words| is_among(kinds, kind.name) && is_among(words, typed);
    if let Some((.., help)) = advice.find(|(kinds, words, _)| suits(kinds, words)) {
        return Some((*help).to_owned());
    }

    let mut renamed = keys::RENAMED.iter();
    let (_, ours) =
        renamed.find(|(words, ours)| is_among(words, typed) && kind.index_of(ours).is_some())?;

    // `noise_type: Voronoi` has two words to translate.
    match value.text_or_word().and_then(noise_choice) {
        Some((key, choice)) if *kind == Noise::KIND => Some(format!("write `{key}: {choice}`")),
        _ => Some(format!("here that is `{ours}`")),
    }
}

fn wavelength_for(frequency: &Node) -> String {
    let rule = "here that is `wavelength`, in metres: 1 divided by the frequency";
    let Form::Number(typed) = frequency.form else {
        return rule.into();
    };

    match literal::number(typed).map(|number| (1.0 / number.value) as f32) {
        Some(metres) if metres.is_normal() && metres > 0.0 => {
            format!("{rule}, so `wavelength: {metres}`")
        }
        _ => rule.into(),
    }
}

/// The key of `Noise` and its value, for the name of a basis or a fractal here or elsewhere.
fn noise_choice(typed: &str) -> Option<(&'static str, &'static str)> {
    let lower = typed.to_lowercase();
    let bare = PREFIXES
        .iter()
        .find_map(|prefix| lower.strip_prefix(prefix));
    let bare = bare.unwrap_or(&lower);
    let bare = SUFFIXES
        .iter()
        .find_map(|suffix| bare.strip_suffix(suffix))
        .unwrap_or(bare);
    let wanted = look_up(kinds::CHOICES, bare).unwrap_or(bare);

    ["basis", "fractal"].into_iter().find_map(|key| {
        let Type::Choice(names) = Noise::KIND.params[Noise::KIND.index_of(key)?].ty else {
            return None;
        };
        let ours = names.iter().find(|name| same_name(wanted, name))?;
        Some((key, *ours))
    })
}

fn look_up(rows: &[Row], typed: &str) -> Option<&'static str> {
    let (_, ours) = rows.iter().find(|(words, _)| is_among(words, typed))?;
    Some(ours)
}

fn is_among(words: &str, typed: &str) -> bool {
    words.split(' ').any(|word| same_name(typed, word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schema::{FIELDS, LAYERS, Scatter, Terrain};
    use crate::{Config, Source};

    /// What stands between backticks.
    fn examples(rows: &[Row]) -> impl Iterator<Item = &str> {
        rows.iter()
            .flat_map(|(_, help)| help.split('`').skip(1).step_by(2))
    }

    #[test]
    fn every_example_is_accepted() {
        let fields = examples(kinds::FIELDS).map(|field| format!("Multiply(by: {field})"));
        let layers = examples(kinds::LAYERS).map(str::to_owned);

        for layer in fields.chain(layers) {
            let text = format!("(layers: [{}])", layer.replace("..", "1"));
            if let Err(error) = Config::parse(Source::from_text("", &text)) {
                panic!("{error}");
            }
        }
    }

    #[test]
    fn every_key_and_choice_is_one_of_ours() {
        let kinds = || FIELDS.iter().chain(LAYERS).chain([&Terrain::KIND]);
        let params = || kinds().flat_map(|kind| kind.params);

        for (_, ours) in keys::RENAMED {
            assert!(params().any(|param| param.name == *ours), "{ours}");
        }
        for name in keys::ADVICE.iter().flat_map(|(kinds, ..)| kinds.split(' ')) {
            assert!(kinds().any(|kind| kind.name == name), "{name}");
        }
        for (_, ours) in kinds::CHOICES {
            let offers = |ty| matches!(ty, Type::Choice(names) if names.contains(ours));
            let mut all = params().chain(Scatter::KIND.params);
            assert!(all.any(|param| offers(param.ty)), "{ours}");
        }
    }
}
