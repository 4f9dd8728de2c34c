//! What one agent reports, and the inequalities that a report stands for.

use crate::{Info, Setting};
use distortion_exact::{Eps, Field};
use itertools::Itertools;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// The most facilities that a profile may have.
pub const MAX_FACILITIES: usize = 64;

/// A set of facilities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FacilitySet(u64);

impl FacilitySet {
    pub fn all(facilities: usize) -> Self {
        (0..facilities).collect()
    }

    pub fn contains(self, facility: usize) -> bool {
        self.0 >> facility & 1 == 1
    }

    pub fn with(self, facility: usize) -> Self {
        FacilitySet(self.0 | 1 << facility)
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        let rest = std::iter::successors(Some(self.0), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }
}

impl FromIterator<usize> for FacilitySet {
    fn from_iter<I: IntoIterator<Item = usize>>(facilities: I) -> Self {
        facilities.into_iter().fold(FacilitySet(0), FacilitySet::with)
    }
}

/// A ranking, empty without `ord`, and an approval set, empty without `app`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Report {
    ranking: [u8; MAX_FACILITIES],
    ranked: u8,
    approves: FacilitySet,
}

impl Default for Report {
    fn default() -> Self {
        Report { ranking: [0; MAX_FACILITIES], ranked: 0, approves: FacilitySet(0) }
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

/// One condition on an agent's distances d to the facilities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inequality {
    /// d(near) ≤ d(far).
    Closer { near: usize, far: usize },
    /// d(facility) ≤ α·d(nearest).
    Approved { facility: usize, nearest: usize },
    /// d(facility) > α·d(nearest).
    Unapproved { facility: usize, nearest: usize },
}

impl Inequality {
    pub fn is_strict(self) -> bool {
        matches!(self, Inequality::Unapproved { .. })
    }

    /// The coefficients of the two distances in the form that must be ≥ 0, or > 0 if strict.
    pub fn terms<F: Field>(self, alpha: &F) -> [(usize, F); 2] {
        match self {
            Inequality::Closer { near, far } => [(far, F::one()), (near, F::int(-1))],
            Inequality::Approved { facility, nearest } => [(nearest, alpha.clone()), (facility, F::int(-1))],
            Inequality::Unapproved { facility, nearest } => {
                [(facility, F::one()), (nearest, alpha.negated())]
            }
        }
    }

    pub fn holds<F: Field>(self, alpha: &F, distances: &[Eps<F>]) -> bool {
        let [(x, a), (y, b)] = self.terms(alpha);
        let sign = distances[x].scaled(&a).plus(&distances[y].scaled(&b)).sign();
        if self.is_strict() { sign.is_gt() } else { sign.is_ge() }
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
            (false, true) => (1..1 << facilities).map(|set| Report::new([], FacilitySet(set))).collect(),
            (true, false) => rankings.map(|ranking| Report::new(ranking, FacilitySet(0))).collect(),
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

    /// The ranking as a slice, for loops that index it.
    #[inline]
    pub fn ranking_bytes(&self) -> &[u8] {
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
            Some(first) => FacilitySet(0).with(first),
            None if self.approves.is_empty() => FacilitySet::all(facilities),
            None => self.approves,
        }
    }

    /// Conditions that together say: this report is truthful, and `nearest` is a nearest facility.
    pub fn inequalities(&self, facilities: usize, nearest: usize) -> Vec<Inequality> {
        let approval = |facility: usize| match self.approves.contains(facility) {
            true => Inequality::Approved { facility, nearest },
            false => Inequality::Unapproved { facility, nearest },
        };
        let size = self.approves.len();
        if self.ranked > 0 {
            // The ranking implies all approvals but the last approved and the first unapproved.
            let boundary = self.ranking().enumerate().filter(|&(k, _)| k > 0 && (k == size || k + 1 == size));
            let chain = self.ranking().tuple_windows().map(|(near, far)| Inequality::Closer { near, far });
            return chain.chain(boundary.map(|(_, facility)| approval(facility))).collect();
        }
        let others = (0..facilities).filter(|&x| x != nearest);
        let rivals = others.clone().filter(|&x| size == 0 || self.approves.contains(x));
        let closest = rivals.map(|far| Inequality::Closer { near: nearest, far });
        closest.chain(others.filter(|_| size > 0).map(approval)).collect()
    }

    /// A condition of this report that an agent at these distances breaks.
    pub fn violation<F: Field>(&self, alpha: &F, distances: &[Eps<F>]) -> Option<Inequality> {
        let nearest = self.possible_nearest(distances.len()).iter().min_by_key(|&x| &distances[x])?;
        self.inequalities(distances.len(), nearest)
            .into_iter()
            .find(|condition| !condition.holds(alpha, distances))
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
