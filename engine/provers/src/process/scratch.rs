//! A temporary folder that goes with us, however we die.
//!
//! No destructor runs after `kill -9`. So a shell waits on a pipe which only we hold, and removes
//! the folder when the kernel closes it.

use std::io;
use std::path::Path;
use std::process::Stdio;

use tempfile::TempDir;
use tokio::process::{Child, Command};

pub(crate) struct Scratch {
    folder: TempDir,
    _sweeper: Child,
}

impl Scratch {
    pub(crate) fn new(prefix: &str) -> io::Result<Scratch> {
        let folder = tempfile::Builder::new().prefix(prefix).tempdir()?;
        let script = r#"trap '' HUP INT TERM; read line; command -p rm -rf -- "$1""#;
        let mut command = Command::new("/bin/sh");
        command.args(["-c", script, "sh"]).arg(folder.path()).env_clear();
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        Ok(Scratch { folder, _sweeper: command.process_group(0).spawn()? })
    }

    pub(crate) fn path(&self) -> &Path {
        self.folder.path()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn the_folder_goes_when_our_end_of_the_pipe_closes() {
        let Scratch { folder, _sweeper: mut sweeper } = Scratch::new("tlapm test").unwrap();
        std::fs::write(folder.path().join("file"), "").unwrap();
        // This is all that the shell sees of our being killed.
        drop(sweeper.stdin.take());
        sweeper.wait().await.unwrap();
        assert!(!folder.path().exists());
    }
}
