//! Between the model and a [`Witness`], the form in which results and certificates keep it.

use distortion_check::format::{self, Count, Ranking, Witness};
use distortion_control::poll;
use distortion_exact::{Eps, Field, NumberReader, Real};
use distortion_model::{
    Group, Info, Layout, MAX_FACILITIES, Metric, Placed, Placement, Problem, Profile, Ranks, Report, Roster,
    Setting, Spot, Tiers,
};
use itertools::Itertools;
use std::cmp::Ordering;

/// A placement, with its weight against a lottery.
pub type Weighted<F> = (Option<F>, Placement<F>);

/// What is left of a witness when a stop leaves no time to write the rest.
pub fn facilities_alone<F: Field>(Profile { names, roster, layout, .. }: &Profile<F>) -> Witness {
    let (positions, distances) = layout.as_ref().map(layout_texts).unwrap_or_default();
    let facility = |(x, name): (usize, &String)| format::Facility {
        name: name.clone(),
        capacity: roster.capacities.get(x).copied(),
        at: positions.as_ref().map(|at| at[x].clone()),
    };
    let facilities = names.iter().enumerate().map(facility).collect();
    Witness { facilities, distances, agents: Vec::new(), lottery: None, placements: Vec::new() }
}

pub fn from_model<F: Field>(profile: &Profile<F>, placements: &[Weighted<F>]) -> Witness {
    let Profile { names, roster, setting, .. } = profile;
    let group = |Group { report, count }: &Group| format::Group {
        count: *count,
        ranking: ranking(report, setting.info.ranks, names),
        approves: setting.info.app.then(|| report.approves().iter().map(|x| names[x].clone()).collect()),
        yes: setting.info.declared.yes(report.answers()),
    };
    Witness {
        agents: roster.groups.iter().inspect(|_| poll()).map(group).collect(),
        placements: placements.iter().map(|weighted| placement_texts(profile, weighted)).collect(),
        ..facilities_alone(profile)
    }
}

fn ranking(report: &Report, ranks: Ranks, names: &[String]) -> Option<Ranking> {
    let first =
        |places: usize| Ranking::Names(report.ranking().take(places).map(|x| names[x].clone()).collect());
    let tiers = report.tiers().sets().map(|tier| tier.iter().map(|x| names[x].clone()).collect());
    match ranks {
        Ranks::None => None,
        Ranks::All => Some(first(names.len())),
        Ranks::Top(places) => Some(first(places)),
        Ranks::Tiers => Some(Ranking::Tiers(tiers.collect())),
    }
}

fn texts<F: Field>(numbers: &[Eps<F>]) -> Vec<String> {
    numbers.iter().map(Eps::to_string).collect()
}

fn layout_texts<F: Field>(layout: &Layout<F>) -> (Option<Vec<String>>, Option<Vec<Vec<String>>>) {
    match layout {
        Layout::Line(positions) => (Some(texts(positions)), None),
        Layout::General(table) => (None, Some(table.iter().map(|row| texts(row)).collect())),
    }
}

pub fn placement_texts<F: Field>(
    profile: &Profile<F>,
    (weight, placement): &Weighted<F>,
) -> format::Placement {
    let (positions, distances) =
        if profile.layout.is_some() { (None, None) } else { layout_texts(&placement.layout) };
    let placed = |agent: &Placed<F>| {
        let (at, distances) = match &agent.spot {
            Spot::At(at) => (Some(at.to_string()), None),
            Spot::Distances(distances) => (None, Some(texts(distances))),
        };
        format::Placed {
            group: agent.group,
            count: agent.count,
            at,
            distances,
            assigned: agent.assigned.map(|x| profile.names[x].clone()),
            best: profile.names[agent.best].clone(),
        }
    };
    format::Placement {
        weight: weight.as_ref().map(F::to_string),
        positions,
        distances,
        agents: placement.agents.iter().inspect(|_| poll()).map(placed).collect(),
    }
}

