//! A Python function as the engine's opponent.
//!
//! The function runs on a thread that Python has made, and the engine's threads send it questions. So a
//! stop need not wait for it, and the interpreter can end while it runs, which it cannot do above Rust's frames.

use distortion_control::check;
use distortion_engine::{agents, profile_file, shown};
use distortion_exact::Real;
use distortion_model::{Profile, Report};
use distortion_search::{Program, Returned};
use pyo3::prelude::*;
use std::collections::HashMap;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Past this many, the Python objects made so far are forgotten.
const MAX_REMEMBERED: usize = 50_000;
const TICK: Duration = Duration::from_millis(50);
/// A thread stays awake this long for the other's message, since waking it takes longer than most rules do.
const AWAKE: Duration = Duration::from_micros(60);

/// A function that draws at random is found by asking it again: about the first profile so many times, while
/// that is quick, then once about each of the early ones, and then now and then.
const FIRST_REPEATS: usize = 60;
const REPEATING_TIME: Duration = Duration::from_millis(500);
const EARLY_PROFILES: u64 = 300;
const REPEAT_EVERY: u64 = 61;
const CHANGED: &str = "it gave two different answers on one profile, so it has no one ratio; if it draws at random, \
    return its lottery, as a dict from outcomes to chances";

/// The numbers of a setting and of each agent's report, and the profile as JSON if any of those is new.
type Question = (usize, Vec<usize>, Option<String>);

/// Each outcome names the facility of every agent. Under a lottery each has a chance.
type Outcomes = (Vec<Vec<String>>, Option<Vec<String>>);

/// The outcomes, or what the function raised.
type Reply = Result<Outcomes, String>;

fn receive<T>(from: &Receiver<T>, time: Duration) -> Result<T, RecvTimeoutError> {
    let began = Instant::now();
    while began.elapsed() < AWAKE {
        if let Ok(message) = from.try_recv() {
            return Ok(message);
        }
        std::thread::yield_now();
    }
    from.recv_timeout(time)
}

/// The Python thread's end.
#[pyclass(frozen)]
pub struct Questions {
    questions: Mutex<Receiver<Question>>,
    replies: Sender<Reply>,
}

#[pymethods]
impl Questions {
    /// Answers the last question, if there was one, and waits for the next. `None` once the work is over.
    fn next(&self, py: Python, outcomes: Option<Outcomes>, raised: Option<String>) -> Option<Question> {
        py.detach(|| {
            outcomes.map(Ok).or(raised.map(Err)).map(|reply| self.replies.send(reply));
            receive(&self.questions.lock().unwrap_or_else(PoisonError::into_inner), Duration::MAX).ok()
        })
    }
}

pub struct Function {
    is_anonymous: bool,
    is_symmetric: bool,
    /// Its lock also keeps the rule to one call at a time.
    dialogue: Mutex<Dialogue>,
    /// The first fault's message, and its profile as JSON. Every later question gets the same error.
    pub fault: OnceLock<(String, String)>,
}

/// A search meets each setting and each report very often, so Python converts each once, and knows it by a number.
struct Dialogue {
    /// `None` after a question was given up, whose answer would be taken for the next one's.
    questions: Option<Sender<Question>>,
    replies: Receiver<Reply>,
    /// All but the agents, by α, the layout and the capacities.
    settings: HashMap<(String, Vec<u64>), usize>,
    agents: HashMap<Report, usize>,
    profiles: u64,
}

impl Function {
    /// `asker` is the package's `Asker`, which starts the thread that answers.
    pub fn new(asker: &Bound<PyAny>) -> PyResult<Function> {
        let ((to_python, questions), (to_engine, replies)) = (channel(), channel());
        asker.call_method1("start", (Questions { questions: Mutex::new(questions), replies: to_engine },))?;
        let (settings, agents) = Default::default();
        Ok(Function {
            is_anonymous: asker.getattr("anonymous")?.extract()?,
            is_symmetric: asker.getattr("symmetric")?.extract()?,
            dialogue: Mutex::new(Dialogue {
                questions: Some(to_python),
                replies,
                settings,
                agents,
                profiles: 0,
            }),
            fault: OnceLock::new(),
        })
    }
}

