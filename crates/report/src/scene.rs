//! A witness with its numbers read, and the tables that every kind of output shows of it.

use crate::block::{Cell, Table};
use crate::results::{Finding, Game};
use crate::witness::{self, Weighted};
use distortion_check::format::Witness;
use distortion_exact::{Eps, Field, NumberReader, Ratio, Real};
use distortion_model::{Info, Layout, Metric, Objective, Placed, Placement, Profile, Setting, Spot};
use itertools::Itertools;

pub(crate) struct Scene {
    pub profile: Profile<Real>,
    pub objective: Objective,
    pub placements: Vec<Weighted<Real>>,
    /// The chance that an agent of each group goes to each facility.
    pub lottery: Option<Vec<Vec<Real>>>,
}

impl Scene {
    pub fn of_finding(finding: &Finding) -> Result<Scene, String> {
        let alpha = finding.chosen_alpha.as_ref().or(finding.game.alpha.as_ref());
        Scene::new(&finding.game, alpha.map(String::as_str), &finding.witness, finding.lottery.as_deref())
    }

    pub fn new(
        game: &Game,
        alpha: Option<&str>,
        witness: &Witness,
        lottery: Option<&[Vec<String>]>,
    ) -> Result<Scene, String> {
        let alpha = alpha.map(str::parse::<Real>).transpose().map_err(|cause| format!("alpha: {cause}"))?;
        let reader = NumberReader::new(alpha.clone());
        let (profile, placements) = witness::to_model(witness, setting(game, alpha)?, &reader)?;
        let chances =
            |row: &Vec<String>| match row.iter().map(|text| reader.plain(text)).try_collect::<_, Vec<_>, _>()
            {
                Ok(chances) if chances.len() == profile.names.len() => Ok(chances),
                _ => Err("a row of the lottery needs one chance for each facility"),
            };
        let lottery: Option<Vec<_>> = lottery.map(|rows| rows.iter().map(chances).collect()).transpose()?;
        if lottery.as_ref().is_some_and(|rows| rows.len() != profile.roster.groups.len()) {
            return Err("the lottery needs one row for each group".into());
        }
        Ok(Scene { profile, objective: objective(&game.objective)?, placements, lottery })
    }

    /// What the algorithm pays on a placement: its assignment's cost, or its lottery's expected cost.
    pub fn paid(&self, placement: &Placement<Real>) -> Option<Eps<Real>> {
        if is_assigned(placement) {
            return Some(placement.paid(self.objective));
        }
        let lottery = self.lottery.as_ref()?;
        Some(placement.agents.iter().fold(Eps::zero(), |sum, agent| {
            let away = placement.layout.distances_from(&agent.spot);
            let terms = away.iter().zip(&lottery[agent.group]);
            terms.fold(sum, |sum, (d, chance)| sum.plus(&d.scaled(&chance.times(&Real::count(agent.count)))))
        }))
    }

    /// The cost of the lottery and of the best assignments, each summed with the placements' weights.
    pub fn weighted_costs(&self) -> Option<(Eps<Real>, Eps<Real>)> {
        self.placements.iter().try_fold((Eps::zero(), Eps::zero()), |(paid, best), (weight, placement)| {
            let weight = weight.as_ref()?;
            let more = (self.paid(placement)?.scaled(weight), placement.best(self.objective).scaled(weight));
            Some((paid.plus(&more.0), best.plus(&more.1)))
        })
    }

    /// The ratio that the weighted placements show, or else the first; `None` if one is not valid.
    pub fn shown_ratio(&self) -> Option<Ratio<Real>> {
        let capacities = &self.profile.roster.capacities;
        let fills = |placement: &Placement<Real>, facility: fn(&Placed<Real>) -> Option<usize>| {
            let load = |x| placement.agents.iter().filter(|a| facility(a) == Some(x)).map(|a| a.count).sum();
            (0..capacities.len()).map(load).collect::<Vec<u64>>() == *capacities
        };
        let is_valid = |placement: &Placement<Real>| {
            placement.fits(&self.profile)
                && fills(placement, |agent| Some(agent.best))
                && (!is_assigned(placement) || fills(placement, |agent| agent.assigned))
        };
        let (_, first) = self.placements.first()?;
        self.placements.iter().all(|(_, placement)| is_valid(placement)).then_some(())?;
        let (paid, best) =
            self.weighted_costs().or_else(|| Some((self.paid(first)?, first.best(self.objective))))?;
        Some(Ratio::limit(&paid, &best))
    }

