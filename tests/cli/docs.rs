//! The manual is true.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Folder, HYPSO, succeeded};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = docs
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root().join("README.md")]);
    paths
        .map(|path| {
            (
                path.clone(),
                fs::read_to_string(path).unwrap().replace("\r\n", "\n"),
            )
        })
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// `UPDATE_DOCS=1` writes the tables.
#[test]
fn the_reference_is_what_the_schema_says() {
    let path = root().join("docs/config.md");
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let expected = format!(
        "{}{}\n",
        &page[..page.find("## The terrain\n").unwrap()],
        hypso_config::reference().trim_end()
    );
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &expected).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap().replace("\r\n", "\n") == expected,
        "run the tests with UPDATE_DOCS=1"
    );
}

#[test]
fn every_config_checks_cleanly() {
    let (folder, pages) = (Folder::new(), pages());
    folder.export("-o dem.tif --resolution 9");
    let configs: Vec<&str> = pages
        .iter()
        .flat_map(|(_, page)| blocks(page, "ron"))
        .collect();
    assert!(configs.len() >= 6);
    for config in configs {
        folder.write("a.ron", config);
        assert_eq!(folder.stderr(0, "check a.ron"), "", "{config}");
    }
}

#[test]
fn every_command_that_needs_no_window_runs() {
    let mut count = 0;
    for (_, page) in pages() {
        let (folder, search) = (
            Folder::new(),
            format!(
                "{}:{}",
                Path::new(HYPSO).parent().unwrap().display(),
                std::env::var("PATH").unwrap()
            ),
        );
        fs::remove_file(folder.path("world.ron")).unwrap();
        let lines = blocks(&page, "sh").flat_map(str::lines);
        for line in lines.filter(|line| {
            (line.starts_with("hypso ") || line.starts_with("parallel "))
                && !line.starts_with("hypso view")
        }) {
            succeeded(
                folder
                    .command("sh", "-c")
                    .arg(line)
                    .env("PATH", &search)
                    .env("SLURM_ARRAY_TASK_ID", "5")
                    .output()
                    .unwrap(),
            );
            count += 1;
        }
    }
    assert!(count >= 10, "{count}");
}

#[test]
fn every_link_leads_somewhere_and_the_pictures_stay_small() {
    for (path, page) in pages() {
        for link in page
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            assert!(
                path.parent().unwrap().join(link).exists(),
                "{link} in {}",
                path.display()
            );
        }
    }
    fn bytes(path: &Path) -> u64 {
        fs::read_dir(path).map_or_else(
            |_| path.metadata().unwrap().len(),
            |entries| entries.map(|entry| bytes(&entry.unwrap().path())).sum(),
        )
    }
    assert!(bytes(&root().join("assets")) < 5_000_000);
}
