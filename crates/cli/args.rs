//! The command line.

use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueEnum};
use hypso_export::{Encoding, Engine, Map, Request, Vector};

use crate::values;

#[derive(Parser)]
#[command(name = "hypso", version, about, max_term_width = 110)]
#[command(after_help = "\
With no command, hypso flies over the default preset. CONFIG is a path or a preset's name.

Examples:
  hypso new world.ron --from island
  hypso view world.ron
  hypso export world.ron -o world.png --engine unreal --maps normal,splat")]
pub struct Args {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Fly over a terrain, and see every save of its file at once
    #[command(after_help = "\
Examples:
  hypso view world.ron
  hypso view fjords --camera 0,900,0,45,-15 --screenshot fjords.png")]
    View(View),

    /// Write a commented config to edit
    #[command(after_help = "\
Examples:
  hypso new world.ron --from island
  hypso new alps.ron --from alps.tif")]
    New {
        /// The file to make. It is never overwritten
        file: PathBuf,
        /// The preset to start from, or an elevation file or a folder of them
        #[arg(long, value_name = "PRESET|FILE", default_value = "minimal")]
        from: String,
    },

    /// List the presets
    Presets,

    /// Find the mistakes in configs
    #[command(after_help = "Example:\n  hypso check world.ron island")]
    Check {
        /// Paths, or presets' names
        #[arg(required = true, value_name = "CONFIG")]
        configs: Vec<PathBuf>,

        #[command(flatten)]
        params: Params,
    },

    /// Print the height at some places, one a line
    #[command(after_help = "Example:\n  hypso sample alpine 0,0 -500,1200.5")]
    Sample(Sample),

    /// Write a heightmap or a mesh, and maps to go with it
    #[command(after_help = "\
Examples:
  hypso export alpine -o alpine.png --resolution 2049
  hypso export world.ron -o world --engine unity --maps splat
  hypso export world.ron -o world.glb --max-error 0.5
  hypso export world.ron -o world.r16 --tiles 8x8 --tile 3,5 --range -200,2500")]
    Export(Export),

    /// Draw a shaded map, or a sheet of seeds to choose from, with no viewer
    #[command(after_help = "\
Examples:
  hypso preview world.ron -o map.png --grid
  hypso preview island -o seeds.png --seeds 1..16")]
    Preview(crate::preview::Args),

    /// Print a script that completes hypso's commands in a shell
    #[command(after_help = "\
Example:
  hypso completions bash > ~/.local/share/bash-completion/completions/hypso")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(clap::Args, Default)]
pub struct Params {
    /// Give one of the config's params another value. Repeat it for more
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::setting)]
    pub set: Vec<(String, f64)>,
}

#[derive(clap::Args, Default)]
pub struct View {
    /// A path, or a preset's name [default: alpine]
    pub config: Option<PathBuf>,

    /// Use this seed in place of the config's
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    #[command(flatten)]
    pub params: Params,

    /// Start here. Heading 0 looks north and 90 east; pitch -90 looks down
    #[arg(long, value_name = "X,Y,Z,HEADING,PITCH")]
    #[arg(value_parser = values::numbers::<5>, allow_hyphen_values = true)]
    pub camera: Option<[f64; 5]>,

    /// The size of the window or the screenshot [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = values::window)]
    pub window: Option<[u32; 2]>,

    /// [default: high; low without a graphics card]
    #[arg(long)]
    pub quality: Option<Quality>,

    /// Wait for the finished terrain, save it as a PNG or JPEG without panels, and exit. Needs no
    /// display
    #[arg(long, value_name = "FILE")]
    pub screenshot: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Quality {
    Low,
    Medium,
    High,
}

#[derive(clap::Args)]
pub struct Sample {
    /// A path, or a preset's name
    pub config: PathBuf,

    /// Metres east and south
    #[arg(required = true, value_name = "X,Z")]
    #[arg(value_parser = values::place, allow_hyphen_values = true)]
    pub places: Vec<[f64; 2]>,

    /// Use this seed in place of the config's
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    #[command(flatten)]
    pub params: Params,
}

#[derive(clap::Args)]
pub struct Export {
    /// A path, or a preset's name
    pub config: PathBuf,

