//! Pictures that go with the heights: normals, colours, splat weights and masks.

use std::f32::consts::FRAC_1_SQRT_2;
use std::io;
use std::str::FromStr;

use hypso_terrain::{ErosionMap, Sampler, Surface, Window};

use crate::bands::{Band, Worker};
use crate::engine::Splat;
use crate::error::find_named;
use crate::output::{Outputs, close, failure};
use crate::png::{Pixels, PngWriter};
use crate::{Error, Plan};

/// A PNG that is written beside the heights, sample for sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Map {
    /// Normals with the engine's green; without an engine, as [`Self::NormalGl`].
    Normal,
    /// Normals with red east, green north and blue up.
    NormalGl,
    /// Normals with green south.
    NormalDx,
    /// The config's colours.
    Color,
    /// 0 to 90 degrees.
    Slope,
    /// Lit from the north-west, 45 degrees up.
    Hillshade,
    /// The materials' weights, which sum to 255.
    Splat,
    /// The area that drains through each sample.
    Flow,
    /// The ground that erosion took away.
    Wear,
    /// The sediment that it laid down.
    Deposits,
    /// The depth of lakes and rivers.
    Water,
}

impl Map {
    /// Every map.
    pub const ALL: &[Self] = &[
        Self::Normal,
        Self::NormalGl,
        Self::NormalDx,
        Self::Color,
        Self::Slope,
        Self::Hillshade,
        Self::Splat,
        Self::Flow,
        Self::Wear,
        Self::Deposits,
        Self::Water,
    ];

    /// What `--maps` and its file's name call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::NormalGl => "normal-gl",
            Self::NormalDx => "normal-dx",
            Self::Color => "color",
            Self::Slope => "slope",
            Self::Hillshade => "hillshade",
            Self::Splat => "splat",
            Self::Flow => "flow",
            Self::Wear => "wear",
            Self::Deposits => "deposits",
            Self::Water => "water",
        }
    }

    /// Whether only a terrain with an `Erode` layer has it.
    pub fn needs_erosion(self) -> bool {
        self.erosion().is_some()
    }

    /// What it shows, and the amount that is mid-grey. A value v is stored as v / (v + that): the scale is the same in
    /// every tile, and nothing saturates.
    pub(crate) fn erosion(self) -> Option<(ErosionMap, f32)> {
        match self {
            Self::Flow => Some((ErosionMap::Flow, 0.25)),
            Self::Wear => Some((ErosionMap::Wear, 50.0)),
            Self::Deposits => Some((ErosionMap::Deposits, 5.0)),
            Self::Water => Some((ErosionMap::WaterDepth, 2.0)),
            _ => None,
        }
    }
}

impl FromStr for Map {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        find_named(
            "map",
            &typed.to_lowercase().replace("colour", "color"),
            Self::ALL,
            Self::name,
        )
    }
}

/// One file of a map.
pub(crate) struct Picture {
    /// In its file's name.
    pub part: String,
    pub map: Map,
    /// For a splat map, the materials in its channels.
    pub materials: std::ops::Range<usize>,
    pixels: Pixels,
    resolution: [usize; 2],
    pub green_north: bool,
}

pub(crate) fn pictures(plan: &Plan, materials: &[String]) -> Vec<Picture> {
    let splat = plan.engine.map_or(Splat::Packed, |engine| engine.splat);
    let files = |&map: &Map| {
        let pixels = match map {
            Map::Normal | Map::NormalGl | Map::NormalDx | Map::Color => Pixels::Rgb8,
            Map::Hillshade => Pixels::Grey8,
            _ => Pixels::Grey16,
        };
        let green_north = map == Map::NormalGl
            || (map == Map::Normal && plan.engine.is_none_or(|engine| engine.green_north));
        let plain = || Picture {
            part: map.name().into(),
            map,
            materials: 0..0,
            pixels,
            resolution: plan.resolution,
            green_north,
        };
        let separate = |(index, name): (usize, &String)| {
            // The number keeps names apart that differ only in what a file's name cannot hold.
            let safe: String = name
                .chars()
                .take(40)
                .map(|c| if c.is_alphanumeric() { c } else { '-' })
                .collect();
            Picture {
                part: format!("splat{index}_{safe}"),
                materials: index..index + 1,
                pixels: Pixels::Grey8,
                ..plain()
            }
        };
        let packed = |first: usize| Picture {
            part: format!("splat{}", first / 4),
            materials: first..materials.len().min(first + 4),
            pixels: Pixels::Rgba8,
            resolution: plan
                .resolution
                .map(|side| side - usize::from(splat == Splat::PackedPowerOfTwo)),
            ..plain()
        };
        match (map, splat) {
            (Map::Splat, Splat::Separate) => materials.iter().enumerate().map(separate).collect(),
            (Map::Splat, _) => (0..materials.len()).step_by(4).map(packed).collect(),
            _ => vec![plain()],
        }
    };
    plan.maps.iter().flat_map(files).collect()
}

