//! What an agent reports, and when that is true.

use crate::rejection::{Checked, ensure, present_if, reject};
use crate::setting::Setting;
use distortion_exact::{Eps, Field};
use std::collections::BTreeSet;

/// Facilities are indices from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Report {
    /// Nearest first; empty without `ord`.
    pub ranking: Vec<usize>,
    /// Ascending; empty without `app`.
    pub approves: Vec<usize>,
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

pub fn are_distinct<T: Ord>(items: &[T]) -> bool {
    items.iter().collect::<BTreeSet<_>>().len() == items.len()
}

impl Report {
    pub(crate) fn read(
        setting: &Setting,
        names: &Names,
        ranking: Option<&[String]>,
        approves: Option<&[String]>,
    ) -> Checked<Report> {
        let indices = |field: &str, listed: Option<&[String]>, wanted: bool, least: usize| {
            present_if(field, listed.is_some(), wanted)?;
            let listed = listed.into_iter().flatten().map(|name| names.index(name));
            let listed: Vec<usize> = listed.collect::<Checked<_>>()?;
            ensure!(are_distinct(&listed), Field, "`{field}` lists a facility twice");
            ensure!(!wanted || listed.len() >= least, Field, "`{field}` lists too few facilities");
            Ok(listed)
        };
        let ranking = indices("ranking", ranking, setting.ord, setting.facilities)?;
        let mut approves = indices("approves", approves, setting.app, 1)?;
        approves.sort_unstable();
        Ok(Report { ranking, approves })
    }

    /// The same report with facility x called `new_index[x]`.
    pub(crate) fn renamed(&self, new_index: &[usize]) -> Report {
        let mut approves: Vec<usize> = self.approves.iter().map(|&x| new_index[x]).collect();
        approves.sort_unstable();
        Report { ranking: self.ranking.iter().map(|&x| new_index[x]).collect(), approves }
    }

    pub(crate) fn prefers(&self, x: usize, y: usize) -> bool {
        self.ranking.iter().find(|&&z| z == x || z == y) == Some(&x)
    }

    /// Checks it for an agent at these distances from the facilities.
    pub(crate) fn is_true<F: Field>(&self, alpha: &F, distances: &[Eps<F>], names: &Names) -> Checked {
        for pair in self.ranking.windows(2) {
            let (near, far) = (names.0[pair[0]], names.0[pair[1]]);
            ensure!(
                distances[pair[0]] <= distances[pair[1]],
                Ranking,
                "it ranks {near} above the nearer {far}"
            );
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
