//! A user's rule sees single agents, while the engine sees groups. This converts between the two.

use distortion_exact::{Field, Real};
use distortion_model::{Assignment, Group, Profile, Quota, Report, Roster};
use distortion_render::text;
use distortion_results::witness;
use distortion_search::{Program, Returned};
use itertools::Itertools;
use std::sync::Arc;

/// The most agents that are listed one by one.
const MAX_LISTED: u64 = 100_000;

pub fn check_size(roster: &Roster) -> Result<(), String> {
    if roster.agents() > MAX_LISTED {
        return Err(format!("a rule of your own is shown at most {MAX_LISTED} agents; use smaller counts"));
    }
    Ok(())
}

/// The group and the report of each agent, in the order in which a user's rule sees them.
pub fn one_by_one(roster: &Roster) -> Vec<(usize, Report)> {
    let members =
        |(index, group): (usize, &Group)| std::iter::repeat_n((index, group.report), group.count as usize);
    roster.groups.iter().enumerate().flat_map(members).collect()
}

/// The message about a rule's unfit answer.
pub fn failure(cause: &str, profile: &Profile<Real>) -> String {
    format!("the rule failed: {cause}\nThe profile: {}", text::one_line(&witness::from_model(profile, &[])))
}

/// The facilities that an answer names.
pub fn facilities(profile: &Profile<Real>, names: &[impl AsRef<str>]) -> Result<Vec<usize>, String> {
    let index = |name: &str| {
        let start = || name.trim_end().chars().take(200).collect::<String>();
        distortion_input::find_name(&profile.names, name)
            .ok_or_else(|| format!("its assignment is infeasible: no facility is named {:?}", start()))
    };
    names.iter().map(|name| index(name.as_ref())).collect()
}

/// Checks a rule's lottery, which has for each assignment its chance and the facility of each agent.
pub fn lottery(profile: &Profile<Real>, answer: &[(Real, Vec<usize>)]) -> Result<Returned, String> {
    let agents = one_by_one(&profile.roster);
    let (mut rows, mut total) = (vec![vec![Real::zero(); profile.names.len()]; agents.len()], Real::zero());
    for (chance, choice) in answer {
        if chance.radicand().is_some() || chance.is_negative() {
            return Err(format!("its lottery has the chance {chance}; return fractions from 0 to 1"));
        }
        assignment_of(profile, &agents, choice)?;
        rows.iter_mut().zip(choice).for_each(|(row, &x)| row[x] = row[x].plus(chance));
        total = total.plus(chance);
    }
    if total != Real::one() {
        return Err(format!(
            "the chances of its lottery sum to {total}; make that exactly 1, with fractions"
        ));
    }
    let first =
        |report: Report| agents.iter().position(|agent| agent.1 == report).expect("someone reports it");
    if let Some(later) = (0..agents.len()).find(|&k| rows[k] != rows[first(agents[k].1)]) {
        return Err(format!(
            "its lottery gives agents {} and {later}, who report the same, different chances, which is not supported; \
             shuffle such agents, which never raises the ratio",
            first(agents[later].1)
        ));
    }
    Ok(Returned::Lottery(
        profile.roster.groups.iter().map(|group| rows[first(group.report)].clone()).collect(),
    ))
}

/// Checks a rule's answer, which has for each tied assignment the facility of each agent.
pub fn assignments(profile: &Profile<Real>, answer: &[Vec<usize>]) -> Result<Vec<Assignment>, String> {
    if answer.is_empty() {
        return Err("it returned no assignment; return at least one".into());
    }
    let agents = one_by_one(&profile.roster);
    let mut assignments =
        answer.iter().map(|choice| assignment_of(profile, &agents, choice)).collect::<Result<Vec<_>, _>>()?;
    assignments.sort();
    assignments.dedup();
    Ok(assignments)
}

fn assignment_of(
    profile: &Profile<Real>,
    agents: &[(usize, Report)],
    choice: &[usize],
) -> Result<Assignment, String> {
    let Roster { facilities, groups, .. } = &profile.roster;
    let infeasible = |why: String| Err(format!("its assignment is infeasible: {why}"));
    if choice.len() != agents.len() {
        return infeasible(format!(
            "its length is {}, and the number of agents is {}",
            choice.len(),
            agents.len()
        ));
    }
    let mut assignment = Assignment::empty(groups.len(), *facilities);
    for (&(group, _), &x) in agents.iter().zip(choice) {
        match assignment[group].get_mut(x) {
            Some(count) => *count += 1,
            None => return infeasible(format!("there is no facility {x}")),
        }
    }
    match profile.roster.allowed().broken_quota(&assignment) {
        Some(Quota::Seats { facility, capacity }) => infeasible(format!(
            "`{}` has capacity {capacity} and is sent {}",
            profile.names[facility],
            assignment.load(facility)
        )),
        Some(_) => infeasible("an agent has no seat".into()),
        None if !profile.roster.allowed().contains(&assignment) => {
            infeasible("an election has one winner, who serves everyone".into())
        }
        None => Ok(assignment),
    }
}

/// Shows a rule the agents in the order of their file, which merging equal reports has lost.
pub struct AsListed {
    pub program: Arc<dyn Program>,
    /// The group and the count of each run of agents.
    pub listing: Vec<(usize, u64)>,
}

impl Program for AsListed {
    fn answer(&self, profile: &Profile<Real>) -> Result<Returned, String> {
        let Roster { facilities, groups, .. } = &profile.roster;
        let runs = self.listing.iter().map(|&(group, count)| Group { count, ..groups[group] }).collect();
        let listed = Profile { roster: profile.roster.with_groups(runs), ..profile.clone() };
        let merged = |by_run: &Assignment| {
            let mut assignment = Assignment::empty(groups.len(), *facilities);
            by_run.entries().for_each(|(run, x, count)| assignment[self.listing[run].0][x] += count);
            assignment
        };
        let first_run =
            |group| self.listing.iter().position(|run| run.0 == group).expect("each group has a run");
        Ok(match self.program.answer(&listed)? {
            Returned::Assignments(tied) => Returned::Assignments(tied.iter().map(merged).collect_vec()),
            Returned::Lottery(by_run) => {
                Returned::Lottery((0..groups.len()).map(|group| by_run[first_run(group)].clone()).collect())
            }
        })
    }

    fn is_symmetric(&self) -> bool {
        self.program.is_symmetric()
    }

    fn is_anonymous(&self) -> bool {
        self.program.is_anonymous()
    }
}
