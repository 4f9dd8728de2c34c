//! What an agent reports, and when that is true.

use crate::format::Ranking;
use crate::model::setting::Setting;
use crate::rejection::{Checked, ensure, present_if, reject};
use distortion_exact::{Eps, Field, Order};
use std::collections::BTreeSet;

/// Facilities are indices from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Report {
    /// Nearest first: every facility with `ord`, K of them with `top:K`, and else none.
    pub ranking: Vec<usize>,
    /// With `tiers`, the number of each facility's tier.
    pub tiers: Vec<usize>,
    /// Ascending; empty without `app`.
    pub approves: Vec<usize>,
    /// A binary digit for each question, which is 1 for yes.
    pub yes: usize,
}

/// The facilities' names, which are distinct.
pub struct Names<'a>(pub Vec<&'a str>);

impl<'a> Names<'a> {
    pub fn read(names: impl Iterator<Item = &'a String>) -> Checked<Self> {
        let names: Vec<&str> = names.map(String::as_str).collect();
        ensure!(are_distinct(&names), Field, "two facilities have the same name");
        Ok(Names(names))
    }

    pub fn index(&self, name: &str) -> Checked<usize> {
        match self.0.iter().position(|known| *known == name) {
            Some(index) => Ok(index),
            None => reject!(Field, "no facility is named `{name}`"),
        }
    }
}

/// Every order of so many indices, ascending.
pub fn orders(size: usize) -> Vec<Vec<usize>> {
    (0..size).fold(vec![Vec::new()], |starts, _| {
        let longer = |start: Vec<usize>| {
            (0..size).filter(|x| !start.contains(x)).map(|x| [&start[..], &[x]].concat()).collect::<Vec<_>>()
        };
        starts.into_iter().flat_map(longer).collect()
    })
}

pub fn are_distinct<T: Ord>(items: &[T]) -> bool {
    items.iter().collect::<BTreeSet<_>>().len() == items.len()
}

impl Report {
    pub(crate) fn read(
        setting: &Setting,
        names: &Names,
        ranking: Option<&Ranking>,
        approves: Option<&[String]>,
        yes: Option<&[String]>,
    ) -> Checked<Report> {
        let indices = |field: &str, listed: Option<&[String]>, wanted: bool, least: usize| {
            present_if(field, listed.is_some(), wanted)?;
            let listed = listed.into_iter().flatten().map(|name| names.index(name));
            let listed: Vec<usize> = listed.collect::<Checked<_>>()?;
            ensure!(are_distinct(&listed), Field, "`{field}` lists a facility twice");
            ensure!(!wanted || listed.len() >= least, Field, "`{field}` lists too few facilities");
            Ok(listed)
        };
        present_if("ranking", ranking.is_some(), setting.is_ranked())?;
        let (ranking, tiers) = match ranking {
            Some(Ranking::Tiers(listed)) if setting.tiers => {
                ensure!(!listed.iter().any(Vec::is_empty), Field, "a tier is empty");
                indices("ranking", Some(&listed.concat()), true, setting.facilities)?;
                let tier =
                    |name: &&str| listed.iter().take_while(|tier| tier.iter().all(|x| x != name)).count();
                (Vec::new(), names.0.iter().map(tier).collect())
            }
            Some(Ranking::Names(listed)) if !setting.tiers => {
                let length = setting.top.unwrap_or(setting.facilities);
                let ranking = indices("ranking", Some(listed), true, length)?;
                ensure!(ranking.len() == length, Field, "`ranking` lists too many facilities");
                (ranking, Vec::new())
            }
            Some(_) => reject!(Field, "`ranking` is a list of lists with `tiers`, and else of names"),
            None => Default::default(),
        };
        let mut approves = indices("approves", approves, setting.app, 1)?;
        approves.order();
        let questions = &setting.declared.questions;
        present_if("yes", yes.is_some(), !questions.is_empty())?;
        let said = yes.unwrap_or_default();
        let yes: usize =
            questions.keys().enumerate().map(|(k, name)| usize::from(said.contains(name)) << k).sum();
        ensure!(
            yes.count_ones() as usize == said.len(),
            Field,
            "`yes` lists a question twice, or an unknown one"
        );
        Ok(Report { ranking, tiers, approves, yes })
    }

    /// Every well-formed report of a setting without `tiers`, ascending.
    pub(crate) fn all(setting: &Setting) -> Vec<Report> {
        let mut all = BTreeSet::new();
        for order in orders(setting.facilities) {
            for size in 1..=setting.facilities {
                let mut approves = order[..if setting.app { size } else { 0 }].to_vec();
                approves.order();
                let report =
                    Report { ranking: order[..setting.places()].to_vec(), approves, ..Report::default() };
                all.extend(
                    (0..1 << setting.declared.questions.len()).map(|yes| Report { yes, ..report.clone() }),
                );
            }
        }
        all.into_iter().collect()
    }

    /// The same report with facility x called `new_index[x]`, and without its tiers.
    pub(crate) fn renamed(&self, new_index: &[usize]) -> Report {
        let mut approves: Vec<usize> = self.approves.iter().map(|&x| new_index[x]).collect();
        approves.order();
        Report {
            ranking: self.ranking.iter().map(|&x| new_index[x]).collect(),
            tiers: Vec::new(),
            approves,
            yes: self.yes,
        }
    }

    /// The number of the facility's tier. Those that a ranking leaves out share the last.
    pub(crate) fn tier(&self, x: usize) -> usize {
        self.tiers.get(x).copied().unwrap_or_else(|| self.ranking.iter().take_while(|&&y| y != x).count())
    }

    pub(crate) fn prefers(&self, x: usize, y: usize) -> bool {
        self.tier(x) < self.tier(y)
    }

    /// Checks it for an agent at these distances from the facilities.
    pub(crate) fn is_true<F: Field>(&self, alpha: &F, distances: &[Eps<F>], names: &Names) -> Checked {
        // With each tier sorted by distance, neighbours are all that need comparing.
        let ranked = if self.ranking.is_empty() && self.tiers.is_empty() { 0 } else { distances.len() };
        let mut order: Vec<(usize, &Eps<F>, usize)> =
            (0..ranked).map(|x| (self.tier(x), &distances[x], x)).collect();
        order.order();
        for pair in order.windows(2) {
            let (near, far) = (names.0[pair[0].2], names.0[pair[1].2]);
            ensure!(pair[0].1 <= pair[1].1, Ranking, "it ranks {near} above the nearer {far}");
        }
        let Some(nearest) = distances.iter().min().filter(|_| !self.approves.is_empty()) else {
            return Ok(());
        };
        let reach = nearest.scaled(alpha);
        for (x, distance) in distances.iter().enumerate() {
            let (listed, name) = (self.approves.contains(&x), names.0[x]);
            let verb = if listed { "approves" } else { "does not approve" };
            ensure!(
                listed == (*distance <= reach),
                Approval,
                "it {verb} {name} at distance {distance}, and alpha times its least distance is {reach}"
            );
        }
        Ok(())
    }
}
