//! `tlapm lsp`: the language server.
//!
//! One loop owns the workspace and makes every edit. Deriving and proving happen in jobs, which an
//! edit cancels, so the loop is always free for the next keystroke.

mod checks;
mod client;
mod commands;
mod copies;
mod definition;
mod labels;
mod outline;
mod requests;
mod server;
mod steps;
mod text;
mod view;

use std::fs::File;
use std::io::{self, BufReader};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::mpsc;

use self::client::Client;
use self::server::{Incoming, Server};
use crate::args::{ProverArgs, StoreArgs};
use crate::exit::{Exit, Fault};
use crate::live;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Speak on standard input and output, which is the default
    #[arg(long, conflicts_with = "socket")]
    stdio: bool,
    /// Wait for one client on this port of 127.0.0.1
    #[arg(long, visible_alias = "port", value_name = "N")]
    socket: Option<u16>,
    /// Write the log to this file instead of standard error
    #[arg(long, value_name = "FILE")]
    log_to: Option<PathBuf>,
    /// Log every message from and to the editor
    #[arg(long)]
    log_io: bool,
    /// Also search this folder, .jar or .zip for modules
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    #[command(flatten)]
    store: StoreArgs,
    #[command(flatten)]
    provers: ProverArgs,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    let log: Box<dyn io::Write> = match &args.log_to {
        Some(path) => {
            let unwritable = |error| Fault(format!("cannot write {}: {error}", path.display()));
            Box::new(File::create(path).map_err(unwritable)?)
        }
        None => Box::new(io::stderr()),
    };
    let (input, output): (Box<dyn io::Read + Send>, Box<dyn io::Write>) = match args.socket {
        Some(port) => {
            let (stream, _) = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.accept()?;
            stream.set_nodelay(true)?;
            (Box::new(stream.try_clone()?), Box::new(stream))
        }
        None => (Box::new(io::stdin()), Box::new(io::stdout())),
    };
    let (sender, inbox) = mpsc::channel();
    live::on_interruption(&sender, Incoming::End(Exit::Interrupted))?;
    let tell = live::forward(&sender, |message| message);
    std::thread::spawn(move || read_messages(BufReader::new(input), tell));
    let client = Client::new(output, log, args.log_io);
    Ok(Server::new(args, client, &sender)?.serve(&inbox))
}

fn read_messages(mut input: impl io::BufRead, tell: impl Fn(Incoming)) {
    loop {
        match lsp_server::Message::read(&mut input) {
            Ok(Some(message)) => tell(Incoming::Client(message)),
            Ok(None) => return tell(Incoming::End(Exit::Failed)),
            Err(error) => {
                crate::report::complain(
                    "error",
                    &format!("cannot read the editor's message: {error}"),
                );
                return tell(Incoming::End(Exit::Refused));
            }
        }
    }
}
