//! The manual is true.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Folder, HYPSO, project_files, project_path, stdout_of};

/// Everyone who clones the project downloads its pictures.
const MAX_ASSET_BYTES: u64 = 5_000_000;

struct Page {
    path: PathBuf,
    text: String,
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        Self { path, text }
    }

    /// The contents of its fenced blocks in one language.
    fn blocks(&self, language: &str) -> impl Iterator<Item = &str> {
        let fenced = self.text.split("```").skip(1).step_by(2);
        fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
    }

    /// The files that its links lead to, without any `#section`.
    fn local_links(&self) -> impl Iterator<Item = &str> {
        self.text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|link| !link.contains("://"))
    }
}

fn pages() -> Vec<Page> {
    let mut paths = project_files("docs", "md");
    paths.push(project_path("README.md"));
    paths.into_iter().map(Page::read).collect()
}

/// `UPDATE_DOCS=1` writes the tables.
#[test]
fn the_reference_is_what_the_schema_says() {
    let page = Page::read(project_path("docs/config.md"));
    let (introduction, _) = page.text.split_once("## The terrain\n").unwrap();
    let tables = hypso_config::reference();
    let expected = format!("{introduction}{}\n", tables.trim_end());

    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&page.path, &expected).unwrap();
    }

    let saved = Page::read(page.path).text;
    assert!(saved == expected, "run the tests with UPDATE_DOCS=1");
}

#[test]
fn every_config_checks_cleanly() {
    let pages = pages();
    let configs: Vec<&str> = pages.iter().flat_map(|page| page.blocks("ron")).collect();
    assert!(configs.len() >= 6);

    // An example reads this elevation model.
    let folder = Folder::new();
    folder.export("-o dem.tif --resolution 9");

    for config in configs {
        folder.write("a.ron", config);
        assert_eq!(folder.stderr(0, "check a.ron"), "", "{config}");
    }
}

fn runs_hypso_without_window(line: &str) -> bool {
    let runs_hypso = line.starts_with("hypso ") || line.starts_with("parallel ");
    runs_hypso && !line.starts_with("hypso view")
}

#[test]
fn every_command_that_needs_no_window_runs() {
    let hypso_folder = Path::new(HYPSO).parent().unwrap().display();
    let search_path = format!("{hypso_folder}:{}", env::var("PATH").unwrap());

    let mut count = 0;
    for page in pages() {
        // A page must make every file that it uses.
        let folder = Folder::new();
        fs::remove_file(folder.path("world.ron")).unwrap();

        let lines = page.blocks("sh").flat_map(str::lines);
        for line in lines.filter(|line| runs_hypso_without_window(line)) {
            let mut command = folder.shell_command(line);
            command.env("PATH", &search_path);
            command.env("SLURM_ARRAY_TASK_ID", "5");
            stdout_of(&mut command);
            count += 1;
        }
    }
    assert!(count >= 10, "{count}");
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let folder = page.path.parent().unwrap();
        for link in page.local_links() {
            assert!(
                folder.join(link).exists(),
                "{link} in {}",
                page.path.display()
            );
        }
    }
}

/// The size of a file, or of all that is in a folder.
fn bytes_in(path: &Path) -> u64 {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| bytes_in(&entry.unwrap().path())).sum(),
        Err(_) => path.metadata().unwrap().len(),
    }
}

#[test]
fn the_pictures_stay_small() {
    assert!(bytes_in(&project_path("assets")) < MAX_ASSET_BYTES);
}
