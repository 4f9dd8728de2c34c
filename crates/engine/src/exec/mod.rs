//! The `exec:` opponent: a user's program, kept running and asked about one profile at a time.

mod process;
pub mod protocol;

use crate::agents;
use distortion_control::{check, current};
use distortion_exact::Real;
use distortion_model::{Assignment, Profile};
use distortion_render::text;
use distortion_results::witness;
use distortion_search::{Program, Returned};
use process::{Process, Silence};
use protocol::Greeting;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long a program may take to exit once its input has ended.
const GRACE: Duration = Duration::from_secs(1);

pub struct Exec {
    command: String,
    greeting: Greeting,
    /// How long each line is waited for.
    timeout: Duration,
    /// After a fault the program is ended, and every later question gets the same error.
    dialogue: Mutex<Result<Dialogue, String>>,
}

struct Dialogue {
    process: Process,
    asked: u64,
    last: Option<Profile<Real>>,
}

fn receive(process: &mut Process, timeout: Duration, wanted: &str) -> Result<String, String> {
    process.receive(timeout).map_err(|silence| match silence {
            Silence::Ended(Some(status)) => format!("it ended ({status}) before it printed {wanted}"),
            Silence::Ended(None) => format!("it closed its output before it printed {wanted}"),
            Silence::Stopped => "it was stopped".into(),
            Silence::TimedOut => format!(
                "it did not print {wanted} within {} s; flush the output after each line, or raise --exec-timeout",
                timeout.as_secs_f64()
            ),
        })
}

impl Exec {
    /// Starts the program and reads its greeting.
    pub fn start(command: &str, timeout: Option<Duration>) -> Result<Exec, String> {
        let timeout = timeout.unwrap_or(Duration::MAX);
        let greet = || {
            let mut process = Process::start(command).map_err(|cause| format!("it cannot start: {cause}"))?;
            let greeting = protocol::greeting(&receive(&mut process, timeout, protocol::GREETING)?)?;
            Ok((process, greeting))
        };
        let (process, greeting) =
            greet().map_err(|cause: String| format!("the program `{command}` failed: {cause}"))?;
        let dialogue = Mutex::new(Ok(Dialogue { process, asked: 0, last: None }));
        Ok(Exec { command: command.into(), greeting, timeout, dialogue })
    }

    /// Ends the program. A line after its last answer may be a tie that the result would miss, so
    /// no result stands until this has succeeded.
    pub fn finish(&self) -> Result<(), String> {
        let ended = Err(format!("the program `{}` has been ended", self.command));
        let Ok(Dialogue { mut process, last, .. }) = std::mem::replace(&mut *self.dialogue(), ended) else {
            return Ok(());
        };
        process.close_input();
        match (current().past_time_limit().run(|| process.receive(GRACE)), last) {
            (Ok(line), Some(profile)) => {
                let cause = format!(
                    "it printed {} after its answer; print one line for each profile",
                    protocol::excerpt(&line)
                );
                Err(self.failure(&cause, &profile))
            }
            _ => Ok(()),
        }
    }

    fn dialogue(&self) -> MutexGuard<'_, Result<Dialogue, String>> {
        self.dialogue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ask(&self, dialogue: &mut Dialogue, profile: &Profile<Real>) -> Result<Vec<Assignment>, String> {
        dialogue.asked += 1;
        dialogue.last = Some(profile.clone());
        dialogue.process.send(protocol::question(dialogue.asked, profile));
        protocol::answer(dialogue.asked, profile, &receive(&mut dialogue.process, self.timeout, "an answer")?)
    }

    fn failure(&self, cause: &str, profile: &Profile<Real>) -> String {
        let failed = format!("the program `{}` failed: {cause}", self.command);
        if check().is_err() {
            return failed;
        }
        let replay = match save(profile) {
            Ok(path) => format!(
                "Replay it with: distortion attack {} --against {}",
                shell_word(&path.display().to_string()),
                shell_word(&format!("exec:{}", self.command))
            ),
            Err(cause) => {
                format!("It cannot be saved ({cause}), so here it is: {}", protocol::profile_file(profile))
            }
        };
        format!("{failed}\nThe profile: {}\n{replay}", text::one_line(&witness::from_model(profile, &[])))
    }
}

impl Program for Exec {
    fn answer(&self, profile: &Profile<Real>) -> Result<Returned, String> {
        // Too many agents are no fault of the program's.
        agents::check_size(&profile.roster)?;
        let mut dialogue = self.dialogue();
        let answer = self.ask(dialogue.as_mut().map_err(|fault| fault.clone())?, profile);
        answer
            .map(Returned::Assignments)
            .map_err(|cause| self.failure(&cause, profile))
            .inspect_err(|fault| *dialogue = Err(fault.clone()))
    }

    fn is_symmetric(&self) -> bool {
        self.greeting.symmetric
    }

    fn is_anonymous(&self) -> bool {
        self.greeting.anonymous
    }
}

fn save(profile: &Profile<Real>) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("distortion-profile-").suffix(".json").tempfile()?;
    writeln!(file, "{:#}", protocol::profile_file(profile))?;
    Ok(file.keep()?.1)
}

fn shell_word(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
