//! The binary, from end to end. Exports are read back by other people's programs.

mod commands;
mod docs;
mod engines;
mod formats;
mod maps;
mod meshes;
mod safety;
mod tiles;
mod version1;
#[cfg(feature = "viewer")]
mod viewer;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use serde_json::Value;

const HYPSO: &str = env!("CARGO_BIN_EXE_hypso");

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

/// A temporary folder that holds `world.ron`, and in which commands run.
struct Folder(tempfile::TempDir);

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

    fn floats(&self, name: &str) -> Vec<f32> {
        self.read(name)
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(f32::from_le_bytes)
            .collect()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// `arguments` are split at spaces. It has no display.
    fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path());
        command
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env("XDG_RUNTIME_DIR", self.0.path());
        command
    }

    /// Runs a program that must succeed, and returns its stdout.
    #[track_caller]
    fn run(&self, program: &str, arguments: &str) -> String {
        succeeded(
            self.command(program, arguments)
                .output()
                .unwrap_or_else(|error| panic!("{program}: {error}; tests/run installs it")),
        )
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

    /// Every band of a picture or a raster, as GDAL reads it.
    fn gdal(&self, name: &str) -> Vec<Vec<f32>> {
        self.run(
            "gdal_translate",
            &format!("-q -of ENVI -ot Float32 -co INTERLEAVE=BSQ {name} gdal.bin"),
        );
        let bands = self.gdal_info(name)["bands"].as_array().unwrap().len();
        let all = self.floats("gdal.bin");
        all.chunks(all.len() / bands).map(<[f32]>::to_vec).collect()
    }

    fn gdal_info(&self, name: &str) -> Value {
        serde_json::from_str(&self.run("gdalinfo", &format!("-json {name}"))).unwrap()
    }

    /// Little-endian 16-bit samples, as GDAL reads them.
    fn gdal_raw(&self, name: &str, [width, height]: [usize; 2]) -> Vec<f32> {
        self.write(
            &format!("{name}.hdr"),
            format!("ENVI\nsamples = {width}\nlines = {height}\nbands = 1\ndata type = 12\nbyte order = 0\n"),
        );
        self.gdal(name).remove(0)
    }

    /// The red of an EXR, once OpenEXR's own tools have decoded it and written it again.
    fn openexr(&self, name: &str) -> Vec<f32> {
        self.run("exrmaketiled", &format!("-z none {name} plain.exr"));
        let image::DynamicImage::ImageRgb32F(pixels) = image::open(self.path("plain.exr")).unwrap()
        else {
            panic!("it is not RGB floats")
        };
        assert!(
            pixels
                .pixels()
                .all(|pixel| pixel[0] == pixel[1] && pixel[0] == pixel[2])
        );
        pixels.pixels().map(|pixel| pixel[0]).collect()
    }
}

#[track_caller]
fn succeeded(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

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
fn assert_within(decoded: impl IntoIterator<Item = f64>, exact: &[f32], tolerance: f64) {
    let errors: Vec<f64> = decoded
        .into_iter()
        .zip(exact.iter().cycle())
        .map(|(decoded, &exact)| (decoded - f64::from(exact)).abs())
        .collect();
    assert_eq!(errors.len(), exact.len());
    assert!(
        errors.iter().all(|&error| error <= tolerance),
        "off by {}, over {tolerance}",
        errors.iter().copied().fold(0.0, f64::max)
    );
}

/// Waits on state and not on time. The limit only keeps a failure from hanging.
#[track_caller]
fn wait_for(what: &str, mut has_happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(
            start.elapsed() < Duration::from_secs(240),
            "gave up waiting for {what}"
        );
        std::thread::sleep(Duration::from_millis(25));
    }
}
