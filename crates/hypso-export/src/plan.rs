//! Making and checking every choice, before any work is done.

use std::path::{Path, PathBuf};

use hypso_config::Config;
use hypso_config::schema::Layer;
use hypso_terrain::Window;

use crate::engine::Tiling;
use crate::error::refuse;
use crate::format::{EXTENSIONS, Format};
use crate::heights::RGB_STEPS;
use crate::{Encoding, Engine, Error, Map, Request};

const MAX_SIDE: usize = 65_537;
const MAX_MESH_SAMPLES: usize = 4097 * 4097;
/// Along each side of the whole, which job runners may make one at a time.
const MAX_TILES: usize = 100_000;
/// In one run.
const MAX_FILES: usize = 65_536;
const MAX_SAMPLES: u64 = 1 << 36;

/// An export that is known to make sense.
#[derive(Clone, Debug)]
pub struct Plan {
    folder: PathBuf,
    stem: String,
    pub(crate) extension: String,
    pub(crate) format: Format,
    pub(crate) engine: Option<&'static Engine>,
    /// Of one tile.
    pub(crate) resolution: [usize; 2],
    pub(crate) center: [f64; 2],
    pub(crate) size: f64,
    pub(crate) range: Option<[f32; 2]>,
    pub(crate) tiles: Option<[usize; 2]>,
    pub(crate) only_tile: Option<[usize; 2]>,
    pub(crate) maps: Vec<Map>,
    pub(crate) max_error: Option<f32>,
}

fn show([columns, rows]: [usize; 2]) -> String {
    if columns == rows {
        columns.to_string()
    } else {
        format!("{columns}x{rows}")
    }
}

fn dotted<'a>(extensions: impl IntoIterator<Item = &'a str>) -> String {
    extensions
        .into_iter()
        .map(|extension| format!(".{extension}"))
        .collect::<Vec<_>>()
        .join(", ")
}

impl Plan {
    /// Fills in what the request leaves open.
    ///
    /// # Errors
    /// [`Error::Refused`], with what would be accepted.
    pub fn new(request: &Request, config: &Config) -> Result<Self, Error> {
        let (folder, stem, extension) = split_name(request)?;
        let (engine, region) = (request.engine, &config.terrain().region);
        let fixed = engine.and_then(|engine| engine.fixed);
        let game_range = fixed.map(|fixed| {
            let min = fixed.sea.map_or(0.0, |sea| {
                config.terrain().sea_level.unwrap_or(0.0) as f32 - sea
            });
            [min, min + fixed.span]
        });
        let mut maps = Vec::new();
        request
            .maps
            .iter()
            .for_each(|map| maps.extend((!maps.contains(map)).then_some(*map)));
        let mut plan = Self {
            format: choose_format(request, &extension)?,
            folder,
            stem,
            extension,
            engine,
            resolution: request
                .resolution
                .unwrap_or([engine.map_or(1025, |engine| engine.default_side); 2]),
            center: request.center.unwrap_or(region.center),
            size: request
                .size
                .or(fixed.map(|fixed| fixed.size))
                .unwrap_or(region.size),
            range: request.range.or(game_range),
            tiles: request.tiles,
            only_tile: request.tile,
            maps,
            max_error: request.max_error,
        };
        plan.check_counts()?;
        plan.check_numbers()?;
        plan.engine
            .map_or(Ok(()), |engine| plan.check_engine(engine))?;
        // The game's span is exact, where a person types it rounded.
        plan.range = plan
            .range
            .map(|[min, max]| [min, fixed.map_or(max, |fixed| min + fixed.span)]);
        let is_eroded = config
            .terrain()
            .layers
            .iter()
            .any(|layer| matches!(layer, Layer::Erode(erode) if erode.enabled));
        if let Some(map) = plan
            .maps
            .iter()
            .find(|map| map.needs_erosion() && !is_eroded)
        {
            refuse!(
                "the `{}` map needs an `Erode` layer, and the config has none that is on",
                map.name()
            );
        }
        // Finds a missing folder or the config's own name now, and not after the erosion has run.
        crate::output::Outputs::new(config).create(plan.path(
            "",
            plan.tile_list().next().flatten(),
            &plan.extension,
        ))?;
        Ok(plan)
    }

