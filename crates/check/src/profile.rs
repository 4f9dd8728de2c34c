//! All that the algorithm sees of a witness.

use crate::assignments::total;
use crate::format::Witness;
use crate::numbers::Numbers;
use crate::rejection::{Checked, ensure, present_if};
use crate::report::{Names, Report, are_distinct};
use crate::setting::Setting;
use crate::space::Space;
use distortion_exact::Field;

const MAX_CAPACITY: u64 = 1_000_000_000_000_000_000;

pub struct Profile<'a, F: Field> {
    pub names: Names<'a>,
    pub capacities: Vec<u64>,
    /// With `dist`.
    pub space: Option<Space<F>>,
    /// One for each group.
    pub reports: Vec<Report>,
    pub counts: Vec<u64>,
}

impl<'a, F: Field> Profile<'a, F> {
    pub fn read(setting: &Setting, witness: &'a Witness, numbers: &Numbers<F>) -> Checked<Self> {
        let (facilities, f) = (&witness.facilities, setting.facilities);
        ensure!(
            facilities.len() == f,
            Field,
            "it lists {} facilities, and the claim has {f}",
            facilities.len()
        );
        let names = Names::read(facilities.iter().map(|facility| &facility.name))?;

        let capacities: Vec<u64> = facilities.iter().map(|facility| facility.capacity).collect();
        ensure!(capacities.iter().all(|&seats| seats <= MAX_CAPACITY), TooLarge, "a capacity is over 10^18");
        let counts: Vec<u64> = witness.agents.iter().map(|group| group.count).collect();
        ensure!(!counts.is_empty() && !counts.contains(&0), Capacity, "there is no group, or an empty one");
        let (agents, seats) = (total(&counts), total(&capacities));
        ensure!(agents == seats, Capacity, "there are {agents} agents for {seats} seats");

        let reports = witness.agents.iter().enumerate().map(|(index, group)| {
            Report::read(setting, &names, group.ranking.as_deref(), group.approves.as_deref())
                .map_err(|rejection| rejection.within(format_args!("group {index}")))
        });
        let reports: Vec<Report> = reports.collect::<Checked<_>>()?;
        ensure!(are_distinct(&reports), Field, "two groups have the same report");

        for facility in facilities {
            present_if("at", facility.at.is_some(), setting.dist && setting.line)?;
        }
        present_if("distances", witness.distances.is_some(), setting.dist && !setting.line)?;
        let positions = facilities.iter().flat_map(|facility| &facility.at).map(|at| numbers.with_eps(at));
        let space = match &witness.distances {
            Some(rows) => Some(Space::general(rows, f, numbers)?),
            None if setting.dist => Some(Space::line(positions.collect::<Checked<_>>()?)?),
            None => None,
        };
        Ok(Profile { names, capacities, space, reports, counts })
    }

    /// The facilities from left to right where `dist` tells that, and otherwise as listed.
    pub fn order(&self) -> Vec<usize> {
        let known = self.space.as_ref().map(Space::order).filter(|order| !order.is_empty());
        known.unwrap_or_else(|| (0..self.capacities.len()).collect())
    }

    pub fn agents(&self) -> u128 {
        total(&self.capacities)
    }

    /// Such as `3 agents and 3 facilities, 1 of them empty`.
    pub fn size(&self) -> String {
        let empty = self.capacities.iter().filter(|&&seats| seats == 0).count();
        let empty = if empty == 0 { "none".into() } else { empty.to_string() };
        format!(
            "n = {} agents and f = {} facilities, {empty} of them empty",
            self.agents(),
            self.capacities.len()
        )
    }
}
