//! Saying that an export will take long, before it starts.

use hypso_terrain::Terrain;

/// Seconds of one core, beyond which a person should be told.
const LONG_WAIT: f64 = 60.0;

/// For an export that goes over so many `samples` so many times.
pub(super) fn notice(samples: f64, passes: u64, terrain: &Terrain) -> Option<String> {
    let seconds = samples * passes as f64 * terrain.seconds_per_sample();
    if seconds <= LONG_WAIT {
        return None;
    }

    let minutes = (seconds / 60.0).ceil();
    Some(format!(
        "this export needs some {minutes} minutes of one core; a lower --resolution is quicker"
    ))
}
