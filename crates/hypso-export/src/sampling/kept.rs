//! The heights of a survey, kept so that they are not computed twice.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::bands::{Band, sample_count};
use crate::plan::Tile;

/// The most samples that are kept in memory: 96 MB, which holds 4097².
const MAX_IN_MEMORY: u64 = 24 << 20;
/// The same where rivers have most of the memory: 32 MB.
const MAX_IN_MEMORY_WITH_RIVERS: u64 = 8 << 20;
/// The most that are kept on the disk: 5 GB, which holds 32769².
const MAX_ON_DISK: u64 = 1_250_000_000;

/// Where heights are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keeping {
    InMemory,
    OnDisk,
}

impl Keeping {
    /// Only rivers are slow enough to be worth the disk.
    pub(crate) fn choose(samples: u64, has_rivers: bool) -> Option<Self> {
        if !has_rivers {
            return (samples <= MAX_IN_MEMORY).then_some(Self::InMemory);
        }
        if samples <= MAX_IN_MEMORY_WITH_RIVERS {
            return Some(Self::InMemory);
        }
        (samples <= MAX_ON_DISK).then_some(Self::OnDisk)
    }
}

/// A band's tile, and its first row in that.
type BandKey = (Option<Tile>, usize);

pub(crate) enum KeptHeights {
    InMemory(HashMap<BandKey, Vec<f32>>),
    OnDisk {
        file: Mutex<File>,
        offsets: HashMap<BandKey, u64>,
    },
}

impl KeptHeights {
    /// A file in `folder` has no name, so the system removes it however the program ends.
    pub(crate) fn new(keeping: Keeping, folder: &Path) -> io::Result<Self> {
        Ok(match keeping {
            Keeping::InMemory => Self::InMemory(HashMap::new()),
            Keeping::OnDisk => Self::OnDisk {
                file: Mutex::new(tempfile::tempfile_in(folder)?),
                offsets: HashMap::new(),
            },
        })
    }

    pub(super) fn keep(&mut self, key: BandKey, heights: Vec<f32>) -> io::Result<()> {
        match self {
            Self::InMemory(bands) => _ = bands.insert(key, heights),
            Self::OnDisk { file, offsets } => {
                let file = file.get_mut().unwrap_or_else(PoisonError::into_inner);
                offsets.insert(key, file.seek(SeekFrom::End(0))?);
                file.write_all(bytemuck::cast_slice(&heights))?;
            }
        }
        Ok(())
    }

    /// The heights of a band that was kept.
    pub(crate) fn read(&self, tile: Option<Tile>, band: &Band) -> io::Result<Vec<f32>> {
        let key = (tile, band.first_row);

        match self {
            Self::InMemory(bands) => Ok(bands[&key].clone()),
            Self::OnDisk { file, offsets } => {
                let mut heights = vec![0.0; sample_count(&band.window)];
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(offsets[&key]))?;
                file.read_exact(bytemuck::cast_slice_mut(&mut heights))?;
                Ok(heights)
            }
        }
    }
}
