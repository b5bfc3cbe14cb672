//! `tlapm.toml`

use super::{UNITS, clone_of, published};
use crate::support::{Output, Project};

#[test]
fn the_file_gives_defaults_from_any_folder_of_the_project() {
    let project = Project::new();
    project.module("lib/Base", "CONSTANT S");
    project.module(
        "specs/M",
        &format!("{}\nTHEOREM S = S OBVIOUS", UNITS.replace("TLAPS", "TLAPS, Base")),
    );
    let settings = "\u{feff}modules = ['specs']\r\ninclude = ['lib']\r\nprovers = ['z3', 'tableau']\r\nstretch = 2\r\n";
    project.write("tlapm.toml", settings);
    let in_folder = |folder, arguments| {
        Output::of(project.bare_command(arguments).current_dir(project.path(folder)))
    };

    assert_eq!(
        in_folder("", "check --format json").exiting(1).count("failed"),
        1,
        "ptl is left out"
    );
    let report = in_folder("lib", "check --format json --provers ptl").exiting(0).json();
    assert_eq!(report["modules"][0]["path"], "../specs/M.tla");
    Project::new()
        .run_bare(&format!("status --strict {}", project.path("specs").display()))
        .exiting(1);

    project.write("specs/.git", "");
    assert!(in_folder("specs", "check M.tla").exiting(2).stdout.contains("Base"));
}

#[test]
fn its_keys_count_once_accepted_and_while_listed() {
    let (author, _) = published();
    let teammate = clone_of(&author);
    let remote = format!("remote = '{}'\n", author.path("remote").display());
    let with_key = format!("{remote}trusted-keys = ['ci.pub']");
    teammate.write("tlapm.toml", &with_key);
    assert_eq!(teammate.known("--no-remote").0, 0);
    let (proved, warnings) = teammate.known("");
    assert!(proved == 6 && warnings.contains("`tlapm cache accept`"), "{warnings}");
    assert!(teammate.run_bare("cache keys").stdout.starts_with("undecided ed25519:"));

    teammate.run_bare("cache accept").exiting(0);
    assert_eq!(teammate.known("").0, 7);
    teammate.write("tlapm.toml", &remote);
    assert_eq!(teammate.known("").0, 6);

    teammate.write("tlapm.toml", &with_key);
    teammate.run_bare("cache withdraw ci.pub").exiting(0);
    assert!(teammate.run_bare("cache accept").stdout.starts_with("withdrawn"));
    assert_eq!(teammate.known("").0, 6);
}

#[test]
fn a_bad_setting_is_a_located_error() {
    let project = Project::with("");
    for (setting, expected) in [
        ("z3 = './evil.sh'", "2:1: unknown field `z3`"),
        ("cache-dir = '.'", "2:1: unknown field `cache-dir`"),
        ("provers = ['ptl', './evil.sh']", "2:19: there is no prover `./evil.sh`"),
        ("stretch = nan", "2:11: expected a number from"),
        ("jobs = 0", "2:8: invalid value"),
        ("trusted-keys = ['ed25519:00']", "2:17: `ed25519:00` is not a public key"),
        ("modules = [", "2:12: "),
    ] {
        project.write("tlapm.toml", format!("# é\n{setting}"));
        let message = project.run_bare("check M.tla").exiting(2).stderr;
        assert!(message.starts_with(&format!("error: tlapm.toml:{expected}")), "{message}");
    }
}
