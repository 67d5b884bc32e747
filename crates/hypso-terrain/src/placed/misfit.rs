//! What fitting a road or a river to the ground shows to be surely not meant.

/// A difference of more than this many metres is no accident of the ground.
const GLARING: f64 = 15.0;

pub(crate) struct Misfit {
    pub message: String,
    pub help: &'static str,
}

impl Misfit {
    /// `gaps` are how far a road's ends lie above the ground, or 0 where their height is fixed.
    pub(super) fn of_road(gaps: [f64; 2]) -> Option<Self> {
        let end = usize::from(gaps[1].abs() > gaps[0].abs());
        let verb = ["starts", "ends"][end];
        let side = if gaps[end] > 0.0 { "above" } else { "below" };
        let gap = gaps[end].abs();

        (gap > GLARING).then(|| Self {
            message: format!(
                "this road {verb} {gap:.0} m {side} the ground, as it cannot climb enough"
            ),
            help: "raise `max_slope`, which is in degrees, or set `route: true`; \
                   a third number in that point fixes its height",
        })
    }

    /// `rise` is that of the ground, from a river's first point to its last.
    pub(super) fn of_river(rise: f64) -> Option<Self> {
        (rise > GLARING).then(|| Self {
            message: format!(
                "this river's last point is {rise:.0} m higher than its first, so it cuts a gorge"
            ),
            help: "list its points from the source to the mouth; \
                   a third number in the last one fixes its height",
        })
    }
}
