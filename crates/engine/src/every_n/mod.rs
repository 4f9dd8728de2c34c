//! The supremum of an opponent's ratio over every number of agents, from below and from above.

mod by_counts;
mod by_cycles;
mod known;
mod lotteries;
mod lower;

pub use by_counts::{compares_counts, decide};

use crate::growing::Lower;
use crate::opponent::Against;
use crate::search::task::{Task, published};
use crate::wording::TRACED_NOTE;
use crate::{Failure, Result};
use distortion_adversary::Opponent;
use distortion_control::{Stop, current};
use distortion_exact::{Ratio, Real};
use distortion_results::findings::{Coverage, EveryNResult};
use distortion_results::verified::{Checked, Stamp, Tight};
use known::{Known, bound_of};

pub struct Bounds {
    pub lower: Lower,
    /// The error says why there is none.
    pub upper: Checked,
    pub stop: Option<Stop>,
}

fn check_supported(task: &Task) -> Result<()> {
    let unsupported = |what: &str, fix: &str| {
        Err(Failure::bad_input(format!("a result for every n is not for {what}; {fix}")))
    };
    if matches!(task.against.opponent, Opponent::Program(_)) {
        unsupported(
            "a program or a plain function, which cannot be looked into",
            "write it as a CostRule or a CountRule in Python, or give a number of agents",
        )
    } else if !task.job.menu.is_empty() {
        unsupported("`alpha_menu`", "set `alpha`, or give a number of agents")
    } else {
        Ok(())
    }
}

fn narrow(task: &Task, known: &mut Known) -> Result<()> {
    if compares_counts(task) { by_counts::narrow(task, known) } else { by_cycles::narrow(task, known) }
}

/// A deterministic rule is a lottery too, so the least upper bound for those is one for these.
fn by_some_rule(task: &Task, known: &mut Known) -> Result<()> {
    if known.at_least().is_infinite() {
        return Ok(());
    }
    let mut deterministic = Task { against: Against::built_in("any")?, ..task.clone() };
    deterministic.job.opponent = Opponent::Any;
    let mut own = Known { lower: None, upper: Err("every deterministic rule is unbounded".into()) };
    let ended = narrow(&deterministic, &mut own);
    known.upper = own.upper;
    ended
}

pub fn bounds(task: &Task) -> Result<Bounds> {
    check_supported(task).map_err(|failure| failure.within(&task.name))?;
    let mut known = Known { lower: None, upper: Err(String::new()) };
    let ended = match &task.against.opponent {
        Opponent::AnyRandomized => {
            lotteries::raise(task, &mut known).and_then(|()| by_some_rule(task, &mut known))
        }
        random if random.is_random() => {
            known.upper = Err("a proof is for a deterministic rule".into());
            known.raise_by_few_agents(task)
        }
        _ => narrow(task, &mut known),
    };
    let stop = ended.err().map(|failure| failure.stop().ok_or(failure)).transpose()?;
    let stop = stop.or(current().stop().filter(|_| known.upper.is_err()));
    let lower = known.lower.ok_or_else(|| {
        stop.map_or(task.found_nothing(), |stop| Failure::stopped(stop, "any profile was finished"))
    })?;
    let upper = known.upper.map_err(|why| match stop {
        _ if lower.finding.ratio.is_infinite() => "the ratio is unbounded".into(),
        Some(stop) => format!("the attempt {stop}"),
        None => why,
    });
    let bounds = Bounds { lower, upper, stop };
    match bounds.at_most().filter(|upper| *upper < bounds.lower.finding.ratio) {
        Some(upper) => Err(Failure::fault(format!(
            "the ratio {} is above the proved bound {upper}",
            bounds.lower.finding.ratio
        ))),
        None => Ok(bounds),
    }
}

impl Bounds {
    pub fn at_most(&self) -> Option<Ratio<Real>> {
        bound_of(&self.upper)
    }

    pub fn tight(&self) -> Stamp {
        match (&self.lower.checked, &self.upper) {
            (Ok(lower), Ok(upper)) => Stamp::tight(Tight::of(lower, upper).as_ref()),
            (lower, _) => Stamp::unbounded(lower),
        }
    }

    pub fn result(&self, task: &Task) -> EveryNResult {
        let (mut finding, tight) = (self.lower.finding.clone(), self.tight());
        let standing = match (&self.upper, tight.is_set()) {
            (Ok(_), true) => {
                "Tight: a lower bound and an upper bound for every n meet, so this is the supremum.".into()
            }
            (Err(_), true) => "Tight: no ratio is larger.".into(),
            (Ok(upper), false) => format!(
                "Not shown to be tight: the supremum lies between {} and {}.",
                finding.ratio,
                upper.claim().bound
            ),
            (Err(why), false) => format!("This is only a lower bound. No upper bound was proved: {why}."),
        };
        finding.notes.insert(0, standing);
        finding.notes.extend(self.upper.iter().map(|upper| upper.note()));
        finding.notes.extend(task.against.traced.iter().map(|_| TRACED_NOTE.into()));
        finding
            .notes
            .extend(self.stop.filter(|_| self.upper.is_ok()).map(|stop| format!("The search {stop}.")));
        EveryNResult {
            finding,
            ratio_in_n: self.lower.ratio_in_n.clone(),
            at_most: self.at_most().filter(|_| !tight.is_set()).map(Into::into),
            tight,
            min_capacity: 0,
            coverage: Coverage::exhaustive_if(tight.is_set()),
            stopped: self.stop.into(),
            expected: task.expect.as_ref().map(Ratio::to_string),
            published: task.published.as_ref().map(published),
        }
    }
}
