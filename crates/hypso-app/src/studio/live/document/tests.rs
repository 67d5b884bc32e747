use std::fs;

use tempfile::TempDir;

use super::*;

const SEED: &[usize] = &[1];

fn text(seed: u32) -> String {
    format!("// mine\r\n(seed: {seed}, layers: [])\r\n")
}

/// A document opened on a file whose seed is 1.
struct OpenFile {
    document: Document,
    path: PathBuf,
    _folder: TempDir,
}

impl OpenFile {
    fn with_seed_set_to(seed: u32) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("world.ron");
        fs::write(&path, text(1)).unwrap();

        let mut file = Self {
            document: Document::open(Opening::File(path.clone())),
            path,
            _folder: folder,
        };
        file.set_seed(seed);
        file
    }

    fn set_seed(&mut self, seed: u32) {
        let edit = Edit::Set(seed.to_string());
        self.document.edit(SEED, &edit).unwrap();
    }

    fn seed(&self) -> u64 {
        self.document.config().unwrap().terrain().seed
    }

    fn write_behind_its_back(&self, text: &str) {
        fs::write(&self.path, text).unwrap();
    }

    fn on_disk(&self) -> String {
        fs::read_to_string(&self.path).unwrap()
    }
}

#[test]
fn a_drag_is_one_step_and_undoing_it_leaves_nothing_to_save() {
    let mut file = OpenFile::with_seed_set_to(2);
    file.set_seed(3);

    file.document.undo();
    assert_eq!(file.seed(), 1);
    assert!(!file.document.is_edited());

    file.document.redo();
    file.document.save().unwrap();
    assert_eq!(file.on_disk(), text(3));
    assert!(!file.document.is_edited());
}

#[test]
fn a_save_never_overwrites_an_unseen_change_and_either_answer_keeps_both_sides() {
    for (kept, kept_seed, other_seed) in [(Version::Edited, 2, 9), (Version::OnDisk, 9, 2)] {
        let mut file = OpenFile::with_seed_set_to(2);
        file.write_behind_its_back(&text(9));

        file.document.save().unwrap();
        assert!(file.document.has_conflict());
        assert_eq!(file.on_disk(), text(9));

        let copy = file.document.resolve(kept).unwrap();
        file.document.save().unwrap();
        assert_eq!(file.on_disk(), text(kept_seed));
        assert_eq!(fs::read_to_string(copy).unwrap(), text(other_seed));
    }
}

#[test]
fn a_broken_file_is_neither_edited_nor_overwritten() {
    let mut file = OpenFile::with_seed_set_to(1);
    file.write_behind_its_back("(seed: ");
    file.document.reload();

    file.set_seed(5);
    file.document.save().unwrap();
    file.document.save_as(&file.path).unwrap();

    assert_eq!(file.seed(), 1);
    assert!(file.document.read_error().is_some());
    assert_eq!(file.on_disk(), "(seed: ");
}

#[test]
fn edits_wait_while_the_file_cannot_be_read() {
    let mut file = OpenFile::with_seed_set_to(2);
    let too_large = " ".repeat(5 << 20);

    file.write_behind_its_back(&too_large);
    file.document.save().unwrap();
    assert!(file.document.read_error().is_some());
    assert!(file.on_disk() == too_large);

    file.write_behind_its_back(&text(1));
    file.document.save().unwrap();
    assert_eq!(file.on_disk(), text(2));
}

#[test]
fn edits_outlive_their_file() {
    let mut file = OpenFile::with_seed_set_to(2);
    fs::remove_file(&file.path).unwrap();

    file.document.save().unwrap();
    assert_eq!(file.on_disk(), text(2));
}

#[test]
fn after_save_as_in_another_folder_every_step_reads_the_same_image() {
    let mut file = OpenFile::with_seed_set_to(1);
    let image = file.path.with_file_name("mask.png");
    fs::write(&image, "").unwrap();
    file.write_behind_its_back(r#"(layers: [Multiply(by: Image(path: "mask.png", size: 1))])"#);
    file.document.reload();
    file.set_seed(2);

    let elsewhere = tempfile::tempdir().unwrap();
    let copy = elsewhere.path().join("copy.ron");
    file.document.save_as(&copy).unwrap();
    file.document.undo();

    let saved = Config::read(&copy).unwrap();
    for config in [&saved, file.document.config().unwrap()] {
        let read = config.images()[0].canonicalize().unwrap();
        assert_eq!(read, image.canonicalize().unwrap());
    }
}

#[test]
fn shaping_is_one_step_and_never_writes_over_a_change_that_came_meanwhile() {
    let mut file = OpenFile::with_seed_set_to(1);
    let add_to_seed = |file: &mut OpenFile, more: u64| {
        let change = |config: &Config| Ok(config.with_seed(config.terrain().seed + more));
        file.document.shape(change).unwrap();
        file.seed()
    };

    file.document.begin_shaping();
    assert_eq!([10, 20].map(|more| add_to_seed(&mut file, more)), [11, 21]);
    file.document.undo();
    assert_eq!(add_to_seed(&mut file, 30), 1);

    file.document.begin_shaping();
    add_to_seed(&mut file, 10);
    file.document.cancel_shaping();
    assert!(!file.document.is_edited());

    file.document.begin_shaping();
    file.write_behind_its_back(&text(9));
    file.document.reload();
    assert_eq!(add_to_seed(&mut file, 10), 9);
}
