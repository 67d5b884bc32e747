//! How much ground one unit of a coordinate system covers.

use std::f64::consts::FRAC_PI_2;

/// WGS 84's, in metres. Other ellipsoids differ by about a part in ten thousand.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// Each round gains two digits of a latitude.
const MERCATOR_ROUNDS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Projection {
    /// One made to keep lengths, such as UTM or a national grid.
    TrueToScale,
    /// One for world or polar maps. It is taken at face value too, with a warning.
    Stretched,
    /// Longitude and latitude.
    Degrees,
    WebMercator,
    /// `scale` is the map's at the equator.
    Mercator {
        scale: f64,
        false_northing: f64,
    },
    /// Degrees stretched to metres. `scale` is the map's along the equator.
    Equirectangular {
        scale: f64,
    },
}

impl Projection {
    /// A Mercator that is true to scale at a latitude in degrees, but for `scale`.
    pub(super) fn mercator(true_latitude: f64, scale: f64, false_northing: f64) -> Self {
        let parallel = parallel_radius(true_latitude.to_radians());
        Self::Mercator {
            scale: scale * parallel / EQUATORIAL_RADIUS,
            false_northing,
        }
    }

    pub(super) fn equirectangular(true_latitude: f64) -> Self {
        let scale = libm::cos(true_latitude.to_radians());
        Self::Equirectangular { scale }
    }

    /// The metres of ground in one metre or degree of x, and of y, at this y.
    pub(super) fn ground_per_unit(self, y: f64) -> [f64; 2] {
        match self {
            Self::TrueToScale | Self::Stretched => [1.0, 1.0],
            Self::Degrees => {
                let latitude = y.to_radians();
                [parallel_radius(latitude), meridian_radius(latitude)].map(f64::to_radians)
            }
            Self::WebMercator => {
                let latitude = libm::atan(libm::sinh(y / EQUATORIAL_RADIUS));
                let northward = meridian_radius(latitude) * libm::cos(latitude);
                [parallel_radius(latitude), northward].map(|radius| radius / EQUATORIAL_RADIUS)
            }
            Self::Mercator {
                scale,
                false_northing,
            } => {
                let radius = EQUATORIAL_RADIUS * scale;
                let latitude = mercator_latitude((y - false_northing) / radius);
                [parallel_radius(latitude) / radius; 2]
            }
            Self::Equirectangular { scale } => {
                let latitude = y / EQUATORIAL_RADIUS;
                [parallel_radius(latitude) / scale, meridian_radius(latitude)]
                    .map(|radius| radius / EQUATORIAL_RADIUS)
            }
        }
    }
}

/// The term 1 - e² sin² of the ellipsoid's radii.
fn flattening_term(latitude: f64) -> f64 {
    let sine = libm::sin(latitude);
    1.0 - ECCENTRICITY_SQUARED * sine * sine
}

/// Metres east in a radian of longitude.
fn parallel_radius(latitude: f64) -> f64 {
    EQUATORIAL_RADIUS * libm::cos(latitude) / flattening_term(latitude).sqrt()
}

/// Metres north in a radian of latitude.
fn meridian_radius(latitude: f64) -> f64 {
    let term = flattening_term(latitude);
    EQUATORIAL_RADIUS * (1.0 - ECCENTRICITY_SQUARED) / (term * term.sqrt())
}

/// The latitude at a northing that is counted in radii.
fn mercator_latitude(northing: f64) -> f64 {
    let eccentricity = ECCENTRICITY_SQUARED.sqrt();

    let mut latitude = 0.0;
    for _ in 0..MERCATOR_ROUNDS {
        let correction = eccentricity * libm::atanh(eccentricity * libm::sin(latitude));
        latitude = 2.0 * libm::atan(libm::exp(northing + correction)) - FRAC_PI_2;
    }
    latitude
}
