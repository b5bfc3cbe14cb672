//! Two shards push at once and a third checkout proves nothing, on each kind of remote.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::{author, clone_of};
use crate::support::{Output, Project};

/// Gives the third checkout's run to `observe`.
fn share_through(remote: &str, environment: &[(&str, &str)], observe: impl FnOnce(&dyn Fn())) {
    let command = |project: &Project, arguments: &str| {
        let mut command = project
            .bare_command(&format!("{arguments} --remote {remote} --trust ci.pub --format json"));
        command.envs(environment.iter().copied()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    };
    let author = author();
    let shards = [clone_of(&author), clone_of(&author)];
    let start = |(number, shard)| {
        let arguments = format!(
            "check M.tla --shard {number}/2 --push --sign-key {}",
            author.path("ci").display()
        );
        command(shard, &arguments).spawn().unwrap()
    };
    let running: Vec<Child> = (1..).zip(&shards).map(start).collect();
    let outputs =
        running.into_iter().map(|child| Output::from(child.wait_with_output().unwrap()).exiting(0));
    for output in outputs.collect::<Vec<_>>() {
        assert_eq!(output.warnings(), "");
        assert!(output.count("prover_calls") > 0);
    }

    observe(&|| {
        let third = Output::of(&mut command(&clone_of(&author), "check M.tla --strict")).exiting(0);
        assert_eq!(
            (third.count("prover_calls"), third.count("cached"), third.warnings()),
            (0, 7, String::new())
        );
    });
    let everything = Output::of(&mut command(&clone_of(&author), "cache pull")).exiting(0).json();
    assert_eq!((&everything["replayed"], &everything["signed"]), (&6.into(), &1.into()));
}

/// A server from PyPI on a free port of loopback, which logs a line for each request.
struct Server {
    child: Child,
    address: SocketAddr,
    folder: Project,
}

impl Server {
    fn start(program: &str, arguments: &[&str]) -> Server {
        let folder = Project::new();
        fs::create_dir(folder.path("root")).unwrap();
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let log = File::create(folder.path("log")).unwrap();
        let mut command = Command::new(program);
        command.args(["-H", "127.0.0.1", "-p", &address.port().to_string()]).args(arguments);
        command
            .current_dir(folder.path(""))
            .env("PYTHONUNBUFFERED", "1")
            .stdout(log.try_clone().unwrap())
            .stderr(log);
        let child =
            command.spawn().unwrap_or_else(|error| panic!("{program} must be on PATH: {error}"));
        let mut server = Server { child, address, folder };
        for _ in 0..1200 {
            if TcpStream::connect(address).is_ok() {
                return server;
            }
            assert!(server.child.try_wait().unwrap().is_none(), "{}", server.log());
            std::thread::sleep(Duration::from_millis(100));
        }
        panic!("{program} did not start: {}", server.log());
    }

    fn log(&self) -> String {
        fs::read_to_string(self.folder.path("log")).unwrap()
    }

    fn assert_few_requests(&self, run: &dyn Fn()) {
        let requests = || {
            self.log()
                .lines()
                .filter(|line| line.starts_with("127.0.0.1 ") || line.contains(" 127.0.0.1 - "))
                .count()
        };
        let before = requests();
        run();
        assert!((3..=20).contains(&(requests() - before)), "{}", self.log());
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn shards_meet_in_a_folder() {
    let folder = Project::new();
    share_through(&format!("file://{}", folder.path("remote").display()), &[], |run| run());
}

#[test]
#[ignore = "needs moto"]
fn shards_meet_in_an_s3_bucket() {
    let server = Server::start("moto_server", &[]);
    let mut stream = TcpStream::connect(server.address).unwrap();
    write!(stream, "PUT /proofs HTTP/1.0\r\nHost: {}\r\nContent-Length: 0\r\n\r\n", server.address)
        .unwrap();
    let mut reply = String::new();
    stream.read_to_string(&mut reply).unwrap();
    assert!(reply.contains("200 OK"), "{reply}");

    let endpoint = format!("http://{}", server.address);
    let environment = [
        ("AWS_ENDPOINT_URL", &*endpoint),
        ("AWS_ACCESS_KEY_ID", "test"),
        ("AWS_SECRET_ACCESS_KEY", "test"),
    ];
    share_through("s3://proofs/team/tlapm", &environment, |run| server.assert_few_requests(run));

    let misspelt =
        Output::of(author().bare_command("cache pull --remote s3://profs").envs(environment));
    assert!(misspelt.exiting(1).stderr.contains("NoSuchBucket"));
}

#[test]
#[ignore = "needs wsgidav"]
fn shards_meet_on_a_webdav_server() {
    let server =
        Server::start("wsgidav", &["--root", "root", "--auth", "anonymous", "--no-config"]);
    share_through(&format!("http://{}/made/on-demand", server.address), &[], |run| {
        server.assert_few_requests(run)
    });
}
