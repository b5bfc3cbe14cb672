//! An HTTP server on loopback that has only `GET` and `PUT`, and can be told to misbehave.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Conduct {
    #[default]
    Proper,
    ReadOnly,
    /// Accepts this many more uploads.
    FailsAfter(usize),
    Silent,
    /// Sends a byte every 50 ms.
    Trickles,
    /// Refuses every request, and quotes it in the reply.
    Echoes,
}

#[derive(Default)]
pub(crate) struct State {
    pub(crate) conduct: Conduct,
    pub(crate) files: HashMap<String, Vec<u8>>,
    /// The head of each request.
    pub(crate) requests: Vec<String>,
}

pub(crate) struct Server {
    pub(crate) address: String,
    state: Arc<Mutex<State>>,
}

impl Server {
    pub(crate) fn start(conduct: Conduct) -> Server {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}/cache/", listener.local_addr().unwrap());
        let state = Arc::new(Mutex::new(State { conduct, ..State::default() }));
        let server = Server { address, state: state.clone() };
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let state = state.clone();
                std::thread::spawn(move || serve(stream, &state));
            }
        });
        server
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }
}

fn serve(mut stream: TcpStream, state: &Mutex<State>) -> io::Result<()> {
    let mut reader = BufReader::new(stream.try_clone()?);
    let mut head = String::new();
    while reader.read_line(&mut head)? > 2 {}
    let length = head.lines().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body)?;

    let conduct = state.lock().unwrap().conduct;
    if conduct == Conduct::Silent {
        return reader.read_to_end(&mut body).map(drop);
    }
    let (status, reply) = state.lock().unwrap().answer(head, body);
    write!(
        stream,
        "HTTP/1.1 {status} X\r\ncontent-length: {}\r\nconnection: close\r\n\r\n",
        reply.len()
    )?;
    if conduct != Conduct::Trickles {
        return stream.write_all(&reply);
    }
    reply.chunks(1).try_for_each(|byte| {
        stream.write_all(byte).map(|()| std::thread::sleep(Duration::from_millis(50)))
    })
}

impl State {
    fn answer(&mut self, head: String, body: Vec<u8>) -> (u16, Vec<u8>) {
        self.requests.push(head.clone());
        let mut words = head.split([' ', '?']);
        let (method, path) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        match (method, &mut self.conduct) {
            (_, Conduct::Echoes) => (401, head.into_bytes()),
            ("GET", _) => {
                self.files.get(path).map_or((404, Vec::new()), |file| (200, file.clone()))
            }
            ("PUT", Conduct::ReadOnly) => (405, Vec::new()),
            ("PUT", Conduct::FailsAfter(0)) => (503, Vec::new()),
            ("PUT", conduct) => {
                if let Conduct::FailsAfter(left) = conduct {
                    *left -= 1;
                }
                self.files.insert(path.to_owned(), body);
                (201, Vec::new())
            }
            _ => (501, Vec::new()),
        }
    }
}
