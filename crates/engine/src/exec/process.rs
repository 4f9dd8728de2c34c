//! A shell command that is spoken to in lines, and that cannot outlive this process.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, SyncSender, channel, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

/// A longer line is cut here, and so is no valid answer.
const MAX_LINE_BYTES: u64 = 64 << 20;
/// How often a wait looks for an exit or a stop.
const POLL: Duration = Duration::from_millis(50);

/// Why no line came.
pub enum Silence {
    Ended(Option<ExitStatus>),
    TimedOut,
    Stopped,
}

pub struct Process {
    child: Child,
    /// Dropping it closes the command's input.
    input: Option<Sender<String>>,
    output: Receiver<String>,
    _group: Group,
}

impl Process {
    /// Standard error stays the user's, so that a rule can print its own messages there.
    pub fn start(command_line: &str) -> io::Result<Process> {
        let (group, mut command) = Group::with_command(command_line)?;
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (stdin, stdout) = pipes.expect("both pipes were asked for");
        // Each pipe has a thread, since a command that stops reading would block a write for ever.
        let ((input, to_write), (read, output)) = (channel(), sync_channel(1));
        thread::spawn(move || write_lines(to_write, stdin));
        thread::spawn(move || read_lines(stdout, read));
        Ok(Process { child, input: Some(input), output, _group: group })
    }

    /// If the command no longer reads, the next [`Process::receive`] says so.
    pub fn send(&self, line: String) {
        self.input.iter().for_each(|input| drop(input.send(format!("{line}\n"))));
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn receive(&mut self, timeout: Duration) -> Result<String, Silence> {
        let started = Instant::now();
        let (mut status, mut is_closed) = (None, false);
        loop {
            match self.output.recv_timeout(POLL) {
                Ok(line) => return Ok(line),
                // Its own children may hold the pipe open after it has exited.
                Err(RecvTimeoutError::Timeout) if status.is_some() => return Err(Silence::Ended(status)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    is_closed = true;
                    thread::sleep(Duration::from_millis(1));
                }
            }
            status = self.child.try_wait().ok().flatten();
            let is_late = started.elapsed() >= timeout;
            if is_closed && (status.is_some() || is_late) {
                return Err(Silence::Ended(status));
            } else if distortion_control::check().is_err() {
                return Err(Silence::Stopped);
            } else if is_late && status.is_none() {
                return Err(Silence::TimedOut);
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Both fail only if the command is gone already.
        let _ = (self.child.kill(), self.child.wait());
    }
}

fn write_lines(lines: Receiver<String>, mut stdin: ChildStdin) -> io::Result<()> {
    lines.iter().try_for_each(|line| stdin.write_all(line.as_bytes()))
}

fn read_lines(stdout: ChildStdout, lines: SyncSender<String>) {
    let mut reader = BufReader::new(stdout);
    let mut line = Vec::new();
    while reader.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line).is_ok_and(|length| length > 0)
        && lines.send(String::from_utf8_lossy(&line).into_owned()).is_ok()
    {
        line.clear();
    }
}

/// A process group whose leader waits for a pipe from this process to close, and then kills the
/// group. The system closes that pipe however this process ends, even by `kill -9`.
#[cfg(unix)]
struct Group(Child);

#[cfg(unix)]
impl Group {
    fn with_command(command_line: &str) -> io::Result<(Group, Command)> {
        use std::os::unix::process::CommandExt;
        let leader = Command::new("/bin/sh")
            .args(["-c", "trap '' HUP INT TERM; read line; kill -s KILL 0"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        let mut command = Command::new("/bin/sh");
        command.args(["-c", command_line]).process_group(leader.id() as i32);
        Ok((Group(leader), command))
    }
}

#[cfg(unix)]
impl Drop for Group {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.0.wait();
    }
}

#[cfg(not(unix))]
struct Group;

#[cfg(not(unix))]
impl Group {
    fn with_command(_: &str) -> io::Result<(Group, Command)> {
        Err(io::Error::other("exec: needs a Unix system, such as Linux, macOS or WSL"))
    }
}
