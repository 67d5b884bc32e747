//! What a press, a drag and a release do with each tool.

use bevy::math::{DVec2, DVec3, Vec3Swizzles};
use bevy_egui::egui::Pos2;
use hypso_config::{Config, Edit};

use super::brush::{BrushKind, BrushStroke};
use super::canvas::Canvas;
use super::figures::Corner;
use super::ground::GroundView;
use super::handles::{Handle, HandleDrag, handle_at};
use super::placing::{LineKind, Placed, RoundKind, size_at};
use super::pointer::Touch;
use super::{Line, Tool, Tools};
use crate::studio::panels::state::ViewerState;
use crate::studio::panels::writing::{Found, place_as_ron, round_length, round_place};

/// In points. A shorter move is a tremor, and the ground is not looked up for it.
const LEAST_MOVE: f32 = 3.0;

pub(super) struct Gesture {
    /// The ground as it was at the press. Aiming at ground that the gesture itself moves would make
    /// that run away toward the camera.
    ground: GroundView,
    /// The last that counted.
    point: Pos2,
    action: Action,
    /// Whether the config is yet to follow the last move.
    is_pending: bool,
}

enum Action {
    Drag(HandleDrag, Option<DVec2>),
    Round {
        kind: RoundKind,
        center: DVec3,
        radius: f64,
    },
    Brush(BrushStroke),
    /// It was all done at the press, or has been taken back.
    Click,
}

impl Tools {
    pub(super) fn ground_at_work(&self) -> Option<&GroundView> {
        Some(&self.gesture.as_ref()?.ground)
    }

    pub(super) fn follow_touches(
        &mut self,
        touches: &[Touch],
        ground: &GroundView,
        handles: &[Handle],
        state: &mut ViewerState,
    ) {
        if let Some(gesture) = &mut self.gesture {
            // The keys may have moved the camera.
            gesture.ground.lens = ground.lens;
        }

        for &touch in touches {
            match (touch, &mut self.gesture) {
                (Touch::Press(point), _) => self.press(point, ground, handles, state),
                (Touch::Move(point), Some(gesture)) => gesture.move_to(point),
                (Touch::Release, Some(_)) => self.release(state),
                (_, None) => {}
            }
        }
        self.write_gesture(state);
    }

    fn press(
        &mut self,
        point: Pos2,
        ground: &GroundView,
        handles: &[Handle],
        state: &mut ViewerState,
    ) {
        state.document.begin_shaping();

        let action = match self.tool {
            Some(Tool::Move) => handle_at(handles, point).map(|handle| {
                state.reveal.0 = Some(handle.path.clone());
                Action::Drag(HandleDrag::start(handle, point, ground), None)
            }),
            Some(tool) => ground
                .position_at(point)
                .map(|aim| self.start_at(tool, aim, ground.distance_to(aim), state)),
            None => None,
        };

        self.gesture = action.map(|action| Gesture {
            ground: ground.clone(),
            point,
            action,
            is_pending: true,
        });
    }

    fn start_at(
        &mut self,
        tool: Tool,
        aim: DVec3,
        distance: f64,
        state: &mut ViewerState,
    ) -> Action {
        let place = round_place(aim.xz(), distance);
        let position = DVec3::new(place.x, aim.y, place.y);
        let size = size_at(distance);

        match tool {
            Tool::Round(kind) => Action::Round {
                kind,
                center: position,
                radius: size,
            },
            Tool::Brush(kind) => {
                self.settle_canvas(kind, state.document.config());
                Action::Brush(BrushStroke::start(kind, self.brush_radius(size), aim.xz()))
            }
            Tool::Line(kind) => {
                self.add_corner(kind, position, size, state);
                Action::Click
            }
            Tool::Move => Action::Click,
        }
    }

    /// A stroke that makes a new material leaves the brush on that one.
    fn settle_canvas(&mut self, kind: BrushKind, config: Option<&Config>) {
        if let Some(config) = config
            && kind == BrushKind::Paint
            && self.brush.chosen_canvas(config).is_new()
        {
            self.brush.canvas = Canvas::new_name(config);
        }
    }

