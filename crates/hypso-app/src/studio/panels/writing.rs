//! Short numbers, and finding and adding values in a config.

use bevy::math::DVec2;
use hypso_config::schema::{Kind, Terrain};
use hypso_config::tree::{Data, Value};
use hypso_config::{Config, Diagnostic, Edit};

/// A place is written to about this share of its distance from the camera, which is under a pixel.
const PRECISION: f64 = 1e-3;

/// The kinds of layer that cut into whatever ground they find, and so belong after all shaping.
pub(super) const WORKS: &[&str] = &["Road", "River", "Lake", "Flatten"];

/// The kinds of field whose contents do not lie where their numbers say.
pub(super) const MOVERS: &[&str] = &["Move", "Rotate", "Scale", "Stamps"];

pub(super) type Edited = Result<Config, Diagnostic>;

/// With no more digits than can be seen from `distance`.
pub(super) fn round_place(place: DVec2, distance: f64) -> DVec2 {
    place.map(|metres| round_to(metres, PRECISION * distance))
}

/// To three digits.
pub(super) fn round_length(metres: f64) -> f64 {
    round_to(metres, metres.abs() / 100.0)
}

/// To the largest power of ten that is no more than `step`, from a thousandth up.
fn round_to(number: f64, step: f64) -> f64 {
    let zeros = step.log10().floor().max(-3.0);
    let power = 10f64.powf(zeros.abs());

    // Dividing by ten gives a short decimal where multiplying by a tenth does not.
    let rounded = if zeros < 0.0 {
        (number * power).round() / power
    } else {
        (number / power).round() * power
    };
    // Adding zero turns -0 into 0.
    rounded + 0.0
}

pub(super) fn place_as_ron(place: DVec2) -> String {
    format!("({}, {})", place.x, place.y)
}

pub(super) fn line_as_ron(places: &[DVec2]) -> String {
    let places: Vec<_> = places.iter().copied().map(place_as_ron).collect();
    format!("[{}]", places.join(", "))
}

/// The path of one of the terrain's keys.
pub(super) fn top(key: &str) -> Vec<usize> {
    Terrain::KIND.index_of(key).into_iter().collect()
}

/// Whether its `points` lie on the ground.
pub(super) fn has_places(kind: &Kind) -> bool {
    kind.index_of("points").is_some() && kind.name != "Curve"
}

/// A value together with its path.
#[derive(Clone)]
pub(super) struct Found<'a> {
    pub value: &'a Value,
    pub path: Vec<usize>,
}

impl<'a> Found<'a> {
    pub(super) fn root(config: &'a Config) -> Self {
        Self {
            value: config.tree(),
            path: Vec::new(),
        }
    }

    pub(super) fn at(config: &'a Config, path: &[usize]) -> Option<Self> {
        Some(Self {
            value: config.tree().at(path)?,
            path: path.to_vec(),
        })
    }

    /// Empty unless it is a record.
    pub(super) fn kind(&self) -> &'static str {
        match self.value.data {
            Data::Record(kind, _) => kind.name,
            _ => "",
        }
    }

    pub(super) fn key(&self, key: &str) -> Option<Self> {
        let Data::Record(kind, _) = self.value.data else {
            return None;
        };
        self.children().into_iter().nth(kind.index_of(key)?)
    }

    pub(super) fn children(&self) -> Vec<Self> {
        let child = |(index, value)| Self {
            value,
            path: [&self.path[..], &[index]].concat(),
        };
        self.value
            .children()
            .into_iter()
            .enumerate()
            .map(child)
            .collect()
    }

    /// The items of the list under a key.
    pub(super) fn items(&self, key: &str) -> Vec<Self> {
        self.key(key)
            .map(|list| list.children())
            .unwrap_or_default()
    }

    pub(super) fn number(&self, key: &str) -> Option<f64> {
        match self.key(key)?.value.data {
            Data::Number(number) => Some(number),
            _ => None,
        }
    }

    pub(super) fn text(&self, key: &str) -> Option<&'a str> {
        match &self.key(key)?.value.data {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn has_places(&self) -> bool {
        matches!(self.value.data, Data::Record(kind, _) if has_places(kind))
    }

    /// Where a point is, or a record's first point, or its `center`.
    pub(super) fn place(&self) -> Option<DVec2> {
        if let Data::Tuple(parts) = &self.value.data
            && let [east, south, ..] = &parts[..]
            && let (Data::Number(east), Data::Number(south)) = (&east.data, &south.data)
        {
            return Some(DVec2::new(*east, *south));
        }

        let first = self.items("points").into_iter().next();
        let first = first.filter(|_| self.has_places());
        first.or_else(|| self.key("center"))?.place()
    }

    /// Its text, if it is written.
    pub(super) fn excerpt(&self, config: &'a Config) -> &'a str {
        config.source().excerpt(self.value.span())
    }

    /// Whether it is a layer that is turned off.
    pub(super) fn is_off(&self) -> bool {
        let enabled = self.key("enabled");
        enabled.is_some_and(|enabled| enabled.value.data == Data::Flag(false))
    }
}

/// Adds a layer at the end, but before any last ones of the kinds in `before`. Returns its path too.
pub(super) fn add_layer(
    config: &Config,
    ron: &str,
    before: &[&str],
) -> Result<(Config, Vec<usize>), Diagnostic> {
    let layers = Found::root(config).items("layers");
    let stays_last = |layer: &&Found| before.contains(&layer.kind());
    let index = layers.len() - layers.iter().rev().take_while(stays_last).count();

    let mut config = config.edit(&top("layers"), &Edit::Push(ron.into()))?;
    for passed in layers[index..].iter().rev() {
        config = config.edit(&passed.path, &Edit::SwapWithNext)?;
    }
    Ok((config, [top("layers"), vec![index]].concat()))
}

/// `wanted`, or `wanted2` and so on if that is taken.
pub(super) fn free_name(wanted: &str, taken: &[&str]) -> String {
    let numbered = (2..).map(|number| format!("{wanted}{number}"));
    let is_free = |name: &String| {
        taken
            .iter()
            .all(|it| it.to_lowercase() != name.to_lowercase())
    };

    let mut names = [wanted.to_owned()].into_iter().chain(numbered);
    names.find(is_free).unwrap_or_default()
}
