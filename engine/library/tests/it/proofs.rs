//! Ties `fixtures/library` to the library: `X_` there must be a fair proof of `X` here.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::read_to_string;

use expect_test::{expect, expect_file};
use tlapm_syntax::SyntaxKind;

use crate::module::{Module, files_in, in_repository};

/// Part of what `Nat` means, so that there is nothing to prove it from.
const AXIOM: &str = "NatInduction";

fn proofs() -> Vec<Module> {
    let texts = files_in("fixtures/library").into_iter().map(|it| read_to_string(it).unwrap());
    texts.map(|text| Module::parse(&text)).collect()
}

/// Why it would not follow that the library is right, were all of `proofs` proved.
fn faults(library: &[Module], proofs: &[Module]) -> Vec<String> {
    let mut restated = BTreeMap::new();
    for module in proofs {
        restated.extend(module.theorems().into_iter().map(|it| (it.name, (it.statement, module))));
    }
    let mut faults = Vec::new();
    let mut forbidden = BTreeSet::new();
    for module in library {
        for theorem in module.theorems().into_iter().filter(|theorem| theorem.name != AXIOM) {
            let fault = match restated.get(&format!("{}_", theorem.name)) {
                None => Some("has no proof"),
                Some((statement, _)) if *statement != theorem.statement => Some("is misstated"),
                // Extending its module is what keeps the names in it from being redefined.
                Some((_, home)) if !extends(home, &module.name(), [library, proofs]) => {
                    Some("is stated outside the scope of its module")
                }
                Some(_) => None,
            };
            faults.extend(fault.map(|fault| format!("{} {fault}", theorem.name)));
            forbidden.insert(theorem.name);
        }
    }
    faults.extend(proofs.iter().flat_map(|module| unfair_means(module, &forbidden)));
    faults
}

fn extends(module: &Module, wanted: &str, all: [&[Module]; 2]) -> bool {
    module.extends().iter().any(|name| {
        let mut parents = all.into_iter().flatten().filter(|it| it.name() == *name);
        name == wanted || parents.any(|parent| extends(parent, wanted, all))
    })
}

fn unfair_means(module: &Module, library_theorems: &BTreeSet<String>) -> Vec<String> {
    use SyntaxKind::{ASSUMPTION, INSTANCE, MODULE_REF};
    let name = module.name();
    let citations = module.tokens().filter(|token| library_theorems.contains(token.text()));
    let kinds = module.0.descendants().map(|node| node.kind());
    let shortcuts = kinds.filter(|kind| matches!(kind, ASSUMPTION | INSTANCE | MODULE_REF));
    citations
        .map(|theorem| format!("{name} cites {theorem}"))
        .chain(shortcuts.map(|kind| format!("{name} has a {kind:?}")))
        .chain(tlapm_library::source(&name).map(|_| format!("{name} hides a built-in module")))
        .collect()
}

#[test]
fn every_theorem_has_a_fair_proof() {
    let library = Module::built_in();
    assert!(library.iter().flat_map(Module::theorems).count() > 200);
    assert_eq!(faults(&library, &proofs()), Vec::<String>::new());
}

#[test]
fn unfair_proofs_are_found() {
    let module = |name, body| Module::parse(&format!("---- MODULE {name} ----\n{body}\n===="));
    let library = "THEOREM Fair == TRUE
                   THEOREM Forgotten == FALSE
                   THEOREM Altered == FALSE /\\ FALSE \n THEOREM Circular == FALSE
                   THEOREM Elsewhere == Claim";
    let proofs = "EXTENDS Library
                  ASSUME FALSE
                  THEOREM Fair_ == (* the same *) TRUE OBVIOUS
                  THEOREM Altered_ == FALSE => FALSE OBVIOUS
                  THEOREM Circular_ == FALSE BY Circular, MODULE Library";
    let other = "Claim == TRUE THEOREM Elsewhere_ == Claim BY DEF Claim";
    let proofs = [module("Proofs", proofs), module("Bags", other)];
    expect![[r#"
        Forgotten has no proof
        Altered is misstated
        Elsewhere is stated outside the scope of its module
        Proofs cites Circular
        Proofs has a ASSUMPTION
        Proofs has a MODULE_REF
        Bags hides a built-in module"#]]
    .assert_eq(&faults(&[module("Library", library)], &proofs).join("\n"));
}

/// `UPDATE_EXPECT=1` rewrites the table.
#[test]
fn the_manual_lists_the_check_of_each_theorem() {
    const HEAD: &str = "| Module | Check | Theorems |\n|---|---|---|\n";
    let mut checks = BTreeMap::from([(format!("{AXIOM}_"), "Finite instances".to_owned())]);
    for module in proofs() {
        let check = format!("Proof in [{0}](../fixtures/library/{0}.tla)", module.name());
        checks.extend(module.theorems().into_iter().map(|it| (it.name, check.clone())));
    }
    let mut rows: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for module in Module::built_in() {
        for theorem in module.theorems() {
            let check = &checks[&format!("{}_", theorem.name)];
            rows.entry((module.name(), check)).or_default().push(format!("`{}`", theorem.name));
        }
    }
    let manual = read_to_string(in_repository("docs/library.md")).unwrap();
    let mut expected = manual.split_once(HEAD).unwrap().0.to_owned() + HEAD;
    for ((module, check), theorems) in rows {
        expected += &format!("| {module} | {check} | {} |\n", theorems.join(", "));
    }
    expect_file!["../../../../docs/library.md"].assert_eq(&expected);
}
