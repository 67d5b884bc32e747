//! Arithmetic on places.

/// East and south, in metres.
pub(crate) type Place = [f64; 2];

pub(super) fn offset(from: Place, to: Place) -> Place {
    [to[0] - from[0], to[1] - from[1]]
}

pub(super) fn moved(from: Place, toward: Place, times: f64) -> Place {
    [from[0] + toward[0] * times, from[1] + toward[1] * times]
}

pub(super) fn between(from: Place, to: Place, share: f64) -> Place {
    moved(from, offset(from, to), share)
}

pub(super) fn dot(a: Place, b: Place) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(super) fn apart(a: Place, b: Place) -> f64 {
    let step = offset(a, b);
    dot(step, step).sqrt()
}

/// Of length 1. East, if there is no telling.
pub(super) fn heading(from: Place, to: Place) -> Place {
    let length = apart(from, to);
    if length > 0.0 {
        offset(from, to).map(|part| part / length)
    } else {
        [1.0, 0.0]
    }
}

/// A quarter turn clockwise, seen from above.
pub(super) fn rightward([east, south]: Place) -> Place {
    [-south, east]
}

/// The heading halfway between two. Between opposite ones it is a right turn.
pub(super) fn halfway(a: Place, b: Place) -> Place {
    const OPPOSITE: f64 = 1e-6;

    let sum = moved(a, b, 1.0);
    if dot(sum, sum) < OPPOSITE {
        rightward(a)
    } else {
        heading([0.0; 2], sum)
    }
}

/// The angle between two headings, in radians.
pub(super) fn turn(a: Place, b: Place) -> f64 {
    libm::acos(dot(a, b).clamp(-1.0, 1.0))
}

/// A rectangle, by its north-west and south-east corners.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: Place,
    pub high: Place,
}

impl Bounds {
    pub(super) fn around(places: impl IntoIterator<Item = Place>) -> Self {
        let mut bounds = Self {
            low: [f64::MAX; 2],
            high: [f64::MIN; 2],
        };
        for place in places {
            bounds.low = [0, 1].map(|axis| bounds.low[axis].min(place[axis]));
            bounds.high = [0, 1].map(|axis| bounds.high[axis].max(place[axis]));
        }
        bounds
    }

    pub(super) fn grown(self, by: f64) -> Self {
        Self {
            low: self.low.map(|x| x - by),
            high: self.high.map(|x| x + by),
        }
    }

    pub(super) fn middle(&self) -> Place {
        between(self.low, self.high, 0.5)
    }

    pub(super) fn size(&self) -> Place {
        offset(self.low, self.high)
    }

    pub(super) fn contains(&self, place: Place) -> bool {
        (0..2).all(|axis| (self.low[axis]..=self.high[axis]).contains(&place[axis]))
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }
}