/// The inverse of [`from_model`]. It checks only the shape, so that no index is out of range.
pub fn to_model<F: Field>(
    witness: &Witness,
    setting: Setting<F>,
    problem: Problem,
    reader: &NumberReader<F>,
) -> Result<(Profile<F>, Vec<Weighted<F>>), String> {
    let names: Vec<String> = witness.facilities.iter().map(|facility| facility.name.clone()).collect();
    if !(2..=MAX_FACILITIES).contains(&names.len()) || !names.iter().all_unique() {
        return Err(format!("a witness needs 2 to {MAX_FACILITIES} facilities with distinct names"));
    } else if witness.agents.is_empty() && witness.placements.is_empty() {
        return Err("the run was stopped before it was written; allow more time".into());
    }
    let capacities: Vec<u64> = witness.facilities.iter().flat_map(|facility| facility.capacity).collect();
    let agents = total(witness.agents.iter().map(|group| group.count));
    let mut placed = witness.placements.iter().map(|p| total(p.agents.iter().map(|agent| agent.count)));
    let seats =
        total(capacities.iter().copied()).filter(|seats| seats.checked_mul(problem.augmentation()).is_some());
    let fits = |(agents, seats): (u64, u64)| match problem {
        Problem::Winner => agents.checked_mul(names.len() as u64).is_some(),
        Problem::Assignment { spare_seats, .. } => {
            agents.checked_add(spare_seats) == Some(seats) && seats < u64::MAX
        }
    };
    if witness.facilities.iter().any(|facility| facility.capacity.is_none() != problem.is_election()) {
        return Err("a facility has a `capacity` exactly if this is no election".into());
    } else if agents == Some(0) || !agents.zip(seats).is_some_and(fits) || placed.any(|other| other != agents)
    {
        return Err("the counts of a witness do not sum to its capacities".into());
    }
    let placed = witness.placements.iter().flat_map(|placement| &placement.agents).map(|agent| agent.count);
    if placed.chain(witness.agents.iter().map(|group| group.count)).any(|count| count == 0) {
        return Err("a `count` of a witness is 0".into());
    }
    setting.info.declared.share_root(reader)?;
    if setting.info.declared.all().any(|own| own.places() > names.len()) {
        return Err("an inequality is about more facilities than the witness has".into());
    }
    let parser = Parser { witness, names: &names, metric: setting.metric, info: setting.info, reader };
    let positions: Option<Vec<String>> = witness.facilities.iter().map(|f| f.at.clone()).collect();
    let layout = setting.info.dist.then(|| parser.layout(&positions, &witness.distances)).transpose()?;
    let groups = witness.agents.iter().map(|group| parser.group(group)).try_collect()?;
    let placements = witness.placements.iter().map(|p| parser.placement(p, layout.as_ref())).try_collect()?;
    let roster = Roster { problem, facilities: names.len(), capacities, groups };
    Ok((Profile { setting, names, roster, layout }, placements))
}

fn total(mut counts: impl Iterator<Item = u64>) -> Option<u64> {
    counts.try_fold(0, u64::checked_add)
}

struct Parser<'a, F> {
    witness: &'a Witness,
    names: &'a [String],
    metric: Metric,
    info: Info,
    reader: &'a NumberReader<F>,
}

