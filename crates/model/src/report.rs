//! What one agent reports.

use crate::{Answers, Chain, FacilitySet, Info, Ranks, Setting, Tiers};
use distortion_exact::{Eps, Field, Order, Ordered};
use itertools::Itertools;
use std::fmt;

/// A ranking, which may have ties or be empty, an approval set, empty without `app`, and the answers to any questions.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Report {
    tiers: Tiers,
    approves: FacilitySet,
    answers: Answers,
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tiers = self.tiers.sets().map(|tier| tier.iter().join("~")).join(">");
        write!(f, "{tiers} approving {:?} answering {:b}", self.approves.iter().collect_vec(), self.answers)
    }
}

impl Report {
    /// With a complete ranking, or none. With both parts given, `approves` is a prefix of `ranking`.
    pub fn new(ranking: impl IntoIterator<Item = usize>, approves: FacilitySet) -> Report {
        Report::with_tiers(Tiers::strict(ranking), approves)
    }

    /// No approved facility is in a later tier than an unapproved one.
    pub fn with_tiers(tiers: Tiers, approves: FacilitySet) -> Report {
        Report { tiers, approves, answers: 0 }
    }

    pub fn answering(self, answers: Answers) -> Report {
        Report { answers, ..self }
    }

    /// As [`Setting::reports`], with no to every question.
    pub fn all(info: Info, facilities: usize) -> Vec<Report> {
        let rankings = (0..facilities).permutations(facilities);
        let mut reports: Vec<Report> = match (info.is_ranked(), info.app) {
            (false, false) => vec![Report::default()],
            (false, true) => {
                (1..1 << facilities).map(|set| Report::new([], FacilitySet::from_bits(set))).collect()
            }
            (true, _) => (rankings.cartesian_product(1..=if info.app { facilities } else { 1 }))
                .map(|(ranking, size)| {
                    Report::new(ranking.clone(), ranking[..size].iter().copied().collect()).restricted(info)
                })
                .collect(),
        };
        reports.order();
        reports.dedup();
        reports
    }

    /// The report of an agent at these distances. Equal ones share a tier with `tiers`, and are
    /// otherwise ranked by index.
    pub fn truthful<F: Field>(setting: &Setting<F>, distances: &[Eps<F>]) -> Report {
        let ranking: Vec<usize> = (0..distances.len()).ordered_by_key(|&x| &distances[x]).collect();
        let reach = distances[ranking[0]].scaled(&setting.alpha);
        let approves = ranking.iter().copied().filter(|&x| distances[x] <= reach).collect();
        let has_ties = setting.info.ranks == Ranks::Tiers;
        let tiers = ranking.chunk_by(|&x, &y| has_ties && distances[x] == distances[y]);
        let tiers = Tiers::new(tiers.map(|tier| tier.iter().copied().collect()), distances.len());
        Report { tiers, approves, answers: setting.answers_at(distances) }.restricted(setting.info)
    }

    pub fn tiers(&self) -> &Tiers {
        &self.tiers
    }

    /// Nearest first, and ascending within a tier.
    pub fn ranking(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.tiers.order()
    }

    /// The facility that is alone in the first tier.
    pub fn first_choice(&self) -> Option<usize> {
        self.ranking().next().filter(|_| !self.tiers.is_tied(1))
    }

    pub fn approves(&self) -> FacilitySet {
        self.approves
    }

    pub fn answers(&self) -> Answers {
        self.answers
    }

    /// Whether x is in an earlier tier than y.
    pub fn prefers(&self, x: usize, y: usize) -> bool {
        self.tiers.above(y).contains(x)
    }

    /// The same report with facility x renamed `new_name[x]`.
    pub fn relabelled(&self, new_name: &[usize]) -> Report {
        Report {
            tiers: self.tiers.relabelled(new_name),
            approves: self.approves.iter().map(|x| new_name[x]).collect(),
            answers: self.answers,
        }
    }

    /// Only the parts that `info` reveals.
    pub fn restricted(&self, info: Info) -> Report {
        let tiers = match info.ranks {
            Ranks::None => Tiers::default(),
            Ranks::Top(k) => Tiers::new(self.tiers.sets().take(k), self.tiers.bytes().len()),
            Ranks::All | Ranks::Tiers => self.tiers,
        };
        let answers = if info.declared.has_questions() { self.answers } else { 0 };
        Report { tiers, approves: if info.app { self.approves } else { FacilitySet::default() }, answers }
    }

    /// A quick necessary test on a line in index order: what is near an agent is a stretch of it.
    pub fn suits_index_order(&self) -> bool {
        let is_stretch = |set: FacilitySet| set.iter().tuple_windows().all(|(x, y)| y == x + 1);
        let mut sizes = (1..self.tiers.bytes().len()).filter(|&size| !self.tiers.is_tied(size));
        is_stretch(self.approves) && sizes.all(|size| is_stretch(self.ranking().take(size).collect()))
    }

    /// The facilities that may be this agent's nearest.
    pub fn possible_nearest(&self, facilities: usize) -> FacilitySet {
        let first = self.tiers.sets().next().unwrap_or_else(|| FacilitySet::all(facilities));
        if self.approves.is_empty() { first } else { first.within(self.approves) }
    }

    /// The chain that its rows imply, if they order all the distances.
    #[inline]
    pub fn chain(&self) -> Option<Chain> {
        Chain::of(&self.tiers, self.approves)
    }

    /// Chains that between them hold every point of the report: one, or else one for each facility that
    /// may be the nearest.
    pub fn chains(&self, facilities: usize) -> Vec<Chain> {
        let starting = |nearest: usize| {
            let tiers = [FacilitySet::default().with(nearest)].into_iter().chain(self.tiers.sets());
            Chain::of(&Tiers::new(tiers, facilities), self.approves)
        };
        match self.chain() {
            Some(chain) => vec![chain],
            None if self.approves.is_empty() => {
                Vec::from_iter(Chain::of(&Tiers::new([], facilities), self.approves))
            }
            None => self.possible_nearest(facilities).iter().filter_map(starting).collect(),
        }
    }

    /// A guess at how far a facility is, which affects only speed.
    pub fn likely_distance(&self, facility: usize) -> i64 {
        let rank = self.tiers.above(facility).len() as i64;
        rank + i64::from(rank > 0) + 2 * i64::from(!self.approves.contains(facility))
    }

    /// Such as `x > {y, z}, approves {x, y}`.
    pub fn describe(&self, names: &[String]) -> String {
        let tier = |tier: FacilitySet| match tier.iter().map(|x| &names[x]).join(", ") {
            several if tier.len() > 1 => format!("{{{several}}}"),
            one => one,
        };
        let ranking = self.tiers.sets().map(tier).join(" > ");
        let approves = format!("approves {{{}}}", self.approves.iter().map(|x| &names[x]).join(", "));
        match (ranking.is_empty(), self.approves.is_empty()) {
            (true, true) => "no report".into(),
            (true, false) => approves,
            (false, true) => ranking,
            (false, false) => format!("{ranking}, {approves}"),
        }
    }
}
