//! From paths to one surface.

use std::path::{Path, PathBuf};

use crate::beside::Companion;
use crate::error::{Error, Result, refuse};
use crate::file::{Header, OpenFile};
use crate::folder::Listing;
use crate::formats::{self, Format};
use crate::report::Report;
use crate::settings::Settings;
use crate::steps::grid::Extent;
use crate::steps::heights::{self, Heights};
use crate::steps::mosaic::Frame;
use crate::steps::overlaps::Overlaps;
use crate::steps::{ground, terraces, voids};

/// More warnings than this, from a folder of like files, would only bury each other.
const MAX_WARNINGS: usize = 6;

/// A surface with no voids.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elevation {
    /// Metres, row by row from the north-west.
    pub heights: Vec<f32>,
    /// Their shape, and what else was found.
    pub report: Report,
}

/// One of the files that make the surface.
struct Tile {
    path: PathBuf,
    file: OpenFile,
}

impl Elevation {
    /// Reads files, and the files in folders, as one surface. Where they overlap, the first wins.
    ///
    /// # Errors
    /// If a file is damaged, or neither it nor the settings say what its samples mean.
    pub fn read(paths: &[PathBuf], settings: &Settings) -> std::result::Result<Self, Error> {
        let mut passed_over = Vec::new();
        let tiles = open_all(paths, settings, &mut passed_over)?;
        let Some(first) = tiles.first() else {
            refuse!("no file is named");
        };
        check_they_join(&tiles)?;

        let in_all = |error: Error| error.in_file(&paths[0]);
        let headers: Vec<_> = tiles.iter().map(|tile| &tile.file.header).collect();
        let frame = Frame::covering(&headers, settings.max_samples).map_err(in_all)?;

        let header = &first.file.header;
        let Header {
            format,
            sample_type,
            ..
        } = *header;
        let files = tiles.len();
        let remarks = remarks(header, settings);

        // A missing size is told last, since what the samples mean may need keys of its own.
        let ground = ground::measure(&frame, header, settings);
        let mut overlaps = Overlaps::default();
        let Heights {
            mut grid,
            step,
            mut warnings,
        } = join(tiles, &frame, settings, &mut overlaps)?;
        let ground = ground.map_err(in_all)?;

        let voids = voids::fill(&mut grid).map_err(in_all)?;
        if voids == grid.values.len() {
            return Err(in_all(Error::new("it holds no heights, only voids")));
        }
        if settings.smooth == Some(true) && step > 0.0 {
            terraces::smooth(&mut grid, step).map_err(in_all)?;
        }

        warnings.truncate(MAX_WARNINGS);
        warnings.extend(passed_over);
        // Whoever lists the files has chosen which of them wins.
        if paths.iter().any(|path| path.is_dir()) {
            warnings.extend(overlaps.warnings.into_iter().take(MAX_WARNINGS));
        }
        warnings.extend(ground.warning.map(|warning| about(&paths[0], &warning)));
        let extent = Extent::of(&grid.values);
        let report = Report {
            columns: grid.columns,
            rows: grid.rows,
            spacing: ground.spacing,
            range: [extent.least, extent.greatest],
            voids,
            georeference: ground.georeference,
            warnings,
            files,
            format,
            sample_type,
            remarks,
        };
        Ok(Self {
            heights: grid.values,
            report,
        })
    }
}

/// Every file that reading these paths depends on: those in folders, and headers beside them.
pub fn files_behind(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for file in paths
        .iter()
        .flat_map(|path| Listing::of(path).unwrap_or_default().files)
    {
        files.extend(
            Companion::ALL
                .iter()
                .filter_map(|companion| companion.of(&file)),
        );
        files.push(file);
    }
    files
}

/// Every name under which a file's header and other side files are looked for.
#[doc(hidden)]
pub fn possible_side_files(file: &Path) -> Vec<PathBuf> {
    let names = Companion::ALL
        .iter()
        .filter_map(|companion| companion.names(file));
    let mut names: Vec<_> = names.flatten().collect();
    names.dedup();
    names
}

fn open_all(
    paths: &[PathBuf],
    settings: &Settings,
    warnings: &mut Vec<String>,
) -> Result<Vec<Tile>> {
    let mut tiles = Vec::new();

    for path in paths {
        let listing = Listing::of(path).map_err(|error| error.in_file(path))?;
        let unread = listing.warning();

        let mut found = Vec::new();
        for path in listing.files {
            let file = formats::open(&path, settings).map_err(|error| error.in_file(&path))?;
            found.push(Tile { path, file });
        }
        if found.is_empty() {
            let unread = unread.map_or(String::new(), |unread| format!("; {unread}"));
            refuse!(
                "{}: the folder holds no elevation files{unread}",
                path.display()
            );
        }
        warnings.extend(unread.map(|unread| about(path, &unread)));

        // Tiles often come with previews, and exported ones with maps.
        let is_placed = |tile: &Tile| tile.file.header.transform.is_some();
        let is_picture = |tile: &Tile| Format::by_extension(&tile.path) == Some(Format::Picture);
        if found.iter().any(is_placed) {
            found.retain(|tile| is_placed(tile) || !is_picture(tile));
        }
        tiles.append(&mut found);
    }
    Ok(tiles)
}

fn check_they_join(tiles: &[Tile]) -> Result<()> {
    let [first, _, ..] = tiles else {
        return Ok(());
    };

    for tile in tiles {
        let name = tile.path.display();
        if tile.file.header.transform.is_none() {
            refuse!("{name}: it does not state where it lies, so it cannot be joined to others");
        }
        if let (Some(own), Some(firsts)) = (&tile.file.header.crs, &first.file.header.crs)
            && !own.agrees_with(firsts)
        {
            refuse!(
                "{name}: its coordinate system is not that of {}; join them with `gdalwarp`",
                first.path.display()
            );
        }
    }
    Ok(())
}

/// Decodes one tile at a time, so that only one is held beside the whole.
fn join(
    tiles: Vec<Tile>,
    frame: &Frame,
    settings: &Settings,
    overlaps: &mut Overlaps,
) -> Result<Heights> {
    let is_alone = tiles.len() == 1;
    let mut whole = None;
    let mut step = 0f32;
    let mut warnings = Vec::new();

    for Tile { path, file } in tiles {
        let in_file = |error: Error| error.in_file(&path);
        let placement = file.header.placement();
        let part = heights::read(&path, file, settings).map_err(in_file)?;
        step = step.max(part.step);
        warnings.extend(part.warnings.iter().map(|warning| about(&path, warning)));

        whole = Some(if is_alone {
            frame.holding_only(part.grid, &placement).map_err(in_file)?
        } else {
            let mut grid = whole.map_or_else(|| frame.empty(), Ok).map_err(in_file)?;
            overlaps.check(&path, &part.grid, &placement, frame, &grid);
            frame.lay(&part.grid, &placement, &mut grid);
            grid
        });
    }

    let grid = whole.map_or_else(|| frame.empty(), Ok)?;
    Ok(Heights {
        grid,
        step,
        warnings,
    })
}

fn about(path: &Path, warning: &str) -> String {
    format!("{}: {warning}", path.display())
}

fn remarks(header: &Header, settings: &Settings) -> Vec<String> {
    let mut remarks = Vec::new();

    if header.bands > 1 && !header.is_color && settings.encoding.is_none() {
        let band = settings.band.unwrap_or(0) + 1;
        remarks.push(format!("band {band} of {}", header.bands));
    }
    if header.crs.is_none() && settings.width.is_none() {
        remarks.push("no coordinate system".to_owned());
    }
    remarks
}
