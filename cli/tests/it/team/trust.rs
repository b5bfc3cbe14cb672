//! Ways to plant a false theorem, with real leaves and the real kernel.

use std::fs;

use tlapm_provers::ProverId;
use tlapm_store::{Attempt, Certificate, Key, Policy, Store};

use super::{author, clone_of, packs, published};
use crate::support::Project;

fn fingerprint(project: &Project) -> Key {
    let report = project.run_bare("status M.tla --format json").json();
    let digits = report["modules"][0]["obligations"][0]["fingerprint"].as_str().unwrap();
    std::array::from_fn(|index| u8::from_str_radix(&digits[2 * index..][..2], 16).unwrap())
}

fn attempt(prover: ProverId) -> Attempt {
    Attempt {
        prover: prover.name().into(),
        encoder_version: prover.encoder_version(),
        ..Attempt::default()
    }
}

/// Files a proof of `claim` in a forger's store, pushes it, and gives what another checkout makes of it.
fn plant(
    claim: &str,
    prover: ProverId,
    certificate: Option<Certificate>,
    signing: &str,
) -> (u64, String) {
    let (forger, victim) = (author(), author());
    for project in [&forger, &victim] {
        project.module("M", &format!("CONSTANTS A, B\nTHEOREM {claim} OBVIOUS"));
    }
    let leaf = fingerprint(&forger);
    Store::open(&forger.path(".store")).record_proof(leaf, attempt(prover), certificate);
    let remote = format!("--remote {}", forger.path("remote").display());
    forger.run_bare(&format!("cache push M.tla {remote} {signing}")).exiting(0);
    victim.known(&format!("{remote} --trust ci.pub"))
}

#[test]
fn a_forged_verdict_is_rejected() {
    let (proved, warnings) = plant("FALSE", ProverId::Z3, None, "--sign-key ci");
    assert!(proved == 0 && warnings.contains("ignored 1 result: signed by ed25519:"), "{warnings}");
}

#[test]
fn a_certificate_proves_only_its_own_leaf_as_what_it_is() {
    let (truth, falsehood) = (r"A \cap B \subseteq A", r"A \cup B \subseteq A");
    let certificate_of = |claim: &str| {
        let honest = Project::with(&format!("CONSTANTS A, B\nTHEOREM {claim} OBVIOUS"));
        honest.run_bare("check M.tla").exiting(0);
        let policy = Policy::new([("tableau", ProverId::Tableau.encoder_version())]);
        Store::open(&honest.path(".store"))
            .certificate(&fingerprint(&honest), "trace", &policy)
            .unwrap()
    };
    let (valid, other) = (certificate_of(truth), certificate_of(r"A \in SUBSET A"));
    assert_eq!(plant(truth, ProverId::Tableau, Some(valid.clone()), ""), (1, String::new()));

    let rejected =
        (0, "warning: ignored 1 result: the certificate does not prove the leaf".to_owned());
    for (claim, prover, certificate) in [
        (falsehood, ProverId::Tableau, valid.clone()),
        (truth, ProverId::Tableau, Certificate { bytes: other.bytes, ..valid.clone() }),
        (truth, ProverId::Tableau, Certificate { kind: "isar".into(), ..valid.clone() }),
        (truth, ProverId::Isabelle, valid),
    ] {
        assert_eq!(plant(claim, prover, Some(certificate), ""), rejected);
    }
}

#[test]
fn an_unknown_key_is_rejected_and_a_passed_one_counts_for_one_run() {
    let (author, remote) = published();
    let teammate = clone_of(&author);
    let (proved, warnings) = teammate.known(&remote);
    assert!(
        proved == 6 && warnings.contains("which is not trusted; if you know whose it is"),
        "{warnings}"
    );
    assert_eq!(teammate.known(&format!("{remote} --trust ci.pub")), (7, String::new()));
    assert_eq!((teammate.known("").0, teammate.known("--trust ci.pub").0), (6, 7));
}

#[test]
fn withdrawing_a_key_withdraws_its_results() {
    let (author, remote) = published();
    let teammate = clone_of(&author);
    teammate.run_bare("cache trust ci.pub").exiting(0);
    assert_eq!((teammate.known(&remote).0, teammate.known("").0), (7, 7));

    teammate.run_bare("cache withdraw ci.pub").exiting(0);
    assert_eq!((teammate.known("").0, teammate.known("--trust ci.pub").0), (6, 6));
    let (proved, warnings) = teammate.known(&remote);
    assert!(proved == 6 && warnings.contains("it has been withdrawn"), "{warnings}");
}

#[test]
fn a_flipped_bit_is_refused_and_the_next_push_mends_the_remote() {
    let (author, remote) = published();
    let [pack] = packs(&author.path("remote")).try_into().unwrap();
    let mut bytes = fs::read(&pack).unwrap();
    bytes[100] ^= 1;
    fs::write(pack, bytes).unwrap();

    let (proved, warnings) = clone_of(&author).known(&format!("{remote} --trust ci.pub"));
    assert!(proved == 0 && warnings.contains("is refused: its hash does not match"), "{warnings}");
    clone_of(&author).run_bare(&format!("check M.tla {remote} --push")).exiting(0);
    assert_eq!(clone_of(&author).known(&remote), (6, String::new()));
}