/// The pictures in groups of one resolution. Each group is one pass over the terrain.
pub(crate) fn passes<'a>(
    plan: &Plan,
    pictures: &'a [Picture],
) -> impl Iterator<Item = Vec<&'a Picture>> + use<'a> {
    let (aligned, others) = pictures
        .iter()
        .partition(|picture| picture.resolution == plan.resolution);
    [aligned, others]
        .into_iter()
        .filter(|group: &Vec<_>| !group.is_empty())
}

pub(crate) fn write(
    plan: &Plan,
    worker: &Worker<'_>,
    pictures: &[&Picture],
    tile: Option<[usize; 2]>,
    outputs: &mut Outputs,
) -> Result<(), Error> {
    let window = plan.window_at(pictures[0].resolution, tile);
    let path = |picture: &Picture| plan.path(&picture.part, tile, "png");
    let mut sinks = pictures
        .iter()
        .map(|picture| outputs.create(path(picture)))
        .collect::<Result<Vec<_>, _>>()?;
    let write_all = || {
        let open =
            |(sink, picture): (_, &&Picture)| PngWriter::new(sink, window.size(), picture.pixels);
        let mut writers = sinks
            .iter_mut()
            .zip(pictures)
            .map(open)
            .collect::<io::Result<Vec<_>>>()?;
        let draw = |sampler: &mut Sampler, band: &Band| {
            let surface = sampler.surface(&band.window);
            let pack = |picture: &&Picture| {
                picture.pixels.pack(
                    &picture.draw(sampler, &band.window, &surface),
                    window.size()[0],
                )
            };
            pictures.iter().map(pack).collect::<io::Result<Vec<_>>>()
        };
        let bytes = 32 + 4 * (worker.terrain.materials().len() + pictures.len());
        worker.stream(&window, bytes, draw, |bands| {
            writers
                .iter_mut()
                .zip(&bands)
                .try_for_each(|(png, band)| png.push(band))
        })?;
        writers.into_iter().try_for_each(PngWriter::finish)?;
        sinks.into_iter().try_for_each(close)
    };
    write_all().map_err(|cause| failure(&path(pictures[0]), cause))
}

fn byte(share: f32) -> u8 {
    (share * 255.0 + 0.5) as u8
}

fn word(share: f32) -> [u8; 2] {
    ((share * 65535.0 + 0.5) as u16).to_be_bytes()
}

impl Picture {
    fn draw(&self, sampler: &mut Sampler, window: &Window, surface: &Surface) -> Vec<u8> {
        let normals = (0..surface.heights.len()).map(|sample| surface.normal(sample));
        if let Some((map, half)) = self.map.erosion() {
            return sampler
                .erosion_map(window, map)
                .into_iter()
                .flat_map(|value| word(value / (value + half)))
                .collect();
        }
        match self.map {
            Map::Color => surface.colors.as_flattened().to_vec(),
            Map::Hillshade => normals
                .map(|[east, up, south]| byte(FRAC_1_SQRT_2 * up - 0.5 * (east + south)))
                .collect(),
            Map::Slope => {
                let degrees = |[east, up, south]: [f32; 3]| {
                    libm::atan2f((east * east + south * south).sqrt(), up).to_degrees()
                };
                normals
                    .flat_map(|normal| word(degrees(normal) / 90.0))
                    .collect()
            }
            Map::Splat => self.splat(surface),
            _ => {
                let green = if self.green_north { -1.0 } else { 1.0 };
                normals
                    .flat_map(|[east, up, south]| {
                        [east, green * south, up].map(|part| byte(0.5 + 0.5 * part))
                    })
                    .collect()
            }
        }
    }

    /// Rounds the running sum and not each weight, so that the bytes of all the files sum to exactly 255.
    fn splat(&self, surface: &Surface) -> Vec<u8> {
        let channels = if self.pixels == Pixels::Rgba8 { 4 } else { 1 };
        let mut bytes = vec![0; surface.heights.len() * channels];
        for (sample, pixel) in bytes.chunks_mut(channels).enumerate() {
            let (mut sum, mut given) = (0.0, 0);
            for (material, weights) in surface.weights[..self.materials.end].iter().enumerate() {
                sum += weights[sample];
                if let Some(channel) = material.checked_sub(self.materials.start) {
                    pixel[channel] = byte(sum) - given;
                }
                given = byte(sum);
            }
        }
        bytes
    }
}
