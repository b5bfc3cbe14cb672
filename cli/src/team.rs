//! From the options about remotes and keys to a [`Team`], and from its account to messages.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use tlapm_check::{Checker, Team};
use tlapm_store::{
    Intake, Keyring, Output, PublicKey, Rejection, Remote, RemoteOptions, SigningKey, Standing,
};

use crate::args::{StoreArgs, positive_number};
use crate::exit::Fault;
use crate::project::Project;
use crate::report::{complain, counted};

/// How many lines explain ignored results and refused files. A hostile remote can cause any number.
const MAX_EXPLANATIONS: usize = 10;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Team cache")]
pub(crate) struct RemoteArgs {
    /// A team cache: file://, s3://, http:// or https:// [default: TLAPM_REMOTE, else tlapm.toml]
    #[arg(long, value_name = "URL", global = true)]
    remote: Option<String>,
    /// Use no team cache, whatever names one
    #[arg(long, global = true)]
    no_remote: bool,
    /// Give up on a remote that stalls for this long [default: 10]
    #[arg(long, value_name = "SECONDS", global = true, value_parser = positive_number)]
    remote_timeout: Option<f64>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Team cache")]
pub(crate) struct SigningArgs {
    /// Sign what is pushed or exported with this secret key
    #[arg(long, value_name = "FILE", global = true)]
    sign_key: Option<PathBuf>,
}

impl SigningArgs {
    pub(crate) fn key(&self) -> Result<Option<SigningKey>, Fault> {
        Ok(self.sign_key.as_deref().map(SigningKey::read).transpose()?)
    }
}

/// What a command does with the remote.
#[derive(Clone, Copy)]
pub(crate) enum Access<'a> {
    Read,
    Write(&'a SigningArgs),
}

impl RemoteArgs {
    /// `None` if nothing names a remote, which is a fault for a writer. Nothing is contacted yet.
    pub(crate) fn team(
        &self,
        project: &Project,
        checker: &Checker,
        access: Access,
    ) -> Result<Option<Arc<Team>>, Fault> {
        let signing_key = match access {
            Access::Read => None,
            Access::Write(signing) => signing.key()?,
        };
        let is_writer = matches!(access, Access::Write(_));
        let variable = || std::env::var("TLAPM_REMOTE").ok().filter(|address| !address.is_empty());
        let chosen = self.remote.clone().or_else(variable);
        let Some(address) = chosen.as_ref().or(project.remote.as_ref()).filter(|_| !self.no_remote)
        else {
            return if is_writer { Err(no_remote()) } else { Ok(None) };
        };

        let mut options = RemoteOptions::default();
        options.create = is_writer;
        options.chosen_by_user = chosen.is_some();
        let as_text = |(name, value): (std::ffi::OsString, std::ffi::OsString)| {
            Some((name.into_string().ok()?, value.into_string().ok()?))
        };
        options.environment = std::env::vars_os().filter_map(as_text).collect();
        let timeout =
            self.remote_timeout.map(|seconds| Duration::from_secs_f64(seconds.min(86_400.0)));
        options.patience = timeout.or(project.remote_timeout).unwrap_or(options.patience);
        let exchange = checker.exchange().signing_with(signing_key);
        Ok(Some(Arc::new(Team::new(Remote::new(address, options)?, exchange))))
    }
}

pub(crate) fn no_remote() -> Fault {
    Fault("there is no remote; name one with --remote, TLAPM_REMOTE or tlapm.toml".to_owned())
}

/// Whose signatures count in this run.
#[derive(Default)]
pub(crate) struct Keys {
    pub(crate) keyring: Keyring,
    pub(crate) listed: Vec<PublicKey>,
    pub(crate) in_force: Vec<PublicKey>,
}

impl Keys {
    pub(crate) fn load(args: &StoreArgs, project: &Project) -> Result<Keys, Fault> {
        let resolve = |name: &String| PublicKey::resolve(name, Path::new(""));
        let passed = args.trust.iter().map(resolve).collect::<Result<Vec<_>, _>>()?;
        let keyring = match args.folder().map(|folder| Keyring::open(&folder)).transpose() {
            Ok(keyring) => keyring.unwrap_or_default(),
            Err(error) => {
                complain("warning", &format!("{error}; until that is mended, no signature counts"));
                return Ok(Keys::default());
            }
        };
        for key in passed.iter().filter(|key| keyring.standing(key) == Some(Standing::Withdrawn)) {
            complain("warning", &format!("--trust is ignored for {key}, which has been withdrawn"));
        }
        let in_force = keyring.keys_in_force(&passed, &project.listed_keys);
        Ok(Keys { keyring, listed: project.listed_keys.clone(), in_force })
    }

    /// Warns of each file that was refused, and of each reason for which results were ignored.
    pub(crate) fn explain(&self, intake: &Intake) {
        let mut lines: Vec<String> = intake.faults.iter().map(ToString::to_string).collect();
        lines.dedup();
        lines.extend(intake.ignored.iter().map(|(rejection, &count)| {
            format!("ignored {}: {rejection}{}", counted(count, "result"), self.advice(rejection))
        }));
        lines.iter().take(MAX_EXPLANATIONS).for_each(|line| complain("warning", line));
        if lines.len() > MAX_EXPLANATIONS {
            complain("warning", &format!("and {} more like these", lines.len() - MAX_EXPLANATIONS));
        }
    }

    fn advice(&self, rejection: &Rejection) -> &'static str {
        let Rejection::UntrustedKey(key) = rejection else { return "" };
        match self.keyring.standing(key) {
            Some(Standing::Withdrawn) => ": it has been withdrawn",
            Some(Standing::Accepted) => " here: no tlapm.toml lists it",
            _ if self.listed.contains(key) => {
                " yet; accept the keys of tlapm.toml with `tlapm cache accept`"
            }
            _ => "; if you know whose it is, pass it with --trust",
        }
    }

    /// Tells on standard error what a check has exchanged with the remote.
    pub(crate) fn narrate(&self, team: &Team) {
        let account = team.take_account();
        self.explain(&account.pulled);
        account.push_fault.iter().for_each(|fault| complain("warning", fault));
        warn_of_unsigned(&account.pushed);
        if account.pulled.accepted() > 0 {
            complain("remote", &format!("pulled {}", describe_intake(&account.pulled)));
        }
        if account.pushed.sent > 0 {
            complain("remote", &format!("pushed {}", counted(account.pushed.sent, "result")));
        }
    }
}

pub(crate) fn describe_intake(intake: &Intake) -> String {
    format!(
        "{} ({} replayed, {} signed)",
        counted(intake.accepted(), "result"),
        intake.replayed,
        intake.signed
    )
}

pub(crate) fn warn_of_unsigned(output: &Output) {
    if output.unsigned > 0 {
        let results = counted(output.unsigned, "result");
        complain(
            "warning",
            &format!("left out {results} with no certificate: sharing those needs --sign-key"),
        );
    }
}
