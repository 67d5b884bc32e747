//! The dots by which figures are dragged.

use bevy::math::{DVec2, DVec3, Vec3Swizzles};
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, vec2};
use hypso_config::schema::LAYERS;
use hypso_config::tree::Data;
use hypso_config::{Config, Edit};

use super::figures::{Corner, Figure, Outline};
use super::ground::GroundView;
use crate::studio::panels::control_list::name_area;
use crate::studio::panels::widgets::ACCENT;
use crate::studio::panels::writing::{Edited, Found, place_as_ron, round_length, round_place};

// Sizes are in points.
/// How far from a handle a press still takes it.
const GRAB_RADIUS: f32 = 11.0;
const DOT_RADIUS: f32 = 5.0;
/// A handle that adds a corner is left out if it is nearer than this to the one before.
const LEAST_GAP: f32 = 16.0;

/// As a sine. A level plane that is seen at a flatter angle is too coarse to drag on.
const FLATTEST_VIEW: f64 = 0.1;
/// A handle is hidden if the ground in its direction is nearer by more than this share.
const HIDING_SHARE: f64 = 0.05;
/// In metres: the least that any kind takes.
const LEAST_RADIUS: f64 = 0.1;

/// What dragging a handle changes. Each has the path of its value.
#[derive(Clone)]
enum Grip {
    Center,
    /// Of a ring with this middle.
    Radius(DVec2),
    Corner {
        is_removable: bool,
    },
    /// Adds a corner after the one at the path.
    Between,
}

#[derive(Clone)]
pub(super) struct Handle {
    pub path: Vec<usize>,
    grip: Grip,
    name: String,
    label: String,
    position: DVec3,
    point: Pos2,
}

/// Those that are in the scene.
pub(super) fn handles_of(figures: &[Figure], ground: &GroundView, scene: Rect) -> Vec<Handle> {
    let mut handles: Vec<Handle> = Vec::new();

    for figure in figures {
        let parts = parts_of(&figure.outline, ground);
        let places: Vec<_> = parts.iter().map(|part| part.corner.place).collect();

        for (part, position) in parts.into_iter().zip(ground.positions_of(&places)) {
            let Some(point) = ground.point_of(position).filter(|&it| scene.contains(it)) else {
                continue;
            };
            let is_crowded = |last: &Handle| last.point.distance(point) < LEAST_GAP;
            if matches!(part.grip, Grip::Between) && handles.last().is_some_and(is_crowded) {
                continue;
            }

            handles.push(Handle {
                path: part.corner.path,
                grip: part.grip,
                name: format!("handles/{}/{}", figure.name, part.name),
                label: figure.label.clone(),
                position,
                point,
            });
        }
    }
    handles
}

/// A handle before it has a place in the window.
struct Part {
    name: String,
    grip: Grip,
    corner: Corner,
}

fn parts_of(outline: &Outline, ground: &GroundView) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut add = |name: String, grip, path: &[usize], place| {
        let path = path.to_vec();
        let corner = Corner { path, place };
        parts.push(Part { name, grip, corner });
    };

    match outline {
        Outline::Round { center, radius } => {
            add("center".into(), Grip::Center, &center.path, center.place);
            if let Some((path, radius)) = radius {
                let place = ground.right_of(center.place, *radius);
                add("radius".into(), Grip::Radius(center.place), path, place);
            }
        }
        &Outline::Line {
            ref corners,
            is_closed,
            is_list,
        } => {
            for (index, Corner { path, place }) in corners.iter().enumerate() {
                let name = format!("point {}", index + 1);
                let grip = Grip::Corner {
                    is_removable: is_list,
                };
                add(name.clone(), grip, path, *place);

                let next = corners.get(index + 1);
                let next = next.or(corners.first().filter(|_| is_closed));
                if let Some(next) = next.filter(|_| is_list) {
                    let middle = place.midpoint(next.place);
                    add(format!("after {name}"), Grip::Between, path, middle);
                }
            }
        }
    }
    parts
}