    fn check_counts(&self) -> Result<(), Error> {
        let ([columns, rows], tiles) = (self.resolution, self.tiles.unwrap_or([1, 1]));
        if self
            .resolution
            .iter()
            .any(|side| !(2..=MAX_SIDE).contains(side))
        {
            refuse!(
                "--resolution must be from 2 to {MAX_SIDE} a side, not {}; --tiles makes more",
                show(self.resolution)
            );
        }
        if matches!(self.format, Format::Mesh(_)) && columns * rows > MAX_MESH_SAMPLES {
            refuse!(
                "a mesh may have 4097x4097 samples at most, not {columns}x{rows}; --tiles makes more"
            );
        }
        if tiles.iter().any(|count| !(1..=MAX_TILES).contains(count)) {
            refuse!(
                "--tiles must be from 1 to {MAX_TILES} a side, not {}x{}",
                tiles[0],
                tiles[1]
            );
        }
        let files = tiles[0] * tiles[1];
        match self.only_tile {
            Some(_) if self.tiles.is_none() => {
                refuse!("--tile needs --tiles, to say how many there are")
            }
            Some([x, y]) if x >= tiles[0] || y >= tiles[1] => {
                refuse!(
                    "there is no tile {x},{y}: they run from 0,0 to {},{}",
                    tiles[0] - 1,
                    tiles[1] - 1
                )
            }
            None if files > MAX_FILES || files as u64 * (columns * rows) as u64 > MAX_SAMPLES => {
                refuse!(
                    "{files} tiles of {columns}x{rows} are too many for one run; make them one at a time with --tile"
                )
            }
            _ => Ok(()),
        }
    }

    fn check_numbers(&self) -> Result<(), Error> {
        if !(1e-3..=1e9).contains(&self.size) {
            refuse!("--size must be from 0.001 to 1e9 m, not {}", self.size);
        }
        if !self.center.iter().all(|center| center.abs() <= 1e12) {
            refuse!("--center must be within 1e12 m of the origin");
        }
        if self
            .range
            .is_some_and(|[min, max]| !(min < max && min >= -1e9 && max <= 1e9))
        {
            refuse!("--range must be MIN,MAX with MIN below MAX, both within 1e9 m");
        }
        if let (Some([min, max]), Some([least, most])) = (self.range, self.encodable())
            && (min < least || max > most)
        {
            refuse!("that --encoding holds {least} to {most} m, so --range must lie within that");
        }
        match self.max_error {
            Some(_) if !matches!(self.format, Format::Mesh(_)) => {
                refuse!("--max-error is for meshes: .glb, .obj and .stl")
            }
            Some(error) if !(0.0..=1e9).contains(&error) => {
                refuse!("--max-error must be from 0 to 1e9 m, not {error}")
            }
            _ => Ok(()),
        }
    }

    fn check_engine(&self, engine: &Engine) -> Result<(), Error> {
        let (name, nearest) = (engine.name, engine.nearest_resolution(self.resolution));
        if nearest != self.resolution {
            refuse!(
                "{name} does not take a resolution of {}; the nearest that it takes is {}",
                show(self.resolution),
                show(nearest)
            );
        }
        let Some(fixed) = engine.fixed else {
            return Ok(());
        };
        if self.size != fixed.size || self.tiles.is_some() {
            refuse!(
                "a {name} map is one file over {} m, so it takes no other --size and no --tiles",
                fixed.size
            );
        }
        match self.range {
            Some([min, max]) if (max - min - fixed.span).abs() > 0.02 => {
                refuse!(
                    "a {name} map spans {:.0} m of height; the nearest --range is {min},{}",
                    fixed.span,
                    min + fixed.span
                )
            }
            _ => Ok(()),
        }
    }

    /// The heights that an RGB encoding can hold.
    pub(crate) fn encodable(&self) -> Option<[f32; 2]> {
        let Format::Png(encoding) = self.format else {
            return None;
        };
        encoding
            .fixed_scale()
            .map(|(zero, step)| [zero as f32, (zero + step * RGB_STEPS) as f32])
    }

    pub(crate) fn shares_edges(&self) -> bool {
        self.engine
            .is_none_or(|engine| engine.tiling == Tiling::SharedEdges)
    }

    /// The samples from one tile's first to the next one's.
    fn stride(&self, resolution: [usize; 2]) -> [usize; 2] {
        resolution.map(|side| side - usize::from(self.shares_edges()))
    }

