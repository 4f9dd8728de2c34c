//! What one agent reports, and the rows that say when that is true.

use crate::{Chain, FacilitySet, Info, MAX_FACILITIES, Row, Setting};
use distortion_exact::{Eps, Field};
use itertools::Itertools;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A ranking, empty without `ord`, and an approval set, empty without `app`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Report {
    ranking: [u8; MAX_FACILITIES],
    ranked: u8,
    approves: FacilitySet,
}

impl Default for Report {
    fn default() -> Self {
        Report { ranking: [0; MAX_FACILITIES], ranked: 0, approves: FacilitySet::default() }
    }
}

// Written out so that a short ranking costs no more for the room that a long one needs.
impl Ord for Report {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let head = |report: &Report| report.ranking.first_chunk().copied().map(u64::from_be_bytes);
        let tails = || if self.ranked > 8 { self.ranking.cmp(&other.ranking) } else { Ordering::Equal };
        (head(self).cmp(&head(other)))
            .then(self.ranked.cmp(&other.ranked))
            .then_with(tails)
            .then(self.approves.cmp(&other.approves))
    }
}

impl PartialOrd for Report {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Report {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.ranking_bytes(), self.approves).hash(state);
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} approving {:?}", self.ranking_bytes(), self.approves.iter().collect_vec())
    }
}

impl Report {
    /// With both parts given, `approves` is a prefix of `ranking`.
    pub fn new(ranking: impl IntoIterator<Item = usize>, approves: FacilitySet) -> Report {
        let mut report = Report { approves, ..Report::default() };
        for facility in ranking {
            report.ranking[usize::from(report.ranked)] = facility as u8;
            report.ranked += 1;
        }
        report
    }

    /// Every well-formed report, ascending.
    pub fn all(info: Info, facilities: usize) -> Vec<Report> {
        let rankings = (0..facilities).permutations(facilities);
        let mut reports: Vec<Report> = match (info.ord, info.app) {
            (false, false) => vec![Report::default()],
            (false, true) => {
                (1..1 << facilities).map(|set| Report::new([], FacilitySet::from_bits(set))).collect()
            }
            (true, false) => rankings.map(|ranking| Report::new(ranking, FacilitySet::default())).collect(),
            (true, true) => (rankings.cartesian_product(1..=facilities))
                .map(|(ranking, size)| {
                    Report::new(ranking.clone(), ranking[..size].iter().copied().collect())
                })
                .collect(),
        };
        reports.sort();
        reports
    }

    /// The report of an agent at these distances, with ties ranked by index.
    pub fn truthful<F: Field>(setting: &Setting<F>, distances: &[Eps<F>]) -> Report {
        let ranking: Vec<usize> = (0..distances.len()).sorted_by_key(|&x| &distances[x]).collect();
        let reach = distances[ranking[0]].scaled(&setting.alpha);
        let approves =
            ranking.iter().copied().filter(|&x| setting.info.app && distances[x] <= reach).collect();
        Report::new(ranking.into_iter().filter(|_| setting.info.ord), approves)
    }

    /// Nearest first.
    pub fn ranking(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.ranking_bytes().iter().map(|&facility| usize::from(facility))
    }

    #[inline]
    fn ranking_bytes(&self) -> &[u8] {
        &self.ranking[..usize::from(self.ranked)]
    }

    pub fn first_choice(&self) -> Option<usize> {
        self.ranking().next()
    }

    pub fn approves(&self) -> FacilitySet {
        self.approves
    }

    pub fn prefers(&self, x: usize, y: usize) -> bool {
        self.ranking().find(|&facility| facility == x || facility == y) == Some(x)
    }

    /// The same report with facility x renamed `new_name[x]`.
    pub fn relabelled(&self, new_name: &[usize]) -> Report {
        Report::new(self.ranking().map(|x| new_name[x]), self.approves.iter().map(|x| new_name[x]).collect())
    }

