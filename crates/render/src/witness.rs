//! Between the model and a [`Witness`], the form in which results and certificates keep it.

use distortion_check::format::{self, Witness};
use distortion_exact::{Eps, Field, NumberReader, Real};
use distortion_model::{
    Group, Layout, MAX_FACILITIES, Metric, Placed, Placement, Profile, Report, Roster, Setting, Spot,
};
use itertools::Itertools;

/// A placement, with its weight against a lottery.
pub type Weighted<F> = (Option<F>, Placement<F>);

pub fn from_model<F: Field>(profile: &Profile<F>, placements: &[Weighted<F>]) -> Witness {
    let Profile { names, roster, setting, layout } = profile;
    let (positions, distances) = layout.as_ref().map(layout_texts).unwrap_or_default();
    let facility = |(x, name): (usize, &String)| format::Facility {
        name: name.clone(),
        capacity: roster.capacities[x],
        at: positions.as_ref().map(|at| at[x].clone()),
    };
    let group = |Group { report, count }: &Group| format::Group {
        count: *count,
        ranking: setting.info.ord.then(|| report.ranking().map(|x| names[x].clone()).collect()),
        approves: setting.info.app.then(|| report.approves().iter().map(|x| names[x].clone()).collect()),
    };
    Witness {
        facilities: names.iter().enumerate().map(facility).collect(),
        distances,
        agents: roster.groups.iter().map(group).collect(),
        placements: placements.iter().map(|weighted| placement_texts(profile, weighted)).collect(),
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

fn placement_texts<F: Field>(profile: &Profile<F>, (weight, placement): &Weighted<F>) -> format::Placement {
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
        agents: placement.agents.iter().map(placed).collect(),
    }
}

/// The inverse of [`from_model`]. It checks only the shape, so that no index is out of range.
pub(crate) fn to_model(
    witness: &Witness,
    setting: Setting<Real>,
    reader: &NumberReader<Real>,
) -> Result<(Profile<Real>, Vec<Weighted<Real>>), String> {
    let names: Vec<String> = witness.facilities.iter().map(|facility| facility.name.clone()).collect();
    if !(2..=MAX_FACILITIES).contains(&names.len()) || !names.iter().all_unique() {
        return Err(format!("a witness needs 2 to {MAX_FACILITIES} facilities with distinct names"));
    }
    let capacities: Vec<u64> = witness.facilities.iter().map(|facility| facility.capacity).collect();
    let agents = total(capacities.iter().copied());
    let placed = witness.placements.iter().map(|p| total(p.agents.iter().map(|agent| agent.count)));
    let mut totals = placed.chain([total(witness.agents.iter().map(|group| group.count))]);
    if agents.is_none_or(|agents| agents == 0 || agents == u64::MAX) || totals.any(|other| other != agents) {
        return Err("the counts of a witness do not sum to its capacities".into());
    }
    let placed = witness.placements.iter().flat_map(|placement| &placement.agents).map(|agent| agent.count);
    if placed.chain(witness.agents.iter().map(|group| group.count)).any(|count| count == 0) {
        return Err("a `count` of a witness is 0".into());
    }
    let parser = Parser { witness, names: &names, metric: setting.metric, reader };
    let positions: Option<Vec<String>> = witness.facilities.iter().map(|f| f.at.clone()).collect();
    let layout = setting.info.dist.then(|| parser.layout(&positions, &witness.distances)).transpose()?;
    let groups = witness.agents.iter().map(|group| parser.group(group)).try_collect()?;
    let placements = witness.placements.iter().map(|p| parser.placement(p, layout.as_ref())).try_collect()?;
    Ok((Profile { setting, names, roster: Roster { capacities, groups }, layout }, placements))
}

fn total(mut counts: impl Iterator<Item = u64>) -> Option<u64> {
    counts.try_fold(0, u64::checked_add)
}

struct Parser<'a> {
    witness: &'a Witness,
    names: &'a [String],
    metric: Metric,
    reader: &'a NumberReader<Real>,
}

impl Parser<'_> {
    fn number(&self, text: &str) -> Result<Eps<Real>, String> {
        self.reader.with_eps(text).map_err(|cause| format!("cannot read the number {text:?}: {cause}"))
    }

    fn row(&self, texts: &[String]) -> Result<Vec<Eps<Real>>, String> {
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
        let indices = |names: &Option<Vec<String>>| -> Result<Vec<usize>, String> {
            names.iter().flatten().map(|name| self.facility(name)).collect()
        };
        let ranking = indices(&group.ranking)?;
        if !ranking.iter().all_unique() || ![0, self.names.len()].contains(&ranking.len()) {
            return Err("a ranking must list every facility once".into());
        }
        Ok(Group {
            report: Report::new(ranking, indices(&group.approves)?.into_iter().collect()),
            count: group.count,
        })
    }

    fn layout(
        &self,
        positions: &Option<Vec<String>>,
        distances: &Option<Vec<Vec<String>>>,
    ) -> Result<Layout<Real>, String> {
        match (self.metric, positions, distances) {
            (Metric::Line, Some(positions), _) => self.row(positions).map(Layout::Line),
            (Metric::General, _, Some(rows)) if rows.len() == self.names.len() => {
                rows.iter().map(|row| self.row(row)).try_collect().map(Layout::General)
            }
            _ => Err("a witness lacks the facilities' positions or distances".into()),
        }
    }

    fn placement(
        &self,
        texts: &format::Placement,
        known: Option<&Layout<Real>>,
    ) -> Result<Weighted<Real>, String> {
        let layout = known.cloned().map_or_else(|| self.layout(&texts.positions, &texts.distances), Ok)?;
        let weight = texts.weight.as_ref().map(|text| self.number(text)).transpose()?;
        if weight.as_ref().is_some_and(|weight| weight.base().is_negative()) {
            return Err("a placement has a negative weight".into());
        }
        let agents: Vec<Placed<Real>> = texts.agents.iter().map(|agent| self.placed(agent)).try_collect()?;
        let placed =
            |g: usize| agents.iter().filter(|agent| agent.group == g).map(|agent| agent.count).sum::<u64>();
        if let Some(g) =
            self.witness.agents.iter().enumerate().position(|(g, group)| placed(g) != group.count)
        {
            return Err(format!("a placement does not have the `count` of group {g}"));
        }
        Ok((weight.map(|weight| weight.base()), Placement { layout, agents }))
    }

    fn placed(&self, agent: &format::Placed) -> Result<Placed<Real>, String> {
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
