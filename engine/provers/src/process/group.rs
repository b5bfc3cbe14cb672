//! A process group that dies with us, however we die.
//!
//! No handler runs after `kill -9`, and Linux's parent-death signal reaches neither
//! grandchildren nor other systems. So the group's leader is a shell that waits on a pipe which
//! only we hold: when the kernel closes it, the shell kills its own group.

use std::io;

use tokio::process::Command;

#[cfg(unix)]
pub(super) struct Group {
    leader: tokio::process::Child,
}

#[cfg(unix)]
impl Group {
    pub(super) fn new() -> io::Result<Group> {
        use std::process::Stdio;
        let mut command = Command::new("/bin/sh");
        command.args(["-c", "trap '' HUP INT TERM; read line; kill -s KILL 0"]).env_clear();
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        Ok(Group { leader: command.process_group(0).spawn()? })
    }

    /// Makes the command start in this group.
    pub(super) fn admit(&self, command: &mut Command) {
        if let Some(id) = self.id() {
            command.process_group(id);
        }
    }

    fn id(&self) -> Option<i32> {
        self.leader.id().and_then(|id| id.try_into().ok())
    }
}

#[cfg(unix)]
impl Drop for Group {
    fn drop(&mut self) {
        if let Some(id) = self.id() {
            // SAFETY: `killpg` touches no memory. The leader has not been waited for, so its
            // number cannot have passed to another process.
            unsafe { libc::killpg(id, libc::SIGKILL) };
        }
    }
}

/// Elsewhere a child is killed when dropped, and sees its input end when we are killed.
#[cfg(not(unix))]
pub(super) struct Group;

#[cfg(not(unix))]
impl Group {
    pub(super) fn new() -> io::Result<Group> {
        Ok(Group)
    }

    pub(super) fn admit(&self, _command: &mut Command) {}
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    #[tokio::test]
    async fn members_die_when_our_end_of_the_pipe_closes() {
        let mut group = Group::new().unwrap();
        let mut command = Command::new("sleep");
        group.admit(command.arg("600"));
        let mut member = command.spawn().unwrap();
        // This is all that the group sees of our being killed.
        drop(group.leader.stdin.take());
        assert_eq!(member.wait().await.unwrap().signal(), Some(libc::SIGKILL));
    }
}
