//! `cache export`, `import`, `push` and `pull`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use serde_json::json;
use tlapm_check::{Dependencies, Mode, Request, Team};
use tlapm_store::{Error, Intake, Key, Output};

use super::{Arguments, Context, Outcome};
use crate::exit::Fault;
use crate::project::Project;
use crate::report::{complain, counted};
use crate::team::{self, Access};
use crate::{modules, session};

/// Whose results travel.
#[derive(Args)]
pub(super) struct Modules {
    /// Only what these modules need [default: the modules of tlapm.toml, else everything]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also search this folder, .jar or .zip for modules
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Everything, whatever tlapm.toml says
    #[arg(long, conflicts_with = "paths")]
    all: bool,
}

type KeysByModule = Vec<(String, Vec<Key>)>;

impl Modules {
    /// Looks the modules up, in the team's remote too if one is given, and gives the keys that answered.
    /// Gives `None` if everything is meant.
    fn look_up(
        &self,
        context: &Context,
        team: Option<&Arc<Team>>,
    ) -> Result<Option<KeysByModule>, Fault> {
        let paths = context.project.paths_or_modules(&self.paths);
        if self.all || paths.is_empty() {
            return Ok(None);
        }
        let mut request = Request::new(Mode::Check, modules::expand(paths)?);
        request.dependencies = Dependencies::Select;
        request.team = team.cloned();
        let workspace = session::workspace(&context.project.search_path(&self.include))?;
        let run = context.checker.prepare(&workspace, &request);
        let keys = run.keys_by_module();
        if run.finish().has_errors() {
            return Err(Fault(
                "a module is ill-formed or unreadable; `tlapm status` shows where".to_owned(),
            ));
        }
        Ok(Some(keys))
    }

    fn outgoing(&self, context: &Context) -> Result<KeysByModule, Fault> {
        self.look_up(context, None)?.map_or_else(|| Ok(context.checker.store().modules()?), Ok)
    }
}

pub(super) fn export(args: &Arguments, file: &Path, modules: &Modules) -> Result<Outcome, Fault> {
    // With the arguments swapped, the bundle would replace a module.
    if file.extension().is_some_and(|extension| extension == "tla") {
        return Err(Fault(
            "the bundle to write comes first: tlapm cache export FILE [PATH]...".to_owned(),
        ));
    }
    args.in_project(Project::find(&modules.paths)?, |context| {
        let exchange = context.checker.exchange().signing_with(args.signing.key()?);
        let output = exchange.export(&modules.outgoing(context)?, file)?;
        Ok(sent(
            &output,
            format!("exported {} to {}", counted(output.sent, "result"), file.display()),
        ))
    })
}

pub(super) fn push(args: &Arguments, modules: &Modules) -> Result<Outcome, Fault> {
    args.in_project(Project::find(&modules.paths)?, |context| {
        let team = open_team(args, context, Access::Write(&args.signing))?;
        team.push(&modules.outgoing(context)?);
        let account = team.take_account();
        account.push_fault.iter().for_each(|fault| complain("error", fault));
        let (results, known) = (counted(account.pushed.sent, "result"), account.pushed.known);
        let text = format!("pushed {results} to {}; {known} already there", team.remote().name());
        Ok(with_traffic(
            Outcome { has_failed: account.push_fault.is_some(), ..sent(&account.pushed, text) },
            &team,
        ))
    })
}

pub(super) fn import(context: &Context, files: &[PathBuf]) -> Result<Outcome, Fault> {
    let mut total = Intake::default();
    for file in files {
        match context.checker.exchange().import(file) {
            Ok(intake) => total.add(intake),
            Err(refusal @ Error::Refused { .. }) => total.faults.push(refusal),
            Err(error) => return Err(error.into()),
        }
    }
    Ok(received(context, "imported", &total))
}

pub(super) fn pull(args: &Arguments, modules: &Modules) -> Result<Outcome, Fault> {
    args.in_project(Project::find(&modules.paths)?, |context| {
        let team = open_team(args, context, Access::Read)?;
        if modules.look_up(context, Some(&team))?.is_none() {
            team.pull_everything();
        }
        Ok(with_traffic(received(context, "pulled", &team.take_account().pulled), &team))
    })
}

fn open_team(args: &Arguments, context: &Context, access: Access) -> Result<Arc<Team>, Fault> {
    args.remote.team(&context.project, &context.checker, access)?.ok_or_else(team::no_remote)
}

fn sent(output: &Output, text: String) -> Outcome {
    team::warn_of_unsigned(output);
    let json = json!({"sent": output.sent, "known": output.known, "unsigned": output.unsigned});
    Outcome { text, json, has_failed: false }
}

fn received(context: &Context, verb: &str, intake: &Intake) -> Outcome {
    let Context { keys, checker, .. } = context;
    keys.explain(intake);
    if intake.signed > 0 && keys.in_force.iter().any(|key| keys.keyring.standing(key).is_none()) {
        let note = "signed results count only in runs that trust their key: pass --trust again, or use `tlapm cache trust`";
        complain("note", &note);
    }
    let ignored: usize = intake.ignored.values().sum();
    let reasons = intake
        .ignored
        .iter()
        .map(|(reason, count)| json!({"reason": reason.to_string(), "count": count}));
    Outcome {
        text: format!(
            "{verb} {}; {} already known, {ignored} ignored",
            team::describe_intake(intake),
            intake.known
        ),
        json: json!({
            "replayed": intake.replayed, "signed": intake.signed, "known": intake.known, "ignored": ignored,
            "reasons": reasons.collect::<Vec<_>>(),
            "faults": intake.faults.iter().map(ToString::to_string).collect::<Vec<_>>(),
        }),
        has_failed: !intake.faults.is_empty() || checker.store().is_unsaved(),
    }
}

fn with_traffic(mut outcome: Outcome, team: &Team) -> Outcome {
    let traffic = team.remote().traffic();
    outcome.json["requests"] = traffic.requests.into();
    outcome.json["bytes_received"] = traffic.bytes_received.into();
    outcome.json["bytes_sent"] = traffic.bytes_sent.into();
    outcome
}
