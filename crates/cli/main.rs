//! The `hypso` command: arguments and messages. The work is done in the other crates.

mod args;
mod commands;
mod presets;
mod progress;
mod values;

use std::io::ErrorKind;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ContextValue};

/// A failure that has been reported already.
#[derive(Debug)]
struct Reported;

impl std::fmt::Display for Reported {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("see the errors above")
    }
}

impl std::error::Error for Reported {}

/// Writes a line to stderr. Unlike `eprintln!`, it does not panic if that is closed.
fn tell(message: impl std::fmt::Display) {
    use std::io::Write;
    _ = writeln!(std::io::stderr(), "{message}");
}

fn parse_arguments() -> args::Args {
    args::Args::try_parse().unwrap_or_else(|mut error| {
        if let Some(ContextValue::String(typed)) = error.get(ContextKind::InvalidSubcommand)
            && (Path::new(typed).is_file() || presets::named(typed, "").is_ok())
        {
            let tip = format!("to fly over it, run `hypso view {typed}`");
            error.insert(
                ContextKind::Suggested,
                ContextValue::StyledStrs(vec![tip.into()]),
            );
        }
        error.exit()
    })
}

fn main() -> ExitCode {
    const WRONG_USAGE: u8 = 2;
    let Err(error) = commands::run(parse_arguments()) else {
        return ExitCode::SUCCESS;
    };
    if error
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
    {
        // Whoever was reading has seen enough.
        return ExitCode::SUCCESS;
    }
    if error.is::<hypso_config::Diagnostic>() {
        tell(&error);
    } else if !error.is::<Reported>() {
        tell(format_args!("error: {error:#}"));
    }
    let is_usage = error.is::<values::Invalid>()
        || matches!(error.downcast_ref(), Some(hypso_export::Error::Refused(_)));
    if is_usage {
        ExitCode::from(WRONG_USAGE)
    } else {
        ExitCode::FAILURE
    }
}
