//! What `--importer` adds to an export: the engine's script, the `facts` that it reads, the `water`
//! and `stand_ins` for objects. The last two are each a glTF `model`.
//!
//! The work is done here, so that each script has little to do but call its engine.

mod facts;
mod model;
mod stand_ins;
mod water;

use std::io::Write;
use std::path::{Path, PathBuf};

use hypso_terrain::Terrain;
use stand_ins::StandIn;

use super::maps::safe_in_a_file_name;
use super::sidecar::Sidecar;
use crate::error::Error;
use crate::output::Outputs;
use crate::plan::Plan;
use crate::sampling::BandStreamer;

/// All the scripts of a Unity project share one set of names, so each export's needs its own. These
/// words stand for it in the source.
const TITLE_MARK: &str = "TITLE_OF_THE_EXPORT";
const NAMESPACE_MARK: &str = "HashOfTheExport";

/// Those that [`write`] makes. The water's is among them even if the export turns out to be dry.
pub(crate) fn files(plan: &Plan, terrain: &Terrain) -> Vec<PathBuf> {
    let Some(importer) = plan.importer else {
        return Vec::new();
    };

    let stand_ins = StandIn::all_for(terrain).into_iter();
    let models = stand_ins.map(|stand_in| (stand_in.name, "glb"));
    let others = [
        ("water", "glb"),
        ("scene", "json"),
        ("import", importer.extension),
    ];
    let file = |(part, extension)| plan.scene_file(part, extension);
    models.chain(others).map(file).collect()
}

pub(crate) fn write(
    sidecar: &Sidecar<'_>,
    streamer: &BandStreamer<'_>,
    outputs: &mut Outputs,
) -> Result<(), Error> {
    let plan = sidecar.plan;
    let Some(importer) = plan.importer else {
        return Ok(());
    };

    let water_path = plan.scene_file("water", "glb");
    let water = water::surface(&plan.grid, streamer);
    let water = water.map_err(|cause| Error::writing(&water_path, cause))?;
    let has_water = !water.triangles.is_empty();
    if has_water {
        outputs.write(&water_path, |sink| model::write("water", &[water], sink))?;
    }

    for stand_in in StandIn::all_for(sidecar.terrain) {
        let path = plan.scene_file(stand_in.name, "glb");
        outputs.write(&path, |sink| {
            model::write(stand_in.name, &stand_in.parts(), sink)
        })?;
    }

    let facts = facts::describe(sidecar, has_water.then_some(&water_path));
    let facts = format!("{facts:#}\n");
    outputs.write(&plan.scene_file("scene", "json"), |sink| {
        sink.write_all(facts.as_bytes())
    })?;

    let title = safe_in_a_file_name(&plan.names.heights_stem(plan.grid.only_tile));
    let hash = zlib_rs::crc32::crc32(0, facts.as_bytes());
    let script = importer
        .source
        .replace(NAMESPACE_MARK, &format!("Export{hash:08x}"))
        .replace(TITLE_MARK, &title);
    let path = plan.scene_file("import", importer.extension);
    outputs.write(&path, |sink| sink.write_all(script.as_bytes()))
}

/// Without its folder.
pub(crate) fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}
