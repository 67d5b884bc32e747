//! Where in a config a stroke goes.
//!
//! Strokes are kept in a `Strokes` among the named fields, so that the layers stay short. The first
//! stroke on anything makes that field, over what was there, and refers to it.

use hypso_config::tree::Data;
use hypso_config::{Config, Edit};

use super::placing::add_shape;
use crate::studio::panels::writing::{Edited, Found, WORKS, add_layer, free_name, top};

const NEW_MATERIAL: &str = "a new material";
/// Bare earth.
const NEW_COLOR: &str = "#9c6b42";
/// A `Blur` serves strokes that want a radius of up to this many times more or less.
const BLUR_LEEWAY: f64 = 3.0;

/// A mask that can be painted.
pub(super) struct Canvas {
    pub label: String,
    /// Of the mask. `None` for a material that is yet to be made.
    path: Option<Vec<usize>>,
}

impl Canvas {
    /// Materials, objects and then layers.
    pub(super) fn all(config: &Config) -> Vec<Self> {
        let root = Found::root(config);
        let of = |label: String, owner: &Found| Self {
            label,
            path: owner.key("mask").map(|mask| mask.path),
        };

        let mut all = Vec::new();
        for material in materials(config) {
            all.push(of(material.text("name").unwrap_or("").into(), &material));
        }
        all.push(Self::new_material());
        for scatter in root.items("objects") {
            let name = scatter.text("name").unwrap_or("");
            all.push(of(format!("{name} objects"), &scatter));
        }
        for (index, layer) in root.items("layers").iter().enumerate() {
            let name = layer.text("name").unwrap_or(layer.kind());
            all.push(of(format!("layer {}, {name}", index + 1), layer));
        }
        all
    }

    pub(super) fn new_material() -> Self {
        Self {
            label: NEW_MATERIAL.into(),
            path: None,
        }
    }

    pub(super) fn is_new(&self) -> bool {
        self.path.is_none()
    }

    /// What the material would be called that the next stroke on a new one makes.
    pub(super) fn new_name(config: &Config) -> String {
        let materials = materials(config);
        let names: Vec<_> = materials.iter().filter_map(|it| it.text("name")).collect();
        free_name("paint", &names)
    }

    pub(super) fn paint(&self, config: &Config, stroke: &str, erases: bool) -> Edited {
        if let Some(path) = &self.path {
            // Where there is no mask, paint says where the thing is, and erasing where it is not.
            let blank = if erases { "1" } else { "0" };
            return add_stroke(config, path, &format!("{} mask", self.label), blank, stroke);
        }

        let name = Self::new_name(config);
        let material = format!("Material(name: {name:?}, color: {NEW_COLOR:?}, mask: 0)");
        let list = Found::root(config)
            .key("colors")
            .and_then(|it| it.key("materials"));
        let list = list.map(|list| list.path).unwrap_or_default();

        let config = config.edit(&list, &Edit::Push(material))?;
        let path = key_path(materials(&config).pop(), "mask");
        add_stroke(&config, &path, &format!("{name} mask"), "0", stroke)
    }
}

fn materials(config: &Config) -> Vec<Found<'_>> {
    let colors = Found::root(config).key("colors");
    colors.map(|it| it.items("materials")).unwrap_or_default()
}

/// Adds a stroke whose `add` is in metres.
pub(super) fn sculpt(config: &Config, stroke: &str) -> Edited {
    let is_in_metres = |layer: &Found| layer.kind() == "Add" && layer.number("height") == Some(1.0);

    let (config, layer) = match painted_layer(config, "of", is_in_metres) {
        Some(layer) => (config.clone(), layer),
        None => add_shape(config, r#"Add(name: "sculpted", height: 1, of: 0)"#)?,
    };
    let path = key_path(Found::at(&config, &layer), "of");
    add_stroke(&config, &path, "sculpted", "0", stroke)
}

/// Adds a stroke to the mask of a `Blur` of about this radius. A far wider one would dig a pit
/// where it was to smooth a bump.
pub(super) fn smooth(config: &Config, radius: f64, stroke: &str) -> Edited {
    let new = format!(r#"Blur(name: "smoothed", radius: {radius}, mask: 0)"#);

    let alike = radius / BLUR_LEEWAY..=radius * BLUR_LEEWAY;
    let suits = |layer: &Found| {
        layer.kind() == "Blur" && layer.number("radius").is_some_and(|it| alike.contains(&it))
    };

    let (config, layer) = match painted_layer(config, "mask", suits) {
        Some(layer) => (config.clone(), layer),
        None => add_layer(config, &new, WORKS)?,
    };
    let path = key_path(Found::at(&config, &layer), "mask");
    add_stroke(&config, &path, "smoothed", "0", stroke)
}

/// The last layer that is on, suits, and has strokes under `key`.
fn painted_layer(config: &Config, key: &str, suits: impl Fn(&Found) -> bool) -> Option<Vec<usize>> {
    let has_strokes = |layer: &Found| {
        layer
            .key(key)
            .and_then(|it| strokes_of(config, it))
            .is_some()
    };

    let mut layers = Found::root(config).items("layers").into_iter();
    let layer = layers.rfind(|layer| !layer.is_off() && suits(layer) && has_strokes(layer));
    Some(layer?.path)
}

fn key_path(record: Option<Found>, key: &str) -> Vec<usize> {
    let found = record.and_then(|record| record.key(key));
    found.map(|found| found.path).unwrap_or_default()
}

/// The path of a field's list of strokes, if it is a `Strokes` or names one.
fn strokes_of<'a>(config: &'a Config, mut field: Found<'a>) -> Option<Vec<usize>> {
    if field.kind() == "Field" {
        let wanted = field.text("name")?.to_lowercase();
        let fields = Found::root(config).key("fields")?;
        let Data::Named(entries) = &fields.value.data else {
            return None;
        };

        let is_wanted = |(name, _): &(String, _)| name.to_lowercase() == wanted;
        field = fields
            .children()
            .swap_remove(entries.iter().position(is_wanted)?);
    }
    Some(field.key("strokes")?.path)
}

/// Adds a stroke to the field at `path`. If that has no strokes yet, it becomes a named field of
/// about this `name`, and `blank` stands for it if it is not written.
fn add_stroke(config: &Config, path: &[usize], name: &str, blank: &str, stroke: &str) -> Edited {
    let field = Found::at(config, path);
    if let Some(strokes) = field.clone().and_then(|field| strokes_of(config, field)) {
        return config.edit(&strokes, &Edit::Push(stroke.into()));
    }

    let written = field.filter(|it| it.value.is_written() && it.value.data != Data::None);
    let under = match written.map_or(blank, |it| config.source().excerpt(it.value.span())) {
        "0" => String::new(),
        field => format!("of: {field}, "),
    };
    let taken: Vec<_> = config.terrain().fields.keys().map(String::as_str).collect();
    let name = free_name(name, &taken);

    // The first stroke has a line to itself, so the later ones get theirs.
    let is_windows_text = config.source().text().contains("\r\n");
    let line = if is_windows_text { "\r\n" } else { "\n" };
    let list = format!("[{line}            {stroke},{line}        ]");
    let entry = format!("{name:?}: Strokes({under}strokes: {list})");
    let has_fields = Found::at(config, &top("fields")).is_some_and(|it| it.value.is_written());
    let addition = match has_fields {
        false => Edit::Set(format!("{{{line}        {entry},{line}    }}")),
        true => Edit::Push(entry),
    };

    let config = config.edit(path, &Edit::Set(format!("Field({name:?})")))?;
    config.edit(&top("fields"), &addition)
}