    /// All tiles as one grid, if each has this resolution.
    pub(crate) fn whole_at(&self, resolution: [usize; 2]) -> Window {
        let (stride, tiles) = (self.stride(resolution), self.tiles.unwrap_or([1, 1]));
        let samples = [0, 1].map(|axis| (tiles[axis] - 1) * stride[axis] + resolution[axis]);
        let [across, down] = samples.map(|samples| (samples - 1) as f64);
        let origin = [
            self.center[0] - self.size / 2.0,
            self.center[1] - self.size / 2.0 * (down / across),
        ];
        Window::new(origin, self.size / across, samples)
    }

    pub(crate) fn window_at(&self, resolution: [usize; 2], tile: Option<[usize; 2]>) -> Window {
        let (stride, tile) = (self.stride(resolution), tile.unwrap_or([0, 0]));
        self.whole_at(resolution).part(
            [0, 1].map(|axis| (tile[axis] * stride[axis]) as i64),
            resolution,
        )
    }

    pub(crate) fn window(&self, tile: Option<[usize; 2]>) -> Window {
        self.window_at(self.resolution, tile)
    }

    /// The tiles to make. An export without tiles is one `None`.
    pub(crate) fn tile_list(&self) -> impl Iterator<Item = Option<[usize; 2]>> + Clone + use<> {
        let (only, tiles) = (self.only_tile, self.tiles);
        let [columns, rows] = tiles.filter(|_| only.is_none()).unwrap_or([1, 1]);
        (0..columns * rows).map(move |i| only.or(tiles.map(|_| [i % columns, i / columns])))
    }

    /// `NAME_part_x0_y0.extension`. An empty part means the heights.
    pub(crate) fn path(&self, part: &str, tile: Option<[usize; 2]>, extension: &str) -> PathBuf {
        let suffix = self.engine.map_or("", |engine| engine.suffix);
        let stem = self.stem.strip_suffix(suffix).unwrap_or(&self.stem);
        let tile = tile.map(|[x, y]| format!("_x{x}_y{y}")).unwrap_or_default();
        let name = if part.is_empty() {
            format!("{stem}{tile}{suffix}")
        } else {
            format!("{stem}_{part}{tile}")
        };
        self.folder.join(format!("{name}.{extension}"))
    }
}

fn split_name(request: &Request) -> Result<(PathBuf, String, String), Error> {
    let path = &request.output;
    let is_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    // The end of `map_v1.2` is no extension.
    let typed = path
        .extension()
        .map(|extension| extension.to_string_lossy().into_owned());
    let typed = typed.filter(|extension| !extension.starts_with(|c: char| c.is_ascii_digit()));
    let Some(stem) = (if typed.is_some() {
        path.file_stem()
    } else {
        path.file_name()
    })
    .filter(|_| !is_folder) else {
        refuse!(
            "`{}` is not a file's name; give one such as terrain.png",
            path.display()
        );
    };
    let Some(stem) = stem.to_str() else {
        refuse!("the name `{}` is not Unicode", path.display())
    };
    let extension = typed
        .or(request.engine.map(|engine| engine.extension().to_owned()))
        .unwrap_or_default();
    Ok((
        path.parent().unwrap_or(Path::new("")).to_owned(),
        stem.to_owned(),
        extension,
    ))
}

fn choose_format(request: &Request, extension: &str) -> Result<Format, Error> {
    let extension = extension.to_ascii_lowercase();
    if let Some(engine) = request
        .engine
        .filter(|engine| !engine.extensions.contains(&extension.as_str()))
    {
        refuse!(
            "{} takes {}, not .{extension}{}",
            engine.name,
            dotted(engine.extensions.iter().copied()),
            engine.format_note
        );
    }
    let Some(&(_, format)) = EXTENSIONS.iter().find(|known| known.0 == extension) else {
        let known = dotted(EXTENSIONS.map(|known| known.0));
        refuse!(
            "the extension picks the format, and `{}` has none of {known}",
            request.output.display()
        );
    };
    match (format, request.encoding, request.engine) {
        (_, None, _) | (Format::Png(_), Some(Encoding::Grey), _) => Ok(format),
        (Format::Png(_), Some(encoding), None) => Ok(Format::Png(encoding)),
        (Format::Png(_), _, Some(engine)) => {
            refuse!("{} takes a grey PNG, so leave out --encoding", engine.name)
        }
        _ => refuse!("--encoding is for .png, not .{extension}"),
    }
}
