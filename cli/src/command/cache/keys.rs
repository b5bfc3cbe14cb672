//! `cache keygen`, `keys`, `accept`, `trust` and `withdraw`

use std::collections::BTreeSet;
use std::path::Path;

use clap::Args;
use serde_json::json;
use tlapm_store::{Keyring, PublicKey, SigningKey, Standing};

use super::Outcome;
use crate::args::StoreArgs;
use crate::exit::Fault;
use crate::project::Project;

#[derive(Args)]
pub(super) struct Named {
    /// A .pub file, or a key written out as ed25519:...
    #[arg(required = true, value_name = "KEY")]
    keys: Vec<String>,
}

pub(super) fn generate(file: &Path) -> Result<Outcome, Fault> {
    let key = SigningKey::create(file)?.public_key();
    let public = SigningKey::public_path(file);
    let text = format!(
        "secret key in {} (never commit it)\npublic key in {}: {key}",
        file.display(),
        public.display()
    );
    Ok(Outcome { text, json: json!({"key": key.to_string()}), has_failed: false })
}

pub(super) fn list(store: &StoreArgs) -> Result<Outcome, Fault> {
    let (keyring, project) = (open_keyring(store)?, Project::find(&[])?);
    let keys: BTreeSet<PublicKey> =
        keyring.standings().map(|(key, _)| key).chain(project.listed_keys).collect();
    Ok(describe(&keyring, keys))
}

/// A withdrawal stands: a repository must not be able to undo it by asking for its keys to be accepted.
pub(super) fn accept(store: &StoreArgs) -> Result<Outcome, Fault> {
    let (mut keyring, project) = (open_keyring(store)?, Project::find(&[])?);
    let file =
        project.file.ok_or_else(|| Fault("there is no tlapm.toml here or above".to_owned()))?;
    if project.listed_keys.is_empty() {
        return Err(Fault(format!("{} has no trusted-keys", file.display())));
    }
    for key in &project.listed_keys {
        if keyring.standing(key).is_none() {
            keyring.decide(*key, Standing::Accepted)?;
        }
    }
    Ok(describe(&keyring, project.listed_keys))
}

pub(super) fn decide(
    store: &StoreArgs,
    named: &Named,
    standing: Standing,
) -> Result<Outcome, Fault> {
    let keys = named.keys.iter().map(|name| PublicKey::resolve(name, Path::new("")));
    let keys = keys.collect::<Result<Vec<_>, _>>()?;
    let mut keyring = open_keyring(store)?;
    keys.iter().try_for_each(|key| keyring.decide(*key, standing))?;
    Ok(describe(&keyring, keys))
}

fn open_keyring(store: &StoreArgs) -> Result<Keyring, Fault> {
    let folder = store
        .folder()
        .ok_or_else(|| Fault("there is no cache folder; name one with --cache-dir".to_owned()))?;
    Ok(Keyring::open(&folder)?)
}

fn describe(keyring: &Keyring, keys: impl IntoIterator<Item = PublicKey>) -> Outcome {
    let standing = |key| {
        keyring.standing(&key).map_or("undecided".to_owned(), |standing| standing.to_string())
    };
    let rows: Vec<(String, String)> =
        keys.into_iter().map(|key| (standing(key), key.to_string())).collect();
    let text: String = rows.iter().map(|(standing, key)| format!("{standing:10}{key}\n")).collect();
    let keys: Vec<_> =
        rows.iter().map(|(standing, key)| json!({"key": key, "standing": standing})).collect();
    Outcome {
        text: if keys.is_empty() { "no keys".to_owned() } else { text },
        json: json!({"keys": keys}),
        has_failed: false,
    }
}
