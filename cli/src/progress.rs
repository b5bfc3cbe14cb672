//! The progress bar, which shows only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tlapm_check::report::Status;
use tlapm_check::{Event, Report};

const TEMPLATE: &str = "{elapsed:>4} [{bar:30}] {pos}/{len}{prefix:.red} {wide_msg}";

pub(crate) struct Progress {
    bar: ProgressBar,
    failed: usize,
}

impl Progress {
    pub(crate) fn start(obligations: usize) -> Progress {
        let style = ProgressStyle::with_template(TEMPLATE).expect("the template is well formed");
        let bar = ProgressBar::new(obligations as u64)
            .with_style(style.progress_chars("=> "))
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Progress { bar, failed: 0 }
    }

    pub(crate) fn show(&mut self, report: &Report, event: &Event) {
        match *event {
            _ if self.bar.is_hidden() => {}
            Event::Started { obligation, prover, .. } => {
                self.bar.set_message(format!("{} ({prover})", report.step_of(obligation).id));
            }
            Event::Settled { obligation } => {
                self.bar.inc(1);
                if report[obligation].status == Status::Failed {
                    self.failed += 1;
                    self.bar.set_prefix(format!(", {} failed", self.failed));
                    let path = report.module_of(obligation).source.path().display();
                    let line = report[obligation].keyword.start.line;
                    let step = &report.step_of(obligation).id;
                    self.bar.println(format!("{path}:{line}: {step} failed"));
                }
            }
            _ => {}
        }
    }
}
