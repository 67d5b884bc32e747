//! The binary, from end to end. Exports are read back by other people's programs.

mod commands;
mod docs;
mod elevation;
mod exports;
#[cfg(unix)]
mod kills;
mod library;
mod placed;
mod preview;
mod safety;
mod version1;
#[cfg(feature = "viewer")]
mod viewer;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use serde_json::Value;

/// `tests/cross/run` puts another system's build in its place.
const HYPSO: &str = match option_env!("HYPSO_UNDER_TEST") {
    Some(program) => program,
    None => env!("CARGO_BIN_EXE_hypso"),
};

/// How long [`wait_for`] waits. It only keeps a failure from hanging, so it is far more than the
/// slowest machine needs.
const WAIT_LIMIT: Duration = Duration::from_secs(240);
const POLL_INTERVAL: Duration = Duration::from_millis(25);

/// Off the origin, with four corners of different heights, and ground both above and below the sea.
const WORLD: &str = r##"// Keep me.
Terrain(
    seed: 3,
    layers: [
        Add(height: 120, of: Noise(wavelength: 900, octaves: 5)),
        Add(height: 400, of: Ramp(from: (-9000, 0), to: (9000, 0))),
        Add(height: 700, of: Ramp(from: (0, -9000), to: (0, 9000))),
        Add(height: -520),
    ],
    region: Region(center: (300, -200), size: 4096),
    colors: Colors(materials: [
        Material(name: "sand", color: "#dc9", mask: Height(from: 40, to: -10)),
        Material(name: "moss", color: "#252", mask: Noise(seed: 1)),
        Material(name: "dry/grass", color: "#aa5", mask: 0.3),
    ]),
)
"##;

/// Off the origin, with lakes, and rivers that leave the region. A coast lies within 20 km.
const RIVER_WORLD: &str = "Terrain(
    seed: 3,
    layers: [
        Add(height: 500, of: Noise(wavelength: 4000, octaves: 6)),
        Add(height: 120),
        Rivers(lakes: 1, width: 6),
    ],
    region: Region(center: (700, -400), size: 8192),
)";

/// A temporary folder that holds `world.ron`, and in which commands run.
struct Folder(tempfile::TempDir);

/// Its files.
impl Folder {
    fn new() -> Self {
        Self::with(WORLD)
    }

    fn with(config: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("world.ron", config);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    /// A file of little-endian f32s.
    fn floats(&self, name: &str) -> Vec<f32> {
        let bytes = self.read(name);
        let (samples, _) = bytes.as_chunks();
        samples.iter().copied().map(f32::from_le_bytes).collect()
    }

    /// All that it holds, sorted.
    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }
}

/// Running programs in it.
impl Folder {
    /// `arguments` are split at spaces. It has no display.
    fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env("XDG_RUNTIME_DIR", self.0.path());
        command
    }

    fn shell_command(&self, script: &str) -> Command {
        let mut command = self.command("sh", "-c");
        command.arg(script);
        command
    }

    /// Runs a program that must succeed, and returns its stdout.
    #[track_caller]
    fn run(&self, program: &str, arguments: &str) -> String {
        stdout_of(&mut self.command(program, arguments))
    }

    #[track_caller]
    fn hypso(&self, arguments: &str) -> String {
        self.run(HYPSO, arguments)
    }

    #[track_caller]
    fn export(&self, arguments: &str) -> String {
        self.hypso(&format!("export world.ron {arguments}"))
    }

    /// The exact heights of an export with these arguments.
    fn heights(&self, arguments: &str) -> Vec<f32> {
        self.export(&format!("-o exact.r32 {arguments}"));
        self.floats("exact.r32")
    }

    /// Runs hypso, which must exit with `code`, and returns its stderr.
    #[track_caller]
    fn stderr(&self, code: i32, arguments: &str) -> String {
        stderr_of(code, &mut self.command(HYPSO, arguments))
    }
}

