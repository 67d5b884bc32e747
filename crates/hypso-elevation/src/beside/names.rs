//! Finding them.

use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub(crate) enum Companion {
    /// hypso's own JSON.
    Export,
    /// The layout of an Esri binary grid.
    Header,
    CoordinateSystem,
    /// Six numbers that place a picture.
    WorldFile,
    /// What GDAL knows and the format cannot hold.
    Auxiliary,
    /// A TIFF that is 0 at voids.
    Mask,
}

impl Companion {
    pub(crate) const ALL: [Self; 6] = [
        Self::Export,
        Self::Header,
        Self::CoordinateSystem,
        Self::WorldFile,
        Self::Auxiliary,
        Self::Mask,
    ];

    /// Whether its extension is that of a file which describes another.
    pub(crate) fn is_named_like_one(file: &Path) -> bool {
        const EXTENSIONS: [&str; 19] = [
            "json", "hdr", "prj", "xml", "msk", "ovr", "aux", "rrd", "stx", "clr", "wld", "tfw",
            "tifw", "tiffw", "pgw", "pngw", "jgw", "jpgw", "blw",
        ];
        let own = file.extension().unwrap_or_default();
        EXTENSIONS
            .iter()
            .any(|known| own.eq_ignore_ascii_case(known))
    }

    /// The one that belongs to a file, if there is one.
    pub(crate) fn of(self, file: &Path) -> Option<PathBuf> {
        self.names(file)?.into_iter().find(|path| path.is_file())
    }

    /// What it may be called, the likeliest first.
    pub(crate) fn names(self, file: &Path) -> Option<Vec<PathBuf>> {
        let own = file.extension()?.to_str()?;

        let extensions = match self {
            Self::Export => vec![format!("{own}.json")],
            Self::Header => vec!["hdr".to_owned(), format!("{own}.hdr")],
            Self::CoordinateSystem => vec!["prj".to_owned()],
            Self::WorldFile => {
                let first = own.chars().next()?;
                let last = own.chars().last()?;
                vec![
                    format!("{first}{last}w"),
                    format!("{own}w"),
                    "wld".to_owned(),
                ]
            }
            Self::Auxiliary => vec![format!("{own}.aux.xml")],
            Self::Mask => vec![format!("{own}.msk")],
        };

        let names = extensions
            .into_iter()
            .flat_map(|typed| [typed.clone(), typed.to_lowercase(), typed.to_uppercase()])
            .map(|extension| file.with_extension(extension));
        Some(names.collect())
    }
}