    /// Its extension picks the format: png, r16, raw, r32, exr, tif, glb, obj or stl. An engine can
    /// pick it for you
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Samples across, or across and down; with --tiles, one tile's [default: 1025, or what suits
    /// the engine]
    #[arg(long, value_name = "N|WxH", value_parser = values::size)]
    resolution: Option<[usize; 2]>,

    /// The middle, in metres east and south [default: the config's region]
    #[arg(long, value_name = "X,Z")]
    #[arg(value_parser = values::numbers::<2>, allow_hyphen_values = true)]
    center: Option<[f64; 2]>,

    /// The width of the whole export, in metres [default: the config's region]
    #[arg(long, value_name = "M", value_parser = values::number, allow_hyphen_values = true)]
    size: Option<f64>,

    /// Use this seed in place of the config's
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    #[command(flatten)]
    pub params: Params,

    /// The heights that an integer format spans; others saturate [default: the lowest and highest]
    #[arg(long, value_name = "MIN,MAX")]
    #[arg(value_parser = values::numbers::<2>, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,

    #[arg(long, value_name = "NAME", value_parser = Engine::named, help = engine_help())]
    engine: Option<&'static Engine>,

    /// Also write a script that builds the whole scene in the engine, and all that it reads
    #[arg(long)]
    importer: bool,

    /// Split it into this many columns and rows of files
    #[arg(long, value_name = "CxR", value_parser = values::size)]
    tiles: Option<[usize; 2]>,

    /// Make only this tile, counted from 0,0 in the north-west
    #[arg(long, value_name = "X,Y", value_parser = values::tile, allow_hyphen_values = true)]
    tile: Option<[usize; 2]>,

    #[arg(long, value_name = "LIST", value_delimiter = ',', help = maps_help())]
    maps: Vec<Map>,

    #[arg(long, value_name = "LIST", value_delimiter = ',', help = vectors_help())]
    vectors: Vec<Vector>,

    /// Write this one of the config's `fields` in place of the height
    #[arg(long, value_name = "NAME")]
    pub field: Option<String>,

    /// Drop detail finer than the spacing, as the viewer does far away. For vast regions
    #[arg(long)]
    draft: bool,

    /// How a PNG holds heights: grey, terrain-rgb or terrarium [default: grey]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    /// Let a mesh stray this many metres from the heights, to save triangles
    #[arg(long, value_name = "M", value_parser = values::number, allow_hyphen_values = true)]
    max_error: Option<f64>,

    /// Scale an STL to be printed this many millimetres wide [default: one for each metre]
    #[arg(long, value_name = "MM", value_parser = values::number, allow_hyphen_values = true)]
    print_width: Option<f64>,

    /// How many threads to use [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Export {
    pub fn request(&self) -> Request {
        let mut request = Request::new(&self.output);
        request.resolution = self.resolution;
        request.center = self.center;
        request.size = self.size;
        request.range = self.range.map(|range| range.map(|height| height as f32));
        request.engine = self.engine;
        request.importer = self.importer;
        request.tiles = self.tiles;
        request.tile = self.tile;
        request.maps = self.maps.clone();
        request.vectors = self.vectors.clone();
        request.draft = self.draft;
        request.field = self.field.clone();
        request.print_width = self.print_width;
        request.encoding = self.encoding;
        request.max_error = self.max_error.map(|error| error as f32);
        request
    }
}

fn engine_help() -> String {
    let names: Vec<_> = Engine::all().iter().map(Engine::name).collect();
    format!(
        "Suit an engine, and print what to type into it: {}",
        names.join(", ")
    )
}

fn vectors_help() -> String {
    let names: Vec<_> = Vector::ALL.iter().map(|vector| vector.name()).collect();
    format!(
        "GeoJSON files to write beside it, or CSV for objects: {}",
        names.join(", ")
    )
}

fn maps_help() -> String {
    let names: Vec<_> = Map::ALL.iter().map(|map| map.name()).collect();
    format!("Pictures to write beside it: {}", names.join(", "))
}
