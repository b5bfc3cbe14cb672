use std::path::Path;

use tlapm_store::*;

use crate::http_server::{Conduct, Server};
use crate::support::*;

pub(crate) fn address(folder: &Path) -> String {
    format!("file://{}", folder.display())
}

/// Pulls the leaves to a new machine, expects all of them, and gives what it cost.
#[track_caller]
pub(crate) fn pull_all_of(address: &str, leaves: std::ops::Range<u32>) -> Traffic {
    let (machine, remote) = (Machine::new(), remote(address));
    let intake = machine.pull(&remote, leaves.clone());
    assert!(intake.faults.is_empty(), "{intake:?}");
    assert_eq!(machine.proved(leaves.clone()), leaves.len());
    remote.traffic()
}

fn push_at_once(address: &str, shards: u32) {
    let barrier = &std::sync::Barrier::new(shards as usize);
    std::thread::scope(|scope| {
        for leaves in (0..shards).map(|shard| 10 * shard..10 * shard + 10) {
            scope.spawn(move || {
                let machine = Machine::new().proving("tableau", leaves.clone());
                barrier.wait();
                assert_eq!(machine.push(&remote(address), leaves).unwrap().sent, 10);
            });
        }
    });
}

#[test]
fn many_shards_push_to_a_folder_at_once_and_a_static_server_serves_it() {
    let folder = tempfile::tempdir().unwrap();
    push_at_once(&address(folder.path()), 32);
    assert!(pull_all_of(&address(folder.path()), 0..320).requests <= 14);

    let server = Server::start(Conduct::ReadOnly);
    let url_path =
        |path: &Path| format!("/cache/{}", path.strip_prefix(folder.path()).unwrap().display());
    server
        .state()
        .files
        .extend(snapshot(folder.path()).into_iter().map(|(path, file)| (url_path(&path), file)));
    pull_all_of(&server.address, 0..320);
    assert!(server.state().requests.len() <= 14);
    assert_eq!(remote(&server.address).pull_everything(&Machine::new().exchange()).replayed, 320);
}

#[test]
fn shards_push_at_once_to_a_server_that_cannot_list() {
    let server = Server::start(Conduct::Proper);
    push_at_once(&server.address, 3);
    assert_eq!(pull_all_of(&server.address, 0..30).requests, 4);
}

#[test]
fn a_long_history_of_pushes_stays_a_few_packs() {
    let folder = tempfile::tempdir().unwrap();
    let address = address(folder.path());
    publish(&address, 0..500);
    let first_cost = pull_all_of(&address, 0..500).bytes_received;
    for leaf in 500..545 {
        publish(&address, leaf..leaf + 1);
    }
    assert!(pull_all_of(&address, 0..545).requests <= 14);
    assert!(pull_all_of(&address, 540..545).bytes_received < first_cost / 2);
    assert!(snapshot(folder.path()).len() <= 2 + 13 + 8);
}

#[test]
fn a_pull_costs_the_same_whatever_other_modules_hold() {
    let folder = tempfile::tempdir().unwrap();
    let address = address(folder.path());
    publish(&address, 0..20);
    let alone = pull_all_of(&address, 0..20);
    let other = Machine::new().proving("tableau", 100..600);
    for module in ["N", "m", "../M"] {
        remote(&address).push(&other.exchange(), module, &fingerprints(100..600)).unwrap();
    }
    let crowded = pull_all_of(&address, 0..20);
    assert_eq!((crowded.requests, crowded.bytes_received), (2, alone.bytes_received));
}

#[test]
fn what_the_remote_has_is_not_pushed_again() {
    let folder = tempfile::tempdir().unwrap();
    let (address, key) = (address(folder.path()), new_key());
    let author = Machine::new().signing(&key).proving("tableau", 0..2).proving("z3", 2..3);
    assert_eq!(author.push(&remote(&address), 0..3).unwrap().sent, 3);
    let before = snapshot(folder.path());

    let teammate = Machine::new().trusting(&key).signing(&new_key());
    assert_eq!(teammate.pull(&remote(&address), 0..3).accepted(), 3);
    for machine in [author, teammate] {
        assert_eq!(machine.push(&remote(&address), 0..3).unwrap().known, 3);
    }
    assert!(snapshot(folder.path()) == before);
}

#[test]
fn a_hint_leads_to_a_second_round_at_no_further_cost() {
    let folder = tempfile::tempdir().unwrap();
    let author = Machine::new().proving("tableau", 1..3);
    author.store.record_hint(fingerprint(0), vec![1]);
    author.push(&remote(&address(folder.path())), 0..3).unwrap();

    let (machine, remote) = (Machine::new(), remote(&address(folder.path())));
    let exchange = machine.exchange();
    let mut pull = remote.pull(&exchange, "M");
    assert_eq!(pull.fetch(&fingerprints(0..1)).hints, 1);
    assert_eq!(pull.fetch(&fingerprints(1..2)).replayed, 1);
    assert_eq!((machine.proved(1..3), remote.traffic().requests), (1, 2));

    machine.pull(&remote, 0..1);
    assert_eq!(remote.traffic().requests, 3, "a hint that is held needs only the index");
}

#[test]
fn the_hints_of_many_shards_under_one_key_all_arrive() {
    let folder = tempfile::tempdir().unwrap();
    let remote = remote(&address(folder.path()));
    for shard in 0..16 {
        let machine = Machine::new();
        machine.store.record_hint(fingerprint(0), vec![shard]);
        machine.push(&remote, 0..1).unwrap();
    }
    let machine = Machine::new();
    machine.pull(&remote, 0..1);
    assert_eq!(machine.store.hints(&[fingerprint(0)])[0].len(), 16);
}

#[test]
fn the_path_of_an_address_reaches_the_server_as_written() {
    let server = Server::start(Conduct::Proper);
    for path in ["~me/proofs", "group%2Fproject/a%20b"] {
        Machine::new().pull(&remote(&format!("{}{path}", server.address)), 0..1);
        let request = std::mem::take(&mut server.state().requests).remove(0);
        assert!(request.starts_with(&format!("GET /cache/{path}/v1/")), "{request}");
    }
}

#[test]
fn addresses_are_checked_and_named_without_secrets() {
    let name = |address| match Remote::new(address, RemoteOptions::default()) {
        Ok(remote) => remote.name().to_owned(),
        Err(error) => error.to_string(),
    };
    assert_eq!(
        name("https://me:secret@cache.test:8443/a/?token=secret"),
        "https://cache.test:8443/a"
    );
    assert_eq!(name("s3://bucket/a/b/"), "s3://bucket/a/b");
    assert_eq!(name("file:///a%20b/c"), "file:///a b/c");
    assert_eq!(name("file://a/b"), name("a/b"));
    for bad in [
        "ftp://me:secret@cache.test",
        "s3://id:secret@bucket",
        "https://me:secret@",
        "s3://",
        "file://",
        "",
    ] {
        assert!(name(bad).starts_with("remote ") && !name(bad).contains("secret"), "{}", name(bad));
    }
}
