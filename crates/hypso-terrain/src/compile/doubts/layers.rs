//! Layers that come too early or too late to do what they say.

use hypso_config::schema::{Field, Layer, layers};

use crate::compile::compiler::{Compiler, Scope};
use crate::graph::Id;
use crate::op::{Formula, Op};

/// Moving all the land by so many metres shows at every bank.
const NOTICEABLE_LIFT: f32 = 2.0;
/// And so does scaling it by this share.
const NOTICEABLE_STRETCH: f32 = 0.05;
/// A noise is a landform, and no detail, if it is this many metres high and valleys wide.
const LANDFORM_HEIGHT: f64 = 50.0;
const LANDFORM_VALLEYS: f64 = 2.0;
/// An elevation that spans so many metres is not from 0 to 1, and no relief is stretched this far.
const REAL_RELIEF: f32 = 20.0;
const WILD_EXAGGERATION: f64 = 20.0;

impl Compiler<'_> {
    /// For a layer that has been applied to the scope `before`.
    pub(in crate::compile) fn doubt_layer(&mut self, layer: &Layer, before: Scope, after: Id) {
        if !layer.enabled() {
            self.doubts.is_trying_out = true;
            return;
        }

        let acts_everywhere = layer.mask().is_none() && !self.is_in_masked_group(before);
        if acts_everywhere && before.rivers.is_some() {
            self.doubt_after_rivers(layer, after);
        }
        if acts_everywhere {
            self.doubt_blend(layer, before, after);
        }
        if !self.doubts.is_trying_out {
            self.doubt_on_level_ground(layer, before);
        }

        match layer {
            Layer::Rivers(rivers) => self.doubts.valley_size = Some(rivers.valley_size),
            Layer::Add(add) => self.doubt_exaggeration(add),
            _ => {}
        }
    }

    fn doubt_after_rivers(&mut self, layer: &Layer, after: Id) {
        let field = self.joined_field(after).map(|field| self.bounds(field));

        let verb = match (layer, field) {
            (Layer::Add(add), Some(field)) => {
                let least = field.gap_to(0.0) * add.height.abs() as f32;
                if least < NOTICEABLE_LIFT && !self.is_landform(add) {
                    return;
                }
                "moves"
            }
            (Layer::Multiply(_), Some(field)) if field.gap_to(1.0) > NOTICEABLE_STRETCH => "scales",
            (Layer::Curve(curve), _) if bends_all(curve) => "bends",
            _ => return,
        };

        let message = format!(
            "this layer {verb} all the land after `Rivers`, whose water stays where it was: \
             rivers will lie in trenches or on banks"
        );
        self.doubt(layer.place().whole(), message, "put it before `Rivers`");
    }

    fn is_landform(&self, add: &layers::Add) -> bool {
        let valley_size = self.doubts.valley_size.unwrap_or(f64::INFINITY);
        let least_wavelength = LANDFORM_VALLEYS * valley_size;

        let is_wide =
            matches!(&add.of, Field::Noise(noise) if noise.wavelength >= least_wavelength);
        is_wide && add.height.abs() >= LANDFORM_HEIGHT
    }

    /// The field of a layer with no mask that joins the height with one.
    fn joined_field(&self, after: Id) -> Option<Id> {
        let node = &self.graph.nodes()[after];
        matches!(node.op, Op::Formula(Formula::Join { .. })).then(|| node.inputs[1])
    }

    fn doubt_blend(&mut self, layer: &Layer, before: Scope, after: Id) {
        if matches!(layer, Layer::Blend(_))
            && self.bounds(after).is_level()
            && !self.bounds(before.height).is_level()
        {
            let message = "with no `mask`, this `Blend` levels all that the layers before it made";
            let help = "say where it acts, as in `mask: Disc(radius: 200, falloff: 100)`";
            self.doubt(layer.place().whole(), message, help);
        }
    }

    fn doubt_on_level_ground(&mut self, layer: &Layer, before: Scope) {
        let ground = self.bounds(before.height);
        let needs_relief = match layer {
            Layer::Gullies(_) | Layer::Terrace(_) | Layer::Rivers(_) | Layer::Erode(_) => true,
            Layer::Multiply(_) => ground.high == 0.0,
            _ => false,
        };

        // A file that has no relief of its own is there to be included.
        let is_shaped_later = self
            .doubts
            .last_add
            .is_some_and(|last| before.layers_done < Some(last));
        if needs_relief && ground.is_level() && is_shaped_later {
            let message = "this layer has nothing to work on: the ground before it is level";
            let help = "layers apply in order; put it after those that make the relief";
            self.doubt(layer.place().whole(), message, help);
        }
    }

    fn doubt_exaggeration(&mut self, add: &layers::Add) {
        let Field::Elevation(elevation) = &add.of else {
            return;
        };
        if add.height.abs() < WILD_EXAGGERATION {
            return;
        }

        let name = elevation.path.join(", ");
        let model = self.elevations.iter().find(|model| model.name() == name);
        if let Some([low, high]) = model.map(|model| model.report().range)
            && high - low > REAL_RELIEF
        {
            let message = format!(
                "`Elevation` is in metres already, so this makes it {} times as high",
                add.height
            );
            self.doubt(add.place.of("height"), message, "write `height: 1`");
        }
    }
}

/// Whether a curve moves most of its points.
fn bends_all(curve: &layers::Curve) -> bool {
    let is_moved = |[from, to]: &&[f64; 2]| (to - from).abs() as f32 >= NOTICEABLE_LIFT;
    2 * curve.points.iter().filter(is_moved).count() > curve.points.len()
}
