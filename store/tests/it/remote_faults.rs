use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::http_server::{Conduct, Server};
use crate::remote::{address, pull_all_of};
use crate::support::*;

fn file_ending(folder: &Path, ending: &str) -> PathBuf {
    snapshot(folder)
        .into_iter()
        .map(|(path, _)| path)
        .find(|path| path.to_string_lossy().ends_with(ending))
        .unwrap()
}

#[track_caller]
fn sole_fault(intake: tlapm_store::Intake) -> String {
    assert_eq!((intake.faults.len(), intake.accepted()), (1, 0), "{intake:?}");
    intake.faults[0].to_string()
}

#[test]
fn a_damaged_pack_changes_nothing_and_the_next_push_replaces_it() {
    type Damage = fn(&Path, Vec<u8>) -> std::io::Result<()>;
    let damages: [(Damage, &str); 4] = [
        (|path, pack| fs::write(path, &pack[..pack.len() - 1]), "cut short or altered"),
        (
            |path, pack| fs::write(path, [&pack[..60], &[pack[60] ^ 4], &pack[61..]].concat()),
            "cut short or altered",
        ),
        (|path, _| fs::File::create(path)?.set_len(1 << 30), "larger than the limit"),
        (|path, _| fs::remove_file(path), "is missing"),
    ];
    // The second push is first of the same pack as the damaged one, and then of another.
    for ((damage, expected), end) in
        damages.into_iter().flat_map(|damage| [(damage, 5), (damage, 3)])
    {
        let folder = tempfile::tempdir().unwrap();
        publish(&address(folder.path()), 0..5);
        let pack = file_ending(folder.path(), ".pack");
        damage(&pack, fs::read(&pack).unwrap()).unwrap();

        let (machine, remote) = (Machine::new(), remote(&address(folder.path())));
        assert!(sole_fault(machine.pull(&remote, 0..end)).contains(expected));
        assert_eq!(machine.proved(0..5), 0);
        assert_eq!(
            machine.proving("tableau", 0..end).push(&remote, 0..end).unwrap().sent,
            end as usize
        );
        pull_all_of(&address(folder.path()), 0..end);
    }
}

#[test]
fn a_lost_index_is_done_without_and_rebuilt() {
    let folder = tempfile::tempdir().unwrap();
    let address = address(folder.path());
    publish(&address, 0..5);
    fs::write(file_ending(folder.path(), "index"), "<html>").unwrap();
    let intake = Machine::new().pull(&remote(&address), 0..5);
    assert_eq!((intake.replayed, intake.faults.len()), (5, 1));

    publish(&address, 5..6);
    assert_eq!(pull_all_of(&address, 0..6).requests, 3);
}

#[test]
fn an_index_of_a_newer_format_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    publish(&address(folder.path()), 0..1);
    fs::write(file_ending(folder.path(), "index"), "tlapm index 2\n").unwrap();
    let before = snapshot(folder.path());
    let outcome =
        Machine::new().proving("tableau", 1..2).push(&remote(&address(folder.path())), 1..2);
    assert!(outcome.unwrap_err().to_string().contains("it has format 2"));
    assert!(snapshot(folder.path()) == before);
}

#[test]
fn a_push_cut_short_at_any_point_leaves_the_remote_valid() {
    for uploads in 0..3 {
        let server = Server::start(Conduct::FailsAfter(uploads));
        let machine = Machine::new().proving("tableau", 0..5);
        assert!(
            machine.push(&remote(&server.address), 0..5).unwrap_err().to_string().contains("503")
        );
        assert!(
            remote(&server.address).pull_everything(&Machine::new().exchange()).faults.is_empty()
        );

        server.state().conduct = Conduct::Proper;
        machine.push(&remote(&server.address), 0..5).unwrap();
        assert_eq!(remote(&server.address).pull_everything(&Machine::new().exchange()).replayed, 5);
    }
}

#[test]
fn a_read_only_remote_can_still_be_read() {
    let server = Server::start(Conduct::Proper);
    publish(&server.address, 0..1);
    server.state().conduct = Conduct::ReadOnly;
    let (machine, remote) = (Machine::new().proving("tableau", 1..2), remote(&server.address));
    assert!(
        machine
            .push(&remote, 1..2)
            .unwrap_err()
            .to_string()
            .contains("cannot write: the server answered 405")
    );
    assert_eq!(machine.pull(&remote, 0..1).replayed, 1);
}

#[test]
fn a_slow_remote_is_given_up_once() {
    let server = Server::start(Conduct::Proper);
    publish(&server.address, 0..50);
    for conduct in [Conduct::Silent, Conduct::Trickles] {
        server.state().conduct = conduct;
        let remote =
            remote_with(&server.address, |options| options.patience = Duration::from_millis(300));
        for _ in 0..3 {
            assert!(sole_fault(Machine::new().pull(&remote, 0..50)).contains("too slow"));
        }
        assert!(remote.is_given_up() && remote.traffic().requests <= 1);
    }
}

#[test]
fn a_folder_is_made_only_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let address = address(&folder.path().join("absent"));
    assert!(sole_fault(Machine::new().pull(&remote(&address), 0..1)).contains("no such folder"));
    Machine::new()
        .proving("tableau", 0..1)
        .push(&remote_with(&address, |options| options.create = true), 0..1)
        .unwrap();
    pull_all_of(&address, 0..1);
}

#[test]
fn credentials_reach_the_server_and_no_message() {
    let server = Server::start(Conduct::Echoes);
    let with_password = server.address.replace("://", "://me:secret@") + "?token=secret";
    let fault = sole_fault(Machine::new().pull(&remote(&with_password), 0..1));
    let expected = "cannot read: the server answered 401 Unauthorized";
    assert_eq!(fault, format!("remote {}: {expected}", server.address.trim_end_matches('/')));
    assert!(server.state().requests[0].contains("authorization: Basic bWU6c2VjcmV0"));

    let variables = [
        ("AWS_ENDPOINT_URL", &*server.address),
        ("AWS_ACCESS_KEY_ID", "the-id"),
        ("AWS_SECRET_ACCESS_KEY", "secret"),
    ];
    let environment = variables.map(|(name, value)| (name.to_owned(), value.to_owned())).into();
    let bucket = remote_with("s3://bucket/team", |options| options.environment = environment);
    assert_eq!(
        sole_fault(Machine::new().pull(&bucket, 0..1)),
        format!("remote s3://bucket/team: {expected}")
    );
    let request = server.state().requests.pop().unwrap();
    assert!(
        request.starts_with("GET /cache/bucket/team/v1/") && request.contains("Credential=the-id/")
    );
}
