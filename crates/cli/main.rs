//! The `hypso` command: arguments and messages. The work is done in the other crates.
//!
//! `args` declares the command line and `values` parses its parts. `commands` runs each command,
//! but for `view` and `preview`, which have modules. They find configs through `presets`, and speak
//! through `messages` and `progress`.

mod args;
mod check;
mod commands;
mod messages;
mod preview;
mod progress;
mod real_place;
mod values;
#[cfg(feature = "viewer")]
mod view;

use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ContextValue};
use hypso::presets;
use hypso_config::Diagnostic;

use crate::args::Args;
use crate::messages::{AlreadyReported, print_to_stderr};

/// glibc gives each thread a heap of its own, and what one frees the others cannot use. River tiles
/// are made and dropped by all threads in turn, which would nearly double an export's memory.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit code for arguments that make no sense, as clap's own is.
const WRONG_USAGE: u8 = 2;

fn main() -> ExitCode {
    let args = Args::try_parse().unwrap_or_else(|error| with_view_tip(error).exit());

    match commands::run(args) {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever was reading has seen enough.
        Err(error) if is_broken_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            report(&error);
            exit_code(&error)
        }
    }
}

/// Someone who types a config in place of a command most likely wants to see it.
fn with_view_tip(mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(typed)) = error.get(ContextKind::InvalidSubcommand)
        && (Path::new(typed).is_file() || presets::find(typed).is_some())
    {
        let tip = format!("to fly over it, run `hypso view {typed}`");
        let tips = ContextValue::StyledStrs(vec![tip.into()]);
        error.insert(ContextKind::Suggested, tips);
    }
    error
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

fn report(error: &anyhow::Error) {
    if error.is::<Diagnostic>() {
        // It starts with "error:" itself.
        print_to_stderr(error);
    } else if !error.is::<AlreadyReported>() {
        print_to_stderr(format_args!("error: {error:#}"));
    }
}

fn exit_code(error: &anyhow::Error) -> ExitCode {
    let is_refused_export = matches!(error.downcast_ref(), Some(hypso_export::Error::Refused(_)));

    if is_refused_export || error.is::<values::Invalid>() {
        ExitCode::from(WRONG_USAGE)
    } else {
        ExitCode::FAILURE
    }
}
