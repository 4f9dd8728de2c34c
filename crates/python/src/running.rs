//! Runs a request on other threads, while the caller's shows progress and waits for Ctrl-C.

use crate::request::{Request, refusal};
use crate::rule::Function;
use distortion_control::Control;
use distortion_engine::{Failure, Options, Result};
use distortion_input::Source;
use distortion_search::Program;
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::Value;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

const TICK: Duration = Duration::from_millis(100);
/// After Ctrl-C, work that has not ended by then is left to end by itself.
const GRACE: Duration = Duration::from_secs(2);
const STACK_BYTES: usize = 16 << 20;

/// `threads` is 0 for one on each core.
fn work(request: &str, options: Options, threads: usize, control: &Control) -> Result<Value> {
    let request: Value = serde_json::from_str(request).map_err(Failure::bad_input)?;
    let rule_file = request["rule_file"].as_str().map(|text| Source::from_text("the rule", text));
    let rule_name = request["rule_name"].as_str().map(String::from);
    let (request, options) = (
        Request::deserialize(request).map_err(Failure::bad_input)?,
        Options { rule_file, rule_name, ..options },
    );
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    let answered = pool.build_scoped(rayon::ThreadBuilder::run, |pool| {
        pool.install(|| control.run(|| request.answer(options)))
    });
    answered
        .map_err(|cause| Failure::bad_input(format!("cannot start the threads: {cause}; ask for fewer")))?
}

/// A time limit, in seconds.
#[pyfunction]
pub fn seconds(time_limit: &str) -> Option<f64> {
    distortion::front_end::duration(time_limit).ok().map(|limit| limit.as_secs_f64())
}

/// The reply, as JSON. `watch` gets the progress as a line, its share and any warnings, ten times a second.
#[pyfunction]
pub fn run(
    request: String,
    asker: Option<Bound<PyAny>>,
    watch: Bound<PyAny>,
    time_limit: Option<String>,
    threads: usize,
) -> PyResult<String> {
    let py = watch.py();
    let time_limit = match time_limit.as_deref().map(distortion::front_end::duration).transpose() {
        Ok(limit) => limit,
        Err(why) => return Ok(refusal(&Failure::bad_input(why).within("`time_limit`")).to_string()),
    };
    let rule = asker.as_ref().map(Function::new).transpose()?.map(Arc::new);
    let own_rule = rule.clone().map(|rule| rule as Arc<dyn Program>);
    let (control, (done, ended)) = (Control::new(time_limit), channel());
    let (working, options) = (control.clone(), Options { own_rule, ..Options::default() });
    std::thread::Builder::new().spawn(move || done.send(work(&request, options, threads, &working)))?;
    let ended: Mutex<Receiver<Result<Value>>> = Mutex::new(ended);
    let wait = |time| py.detach(|| ended.lock().expect("only this thread waits").recv_timeout(time));
    loop {
        let reply = match wait(TICK) {
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(Failure::fault("the engine has panicked"))),
            Ok(reply) => Some(reply),
        };
        let progress = control.progress();
        let shown = py
            .check_signals()
            .and_then(|()| watch.call1((progress.to_string(), progress.share, control.take_warnings())));
        if let Err(raised) = shown {
            control.interrupt();
            let _ = wait(GRACE);
            return Err(raised);
        } else if let Some(reply) = reply {
            if let Some((asker, fault)) = asker.zip(rule.and_then(|rule| rule.fault.get().cloned())) {
                asker.call_method1("fail", fault)?;
            }
            return Ok(reply.unwrap_or_else(|failure| refusal(&failure)).to_string());
        }
    }
}
