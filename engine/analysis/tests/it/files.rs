//! Finding and reading modules.

use std::io::Write;
use std::path::{Path, PathBuf};

use expect_test::expect;
use tlapm_analysis::testing::on_large_stack;
use tlapm_analysis::{SearchPath, Workspace};

use crate::report;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn write(&self, path: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path
    }

    fn module(&self, path: &str, units: &str) -> PathBuf {
        let name = Path::new(path).file_stem().unwrap().to_str().unwrap();
        self.write(path, format!("---- MODULE {name} ----\n{units}\n====\n"))
    }

    fn report(&self, main: &Path, includes: &[&str]) -> String {
        let includes: Vec<PathBuf> = includes.iter().map(|it| self.0.path().join(it)).collect();
        let text = on_large_stack(|| {
            let workspace = Workspace::new(SearchPath::new(&includes).unwrap());
            report(&workspace, workspace.open(main), &[])
        });
        text.replace(self.0.path().to_str().unwrap(), ".")
    }
}

#[test]
fn encodings_and_line_endings_give_the_same_leaves() {
    let text = "---- MODULE M ----\n(* café *)\nCONSTANT c\nTHEOREM /\\ c\n        /\\ c = \"a\"\nOBVIOUS\n====\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(order).collect()
    };
    let variants: [Vec<u8>; 7] = [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|character| character as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace("THEOREM ", "THEOREM\n\t").replace("        ", "\t").into(),
    ];
    let folder = Folder::new();
    for bytes in variants {
        assert_eq!(
            folder.report(&folder.write("M.tla", bytes), &[]),
            "theorem: |- c /\\ c = \"a\"\n"
        );
    }
}

#[test]
fn beside_comes_before_the_search_path_and_says_so() {
    let folder = Folder::new();
    folder.module("lib/Shared.tla", "Value == 1");
    let main = folder.module("Main.tla", "EXTENDS Shared THEOREM Value BY DEF Value");
    assert_eq!(folder.report(&main, &["lib"]), "theorem: |- 1\n");
    folder.module("Shared.tla", "Value == 2");
    expect![[r#"
        1:9 shadowed-module: `Shared` is read from ./Shared.tla, which shadows ./lib/Shared.tla
        theorem: |- 2
    "#]]
    .assert_eq(&folder.report(&main, &["lib"]));
}

#[test]
fn modules_in_an_archive_find_each_other() {
    let folder = Folder::new();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(folder.write("lib.jar", "")).unwrap());
    for (name, units) in [("Upper", "EXTENDS Lower"), ("Lower", "Value == 3")] {
        zip.start_file(format!("tla/{name}.tla"), zip::write::SimpleFileOptions::default())
            .unwrap();
        write!(zip, "---- MODULE {name} ----\n{units}\n====").unwrap();
    }
    zip.finish().unwrap();
    let main = folder.module("Main.tla", "EXTENDS Upper THEOREM Value BY DEF Value");
    assert_eq!(folder.report(&main, &["lib.jar"]), "theorem: |- 3\n");
    let broken = SearchPath::new(&[folder.write("broken.zip", "no archive")]).unwrap_err();
    assert!(broken.contains("cannot read the archive"), "{broken}");
}

#[test]
fn a_cycle_is_named() {
    let folder = Folder::new();
    folder.module("B.tla", "A == LET I == INSTANCE A IN 1");
    expect![[r#"
        1:24 import-cycle: modules import each other: B -> A -> B
        1:9 import-cycle: modules import each other: A -> B -> A
    "#]]
    .assert_eq(&folder.report(&folder.module("A.tla", "EXTENDS B"), &[]));
    expect![[r#"
        1:9 import-cycle: modules import each other: Own -> Own
    "#]]
    .assert_eq(&folder.report(&folder.module("Own.tla", "EXTENDS Own"), &[]));
}

#[test]
fn a_file_that_is_missing_or_misnamed() {
    let folder = Folder::new();
    expect![[r#"
        unreadable-file: cannot read ./None.tla: there is no such file
    "#]]
    .assert_eq(&folder.report(&folder.0.path().join("None.tla"), &[]));
    folder.write("Part.tla", "---- MODULE Other ----\n====");
    expect![[r#"
        0:13 module-name: the module `Other` must be in a file called Other.tla; rename one of the two
    "#]].assert_eq(&folder.report(&folder.module("Main.tla", "EXTENDS Part"), &[]));
}

#[test]
fn imports_may_follow_the_end_of_the_module() {
    let folder = Folder::new();
    let text = "---- MODULE Main ----\nEXTENDS Second\nTHEOREM Value BY DEF Value\n====\n\
                ---- MODULE First ----\nValue == 4\nWrong == Unknown\n====\n\
                ---- MODULE Second ----\nEXTENDS First\n====\n";
    expect![[r#"
        6:10 unknown-name: `Unknown` is not defined
        theorem: |- 4
    "#]]
    .assert_eq(&folder.report(&folder.write("Main.tla", text), &[]));
}

#[test]
fn a_copy_of_a_library_module_cannot_change_what_its_theorems_mean() {
    let folder = Folder::new();
    let main = folder.module(
        "Main.tla",
        "EXTENDS FiniteSets, FiniteSetTheorems THEOREM IsFiniteSet({}) BY FS_EmptySet",
    );
    let symbols_agree = || {
        let workspace = Workspace::default();
        let unit =
            workspace.open(&main).modules(&workspace)[0].proof_units(&workspace).next().unwrap();
        let leaf = unit.proof(&workspace).obligations[0].obligation.leaf(&workspace).unwrap();
        leaf.facts()[0].has(|part| part == leaf.goal())
    };
    let original = tlapm_library::source("FiniteSets").unwrap();
    folder.write("FiniteSets.tla", format!("A copy.\n{original}"));
    assert!(on_large_stack(symbols_agree));
    folder.module("FiniteSets.tla", "IsFiniteSet(S) == FALSE Cardinality(S) == 0");
    assert!(!on_large_stack(symbols_agree));
}

#[test]
fn every_built_in_module_is_free_of_errors_and_warnings() {
    on_large_stack(|| {
        let workspace = Workspace::default();
        for name in tlapm_library::names() {
            assert_eq!(report(&workspace, workspace.built_in(name).unwrap(), &[]), "", "{name}");
        }
    });
}

#[test]
fn the_proof_of_the_laws_of_select_seq_does_not_get_them() {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/library/SelectSeqProofs.tla");
    let report = on_large_stack(|| {
        let workspace = Workspace::default();
        report(&workspace, workspace.open(&path), &[tlapm_analysis::Reading::SelectSeqLaws])
    });
    assert!(report.contains("|-") && !report.contains("SelectSeqLaws:"), "{report}");
}
