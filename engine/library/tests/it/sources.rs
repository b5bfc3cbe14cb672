use tlapm_library::{names, source};
use tlapm_syntax::SyntaxKind;

use crate::module::{Module, files_in};

#[test]
fn every_file_is_embedded_under_its_module_name() {
    let files = files_in("engine/library/modules");
    let stems: Vec<_> = files.iter().map(|it| it.file_stem().unwrap().to_str().unwrap()).collect();
    assert_eq!(names().collect::<Vec<_>>(), stems);
    assert_eq!(Module::built_in().iter().map(Module::name).collect::<Vec<_>>(), stems);
}

#[test]
fn a_name_must_match_exactly() {
    assert!(source("Naturals").is_some());
    assert_eq!(source("naturals"), None);
    assert_eq!(source("Naturals.tla"), None);
}

/// An `ASSUME` would be trusted like a theorem, and escape the check that theorems get.
#[test]
fn the_library_assumes_nothing() {
    for module in Module::built_in() {
        let mut kinds = module.0.descendants().map(|node| node.kind());
        assert!(!kinds.any(|kind| kind == SyntaxKind::ASSUMPTION), "in {}", module.name());
    }
}
