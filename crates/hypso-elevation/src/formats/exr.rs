//! OpenEXR: one channel of one layer.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use exr::block::lines::LineRef;
use exr::block::reader::ChunksReader;
use exr::meta::MetaData;
use exr::meta::attribute::SampleType as ExrType;
use exr::prelude::{Vec2, f16};

use crate::error::{CUT_SHORT, Error, Result, refuse};
use crate::file::{Bands, Header, OpenFile};
use crate::memory::zeros;
use crate::samples::SampleType;

/// What the one channel of a grey picture is called, with the likeliest first.
const USUAL_NAMES: [&str; 3] = ["Y", "R", "Z"];
const WORDS_FOR_HEIGHT: [&str; 3] = ["height", "elevation", "altitude"];

#[derive(Clone)]
struct Channel {
    path: PathBuf,
    /// With its layer's before it, if that has one.
    name: String,
    layer: usize,
    index: usize,
    size: Vec2<usize>,
    stored: ExrType,
}

pub(super) fn open(path: &Path, wanted: Option<&str>) -> Result<OpenFile> {
    let channels = channels(path)?;
    let Some(channel) = choose(&channels, wanted) else {
        let names: Vec<_> = channels
            .iter()
            .map(|channel| channel.name.as_str())
            .collect();
        refuse!(
            "give `channel` as one of its own: \"{}\"",
            names.join("\", \"")
        );
    };

    let sample_type = match channel.stored {
        ExrType::F16 => SampleType::F16,
        ExrType::F32 => SampleType::F32,
        ExrType::U32 => SampleType::U32,
    };
    let header = Header::new("EXR", channel.size.x(), channel.size.y(), sample_type);
    Ok(OpenFile::new(header, channel.clone()))
}

fn channels(path: &Path) -> Result<Vec<Channel>> {
    let meta = MetaData::read_from_file(path, false).map_err(Error::damaged)?;

    let mut channels = Vec::new();
    for (layer, header) in meta.headers.iter().enumerate() {
        for (index, channel) in header.channels.list.iter().enumerate() {
            let name = match &header.own_attributes.layer_name {
                Some(layer) if meta.headers.len() > 1 => format!("{layer}.{}", channel.name),
                _ => channel.name.to_string(),
            };
            channels.push(Channel {
                path: path.to_owned(),
                name,
                layer,
                index,
                size: header.layer_size,
                stored: channel.sample_type,
            });
        }
    }
    Ok(channels)
}

/// `None` if it is not plain which one holds the heights.
fn choose<'a>(channels: &'a [Channel], wanted: Option<&str>) -> Option<&'a Channel> {
    let called = |name: &str| channels.iter().find(|channel| channel.name == name);
    if let Some(name) = wanted {
        return called(name);
    }

    let is_height = |channel: &&Channel| {
        let name = channel.name.to_lowercase();
        WORDS_FOR_HEIGHT.iter().any(|word| name.contains(word))
    };
    let heights: Vec<_> = channels.iter().filter(is_height).collect();
    match (channels, &heights[..]) {
        ([only], _) | (_, &[only]) => Some(only),
        (_, []) => USUAL_NAMES.into_iter().find_map(called),
        _ => None,
    }
}

impl Bands for Channel {
    fn read(&mut self, _: usize) -> Result<Vec<f32>> {
        let file = BufReader::new(File::open(&self.path)?);
        let reader = exr::block::read(file, false).map_err(Error::damaged)?;
        let is_full_size = |level: Vec2<usize>| level == Vec2(0, 0);
        let chunks = reader
            .filter_chunks(false, |_, _, block| {
                block.layer == self.layer && is_full_size(block.level)
            })
            .map_err(Error::damaged)?;

        let mut values = zeros(self.size.area())?;
        let mut filled = 0;
        let decoded = chunks.decompress_sequential(false, |meta, block| {
            let channels = &meta.headers[block.index.layer].channels;
            for line in block.lines(channels) {
                let at = line.location;
                if at.layer == self.layer && at.channel == self.index && is_full_size(at.level) {
                    filled += self.copy(line, &mut values)?;
                }
            }
            Ok(())
        });

        decoded.map_err(Error::damaged)?;
        if filled != values.len() {
            refuse!("{CUT_SHORT}");
        }
        Ok(values)
    }
}

impl Channel {
    /// Returns how many samples it put in their place.
    fn copy(&self, line: LineRef<'_>, values: &mut [f32]) -> exr::error::Result<usize> {
        let start = line.location.position.flat_index_for_size(self.size);
        let Some(out) = values.get_mut(start..start + line.location.sample_count) else {
            return Ok(0);
        };

        match self.stored {
            ExrType::F32 => line.read_samples_into_slice(out)?,
            ExrType::F16 => {
                for (value, sample) in out.iter_mut().zip(line.read_samples::<f16>()) {
                    *value = sample?.to_f32();
                }
            }
            ExrType::U32 => {
                for (value, sample) in out.iter_mut().zip(line.read_samples::<u32>()) {
                    *value = sample? as f32;
                }
            }
        }
        Ok(out.len())
    }
}