    /// Whether the chances, if there are any, seat every agent and fill every seat.
    pub fn is_lottery_feasible(&self) -> bool {
        let (Some(lottery), roster) = (&self.lottery, &self.profile.roster) else { return true };
        let sum =
            |terms: &mut dyn Iterator<Item = Real>| terms.fold(Real::zero(), |sum, term| sum.plus(&term));
        let load = |x: usize| {
            sum(&mut lottery.iter().zip(&roster.groups).map(|(row, g)| row[x].times(&Real::count(g.count))))
        };
        lottery
            .iter()
            .all(|row| !row.iter().any(Real::is_negative) && sum(&mut row.iter().cloned()) == Real::one())
            && roster.capacities.iter().enumerate().all(|(x, &seats)| load(x) == Real::count(seats))
    }

    fn name(&self, facility: usize) -> Cell {
        Cell::words(&self.profile.names[facility])
    }

    /// The facilities, with what the profile reveals of their layout.
    pub fn facility_table(&self) -> Table {
        let capacities = self.profile.roster.capacities.iter().enumerate();
        let mut table =
            Table::new(&["facility", "capacity"], capacities.map(|(x, c)| vec![self.name(x), Cell::math(c)]));
        match &self.profile.layout {
            Some(Layout::Line(at)) => table.add_column("at", |x| Cell::math(&at[x])),
            Some(Layout::General(d)) => self.add_facility_columns(&mut table, |x, y| Cell::math(&d[x][y])),
            None => {}
        }
        table
    }

    fn add_facility_columns(&self, table: &mut Table, cell: impl Fn(usize, usize) -> Cell) {
        for (x, name) in self.profile.names.iter().enumerate() {
            table.add_column(format!("to {name}"), |row| cell(row, x));
        }
    }

    pub fn group_table(&self) -> Table {
        let Profile { roster, names, setting, .. } = &self.profile;
        let groups = roster.groups.iter().enumerate();
        let mut table = Table::new(
            &["group", "agents"],
            groups.map(|(g, group)| vec![Cell::math(g + 1), Cell::math(group.count)]),
        );
        let report = |g: usize| &roster.groups[g].report;
        if setting.info.ord {
            table.add_column("ranking", |g| Cell::Words(report(g).ranking().map(|x| &names[x]).join(" > ")));
        }
        if setting.info.app {
            let listed = |g: usize| report(g).approves().iter().map(|x| &names[x]).join(", ");
            table.add_column("approves", |g| Cell::Words(format!("{{{}}}", listed(g))));
        }
        table
    }

    /// For each group and facility, the lottery's chance.
    pub fn lottery_table(&self) -> Option<Table> {
        let lottery = self.lottery.as_ref()?;
        let mut table = Table::new(&["group"], (1..=lottery.len()).map(|g| vec![Cell::math(g)]));
        self.add_facility_columns(&mut table, |g, x| Cell::math(&lottery[g][x]));
        Some(table)
    }

    /// For each group and facility, the weighted sum over the placements of the group's mean distance.
    pub fn fare_table(&self) -> Table {
        let groups = &self.profile.roster.groups;
        let mut fares = vec![vec![Eps::zero(); self.profile.names.len()]; groups.len()];
        for (weight, placement) in &self.placements {
            for agent in &placement.agents {
                let share = Real::count(agent.count).over(&Real::count(groups[agent.group].count.max(1)));
                let share = share.times(weight.as_ref().unwrap_or(&Real::one()));
                for (fare, d) in
                    fares[agent.group].iter_mut().zip(placement.layout.distances_from(&agent.spot))
                {
                    *fare = fare.plus(&d.scaled(&share));
                }
            }
        }
        let mut table = Table::new(&["group"], (1..=groups.len()).map(|g| vec![Cell::math(g)]));
        self.add_facility_columns(&mut table, |g, x| Cell::math(&fares[g][x]));
        table
    }

