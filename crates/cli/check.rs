//! What `check` prints about a config that is good.

use std::io::{self, Write, stdout};
use std::path::Path;

use hypso_terrain::Blueprint;

pub fn print_findings(argument: &Path, blueprint: &Blueprint) -> io::Result<()> {
    writeln!(stdout(), "{}: ok", argument.display())?;

    for elevation in blueprint.elevations() {
        writeln!(stdout(), "  {}: {}", elevation.name(), elevation.report())?;
    }
    Ok(())
}
