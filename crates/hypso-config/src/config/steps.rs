//! A config's layers in one row, with its groups and includes opened up.

use std::borrow::Cow;

use super::Config;
use crate::schema::Layer;

/// One step in building the height.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Step<'a> {
    /// A layer that holds no others. It is off if any group round it is.
    Layer(Cow<'a, Layer>),
    /// The start of a `Group` or an `Include`.
    Open(&'a Layer),
    /// The end of the one that was opened last.
    Close,
}

impl Step<'_> {
    /// Its layer, unless it is the start or end of a group.
    pub fn layer(&self) -> Option<&Layer> {
        match self {
            Self::Layer(layer) => Some(layer),
            _ => None,
        }
    }
}

impl Config {
    /// The layers that act, in order, with those of groups and includes in their places. It leaves
    /// out the groups and includes themselves.
    #[doc(hidden)]
    pub fn active_layers(&self) -> impl Iterator<Item = &Layer> {
        self.steps().into_iter().filter_map(|step| match step {
            Step::Layer(Cow::Borrowed(layer)) if layer.enabled() => Some(layer),
            _ => None,
        })
    }

    /// Every layer, on or off.
    #[doc(hidden)]
    pub fn steps(&self) -> Vec<Step<'_>> {
        let mut steps = Vec::new();

        // What is left of each open list, and whether it is on. Includes nest too deep to recurse.
        let mut open = vec![(self.terrain().layers.iter(), true)];
        while let Some((rest, is_on)) = open.last_mut() {
            let is_on = *is_on;
            let Some(layer) = rest.next() else {
                open.pop();
                steps.extend(open.last().map(|_| Step::Close));
                continue;
            };

            if let Some(inner) = self.layers_in(layer) {
                steps.push(Step::Open(layer));
                open.push((inner.iter(), is_on && layer.enabled()));
            } else if is_on {
                steps.push(Step::Layer(Cow::Borrowed(layer)));
            } else {
                steps.push(Step::Layer(Cow::Owned(layer.turned_off())));
            }
        }
        steps
    }

    /// The layers of a `Group` or an `Include`. An include that could not be read has none.
    #[doc(hidden)]
    pub fn layers_in<'a>(&'a self, layer: &'a Layer) -> Option<&'a [Layer]> {
        match layer {
            Layer::Group(group) => Some(&group.layers),
            Layer::Include(include) => {
                let part = self.0.included.get(&include.place.whole());
                Some(part.map_or(&[], |&part| &self.0.all[part].terrain.layers))
            }
            _ => None,
        }
    }
}
