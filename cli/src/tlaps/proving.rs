//! Runs the provers while the Toolbox watches and steers.

use std::io;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tlapm_check::{Control, Run};
use tokio::sync::mpsc::{self, UnboundedReceiver};

use super::toolbox::Toolbox;
use crate::exit::Fault;
use crate::runtime;

const TICK: Duration = Duration::from_millis(100);

/// The lines of standard input. A plain thread reads them, as nothing can cancel that read.
static COMMANDS: LazyLock<tokio::sync::Mutex<UnboundedReceiver<String>>> = LazyLock::new(|| {
    let (sender, receiver) = mpsc::unbounded_channel();
    std::thread::spawn(move || {
        io::stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    receiver.into()
});

/// Tells whether it got to the end.
pub(super) fn prove(run: &mut Run, toolbox: &mut Toolbox) -> Result<bool, Fault> {
    if run.pending().next().is_none() {
        return Ok(true);
    }
    let (control, toolbox) = (run.control(), Mutex::new(toolbox));
    let work = async {
        tokio::select! {
            () = run.prove(|report, event| lock(&toolbox).observe(report, &event)) => true,
            () = obey_until_killed(&control, &toolbox) => false,
            () = tell_of_slow_ones(&toolbox) => false,
        }
    };
    let is_done = runtime::block_on(runtime::unless_interrupted(work))? == Some(true);
    lock(&toolbox).interrupt_all();
    Ok(is_done)
}

async fn obey_until_killed(control: &Control, toolbox: &Mutex<&mut Toolbox>) {
    if lock(toolbox).takes_commands() {
        let mut commands = COMMANDS.lock().await;
        while let Some(line) = commands.recv().await {
            if line.trim() == "kill" {
                return;
            }
            let number = line.strip_prefix("stop").and_then(|number| number.trim().parse().ok());
            if let Some(obligation) = number.and_then(|number| lock(toolbox).obligation(number)) {
                control.stop(obligation);
            }
        }
    }
    std::future::pending().await
}

async fn tell_of_slow_ones(toolbox: &Mutex<&mut Toolbox>) {
    loop {
        tokio::time::sleep(TICK).await;
        lock(toolbox).tell_of_slow_ones();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
