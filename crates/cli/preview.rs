//! `hypso preview`.

use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::Result;
use hypso_export::Preview;
use hypso_terrain::Options;

use crate::args::Params;
use crate::commands::{build, compile, read};
use crate::progress::{Progress, catch_interrupts};
use crate::values;

/// The pixels along a side of one map alone, and of each on a sheet.
const MAP_SIDE: usize = 1024;
const SHEET_MAP_SIDE: usize = 320;

#[derive(clap::Args)]
pub struct Args {
    /// A path, or a preset's name
    config: PathBuf,

    /// The PNG to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Pixels across, or across and down; with --seeds, one map's [default: 1024, or 320 on a sheet]
    #[arg(long, value_name = "N|WxH", value_parser = values::size)]
    resolution: Option<[usize; 2]>,

    /// The middle, in metres east and south [default: the config's region]
    #[arg(long, value_name = "X,Z")]
    #[arg(value_parser = values::numbers::<2>, allow_hyphen_values = true)]
    center: Option<[f64; 2]>,

    /// The width, in metres [default: the config's region]
    #[arg(long, value_name = "M", value_parser = values::number, allow_hyphen_values = true)]
    size: Option<f64>,

    /// Use this seed in place of the config's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    #[command(flatten)]
    params: Params,

    /// Draw a sheet of these seeds, as in 1..16 or 3,7,20..24. A range has both its ends
    #[arg(long, value_name = "LIST", value_parser = values::seeds, conflicts_with = "seed")]
    seeds: Option<values::Seeds>,

    /// Draw lines at round coordinates, to read places off the map
    #[arg(long)]
    grid: bool,
}

pub fn run(args: &Args, options: &Options) -> Result<()> {
    let config = read(&args.config, args.seed, &args.params, options)?;
    let blueprint = compile(&config, options)?;

    let side = if args.seeds.is_some() {
        SHEET_MAP_SIDE
    } else {
        MAP_SIDE
    };
    let mut preview = Preview::new(args.resolution.unwrap_or([side; 2]));
    preview.center = args.center;
    preview.size = args.size;
    preview.scale_bar = args.seeds.is_none();
    preview.grid = args.grid;

    catch_interrupts();
    preview.check(&config, &args.output)?;

    let drawing = if let Some(values::Seeds(seeds)) = &args.seeds {
        let progress = Progress::new("drawing");
        preview.draw_sheet(&config, options, seeds, &|share| progress.report(share))?
    } else {
        let terrain = build(&blueprint)?;
        let progress = Progress::new("drawing");
        preview.draw(&terrain, &|share| progress.report(share))?
    };

    drawing.save(&args.output, &config)?;
    writeln!(stdout(), "{}", args.output.display())?;
    Ok(())
}
