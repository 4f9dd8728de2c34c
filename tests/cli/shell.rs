//! A scratch folder with `distortion` on the path, and `$ROOT` for the checkout.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Line, ord+app, three facilities: the paper's open family.
pub const FAMILY: &str = "--info ord+app --alpha 3 --facilities 3";

pub struct Shell(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(child: Child) -> Ran {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }
}

impl Shell {
    pub fn new() -> Shell {
        Shell(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl ToString) {
        std::fs::write(self.path(name), text.to_string()).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn start(&self, script: &str) -> Child {
        self.command(script).spawn().unwrap()
    }

    pub fn command(&self, script: &str) -> Command {
        let bin = Path::new(env!("CARGO_BIN_EXE_distortion")).parent().unwrap();
        let mut command = Command::new("sh");
        command
            .args(["-c", script])
            .current_dir(&self.0)
            .env("PATH", format!("{}:{}", bin.display(), std::env::var("PATH").unwrap()))
            .env("ROOT", ROOT)
            .env("TMPDIR", self.0.path())
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, script: &str) -> Ran {
        Ran::of(self.start(script))
    }

    pub fn exits(&self, status: i32, script: &str) -> Ran {
        let ran = self.run(script);
        assert_eq!(ran.status, status, "{script}\n{}{}", ran.out, ran.err);
        ran
    }

    pub fn ok(&self, script: &str) -> Ran {
        self.exits(0, script)
    }

    /// The first result of `distortion search FLAGS`.
    pub fn search(&self, flags: &str) -> Value {
        self.ok(&format!("distortion search {flags} --json")).json()["results"][0].take()
    }

    /// Exit status 2, no result, and a message with `cause`.
    pub fn refuses(&self, script: &str, cause: &str) {
        let ran = self.exits(2, script);
        assert!(ran.out.is_empty() && ran.err.contains(cause), "{script}\nwanted `{cause}` in {ran:?}");
    }

    /// Whether a tool that is no part of Rust is installed. `.ci/run` installs all, and forbids skipping.
    pub fn has(&self, tool: &str) -> bool {
        let found = self.run(&format!("command -v {tool}")).status == 0;
        assert!(found || std::env::var_os("DISTORTION_SKIP_NOTHING").is_none(), "{tool} is missing");
        if !found {
            eprintln!("skipped, since {tool} is not installed");
        }
        found
    }

    pub fn both_checkers_accept(&self, files: &str) {
        self.ok(&format!("distortion verify {files}"));
        if self.has("python3") {
            self.ok(&format!("python3 \"$ROOT/checker/verify.py\" {files}"));
        }
    }
}

/// The deadline only keeps a broken build from hanging the tests.
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(120), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The fenced blocks of one language in a page of the checkout.
pub fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(&format!("{language}\n")).map(String::from)).collect()
}
