//! What one run is asked to do.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use tlapm_analysis::{Proof, Unit, Workspace};
use tlapm_logic::Fingerprint;

use crate::{Selection, Team};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    pub files: Vec<PathBuf>,
    pub mode: Mode,
    pub selection: Selection,
    pub dependencies: Dependencies,
    /// Also what is certified. Without them, the cost of a run need not grow with the parts that are not selected.
    pub with_diagnostics: bool,
    /// See [`Request::for_last_edit`].
    pub(crate) is_near_edit: bool,
    pub shard: Option<Shard>,
    /// Asked for what the store lacks, which blocks for a bounded time.
    pub team: Option<Arc<Team>>,
    /// The step at this line of this file goes to the provers before all others.
    pub first: Option<(PathBuf, u32)>,
    /// Stored results are ignored for the selected obligations on these lines.
    pub ignore_store: Option<RangeInclusive<u32>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Report what the store holds, failures included.
    Status,
    /// Prove what the store does not hold.
    Check,
}

/// What to do about the proofs that the selection rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dependencies {
    /// Derive nothing outside the selection, which is quickest. What is left out counts as unchecked.
    Skip,
    LookUp,
    /// Add them to the selection.
    Select,
}

/// One of several equal shares of all leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 0.
    index: u64,
    count: u64,
}

impl Request {
    /// A request for the step that the file's last edit touched, which is the quickest to prepare.
    ///
    /// Only the selected obligations of its report mean anything. A cited fact that fails there may
    /// still hold: see [`Unit::proof_near_edit`].
    pub fn for_last_edit(workspace: &Workspace, path: &Path) -> Option<Request> {
        let line = workspace.open(path).source(workspace)?.edited_line()?;
        Some(Request {
            selection: Selection::Line(line + 1),
            dependencies: Dependencies::Skip,
            with_diagnostics: false,
            is_near_edit: true,
            ..Request::new(Mode::Check, vec![path.to_owned()])
        })
    }

    /// As much of a unit's proof as the request needs.
    pub(crate) fn proof<'db>(&self, db: &'db Workspace, unit: Unit<'db>) -> &'db Proof<'db> {
        if self.is_near_edit { unit.proof_near_edit(db) } else { unit.proof(db) }
    }

    /// A request for the whole of these files.
    pub fn new(mode: Mode, files: Vec<PathBuf>) -> Request {
        Request {
            files,
            mode,
            selection: Selection::All,
            dependencies: Dependencies::LookUp,
            with_diagnostics: true,
            is_near_edit: false,
            shard: None,
            team: None,
            first: None,
            ignore_store: None,
        }
    }
}

impl Shard {
    pub(crate) fn holds(self, fingerprint: Fingerprint) -> bool {
        let (words, _) = fingerprint.0.as_chunks();
        u64::from_le_bytes(words[0]) % self.count == self.index
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        let numbers = text.split_once('/').map(|(share, count)| (share.parse(), count.parse()));
        match numbers {
            Some((Ok(share), Ok(count))) if (1..=count).contains(&share) => {
                Ok(Shard { index: share - 1, count })
            }
            _ => Err("expected I/N, with I from 1 to N".to_owned()),
        }
    }
}