    /// Only the parts that `info` reveals.
    pub fn restricted(&self, info: Info) -> Report {
        Report::new(self.ranking().filter(|_| info.ord), self.approves.iter().filter(|_| info.app).collect())
    }

    /// A quick necessary test on a line in index order: what is near an agent is a stretch of it.
    pub fn suits_index_order(&self) -> bool {
        let is_stretch = |set: FacilitySet| set.iter().tuple_windows().all(|(x, y)| y == x + 1);
        is_stretch(self.approves)
            && (1..self.ranked.into()).all(|size| is_stretch(self.ranking().take(size).collect()))
    }

    /// The facilities that may be this agent's nearest.
    pub fn possible_nearest(&self, facilities: usize) -> FacilitySet {
        match self.first_choice() {
            Some(first) => FacilitySet::default().with(first),
            None if self.approves.is_empty() => FacilitySet::all(facilities),
            None => self.approves,
        }
    }

    /// Rows that together say: this report is truthful, and `nearest` is a nearest facility.
    #[inline]
    pub fn rows(&self, facilities: usize, nearest: usize) -> impl Iterator<Item = Row> + '_ {
        let approval = move |facility: usize| match self.approves.contains(facility) {
            true => Row::Approved { facility, nearest },
            false => Row::Unapproved { facility, nearest },
        };
        let (size, ranked) = (self.approves.len(), self.ranking_bytes());
        let ranking = ranked.windows(2).map(|pair| Row::Closer { near: pair[0].into(), far: pair[1].into() });
        // A ranking implies all approvals but the last approved and the first unapproved.
        let boundary = (size.max(2) - 1..ranked.len().min(size + 1)).map(|place| usize::from(ranked[place]));
        let unranked = (0..if ranked.is_empty() { facilities } else { 0 }).filter(move |&x| x != nearest);
        let rivals = unranked.clone().filter(move |&x| size == 0 || self.approves.contains(x));
        ranking
            .chain(rivals.map(move |far| Row::Closer { near: nearest, far }))
            .chain(boundary.chain(unranked.filter(move |_| size > 0)).map(approval))
    }

    /// Its rows as a chain, if it has one nearest facility and they are one.
    #[inline]
    pub fn chain(&self, facilities: usize) -> Option<Chain> {
        let nearest = self.first_choice()?;
        Chain::of(self.rows(facilities, nearest), facilities, nearest)
    }

    /// Distances, in units of 1/(α + 1), that meet its rows among facilities that are all 1 apart.
    pub fn among_equidistant<F: Field>(&self, alpha: &F, nearest: usize, facility: usize) -> F {
        match self.approves {
            approved if approved.is_empty() => alpha.plus(&F::one()).over(&F::int(2)),
            _ if facility == nearest => F::one(),
            approved if approved.contains(facility) => alpha.clone(),
            _ => alpha.plus(&F::one()),
        }
    }

    /// A guess at how far a facility is, which affects only speed.
    pub fn likely_distance(&self, facility: usize) -> i64 {
        let rank = self.ranking().position(|y| y == facility).unwrap_or(0) as i64;
        rank + i64::from(rank > 0) + 2 * i64::from(!self.approves.contains(facility))
    }

    /// A row of this report that an agent at these distances breaks.
    pub fn violation<F: Field>(&self, alpha: &F, distances: &[Eps<F>]) -> Option<Row> {
        let nearest = self.possible_nearest(distances.len()).iter().min_by_key(|&x| &distances[x])?;
        self.rows(distances.len(), nearest).find(|row| !row.holds(alpha, distances))
    }

    /// Such as `x > y > z, approves {x, y}`.
    pub fn describe(&self, names: &[String]) -> String {
        let ranking = self.ranking().map(|x| &names[x]).join(" > ");
        let approves = format!("approves {{{}}}", self.approves.iter().map(|x| &names[x]).join(", "));
        match (ranking.is_empty(), self.approves.is_empty()) {
            (true, true) => "no report".into(),
            (true, false) => approves,
            (false, true) => ranking,
            (false, false) => format!("{ranking}, {approves}"),
        }
    }
}