pub(super) fn handle_at(handles: &[Handle], point: Pos2) -> Option<&Handle> {
    let distance = |handle: &Handle| handle.point.distance(point);
    let near = handles.iter().filter(|it| distance(it) <= GRAB_RADIUS);
    near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

impl Handle {
    pub(super) fn is_removable(&self) -> bool {
        matches!(self.grip, Grip::Corner { is_removable: true })
    }

    /// The path of the innermost layer that it belongs to, if any.
    pub(super) fn layer(&self, config: &Config) -> Option<Vec<usize>> {
        let is_layer = |found: &Found| matches!(found.value.data, Data::Record(kind, _) if LAYERS.contains(kind));
        let lengths = (0..self.path.len()).rev();
        let mut holders = lengths.filter_map(|length| Found::at(config, &self.path[..length]));
        Some(holders.find(is_layer)?.path)
    }

    pub(super) fn paint(&self, painter: &Painter, is_hovered: bool) {
        let fill = if is_hovered { Color32::WHITE } else { ACCENT };
        let rim = Stroke::new(1.0, Color32::BLACK);
        let square = Rect::from_center_size(self.point, egui::Vec2::splat(2.0 * DOT_RADIUS));

        match self.grip {
            Grip::Radius(_) => painter.rect(square, 1, fill, rim, egui::StrokeKind::Middle),
            Grip::Between => painter.circle(self.point, DOT_RADIUS / 1.6, fill, rim),
            _ => painter.circle(self.point, DOT_RADIUS, fill, rim),
        };
        name_area(painter.ctx(), &self.name, square);

        if is_hovered {
            let text = painter.layout_no_wrap(self.label.clone(), FontId::default(), fill);
            let above = self.point - vec2(0.0, GRAB_RADIUS);
            let area = Align2::CENTER_BOTTOM.anchor_size(above, text.size());
            painter.rect_filled(area.expand(2.0), 3, Color32::from_black_alpha(170));
            painter.galley(area.min, text, fill);
        }
    }
}

pub(super) fn paint_outline(painter: &Painter, ground: &GroundView, outline: &Outline) {
    match outline {
        Outline::Round { center, radius } => {
            if let Some((_, radius)) = radius {
                ground.paint_ring(painter, center.place, *radius, ACCENT);
            }
        }
        Outline::Line {
            corners, is_closed, ..
        } => {
            let all = corners.iter().chain(corners.first().filter(|_| *is_closed));
            let places: Vec<_> = all.map(|corner| corner.place).collect();
            ground.paint_line(painter, &places, ACCENT);
        }
    }
}

/// A handle that is held.
pub(super) struct HandleDrag {
    handle: Handle,
    /// From the pointer to the handle.
    offset: egui::Vec2,
    /// Whether it moves on a level plane, and not over the ground.
    stays_level: bool,
}

impl HandleDrag {
    pub(super) fn start(handle: &Handle, pressed_at: Pos2, ground: &GroundView) -> Self {
        let distance = ground.distance_to(handle.position);
        let is_seen_from_above = ground.lens.eye().y - handle.position.y > FLATTEST_VIEW * distance;
        let is_hidden = ground
            .hit_at(handle.point)
            .is_some_and(|hit| hit.distance < (1.0 - HIDING_SHARE) * distance);

        // A hill's middle would slide off the hill's own top, and a hidden corner leap forward.
        let is_round = matches!(handle.grip, Grip::Center | Grip::Radius(_));
        Self {
            handle: handle.clone(),
            offset: handle.point - pressed_at,
            stays_level: is_seen_from_above && (is_round || is_hidden),
        }
    }

    /// Where the pointer takes it, if that is anywhere.
    pub(super) fn place_at(&self, pointer: Pos2, ground: &GroundView) -> Option<DVec2> {
        let point = pointer + self.offset;
        let position = if self.stays_level {
            ground.level_position_at(point, self.handle.position.y)?
        } else {
            ground.position_at(point)?
        };
        Some(round_place(position.xz(), ground.distance_to(position)))
    }

    pub(super) fn moved_to(&self, config: &Config, place: DVec2) -> Edited {
        let Handle { path, grip, .. } = &self.handle;
        let set = |config: &Config, path: &[usize], ron| config.edit(path, &Edit::Set(ron));

        match grip {
            Grip::Radius(center) => {
                let radius = round_length(center.distance(place)).max(LEAST_RADIUS);
                set(config, path, radius.to_string())
            }
            Grip::Between => {
                let before = config.tree().at(path).map(|it| it.span());
                let before = before.map_or("", |span| config.source().excerpt(span));
                set(config, path, format!("{before}, {}", place_as_ron(place)))
            }
            // One number at a time, so that a corner keeps its height.
            Grip::Center | Grip::Corner { .. } => {
                let axis = |axis: usize| [path, &[axis][..]].concat();
                let config = set(config, &axis(0), place.x.to_string())?;
                set(&config, &axis(1), place.y.to_string())
            }
        }
    }
}
