//! The choices that a caller has in compiling a config.

use hypso_config::Span;
use hypso_noise::SimdLevel;

use crate::cache::Cache;

/// How a config is compiled. None of these changes a height.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Uses no instructions above this level.
    pub simd_limit: Option<SimdLevel>,
    /// Where images and erosion are shared with other terrains.
    pub cache: Cache,
    /// The place in the text of a field that [`crate::Sampler::inspected`] is to give.
    pub inspect: Option<Span>,
    /// The named field that stands in for the height: see [`crate::Terrain::field`].
    pub(crate) field: Option<String>,
}
