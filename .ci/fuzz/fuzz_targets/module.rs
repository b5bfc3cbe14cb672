//! Takes any bytes as a module through the parser and the analysis, down to every leaf.
//!
//! Besides panics and hangs, it looks for a tree that loses text, and for a result that differs
//! when the text is reached by an edit.

#![no_main]

mod mutate;

use std::path::Path;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use tlapm_analysis::{File, Workspace, testing::on_large_stack};
use tlapm_syntax::{SyntaxKind, ast, decode, parse};

fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = decode(bytes) {
        on_large_stack(|| check(&text));
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let text = str::from_utf8(&data[..size]).ok().filter(|_| random.u8(..4) > 0);
    match text.and_then(|text| mutate::mutate(text, &mut random)) {
        Some(mutant) if mutant.len() <= max_size => {
            data[..mutant.len()].copy_from_slice(mutant.as_bytes());
            mutant.len()
        }
        _ => fuzzer_mutate(data, size, max_size),
    }
});

fn check(text: &str) {
    let tree = parse(text);
    assert_eq!(tree.syntax().to_string(), text);
    assert_eq!(tree.has_errors(), ast::is_damaged(&tree.syntax()));

    let name = tree.module().and_then(|module| ast::child(&module, SyntaxKind::NAME));
    let path = format!("/nowhere/{}.tla", name.as_ref().map_or("M", ast::name));
    let path = Path::new(&path);
    let mut workspace = Workspace::default();
    let expected = analyse(&mut workspace, path, text);

    // The edit takes three times as long as all the rest, so most inputs go without.
    let mut random = fastrand::Rng::with_seed(text.len() as u64);
    let Some(other) = (random.u8(..4) == 0).then(|| mutate::mutate(text, &mut random)).flatten()
    else {
        return;
    };
    if std::env::var_os("SHOW_EDIT").is_some() {
        eprintln!("edited to:\n{other}");
    }
    assert!(tree.reparse(text, &other) == parse(&other), "reparsing gives another tree");
    let after_edit = analyse(&mut workspace, path, &other);
    assert_eq!(after_edit, analyse(&mut Workspace::default(), path, &other));
    assert_eq!(analyse(&mut workspace, path, text), expected);
}

/// The diagnostics, and the fingerprint of each leaf.
fn analyse(workspace: &mut Workspace, path: &Path, text: &str) -> Vec<String> {
    workspace.set_text(path, text.to_owned());
    let (file, db) = (workspace.open(path), &*workspace);
    let mut results = Vec::new();
    for diagnostic in file.diagnostics(db) {
        assert_in_text(db, diagnostic.file, diagnostic.range);
        results.push(format!("{} at {:?}", diagnostic.code, diagnostic.range));
    }
    for &unit in file.modules(db).iter().flat_map(|module| module.units(db)) {
        for reference in unit.references(db) {
            assert_in_text(db, file, unit.locate(db, reference.range));
        }
        for site in &unit.proof_near_edit(db).obligations {
            assert_in_text(db, file, unit.locate(db, site.keyword));
        }
        for site in &unit.proof(db).obligations {
            assert_in_text(db, file, unit.locate(db, site.fact.unwrap_or(site.keyword)));
            let Ok(leaf) = site.obligation.leaf(db) else { continue };
            assert!(!leaf.to_string().is_empty());
            let others = site.obligation.alternatives(db).iter().map(|other| &other.leaf);
            results.extend(others.chain([leaf]).map(|leaf| leaf.fingerprint().to_string()));
        }
    }
    results
}

fn assert_in_text(db: &Workspace, file: File, range: tlapm_syntax::TextRange) {
    let text = file.source(db).map_or("", |source| source.text());
    assert!(text.get(range.start().into()..range.end().into()).is_some(), "{range:?} is outside");
}
