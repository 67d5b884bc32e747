//! What each command does.

use std::io::{ErrorKind, Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::CommandFactory;
use clap_complete::Shell;
use hypso::presets::{self, PRESETS};
use hypso_config::{Config, Diagnostic, PendingFile};
use hypso_export::Plan;
use hypso_terrain::{Blueprint, Options, Terrain};

use crate::args::{self, Args, Command};
use crate::check::print_findings;
use crate::messages::{AlreadyReported, print_to_stderr};
use crate::progress::{Progress, catch_interrupts};
use crate::real_place;
use crate::values;
#[cfg(feature = "viewer")]
use crate::view::view;

pub fn run(args: Args) -> Result<()> {
    let mut options = Options::default();
    options.simd_limit = values::simd_limit()?;

    let Some(command) = args.command else {
        return view(args::View::default(), options);
    };
    match command {
        Command::View(args) => view(args, options),
        Command::New { file, from } => new(&file, &from),
        Command::Presets => list_presets(),
        Command::Check { configs, params } => check(&configs, &params, &options),
        Command::Sample(args) => sample(&args, &options),
        Command::Export(args) => export(&args, &options),
        Command::Preview(args) => crate::preview::run(&args, &options),
        Command::Completions { shell } => completions(shell),
    }
}

#[cfg(not(feature = "viewer"))]
fn view(_: args::View, _: Options) -> Result<()> {
    bail!(
        "this hypso was built without the viewer; \
         `export`, `preview`, `sample`, `check`, `new` and `presets` all work"
    )
}

fn new(file: &Path, from: &str) -> Result<()> {
    let source = match presets::find(from) {
        Some(preset) => preset,
        None if Path::new(from).exists() && !from.ends_with(".ron") => {
            real_place::config_for(Path::new(from), file)?
        }
        None => {
            let message =
                "--from takes a preset or an elevation file, and there is none of this name";
            return Err(presets::unknown(from, message).into());
        }
    };

    let name = file.display();
    match source.write(file).and_then(PendingFile::commit_new) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("{name} exists already, and was left alone")
        }
        outcome => outcome.with_context(|| format!("cannot write {name}"))?,
    }

    writeln!(stdout(), "{name}")?;
    print_to_stderr(format_args!(
        "Next: hypso view {name}, and edit the file while you fly."
    ));
    Ok(())
}

fn list_presets() -> Result<()> {
    for preset in PRESETS {
        let source = preset.source();
        writeln!(stdout(), "{:12} {}", preset.name, source.description())?;
    }
    Ok(())
}

fn check(configs: &[PathBuf], params: &args::Params, options: &Options) -> Result<()> {
    let mut any_failed = false;
    for argument in configs {
        match read(argument, None, params, options).and_then(|config| compile(&config, options)) {
            // The exit code must tell of every config, even if nobody reads this.
            Ok(blueprint) => _ = print_findings(argument, &blueprint),
            Err(error) => {
                print_to_stderr(error);
                any_failed = true;
            }
        }
    }

    if any_failed {
        return Err(AlreadyReported.into());
    }
    Ok(())
}

fn sample(args: &args::Sample, options: &Options) -> Result<()> {
    let config = read(&args.config, args.seed, &args.params, options)?;
    let blueprint = compile(&config, options)?;
    let terrain = build(&blueprint)?;

    // Two threads that want the same river tiles share the making of them.
    let sample = || terrain.sampler().heights_at(&args.places);
    let (heights, _) = rayon::join(sample, sample);

    for height in heights {
        writeln!(stdout(), "{height}")?;
    }
    Ok(())
}

fn export(args: &args::Export, options: &Options) -> Result<()> {
    let config = read(&args.config, args.seed, &args.params, options)?;

    if let Some(threads) = args.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .context("cannot start the threads")?;
    }

    let blueprint = Blueprint::new(&config, options)?;
    for warning in blueprint.warnings() {
        if !is_about_field(warning, &config, args.field.as_deref()) {
            print_to_stderr(warning);
        }
    }

    // The plan comes before the erosion, so that a wrong request is refused at once.
    catch_interrupts();
    let plan = Plan::new(&args.request(), &config)?;
    let terrain = build(&blueprint)?;

    if let Some(notice) = plan.notice(&terrain)? {
        print_to_stderr(format_args!("note: {notice}"));
    }

    let progress = Progress::new("exporting");
    let report = plan.run(&terrain, &|share| progress.report(share))?;
    drop(progress);

    for warning in &report.warnings {
        print_to_stderr(format_args!("warning: {warning}"));
    }
    writeln!(stdout(), "{report}")?;
    Ok(())
}

/// Whether a warning says that nothing uses the field which `--field` does use.
fn is_about_field(warning: &Diagnostic, config: &Config, typed: Option<&str>) -> bool {
    config.terrain().fields.iter().any(|(name, field)| {
        typed.is_some_and(|typed| typed.to_lowercase() == name.to_lowercase())
            && warning.span() == Some(field.place().whole())
    })
}

fn completions(shell: Shell) -> Result<()> {
    // Straight to stdout, `generate` would panic if that were closed.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "hypso", &mut script);

    stdout().write_all(&script)?;
    Ok(())
}

/// Reads what a `CONFIG` argument names, with `seed` and `params` in place of its own.
pub fn read(
    argument: &Path,
    seed: Option<u64>,
    params: &args::Params,
    options: &Options,
) -> Result<Config, Diagnostic> {
    let config = Blueprint::read_config(presets::file_or_preset(argument)?, options)?;
    let config = config.with_params(&params.set)?;

    match seed {
        Some(seed) => Ok(config.with_seed(seed)),
        None => Ok(config),
    }
}

/// Compiles a config, and prints its warnings.
pub fn compile(config: &Config, options: &Options) -> Result<Blueprint, Diagnostic> {
    let blueprint = Blueprint::new(config, options)?;

    for warning in blueprint.warnings() {
        print_to_stderr(warning);
    }
    Ok(blueprint)
}

/// Runs any erosion, under a progress bar, and prints the warnings that come of it.
pub fn build(blueprint: &Blueprint) -> Result<Terrain> {
    let progress = Progress::new("eroding");
    let terrain = blueprint.build(&|share| progress.report(share));
    let terrain = terrain.ok_or(hypso_export::Error::Cancelled)?;

    drop(progress);
    for warning in &terrain.warnings()[blueprint.warnings().len()..] {
        print_to_stderr(warning);
    }
    Ok(terrain)
}
