//! An external prover's executable and version, found on first use.

use std::path::PathBuf;
use std::time::Duration;

use tokio::process::Command;
use tokio::sync::OnceCell;

use crate::{ProverId, Unavailable, discovery, process};

const VERSION_LIMIT: Duration = Duration::from_secs(30);

/// Finds the version in what a program prints when asked for it.
type VersionIn = fn(&str) -> Option<&str>;

pub(crate) struct Program {
    prover: ProverId,
    chosen: Option<PathBuf>,
    version_argument: &'static str,
    version_in: VersionIn,
    located: OnceCell<Result<Located, Unavailable>>,
}

pub(crate) struct Located {
    pub(crate) path: PathBuf,
    pub(crate) version: String,
}

impl Program {
    /// Without a `chosen` executable, discovery looks for one.
    pub(crate) fn new(
        prover: ProverId,
        chosen: Option<PathBuf>,
        version_argument: &'static str,
        version_in: VersionIn,
    ) -> Program {
        Program { prover, chosen, version_argument, version_in, located: OnceCell::new() }
    }

    pub(crate) async fn located(&self) -> Result<&Located, Unavailable> {
        self.located.get_or_init(|| self.locate()).await.as_ref().map_err(Unavailable::clone)
    }

    async fn locate(&self) -> Result<Located, Unavailable> {
        let path = match &self.chosen {
            Some(path) => path.clone(),
            None => discovery::find(self.prover)?.path,
        };
        let broken = |reason: String| {
            Unavailable::Broken(format!("{} does not tell its version: {reason}", path.display()))
        };
        let mut command = Command::new(&path);
        let asking = process::run(command.arg(self.version_argument), b"");
        let finished = (tokio::time::timeout(VERSION_LIMIT, asking).await)
            .map_err(|_| broken("it does not answer".to_owned()))?
            .map_err(|fault| broken(fault.to_string()))?;
        match (self.version_in)(&finished.output).filter(|_| finished.status.success()) {
            Some(text) => Ok(Located { version: text.trim().chars().take(100).collect(), path }),
            None => Err(broken(format!(
                "it ended with {}. {}",
                finished.status,
                finished.errors.trim()
            ))),
        }
    }
}
