//! An instance file, for `evaluate`: a profile in which every facility and agent has a place.

use crate::files::places::places;
use crate::files::profile::{Alpha, Header, stated_alpha};
use crate::keys::agents::{self, Agents};
use crate::keys::numbers::Reader;
use crate::{ProfileFile, Result, Source};
use distortion_exact::{Eps, Field, Germ, Real};
use distortion_model::{Answers, FacilitySet, Layout, Report, Setting, Spot};
use itertools::{Itertools, iproduct};

pub(crate) const AGENT_KEYS: &[&str] =
    &["name", "count", "share", "at", "distances", "ranking", "approves", "yes", "assigned"];

/// A placement, and the profile that it reveals.
#[derive(Clone, Debug)]
pub struct Instance<F = Real> {
    pub file: ProfileFile<F>,
    pub layout: Layout<F>,
    pub agents: Vec<Located<F>>,
}

/// The agents of one `[[agents]]` table.
#[derive(Clone, Debug)]
pub struct Located<F = Real> {
    /// Their group in the profile.
    pub group: usize,
    pub count: u64,
    pub spot: Spot<F>,
    /// How many of them go to each facility.
    pub assigned: Option<Vec<u64>>,
    /// Whether their ranking was derived, and another would have been as truthful.
    pub tie_broken: bool,
}

/// Derives each report from the positions, or checks it where it is stated.
pub fn read_instance(source: &Source, overrides: &[(String, String)]) -> Result<Instance> {
    read_instance_at(source, overrides, None)
}

/// The same at one n, if its counts depend on n.
pub fn read_instance_at(source: &Source, overrides: &[(String, String)], n: Option<u64>) -> Result<Instance> {
    read(source, overrides, n, stated_alpha)
}

/// The same with α as a variable, at the point of a sweep.
pub fn read_instance_in_alpha(
    source: &Source,
    overrides: &[(String, String)],
    n: Option<u64>,
) -> Result<Instance<Germ>> {
    read(source, overrides, n, |_, _| Ok((Germ::variable(), Reader::rational(Germ::variable()))))
}

fn read<F: Field>(
    source: &Source,
    overrides: &[(String, String)],
    n: Option<u64>,
    alpha: Alpha<F>,
) -> Result<Instance<F>> {
    let header = Header::read(source, overrides, "an instance", n, alpha)?;
    let Header { file, setting, facilities, .. } = &header;
    let all = agents::read_all(file, AGENT_KEYS, setting.info, facilities)?;
    let (layout, spots) = places(&header, &all)?;
    if let (true, Layout::Line(at)) = (setting.info.order, &layout)
        && let Some(x) = (1..at.len()).find(|&x| at[x] < at[x - 1])
    {
        let message = "with `order` the facilities are listed from left to right; move this one up";
        return Err(facilities.tables[x].required("at", "0")?.error(message));
    }
    let away: Vec<_> = spots.iter().map(|spot| layout.distances_from(spot)).collect();
    let reports: Vec<_> =
        all.iter().zip(&away).map(|(agents, d)| report(agents, &header, d)).try_collect()?;
    let merged = agents::merge(&all, &reports, facilities);
    let located = |(k, spot): (usize, Spot<F>)| Located {
        group: merged.listing[k].0,
        count: all[k].count,
        spot,
        assigned: all[k].assigned.clone(),
        tie_broken: all[k].ranking.is_none()
            && (0..away[k].len())
                .tuple_combinations()
                .any(|(x, y)| away[k][x] == away[k][y] && reports[k].prefers(x, y)),
    };
    let agents = spots.into_iter().enumerate().map(located).collect();
    let revealed = setting.info.dist.then(|| layout.clone());
    Ok(Instance { file: header.finish(merged, revealed)?, layout, agents })
}

/// The stated parts of a report, with the others derived from the distances `d`.
fn report<F: Field>(agents: &Agents, header: &Header<F>, d: &[Eps<F>]) -> Result<Report> {
    let (alpha, names) = (&header.setting.alpha, &header.facilities.names);
    let truthful = Report::truthful(&header.setting, d);
    let refuse = |key: &str, x: usize, sign: &str, factor: Option<&F>, y: usize| {
        let (times, right) = factor.map_or(("", d[y].clone()), |alpha| ("alpha * ", d[y].scaled(alpha)));
        let (left_side, right_side) = (format!("d(i, {})", names[x]), format!("{times}d(i, {})", names[y]));
        Err(agents.table.required(key, "[]")?.error(format!(
            "`{key}` needs {left_side} {sign} {right_side}, but {left_side} = {} and {right_side} = {right}; \
             move the agent, or state her truthful report: {}",
            d[x],
            header.setting.describe(&truthful, names)
        )))
    };
    let ranking = agents.ranking.unwrap_or(*truthful.tiers());
    let mut pairs = ranking.sets().tuple_windows().flat_map(|(near, far)| iproduct!(near.iter(), far.iter()));
    if let Some((near, far)) = pairs.find(|&(near, far)| d[near] > d[far]) {
        return refuse("ranking", near, "<=", None, far);
    }
    let approves: FacilitySet = agents.approves.unwrap_or(truthful.approves());
    let nearest = d.iter().position_min().unwrap_or(0);
    match (0..d.len()).find(|&x| approves.contains(x) != truthful.approves().contains(x)) {
        Some(x) => refuse("approves", x, if approves.contains(x) { "<=" } else { ">" }, Some(alpha), nearest),
        None => Ok(Report::with_tiers(ranking, approves).answering(answers(agents, &header.setting, d)?)),
    }
}

/// Those of an agent at the distances `d`, who must meet the assumptions, and answer as her table says, if it does.
fn answers<F: Field>(agents: &Agents, setting: &Setting<F>, d: &[Eps<F>]) -> Result<Answers> {
    let (declared, truthful) = (setting.info.declared, setting.answers_at(d));
    if declared.is_empty() {
        return Ok(truthful);
    }
    let sorted = d.iter().cloned().sorted().collect_vec();
    let values = || sorted.iter().zip(1..).map(|(own, place)| format!("d{place} = {own}")).join(", ");
    if let Some(k) = setting.assumed.iter().position(|row| !row.holds(&sorted)) {
        let broken = &declared.assumptions()[k];
        return Err(agents
            .table
            .error(format!("this agent breaks the assumption {broken}, with {}; move her", values())));
    }
    let untrue = agents.answers.map_or(0, |stated| stated ^ truthful);
    match declared.questions().get(untrue.trailing_zeros() as usize) {
        Some((name, question)) => Err(agents.table.required("yes", "[]")?.error(format!(
            "the answer to `{name}` is untrue: it asks whether {question}, and she has {}; move the agent, or write yes = {:?}",
            values(),
            declared.yes(truthful).unwrap_or_default()
        ))),
        None => Ok(truthful),
    }
}
