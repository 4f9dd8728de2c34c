//! A Python function as the engine's opponent.

use distortion_engine::{agents, profile_file, shown};
use distortion_exact::Real;
use distortion_model::{Profile, Report};
use distortion_search::{Program, Returned};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyTuple;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// Past this many, the Python objects made so far are forgotten.
const MAX_REMEMBERED: usize = 50_000;

/// The package's `Asker`, which makes a rule's arguments and calls it.
pub struct Function {
    asker: Py<PyAny>,
    is_anonymous: bool,
    is_symmetric: bool,
    /// Its lock also keeps the rule to one call at a time.
    made: Mutex<Made>,
}

/// A search meets each setting and each report very often, so each is converted once.
#[derive(Default)]
struct Made {
    /// All but the agents, by α, the layout and the capacities.
    settings: HashMap<(String, Vec<u64>), Py<PyAny>>,
    agents: HashMap<Report, Py<PyAny>>,
    /// After one, every question gets the same error.
    fault: Option<String>,
}

/// Each outcome names the facility of every agent. Under a lottery each has a chance.
type Outcomes = (Vec<Vec<PyBackedStr>>, Option<Vec<String>>);

impl Function {
    pub fn new(asker: Bound<PyAny>) -> PyResult<Function> {
        Ok(Function {
            is_anonymous: asker.getattr("anonymous")?.extract()?,
            is_symmetric: asker.getattr("symmetric")?.extract()?,
            asker: asker.unbind(),
            made: Mutex::default(),
        })
    }

    fn ask(&self, py: Python, made: &mut Made, profile: &Profile<Real>) -> PyResult<Outcomes> {
        let numbers =
            profile.layout.iter().flat_map(|layout| layout.numbers()).map(|number| format!(" {number}"));
        let key = (
            numbers.fold(profile.setting.alpha.to_string(), |key, more| key + &more),
            profile.roster.capacities.clone(),
        );
        let reports: Vec<Report> =
            agents::one_by_one(&profile.roster).into_iter().map(|agent| agent.1).collect();
        if !made.settings.contains_key(&key) || !reports.iter().all(|report| made.agents.contains_key(report))
        {
            if made.settings.len() + made.agents.len() > MAX_REMEMBERED {
                *made = Made::default();
            }
            let converted = self.asker.call_method1(py, "convert", (shown(profile).to_string(),))?;
            let (setting, agents): (Py<PyAny>, Vec<Py<PyAny>>) = converted.extract(py)?;
            made.settings.insert(key.clone(), setting);
            made.agents.extend(reports.iter().copied().zip(agents));
        }
        let agents = PyTuple::new(py, reports.iter().map(|report| &made.agents[report]))?;
        self.asker.call1(py, (&made.settings[&key], agents))?.extract(py)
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
        let mut made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        made.fault.clone().map_or(Ok(()), Err)?;
        Python::attach(|py| {
            let (cause, raised) =
                match self.ask(py, &mut made, profile).map(|outcomes| checked(profile, outcomes)) {
                    Ok(Ok(returned)) => return Ok(returned),
                    Ok(Err(cause)) => (cause, None),
                    Err(raised) => (raised.to_string(), Some(raised.into_value(py))),
                };
            let fault = agents::failure(&cause, profile);
            // If even this fails, the caller still gets the message.
            let _ = self.asker.call_method1(py, "fail", (&fault, profile_file(profile).to_string(), raised));
            made.fault = Some(fault.clone());
            Err(fault)
        })
    }

    fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }

    fn is_anonymous(&self) -> bool {
        self.is_anonymous
    }
}
