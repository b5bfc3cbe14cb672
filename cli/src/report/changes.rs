//! What `--since` found, as text and as JSON.

use std::borrow::Cow;

use serde::Serialize;
use tlapm_check::Report;

use super::wording::{path_of, printable};
use super::{Style, counted};
use crate::since::Comparison;

pub(crate) fn as_text(report: &Report, since: &Comparison, style: Style) -> String {
    let mut text = String::new();
    for change in &since.changes {
        let padded = format!("{:11}", change.now_name());
        let (now, place) = match &change.now {
            Some(now) => {
                let path = path_of(&report.modules[now.theorem.module].source);
                (style.paint(now.status, &padded), format!("{path}:{}", now.line))
            }
            None => (padded, change.module.clone()),
        };
        text += &format!("{:11} -> {now} {}  {place}\n", change.before_name(), change.step);
    }
    let count = counted(since.changes.len(), "step");
    text + &format!("{count} changed status since {}\n", printable(&since.revision))
}

#[derive(Serialize)]
pub(super) struct Json<'a> {
    revision: &'a str,
    changes: Vec<JsonChange<'a>>,
}

#[derive(Serialize)]
struct JsonChange<'a> {
    module: &'a str,
    step: &'a str,
    path: Option<Cow<'a, str>>,
    line: Option<u32>,
    before: Option<&'static str>,
    now: Option<&'static str>,
}

impl<'a> Json<'a> {
    pub(super) fn of(report: &'a Report, since: &'a Comparison) -> Json<'a> {
        let changes = since.changes.iter().map(|change| {
            let now = change.now.as_ref();
            JsonChange {
                module: &change.module,
                step: &change.step,
                path: now
                    .map(|it| report.modules[it.theorem.module].source.path().to_string_lossy()),
                line: now.map(|it| it.line),
                before: change.before.map(|status| status.name()),
                now: now.map(|it| it.status.name()),
            }
        });
        Json { revision: &since.revision, changes: changes.collect() }
    }
}
