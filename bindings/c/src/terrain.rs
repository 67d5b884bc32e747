//! Opening a terrain, and what it says of itself.

use std::ffi::{CString, c_char};
use std::path::Path;
use std::ptr;

use hypso::terrain::{Blueprint, Options};
use hypso::{Model, Scatter, Source, Terrain};

use crate::pointers::{input, inputs, output, text};
use crate::status::{Failure, HypsoStatus, c_text, guarded};

/// A number that a config lets others set.
#[repr(C)]
pub struct HypsoParam {
    /// Its name in the config's `params`.
    pub name: *const c_char,
    /// Its value.
    pub value: f64,
}

/// Changes to a config.
#[repr(C)]
pub struct HypsoOptions {
    /// A seed in place of the config's, or null.
    pub seed: *const u64,
    /// Values in place of those of its params. It may be null if there are none.
    pub params: *const HypsoParam,
    /// How many.
    pub param_count: usize,
}

/// A kind of object.
#[repr(C)]
pub struct HypsoScatter {
    /// What the config calls it.
    pub name: *const c_char,
    /// What it is like: "conifer", "broadleaf", "palm", "shrub" or "rock".
    pub model: *const c_char,
    /// The glTF file that the config gives it, or "".
    pub file: *const c_char,
}

/// What a terrain has. All that it points to lasts until the terrain is closed.
#[repr(C)]
pub struct HypsoInfo {
    /// The seed in use.
    pub seed: u64,
    /// The height of the sea, or NaN if there is none.
    pub sea_level: f64,
    /// The names of the kinds of ground, in the order of their weights.
    pub materials: *const *const c_char,
    /// How many.
    pub material_count: usize,
    /// The kinds of object.
    pub scatters: *const HypsoScatter,
    /// How many.
    pub scatter_count: usize,
    /// Its params, with the values in use.
    pub params: *const HypsoParam,
    /// How many.
    pub param_count: usize,
    /// What is allowed but probably not meant, as lines of text, or "".
    pub warnings: *const c_char,
}

/// An endless landscape.
pub struct HypsoTerrain {
    pub(crate) terrain: Terrain,
    materials: Vec<*const c_char>,
    scatters: Vec<HypsoScatter>,
    params: Vec<HypsoParam>,
    warnings: *const c_char,
    /// What those point to.
    _texts: Vec<CString>,
}

// C shares a handle between threads without the compiler seeing it. All but this never changes.
const _: fn(&Terrain) -> &(dyn Send + Sync) = |terrain| terrain;

impl HypsoTerrain {
    fn new(terrain: Terrain) -> Self {
        let mut texts = Vec::new();
        let mut keep = |text: &str| {
            texts.push(c_text(text));
            texts[texts.len() - 1].as_ptr()
        };

        let materials = terrain.materials().iter().map(|name| keep(name)).collect();
        let scatter = |scatter: &Scatter| HypsoScatter {
            name: keep(&scatter.name),
            model: keep(scatter.likeness.name()),
            file: match &scatter.model {
                Model::File(path) => keep(&path.to_string_lossy()),
                _ => keep(""),
            },
        };
        let scatters = terrain.scatters().iter().map(scatter).collect();

        let param = |(name, value): (String, f64)| HypsoParam {
            name: keep(&name),
            value,
        };
        let params = terrain.config().params().into_iter().map(param).collect();
        let warnings: Vec<_> = terrain.warnings().iter().map(ToString::to_string).collect();

        Self {
            materials,
            scatters,
            params,
            warnings: keep(&warnings.join("\n")),
            _texts: texts,
            terrain,
        }
    }
}

/// Opens a config's file, or a preset by its name. `options` may be null. `*out` is null if it
/// fails. It takes as long as the config's `Erode` layers, which use all cores.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_open(
    path: *const c_char,
    options: *const HypsoOptions,
    out: *mut *mut HypsoTerrain,
) -> HypsoStatus {
    // SAFETY: the caller keeps the header's rule.
    guarded(|| unsafe {
        let out = output(out, "out")?.write(ptr::null_mut());
        let source = hypso::presets::file_or_preset(Path::new(text(path, "path")?))?;
        *out = build(source, options)?;
        Ok(())
    })
}

/// As `hypso_open`, from a config's text. Messages call it `path`, and the files that it names are
/// found from that name's folder. No file need be at `path` itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_parse(
    config: *const c_char,
    path: *const c_char,
    options: *const HypsoOptions,
    out: *mut *mut HypsoTerrain,
) -> HypsoStatus {
    // SAFETY: the caller keeps the header's rule.
    guarded(|| unsafe {
        let out = output(out, "out")?.write(ptr::null_mut());
        let path = text(path, "path")?;
        let source = Source::from_text(path, text(config, "config")?).at(Path::new(path));
        *out = build(source, options)?;
        Ok(())
    })
}

unsafe fn build(
    source: Source,
    options: *const HypsoOptions,
) -> Result<*mut HypsoTerrain, Failure> {
    let mut config = Blueprint::read_config(source, &Options::default())?;

    if !options.is_null() {
        // SAFETY: the caller keeps the header's rule.
        unsafe {
            let options = input(options, "options")?;
            let mut values = Vec::new();
            for param in inputs(options.params, options.param_count, "params")? {
                values.push((text(param.name, "name")?.to_owned(), param.value));
            }

            config = config.with_params(&values)?;
            if !options.seed.is_null() {
                config = config.with_seed(*input(options.seed, "seed")?);
            }
        }
    }

    let terrain = Terrain::new(&config)?;
    Ok(Box::into_raw(Box::new(HypsoTerrain::new(terrain))))
}

/// Frees a terrain, which no thread may use after this begins. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_close(terrain: *mut HypsoTerrain) {
    guarded(|| {
        if !terrain.is_null() {
            // SAFETY: it came from `build`, and the caller gives it up.
            drop(unsafe { Box::from_raw(terrain) });
        }
        Ok(())
    });
}

/// Tells what a terrain has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hypso_describe(
    terrain: *const HypsoTerrain,
    out: *mut HypsoInfo,
) -> HypsoStatus {
    guarded(|| {
        // SAFETY: the caller keeps the header's rule.
        let (handle, out) = unsafe { (input(terrain, "terrain")?, output(out, "out")?) };
        let config = handle.terrain.config().terrain();

        out.write(HypsoInfo {
            seed: config.seed,
            sea_level: config.sea_level.unwrap_or(f64::NAN),
            materials: handle.materials.as_ptr(),
            material_count: handle.materials.len(),
            scatters: handle.scatters.as_ptr(),
            scatter_count: handle.scatters.len(),
            params: handle.params.as_ptr(),
            param_count: handle.params.len(),
            warnings: handle.warnings,
        });
        Ok(())
    })
}