/// Reading exports back with other people's programs.
impl Folder {
    /// Every band of a picture or a raster, as GDAL reads it.
    fn gdal(&self, name: &str) -> Vec<Vec<f32>> {
        let as_raw_floats = "-q -of ENVI -ot Float32 -co INTERLEAVE=BSQ";
        self.run(
            "gdal_translate",
            &format!("{as_raw_floats} {name} gdal.bin"),
        );
        let samples = self.floats("gdal.bin");

        let band_count = self.gdal_info(name)["bands"].as_array().unwrap().len();
        let band_length = samples.len() / band_count;
        samples.chunks(band_length).map(<[f32]>::to_vec).collect()
    }

    fn gdal_info(&self, name: &str) -> Value {
        let json = self.run("gdalinfo", &format!("-json {name}"));
        serde_json::from_str(&json).unwrap()
    }

    /// Little-endian 16-bit samples, as GDAL reads them.
    fn gdal_raw(&self, name: &str, [width, height]: [usize; 2]) -> Vec<f32> {
        // To ENVI, type 12 is u16 and order 0 is little-endian.
        let header = format!(
            "ENVI\n\
             samples = {width}\n\
             lines = {height}\n\
             bands = 1\n\
             data type = 12\n\
             byte order = 0\n"
        );
        self.write(&format!("{name}.hdr"), header);

        self.gdal(name).remove(0)
    }

    /// The samples of a grey EXR, once OpenEXR's own tools have decoded it and written it again.
    fn openexr(&self, name: &str) -> Vec<f32> {
        self.run("exrmaketiled", &format!("-z none {name} plain.exr"));
        let picture = image::open(self.path("plain.exr")).unwrap();
        let picture = picture.as_rgb32f().expect("it is RGB floats");

        let mut samples = Vec::new();
        for &image::Rgb([red, green, blue]) in picture.pixels() {
            assert_eq!([green, blue], [red, red]);
            samples.push(red);
        }
        samples
    }
}

fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The files with one extension in a folder of the project.
fn project_files(folder: &str, extension: &str) -> Vec<PathBuf> {
    fs::read_dir(project_path(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect()
}

/// The stdout of a program that must have succeeded.
#[track_caller]
fn succeeded(output: Output) -> String {
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{stderr}");

    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Runs a command that must succeed.
#[track_caller]
fn stdout_of(command: &mut Command) -> String {
    match command.output() {
        Ok(output) => succeeded(output),
        Err(error) => {
            let program = command.get_program().display();
            panic!("{program}: {error}; tests/run installs it")
        }
    }
}

/// Runs a command that must exit with `code`, and not by a panic.
#[track_caller]
fn stderr_of(code: i32, command: &mut Command) -> String {
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();

    assert_eq!(output.status.code(), Some(code), "{command:?}: {stderr}");
    assert!(!stderr.contains("panicked"), "{stderr}");
    stderr
}

fn number(json: &Value) -> f64 {
    json.as_f64()
        .unwrap_or_else(|| panic!("{json} is not a number"))
}

#[track_caller]
fn assert_mentions(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

#[track_caller]
fn assert_within(decoded: impl IntoIterator<Item = f64>, exact: &[f32], tolerance: f64) {
    let decoded: Vec<f64> = decoded.into_iter().collect();
    assert_eq!(decoded.len(), exact.len());

    for (index, (decoded, &exact)) in decoded.into_iter().zip(exact).enumerate() {
        let error = (decoded - f64::from(exact)).abs();
        assert!(
            error <= tolerance,
            "sample {index} is off by {error}, over {tolerance}"
        );
    }
}

/// Waits on state and not on time.
#[track_caller]
fn wait_for(what: &str, mut has_happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(start.elapsed() < WAIT_LIMIT, "gave up waiting for {what}");
        std::thread::sleep(POLL_INTERVAL);
    }
}