    /// The algorithm's assignment, such as `1 to x, 2 to y` for each group.
    pub fn assignment_table(&self, placement: &Placement<Real>) -> Table {
        let assignment = placement.assignment(self.profile.roster.groups.len());
        let row = |(g, row): (usize, &[u64])| {
            let mut sent = row
                .iter()
                .zip(&self.profile.names)
                .filter(|(count, _)| **count > 0)
                .map(|(count, name)| format!("{count} to {name}"));
            vec![Cell::math(g + 1), Cell::Words(sent.join(", "))]
        };
        Table::new(&["group", "assigned"], assignment.rows().enumerate().map(row))
    }

    /// From every facility and agent to every facility.
    pub fn distance_table(&self, placement: &Placement<Real>) -> Table {
        let facilities = (0..self.profile.names.len()).map(|x| self.name(x));
        let points = facilities.chain((0..placement.agents.len()).map(Cell::Agent));
        let mut table = Table::new(&["from"], points.map(|cell| vec![cell]));
        let mut d = placement.layout.table();
        d.extend(placement.agents.iter().map(|agent| placement.layout.distances_from(&agent.spot)));
        self.add_facility_columns(&mut table, |row, x| Cell::math(&d[row][x]));
        table
    }

    /// Where each agent is, and how far she travels under each assignment.
    pub fn agent_table(&self, placement: &Placement<Real>) -> Table {
        let row = |(index, agent): (usize, &Placed<Real>)| {
            let mut row = vec![Cell::Agent(index), Cell::math(agent.count), Cell::math(agent.group + 1)];
            if let Spot::At(at) = &agent.spot {
                row.push(Cell::math(at));
            }
            let away = placement.layout.distances_from(&agent.spot);
            for x in agent.assigned.filter(|_| is_assigned(placement)).into_iter().chain([agent.best]) {
                row.extend([self.name(x), Cell::math(&away[x])]);
            }
            row
        };
        let mut header = vec!["agents", "count", "group"];
        header.extend(matches!(placement.layout, Layout::Line(_)).then_some("at"));
        header.extend(["assigned", "distance"].into_iter().filter(|_| is_assigned(placement)));
        header.extend(["best", "distance"]);
        Table::new(&header, placement.agents.iter().enumerate().map(row))
    }
}

/// Whether the placement says where the algorithm sends everyone, which it does not under a lottery.
pub(crate) fn is_assigned(placement: &Placement<Real>) -> bool {
    placement.agents.iter().all(|agent| agent.assigned.is_some())
}

fn setting(game: &Game, alpha: Option<Real>) -> Result<Setting<Real>, String> {
    let metric = [Metric::Line, Metric::General].into_iter().find(|metric| metric.to_string() == game.metric);
    let metric = metric.ok_or_else(|| format!("{:?} is no metric", game.metric))?;
    let info = Info::from_names(&game.info);
    if info.names().len() != game.info.len() {
        return Err(format!("{:?} is no mix of information", game.info));
    }
    if info.app && alpha.as_ref().is_none_or(|alpha| *alpha < Real::one()) {
        return Err("approvals need an alpha of at least 1".into());
    }
    Ok(Setting { metric, info, alpha: alpha.unwrap_or(Real::one()) })
}

fn objective(text: &str) -> Result<Objective, String> {
    match (text, text.strip_prefix("centrum:").map(str::parse)) {
        ("social", _) => Ok(Objective::Social),
        ("max", _) => Ok(Objective::Centrum(1)),
        (_, Some(Ok(k @ 1..))) => Ok(Objective::Centrum(k)),
        _ => Err(format!("{text:?} is no objective")),
    }
}
