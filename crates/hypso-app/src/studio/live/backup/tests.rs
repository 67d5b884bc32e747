use std::fs;

use hypso_config::{Edit, Source};
use tempfile::TempDir;

use super::*;
use crate::studio::live::{Opening, Version};

fn text(seed: u32) -> String {
    format!("\u{feff}// mine\r\n(seed: {seed}, layers: [])\r\n")
}

struct Machine(TempDir);

impl Machine {
    /// With a config whose seed is 1.
    fn new() -> Self {
        let machine = Self(tempfile::tempdir().unwrap());
        fs::write(machine.config(), text(1)).unwrap();
        machine
    }

    fn config(&self) -> PathBuf {
        self.0.path().join("world.ron")
    }

    fn backup(&self) -> Backup {
        Backup::new(self.0.path().join("unsaved"))
    }

    /// A viewer that has set the seed to 2.
    fn editing(&self, opening: Opening) -> (Document, Backup) {
        let mut document = Document::open(opening);
        document.edit(&[1], &Edit::Set("2".into())).unwrap();

        let mut backup = self.backup();
        backup.follow(&document);
        (document, backup)
    }

    fn editing_the_file(&self) -> (Document, Backup) {
        self.editing(Opening::File(self.config()))
    }

    fn restored(&self) -> Document {
        let lost = self.backup().lost_edits();
        assert_eq!(lost.len(), 1);
        Document::restore(&lost[0].draft).unwrap()
    }

    fn slots(&self) -> usize {
        fs::read_dir(self.0.path().join("unsaved")).map_or(0, Iterator::count)
    }
}

#[test]
fn edits_come_back_and_are_saved_in_the_files_own_encoding() {
    let machine = Machine::new();
    drop(machine.editing_the_file());

    machine.restored().save().unwrap();
    assert_eq!(fs::read_to_string(machine.config()).unwrap(), text(2));

    assert!(machine.backup().lost_edits().is_empty());
    assert_eq!(machine.slots(), 0);
}

#[test]
fn a_file_that_changed_meanwhile_is_a_conflict() {
    let machine = Machine::new();
    drop(machine.editing_the_file());
    fs::write(machine.config(), text(9)).unwrap();

    let mut document = machine.restored();
    assert!(document.has_conflict());
    let copy = document.resolve(Version::OnDisk).unwrap();
    assert_eq!(fs::read_to_string(copy).unwrap(), text(2));
}

#[test]
fn edits_to_a_preset_come_back_and_can_be_undone() {
    let machine = Machine::new();
    drop(machine.editing(Opening::Text(Source::from_text("hills", &text(1)))));

    let mut document = machine.restored();
    assert_eq!((document.name(), document.path()), ("hills", None));
    assert_eq!(document.config().unwrap().terrain().seed, 2);

    document.undo();
    assert!(!document.is_edited());
}

#[test]
fn undone_and_discarded_edits_leave_nothing() {
    let machine = Machine::new();

    let (mut document, mut backup) = machine.editing_the_file();
    document.undo();
    backup.follow(&document);
    drop(backup);

    machine.editing_the_file().1.close();
    assert_eq!(machine.slots(), 0);
}

#[test]
fn a_running_viewers_edits_are_not_offered_to_another() {
    let machine = Machine::new();
    drop(machine.editing_the_file());

    let mut running = machine.backup();
    let lost = running.lost_edits().remove(0);
    running.adopt(&lost);
    assert!(machine.backup().lost_edits().is_empty());

    lost.discard();
    drop(running);
    assert_eq!(machine.backup().lost_edits().len(), 1);
}

#[test]
fn a_copy_that_cannot_be_written_is_told() {
    let machine = Machine::new();
    fs::write(machine.0.path().join("unsaved"), "in the way").unwrap();

    let (_, mut backup) = machine.editing_the_file();
    backup.finish_writing();
    assert!(backup.error().unwrap().contains("unsaved"));
}

#[test]
fn a_slot_that_a_kill_left_empty_is_cleared_away() {
    let machine = Machine::new();
    fs::create_dir_all(machine.0.path().join("unsaved/0123456789abcdef")).unwrap();

    assert!(machine.backup().lost_edits().is_empty());
    assert_eq!(machine.slots(), 0);
}