impl<F: Field> Parser<'_, F> {
    fn number(&self, text: &str) -> Result<Eps<F>, String> {
        self.reader.with_eps(text).map_err(|cause| format!("cannot read the number {text:?}: {cause}"))
    }

    fn row(&self, texts: &[String]) -> Result<Vec<Eps<F>>, String> {
        if texts.len() != self.names.len() {
            return Err("a list of positions or distances needs one entry for each facility".into());
        }
        texts.iter().map(|text| self.number(text)).collect()
    }

    fn facility(&self, name: &String) -> Result<usize, String> {
        self.names
            .iter()
            .position(|other| other == name)
            .ok_or_else(|| format!("no facility is named {name:?}"))
    }

    fn group(&self, group: &format::Group) -> Result<Group, String> {
        let (f, indices) = (self.names.len(), |names: &[String]| {
            names.iter().map(|name| self.facility(name)).try_collect::<_, Vec<usize>, _>()
        });
        let tiers: Vec<Vec<usize>> = match (&group.ranking, self.info.ranks) {
            (None, Ranks::None) => Vec::new(),
            (Some(Ranking::Names(names)), Ranks::All | Ranks::Top(_)) => {
                names.chunks(1).map(indices).try_collect()?
            }
            (Some(Ranking::Tiers(tiers)), Ranks::Tiers) => {
                tiers.iter().map(|tier| indices(tier)).try_collect()?
            }
            _ => return Err("a ranking does not suit `info`".into()),
        };
        let length = if let Ranks::Top(places) = self.info.ranks { places } else { f };
        let tiers = match tiers.concat() {
            _ if self.info.ranks == Ranks::None => Tiers::default(),
            listed if listed.len() == length && listed.iter().all_unique() => {
                Tiers::new(tiers.into_iter().map(FromIterator::from_iter), f)
            }
            _ => return Err(format!("a ranking must list {length} facilities, each once")),
        };
        let approves = indices(group.approves.as_deref().unwrap_or_default())?.into_iter().collect();
        let answers = self.info.declared.answers(group.yes.as_deref())?;
        Ok(Group { report: Report::with_tiers(tiers, approves).answering(answers), count: group.count })
    }

    fn layout(
        &self,
        positions: &Option<Vec<String>>,
        distances: &Option<Vec<Vec<String>>>,
    ) -> Result<Layout<F>, String> {
        match (self.metric, positions, distances) {
            (Metric::Line, Some(positions), _) => self.row(positions).map(Layout::Line),
            (Metric::General, _, Some(rows)) if rows.len() == self.names.len() => {
                rows.iter().map(|row| self.row(row)).try_collect().map(Layout::General)
            }
            _ => Err("a witness lacks the facilities' positions or distances".into()),
        }
    }

    fn placement(&self, texts: &format::Placement, known: Option<&Layout<F>>) -> Result<Weighted<F>, String> {
        let layout = known.cloned().map_or_else(|| self.layout(&texts.positions, &texts.distances), Ok)?;
        let weight = texts.weight.as_ref().map(|text| self.number(text)).transpose()?;
        if weight.as_ref().is_some_and(|weight| weight.base().is_negative()) {
            return Err("a placement has a negative weight".into());
        }
        let agents: Vec<Placed<F>> = texts.agents.iter().map(|agent| self.placed(agent)).try_collect()?;
        let mut placed = vec![0; self.witness.agents.len()];
        agents.iter().for_each(|agent| placed[agent.group] += agent.count);
        if let Some(g) =
            self.witness.agents.iter().enumerate().position(|(g, group)| placed[g] != group.count)
        {
            return Err(format!("a placement does not have the `count` of group {g}"));
        }
        Ok((weight.map(|weight| weight.base()), Placement { layout, agents }))
    }

    fn placed(&self, agent: &format::Placed) -> Result<Placed<F>, String> {
        if agent.group >= self.witness.agents.len() {
            return Err(format!("a placement names group {}, which does not exist", agent.group));
        }
        let spot = match (self.metric, &agent.at, &agent.distances) {
            (Metric::Line, Some(at), _) => Spot::At(self.number(at)?),
            (Metric::General, _, Some(distances)) => Spot::Distances(self.row(distances)?),
            _ => return Err("a placement lacks an agent's position or distances".into()),
        };
        let assigned = agent.assigned.as_ref().map(|name| self.facility(name)).transpose()?;
        Ok(Placed {
            group: agent.group,
            count: agent.count,
            spot,
            assigned,
            best: self.facility(&agent.best)?,
        })
    }
}

/// A slope and a constant, such as `n/2-1/2`.
pub fn count_in_n([slope, constant]: [Real; 2]) -> Count {
    let [top, _, bottom] = slope.surd_parts().map(|part| part.to_string());
    let top = if top == "1" { String::new() } else { top + "*" };
    let bottom = if bottom == "1" { String::new() } else { format!("/{bottom}") };
    match (constant.to_i64().filter(|_| slope.is_zero()), constant.sign()) {
        (Some(count), _) => Count::Whole(count as u64),
        (_, Ordering::Less) => Count::InN(format!("{top}n{bottom}{constant}")),
        (_, Ordering::Equal) => Count::InN(format!("{top}n{bottom}")),
        (_, Ordering::Greater) => Count::InN(format!("{top}n{bottom}+{constant}")),
    }
}
