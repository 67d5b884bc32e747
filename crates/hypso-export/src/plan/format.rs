//! Choosing the format from the extension, the encoding and the engine.

use crate::error::{Error, refuse};
use crate::request::{EXTENSIONS, Encoding, Format, HeightFormat, Request};

pub(super) fn choose(request: &Request, extension: &str) -> Result<Format, Error> {
    let extension = extension.to_ascii_lowercase();
    if let Some(engine) = request.engine
        && !engine.extensions.contains(&extension.as_str())
    {
        let taken = list_with_dots(engine.extensions);
        refuse!(
            "{} takes {taken}, not .{extension}{}",
            engine.name,
            engine.format_note
        );
    }

    let Some(&(_, format)) = EXTENSIONS.iter().find(|(known, _)| *known == extension) else {
        let known = list_with_dots(&EXTENSIONS.map(|(known, _)| known));
        let path = request.output.display();
        refuse!("the extension picks the format, and `{path}` has none of {known}");
    };

    let Some(encoding) = request.encoding else {
        return Ok(format);
    };
    if format != Format::GREY_PNG {
        refuse!("--encoding is for .png, not .{extension}");
    }
    if let Some(engine) = request.engine
        && encoding != Encoding::Grey
    {
        refuse!("{} takes a grey PNG, so leave out --encoding", engine.name);
    }
    Ok(Format::Heights(HeightFormat::Png(encoding)))
}

fn list_with_dots(extensions: &[&str]) -> String {
    format!(".{}", extensions.join(", ."))
}
