//! The things in a config that have a place on the ground. They are known by their keys, so a new
//! kind with a `center` or with `points` gets its handles by itself.

use bevy::math::DVec2;
use hypso_config::Config;
use hypso_config::schema::Type;
use hypso_config::tree::Data;

use crate::studio::panels::writing::{Found, MOVERS};

pub(super) struct Figure {
    /// Its layer's or field's, as the side panel has it.
    pub name: String,
    /// The layer's or field's own name, or else the kind.
    pub label: String,
    pub outline: Outline,
}

pub(super) enum Outline {
    Round {
        center: Corner,
        /// Its path and its value.
        radius: Option<(Vec<usize>, f64)>,
    },
    Line {
        corners: Vec<Corner>,
        is_closed: bool,
        /// Whether corners can be added and removed.
        is_list: bool,
    },
}

#[derive(Clone)]
pub(super) struct Corner {
    pub path: Vec<usize>,
    pub place: DVec2,
}

impl Corner {
    pub(super) fn of(found: Found) -> Option<Self> {
        // A drag would put a number in place of the param.
        let mut numbers = found.value.children().into_iter().take(2);
        if numbers.any(|number| number.param().is_some()) {
            return None;
        }

        Some(Self {
            place: found.place()?,
            path: found.path,
        })
    }
}

pub(super) fn find_figures(config: &Config) -> Vec<Figure> {
    let root = Found::root(config);
    let mut figures = Vec::new();

    for (index, layer) in root.items("layers").iter().enumerate() {
        collect(layer, &format!("layer {}", index + 1), None, &mut figures);
    }
    if let Some(fields) = root.key("fields")
        && let Data::Named(entries) = &fields.value.data
    {
        for ((name, _), field) in entries.iter().zip(fields.children()) {
            collect(&field, &format!("field {name}"), Some(name), &mut figures);
        }
    }
    for key in ["objects", "colors"] {
        for part in root.key(key).iter().flat_map(Found::children) {
            collect(&part, key, None, &mut figures);
        }
    }
    figures
}

fn collect(found: &Found, name: &str, label: Option<&str>, figures: &mut Vec<Figure>) {
    if found.is_off() || MOVERS.contains(&found.kind()) || found.kind() == "Strokes" {
        return;
    }
    let label = found.text("name").or(label);

    if let Some(outline) = outline_of(found) {
        figures.push(Figure {
            name: name.into(),
            label: label.unwrap_or(found.kind()).into(),
            outline,
        });
    }
    for child in found.children() {
        collect(&child, name, label, figures);
    }
}

fn outline_of(found: &Found) -> Option<Outline> {
    let Data::Record(kind, _) = found.value.data else {
        return None;
    };
    let corner = |key| Corner::of(found.key(key)?);

    // A site with an outline has no use for its circle.
    let corners = found.items("points");
    if let Some(center) = corner("center").filter(|_| corners.is_empty()) {
        let radius = found.key("radius").filter(|it| it.value.param().is_none());
        let radius = radius.map(|it| it.path).zip(found.number("radius"));
        return Some(Outline::Round { center, radius });
    }

    if kind.name == "Ramp" {
        return Some(Outline::Line {
            corners: vec![corner("from")?, corner("to")?],
            is_closed: false,
            is_list: false,
        });
    }

    let Type::List(_, fewest) = kind.params[kind.index_of("points")?].ty else {
        return None;
    };
    let corners = corners.into_iter().map(Corner::of);
    (found.has_places() && corners.len() > 0).then_some(Outline::Line {
        corners: corners.collect::<Option<_>>()?,
        is_closed: fewest >= 3,
        is_list: true,
    })
}
