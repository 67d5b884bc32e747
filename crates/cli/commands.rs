//! What each command does.

use std::io::{ErrorKind, Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::CommandFactory;
use hypso_config::{Config, Diagnostic, PendingFile, Source};
use hypso_export::Plan;
use hypso_terrain::{Blueprint, Options, Terrain};

use crate::args::{self, Args, Command};
use crate::progress::{Progress, catch_interrupts};
use crate::{Reported, presets, tell, values};

pub fn run(args: Args) -> Result<()> {
    let mut options = Options::default();
    options.simd_limit = values::simd_limit()?;
    match args
        .command
        .unwrap_or_else(|| Command::View(args::View::default()))
    {
        Command::View(args) => view(args, options),
        Command::New { file, from } => new(&file, &from),
        Command::Presets => {
            let line = |(name, text): &(&str, &str)| {
                writeln!(stdout(), "{name:12} {}", presets::description(text))
            };
            Ok(presets::PRESETS.iter().try_for_each(line)?)
        }
        Command::Check { configs } => check(&configs, &options),
        Command::Sample {
            config,
            places,
            seed,
        } => {
            let terrain = build(&compile(&read(&config, seed)?, &options)?)?;
            Ok(terrain
                .sampler()
                .heights_at(&places)
                .iter()
                .try_for_each(|height| writeln!(stdout(), "{height}"))?)
        }
        Command::Export(args) => export(&args, &options),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "hypso", &mut script);
            Ok(stdout().write_all(&script)?)
        }
    }
}

fn read(argument: &Path, seed: Option<u64>) -> Result<Config, Diagnostic> {
    let config =
        Config::parse(presets::meant_by(argument).unwrap_or_else(|| Source::read(argument))?)?;
    Ok(seed.map(|seed| config.with_seed(seed)).unwrap_or(config))
}

fn compile(config: &Config, options: &Options) -> Result<Blueprint, Diagnostic> {
    Blueprint::new(config, options).inspect(|blueprint| blueprint.warnings().iter().for_each(tell))
}

fn build(blueprint: &Blueprint) -> Result<Terrain> {
    let progress = Progress::new("eroding");
    Ok(blueprint
        .build(&|share| progress.report(share))
        .ok_or(hypso_export::Error::Cancelled)?)
}

fn new(file: &Path, preset: &str) -> Result<()> {
    match presets::named(
        preset,
        "--from takes a preset, and there is none of this name",
    )?
    .write(file)
    .and_then(PendingFile::commit_new)
    {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("{} exists already, and was left alone", file.display())
        }
        written => written.with_context(|| format!("cannot write {}", file.display()))?,
    }
    writeln!(stdout(), "{}", file.display())?;
    tell(format_args!(
        "Next: hypso view {}, and edit the file while you fly.",
        file.display()
    ));
    Ok(())
}

fn check(configs: &[PathBuf], options: &Options) -> Result<()> {
    let mut all_good = true;
    for argument in configs {
        match read(argument, None).and_then(|config| compile(&config, options)) {
            // The exit code must tell of every config, even if nobody reads this.
            Ok(_) => _ = writeln!(stdout(), "{}: ok", argument.display()),
            Err(error) => {
                tell(error);
                all_good = false;
            }
        }
    }
    if all_good {
        Ok(())
    } else {
        Err(Reported.into())
    }
}

fn export(args: &args::Export, options: &Options) -> Result<()> {
    if let Some(threads) = args.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .context("cannot start the threads")?;
    }
    let config = read(&args.config, args.seed)?;
    let blueprint = compile(&config, options)?;
    catch_interrupts();
    let plan = Plan::new(&args.request(), &config)?;
    let (terrain, progress) = (build(&blueprint)?, Progress::new("exporting"));
    let report = plan.run(&terrain, &|share| progress.report(share))?;
    drop(progress);
    report
        .warnings
        .iter()
        .for_each(|warning| tell(format_args!("warning: {warning}")));
    Ok(writeln!(stdout(), "{report}")?)
}

#[cfg(feature = "viewer")]
fn view(args: args::View, options: Options) -> Result<()> {
    use hypso_app::{Opening, Pose, Quality, Viewer};

    let argument = args.config.unwrap_or_else(|| presets::PRESETS[0].0.into());
    let opening = match presets::meant_by(&argument) {
        Some(preset) => Opening::Text(preset?),
        None if argument.is_file() => Opening::File(argument),
        // Anything else is more likely a slip than a file to wait for.
        None => Opening::Text(Source::read(&argument)?),
    };
    let mut viewer = Viewer::new(opening);
    (viewer.seed, viewer.options, viewer.screenshot) =
        (args.seed, options, args.screenshot.clone());
    viewer.window = args.window.unwrap_or(viewer.window);
    viewer.camera = args
        .camera
        .map(|[x, y, z, heading, pitch]| Pose::new([x, y, z], heading, pitch));
    viewer.quality = args.quality.map(|quality| match quality {
        args::Quality::Low => Quality::Low,
        args::Quality::Medium => Quality::Medium,
        args::Quality::High => Quality::High,
    });
    viewer.presets = presets::PRESETS
        .iter()
        .map(|(name, text)| Source::from_text(name, text))
        .collect();
    viewer.icon = Some(include_bytes!("../../assets/icon.png"));
    viewer.run().map_err(|error| match error {
        hypso_app::ViewerError::Config(diagnostic) => anyhow::Error::from(diagnostic),
        other => other.into(),
    })?;
    Ok(args
        .screenshot
        .iter()
        .try_for_each(|file| writeln!(stdout(), "{}", file.display()))?)
}

#[cfg(not(feature = "viewer"))]
fn view(_: args::View, _: Options) -> Result<()> {
    bail!(
        "this hypso was built without the viewer; `export`, `sample`, `check`, `new` and `presets` all work"
    )
}