impl Dialogue {
    fn question(&mut self, profile: &Profile<Real>) -> Question {
        if self.settings.len() + self.agents.len() > MAX_REMEMBERED {
            (self.settings, self.agents) = Default::default();
        }
        let numbers =
            profile.layout.iter().flat_map(|layout| layout.numbers()).map(|number| format!(" {number}"));
        let key = (
            numbers.fold(profile.setting.alpha.to_string(), |key, more| key + &more),
            profile.roster.capacities.clone(),
        );
        let known = (self.settings.len(), self.agents.len());
        let setting = *self.settings.entry(key).or_insert(known.0);
        let number = |(_, report): (usize, Report)| {
            let next = self.agents.len();
            *self.agents.entry(report).or_insert(next)
        };
        let agents = agents::one_by_one(&profile.roster).into_iter().map(number).collect();
        let is_new = known != (self.settings.len(), self.agents.len());
        (setting, agents, is_new.then(|| shown(profile).to_string()))
    }

    /// `None` if the work is stopped first.
    fn ask(&mut self, profile: &Profile<Real>) -> Option<Result<Returned, String>> {
        let (questions, question) = (self.questions.take()?, self.question(profile));
        questions.send(question).ok()?;
        let reply = loop {
            match receive(&self.replies, TICK) {
                Ok(reply) => break reply,
                Err(RecvTimeoutError::Timeout) => check().ok()?,
                Err(RecvTimeoutError::Disconnected) => return None,
            }
        };
        self.questions = Some(questions);
        Some(reply.and_then(|outcomes| checked(profile, outcomes)))
    }

    fn ask_and_repeat(&mut self, profile: &Profile<Real>) -> Option<Result<Returned, String>> {
        let (began, answer) = (Instant::now(), self.ask(profile)?);
        self.profiles += 1;
        let repeats = match self.profiles {
            _ if answer.is_err() => 0,
            1 => FIRST_REPEATS,
            later => usize::from(later <= EARLY_PROFILES || later.is_multiple_of(REPEAT_EVERY)),
        };
        for _ in (0..repeats).take_while(|&done| done == 0 || began.elapsed() < REPEATING_TIME) {
            let again = self.ask(profile)?;
            if again != answer {
                return Some(again.and(Err(CHANGED.into())));
            }
        }
        Some(answer)
    }
}

fn checked(profile: &Profile<Real>, (outcomes, chances): Outcomes) -> Result<Returned, String> {
    let choices: Vec<Vec<usize>> =
        outcomes.iter().map(|names| agents::facilities(profile, names)).collect::<Result<_, _>>()?;
    let Some(chances) = chances else {
        return agents::assignments(profile, &choices).map(Returned::Assignments);
    };
    let read =
        |text: &String| text.parse().map_err(|cause| format!("its lottery has the chance {text:?}: {cause}"));
    let chances: Vec<Real> = chances.iter().map(read).collect::<Result<_, _>>()?;
    agents::lottery(profile, &chances.into_iter().zip(choices).collect::<Vec<_>>())
}

impl Program for Function {
    fn answer(&self, profile: &Profile<Real>) -> Result<Returned, String> {
        agents::check_size(&profile.roster)?;
        let mut dialogue = self.dialogue.lock().unwrap_or_else(PoisonError::into_inner);
        self.fault.get().map_or(Ok(()), |(message, _)| Err(message.clone()))?;
        let answer =
            dialogue.ask_and_repeat(profile).ok_or("the rule had not answered when the work was stopped")?;
        answer.map_err(|cause| {
            self.fault
                .get_or_init(|| (agents::failure(&cause, profile), profile_file(profile).to_string()))
                .0
                .clone()
        })
    }

    fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }

    fn is_anonymous(&self) -> bool {
        self.is_anonymous
    }
}
