//! Numbers that are in another tool's unit.

use std::f64::consts::PI;

use hypso_config::schema::{Field, Place, fields};

use crate::compile::compiler::{Compiler, Scope};
use crate::graph::Id;

/// A wavelength below this many metres is more likely a frequency.
const FREQUENCY: f64 = 0.1;
/// The usual angles in radians, as parts of a half turn.
const USUAL_TURNS: [f64; 6] = [1.0 / 6.0, 0.25, 1.0 / 3.0, 0.5, 1.0, 2.0];
/// How near to one of those a number must be, as 1.57 and 3.14 are.
const RADIANS_TOLERANCE: f64 = 0.002;

impl Compiler<'_> {
    /// `id` is what the field was compiled to.
    pub(in crate::compile) fn doubt_field(&mut self, field: &Field, id: Id, scope: Scope) {
        // Under a `Scale`, a length may well be a small number.
        let is_unscaled = scope.magnification == 1.0;

        match field {
            Field::Slope(mask) => self.doubt_degrees([mask.from, mask.to], &mask.place),
            Field::Height(mask) => self.doubt_height(mask, id, scope),
            Field::Smoothstep(step) if self.is_out_of_reach(id) => self.doubt_smoothstep(step, id),
            Field::Rotate(rotate) => self.doubt_turn(rotate.by, &rotate.place, "by"),
            Field::Noise(noise) => {
                self.doubt_turn(noise.rotation, &noise.place, "rotation");
                if is_unscaled {
                    self.doubt_wavelength(noise.wavelength, &noise.place);
                }
            }
            Field::Warp(warp) if is_unscaled => self.doubt_wavelength(warp.wavelength, &warp.place),
            Field::Disc(disc) if is_unscaled => {
                self.doubt_share(disc.radius, &disc.place, "radius")
            }
            Field::Cone(cone) if is_unscaled => {
                self.doubt_share(cone.radius, &cone.place, "radius")
            }
            Field::Image(image) if is_unscaled => {
                self.doubt_share(image.size, &image.place, "size")
            }
            _ => {}
        }
    }

    pub(super) fn doubt_degrees(&mut self, ends: [f64; 2], place: &Place) {
        let [from, to] = ends;
        if from.max(to) > 1.0 || ends == [0.0; 2] {
            return;
        }

        let message = format!("a slope is in degrees, so {from} and {to} are both all but level");
        let help = "it runs from 0 to 90; steep ground is about `from: 25, to: 40`";
        self.doubt(place.whole(), message, help);
    }

    fn doubt_height(&mut self, mask: &fields::Height, id: Id, scope: Scope) {
        let fields::Height { from, to, .. } = *mask;

        // With an end at 0, or both within a step of it, it is meant for the shore.
        if from.min(to) > 0.0 && (0.5..=1.0).contains(&from.max(to)) {
            let message =
                format!("a height is in metres, so {from} and {to} are both at the shore");
            let help = "it is no share of the highest; uplands are about `from: 200, to: 600`";
            return self.doubt(mask.place.whole(), message, help);
        }

        // An included file is written for many grounds.
        let is_own = mask.place.whole().part() == 0;
        if is_own && !self.doubts.is_trying_out && self.bounds(id).high == 0.0 {
            let ground = self.bounds(scope.height);
            let message = format!(
                "this `Height` is 0 everywhere: the layers before it stay within {} and {} m",
                ground.low, ground.high
            );
            let help = "it reads only the layers before its own";
            self.doubt(mask.place.whole(), message, help);
        }
    }

    /// Whether a mask is the same everywhere, although what it is made from is not.
    fn is_out_of_reach(&mut self, mask: Id) -> bool {
        let input = self.graph.nodes()[mask].inputs.first().copied();
        self.bounds(mask).is_level() && input.is_some_and(|input| !self.bounds(input).is_level())
    }

    fn doubt_smoothstep(&mut self, step: &fields::Smoothstep, id: Id) {
        let value = self.bounds(id).low;
        let field = self.bounds(self.graph.nodes()[id].inputs[0]);

        let message = format!(
            "this `Smoothstep` is {value} everywhere: its field stays within {} and {}",
            field.low, field.high
        );
        let help =
            "`from` and `to` are values of its field; for metres of the ground, use `Height`";
        self.doubt(step.place.whole(), message, help);
    }

    fn doubt_turn(&mut self, degrees: f64, place: &Place, key: &str) {
        let is_near = |share: &&f64| (degrees.abs() - PI * **share).abs() < RADIANS_TOLERANCE;
        let Some(share) = USUAL_TURNS.iter().find(is_near) else {
            return;
        };

        let message = format!("an angle is in degrees, and {degrees} looks like radians");
        let help = format!("write `{key}: {:.0}`", (180.0 * share).copysign(degrees));
        self.doubt(place.of(key), message, &help);
    }

    fn doubt_wavelength(&mut self, metres: f64, place: &Place) {
        if metres < FREQUENCY {
            let message = format!("a wavelength is in metres, and {metres} looks like a frequency");
            let help = format!("that frequency is `wavelength: {}`", (1.0 / metres) as f32);
            self.doubt(place.of("wavelength"), message, &help);
        }
    }

    fn doubt_share(&mut self, metres: f64, place: &Place, key: &str) {
        if metres > 0.0 && metres < 1.0 {
            let message =
                format!("`{key}` is in metres, and {metres} looks like a share of the map");
            let help = format!(
                "that share of the `region` is `{key}: {:.0}`",
                metres * self.terrain.region.size
            );
            self.doubt(place.of(key), message, &help);
        }
    }
}
