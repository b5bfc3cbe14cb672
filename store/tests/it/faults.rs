//! Crashes, rivals, and files that cannot be used.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tlapm_store::*;

use crate::support::*;

/// Runs one test of this binary in a process of its own, as the writer of the leaves from `first` on.
fn spawn_writer(test: &str, folder: &Path, first: u32) -> Child {
    Command::new(std::env::current_exe().unwrap())
        .args(["--exact", test, "--nocapture"])
        .env("WRITER_FOLDER", folder)
        .env("WRITER_FIRST", first.to_string())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap()
}

/// In a process from [`spawn_writer`], writes batches of ten leaves, announces each, and gives true.
fn act_as_writer(batches: u32) -> bool {
    let Ok(folder) = std::env::var("WRITER_FOLDER") else { return false };
    let first: u32 = std::env::var("WRITER_FIRST").unwrap().parse().unwrap();
    let mut machine = Machine::with(Store::open(folder.as_ref()));
    for start in (0..batches).map(|batch| first + 10 * batch) {
        machine = machine.proving("tableau", start..start + 10);
        println!("flushed {}", start + 10);
    }
    assert!(!machine.store.is_unsaved(), "{:?}", machine.store.take_warnings());
    true
}

#[test]
fn a_killed_writer_leaves_a_sound_store_with_all_that_it_flushed() {
    if act_as_writer(10_000) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let mut flushed = 0;
    for batches in [0, 1, 3, 8, 40] {
        let test = "faults::a_killed_writer_leaves_a_sound_store_with_all_that_it_flushed";
        let mut child = spawn_writer(test, folder.path(), flushed);
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let announced =
            lines.by_ref().filter_map(|line| line.unwrap().split_once("flushed ")?.1.parse().ok());
        flushed = announced.take(batches).last().unwrap_or(flushed);
        child.kill().unwrap();
        child.wait().unwrap();

        let machine = Machine::with(Store::open(folder.path()));
        assert_eq!(machine.proved(0..flushed), flushed as usize);
        assert_eq!(machine.exchange().verify(false).unwrap().faults, [""; 0]);
        assert_eq!(machine.store.take_warnings(), [""; 0]);
    }
    assert_eq!(flushed, 520);
}

#[test]
fn processes_share_a_store_from_its_creation_or_replacement() {
    if act_as_writer(10) {
        return;
    }
    for is_corrupt in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        if is_corrupt {
            fs::write(folder.path().join("store.sqlite"), [7; 5000]).unwrap();
        }
        let test = "faults::processes_share_a_store_from_its_creation_or_replacement";
        let children: Vec<Child> =
            (0..6).map(|index| spawn_writer(test, folder.path(), 100 * index)).collect();
        for child in children {
            assert!(child.wait_with_output().unwrap().status.success());
        }
        assert_eq!(count_proved(&Store::open(folder.path()), 0..600, &policy()), 600);
    }
}

fn folder_with_proofs() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    Machine::with(Store::open(folder.path())).proving("z3", 0..500);
    folder
}

/// Opens the store, checks how many old proofs it has and that it takes a new one, and gives its one warning.
#[track_caller]
fn use_despite_fault(folder: &Path, old_proofs: usize) -> String {
    let machine = Machine::with(Store::open(folder));
    assert_eq!(machine.proved(0..500), old_proofs);
    let machine = machine.proving("z3", 500..501);
    assert_eq!(machine.proved(500..501), 1);
    let [warning] = machine.store.take_warnings().try_into().unwrap();
    warning
}

#[test]
fn a_corrupt_store_is_set_aside_and_replaced() {
    let damages: [fn(&mut Vec<u8>); 3] = [
        |file| file[..16].fill(b'x'),
        |file| file.truncate(file.len() / 2),
        |file| file[4096..].fill(0xee),
    ];
    for damage in damages {
        let folder = folder_with_proofs();
        let path = folder.path().join("store.sqlite");
        let mut file = fs::read(&path).unwrap();
        damage(&mut file);
        fs::write(&path, &file).unwrap();

        assert!(use_despite_fault(folder.path(), 0).contains("set aside as"));
        assert_eq!(fs::read(folder.path().join("store.sqlite.corrupt-1")).unwrap(), file);
        assert_eq!(count_proved(&Store::open(folder.path()), 0..501, &policy()), 1);
    }
}

#[test]
fn a_store_that_has_lost_a_table_is_corrupt() {
    let folder = folder_with_proofs();
    sql(folder.path(), "DROP TABLE proofs");
    assert!(use_despite_fault(folder.path(), 0).contains("set aside as"));
}

#[test]
fn a_newer_store_is_left_untouched() {
    let folder = folder_with_proofs();
    sql(folder.path(), "PRAGMA user_version = 99");
    let before = snapshot(folder.path());
    assert!(use_despite_fault(folder.path(), 0).contains("it has format 99"));
    assert!(Store::open(folder.path()).collect_garbage(None, Some(0)).is_err());
    assert!(snapshot(folder.path()) == before);
}

#[test]
#[cfg(unix)]
fn a_read_only_store_is_read_and_left_untouched() {
    use std::os::unix::fs::PermissionsExt;
    for (name, mode) in [("store.sqlite", 0o444), ("", 0o555)] {
        let folder = folder_with_proofs();
        let set_mode = |mode| {
            fs::set_permissions(folder.path().join(name), fs::Permissions::from_mode(mode)).unwrap()
        };
        let before = snapshot(folder.path());
        set_mode(mode);
        assert!(use_despite_fault(folder.path(), 500).contains("read-only"));
        assert_eq!(Store::open(folder.path()).stats(&policy()).unwrap().proofs, 500);
        set_mode(0o755);
        assert!(snapshot(folder.path()) == before);
    }
}

#[test]
fn a_folder_that_cannot_be_made_costs_a_warning() {
    let file = tempfile::NamedTempFile::new().unwrap();
    assert!(use_despite_fault(&file.path().join("cache"), 0).contains("will not be saved"));
}