    fn add_corner(&mut self, kind: LineKind, corner: DVec3, size: f64, state: &mut ViewerState) {
        let loose_end = self.line.loose_end(state.document.config());
        if loose_end.last() == Some(&corner.xz()) {
            // The second half of a double click.
            if self.line.points.is_some() {
                self.choose(Some(Tool::Move));
            }
            return;
        }

        // An undo may have taken the layer away again.
        if let Some(points) = self.line.points.as_ref().filter(|_| !loose_end.is_empty()) {
            let edit = Edit::Push(place_as_ron(corner.xz()));
            let result = state.document.shape(|config| config.edit(points, &edit));
            state.report_edit(result);
            return;
        }

        if self.line.points.is_some() {
            self.line = Line::default();
        }
        self.line.first_corners.push(corner);
        if self.line.first_corners.len() == kind.fewest_corners() {
            let corners = &self.line.first_corners;
            let layer = add_layer(state, |config| kind.place(config, corners, size));

            let config = state.document.config();
            let layer = config
                .zip(layer)
                .and_then(|(it, path)| Found::at(it, &path));
            self.line.points = layer.and_then(points_within);
            if self.line.points.is_none() {
                self.line = Line::default();
            }
        }
    }

    fn release(&mut self, state: &mut ViewerState) {
        self.write_gesture(state);
        state.document.end_gesture();

        if let Some(Action::Round { .. }) = self.gesture.take().map(|it| it.action) {
            self.choose(Some(Tool::Move));
        }
    }

    fn write_gesture(&mut self, state: &mut ViewerState) {
        let Some(gesture) = self.gesture.as_mut().filter(|it| it.is_pending) else {
            return;
        };
        gesture.is_pending = false;

        match &gesture.action {
            &Action::Drag(ref drag, Some(place)) => {
                let result = state.document.shape(|config| drag.moved_to(config, place));
                state.report_edit(result);
            }
            &Action::Round {
                kind,
                center,
                radius,
            } => {
                add_layer(state, |config| kind.place(config, center, radius));
            }
            Action::Brush(stroke) => {
                state.reshape(|config| stroke.applied(config, &self.brush));
            }
            Action::Drag(_, None) | Action::Click => {}
        }
    }
}

impl Gesture {
    /// It keeps the mouse until the release, or the rest of the drag would turn the camera.
    pub(super) fn abandon(&mut self) {
        self.action = Action::Click;
    }

    fn move_to(&mut self, point: Pos2) {
        let is_dragging = matches!(self.action, Action::Drag(_, Some(_)));
        if !is_dragging && point.distance(self.point) < LEAST_MOVE {
            return;
        }
        self.point = point;
        self.is_pending = true;

        match &mut self.action {
            Action::Drag(drag, place) => *place = drag.place_at(point, &self.ground).or(*place),
            Action::Round { center, radius, .. } => {
                if let Some(rim) = self.ground.position_at(point) {
                    *radius = round_length(center.xz().distance(rim.xz())).max(1.0);
                }
            }
            Action::Brush(stroke) => {
                if let Some(tip) = self.ground.position_at(point) {
                    stroke.extend_to(tip.xz());
                }
            }
            Action::Click => {}
        }
    }
}

impl Line {
    /// The places that are not in the config yet, or else the last one that is.
    pub(super) fn loose_end(&self, config: Option<&Config>) -> Vec<DVec2> {
        let Some((config, points)) = config.zip(self.points.as_ref()) else {
            return self.first_corners.iter().map(|it| it.xz()).collect();
        };

        let written = Found::at(config, points).map(|list| list.children());
        let corners = written.into_iter().flatten().filter_map(Corner::of);
        let mut places: Vec<_> = corners.map(|corner| corner.place).collect();

        // After an undo the path may lead to another layer's points.
        let is_own = places.first().copied() == self.first_corners.first().map(|it| it.xz());
        places.pop().filter(|_| is_own).into_iter().collect()
    }
}

/// Returns its path, and has the side panel show it.
fn add_layer(state: &mut ViewerState, place: impl FnOnce(&Config) -> Placed) -> Option<Vec<usize>> {
    let mut layer = None;
    state.reshape(|config| {
        let (config, path) = place(config)?;
        layer = Some(path);
        Ok(config)
    });

    state.reveal.0.clone_from(&layer);
    layer
}

fn points_within(found: Found) -> Option<Vec<usize>> {
    match found.key("points") {
        Some(points) => Some(points.path),
        None => found.children().into_iter().find_map(points_within),
    }
}
