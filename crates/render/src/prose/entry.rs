//! An audited result, with the phrases and the witnesses that every format shows of it.

use crate::prose::block::{Cell, Line, prose};
use crate::prose::phrases::problem_phrases;
use crate::prose::shown_witness::ShownWitness;
use distortion_check::format::{Count, Witness};
use distortion_results::audited::{Audited, Evidence, Remark};
use distortion_results::findings::{Coverage, Side};
use distortion_results::game::{EVERY_N, Game};
use distortion_results::opponent::OpponentName;
use distortion_results::value::{Stretch, Value};
use itertools::Itertools;

/// Of ballots times candidates, in an election whose witness is shown after its standings.
const MAX_BESIDE_STANDINGS: usize = 32;

pub(crate) struct Entry {
    audited: Audited,
    pub shown_witnesses: Vec<ShownWitness>,
    /// Whether a curve needs no other witness.
    pub has_every_witness: bool,
}

impl std::ops::Deref for Entry {
    type Target = Audited;

    fn deref(&self) -> &Audited {
        &self.audited
    }
}

impl Entry {
    pub fn of(mut audited: Audited) -> Result<Entry, String> {
        let evidence = std::mem::replace(&mut audited.evidence, Evidence::OfStatement);
        let (mut shown_witnesses, has_every_witness) = match evidence {
            Evidence::OfStatement => audited.verified().map_or(Ok((Vec::new(), false)), ShownWitness::all)?,
            Evidence::Verified(verified) => ShownWitness::all(&verified)?,
            Evidence::Unchecked(stored) => {
                (vec![ShownWitness::new(stored.1, &stored.0, &audited.statement.values()[0].ratio)], false)
            }
        };
        for shown in &mut shown_witnesses {
            let profile = &shown.parsed.profile;
            shown.is_far_left_out = profile.names.len() < audited.statement.game().facilities;
            shown.is_long |= audited.standings.is_some()
                && profile.roster.groups.len() * profile.names.len() > MAX_BESIDE_STANDINGS;
        }
        Ok(Entry { audited, shown_witnesses, has_every_witness })
    }

    pub fn remarks(&self) -> impl Iterator<Item = Line> {
        self.remarks.iter().map(|remark| match remark {
            Remark::Unfinished => {
                prose("The file is of an unfinished attack on every algorithm, and shows this much.", [])
            }
            Remark::OneAlphaOf(menu) => prose(
                "The file is of a search over the menu {}, but has a witness for this $alpha$ only. \
                For the whole menu, report its certificate, or search again.",
                [Cell::Math(format!("{{{}}}", menu.iter().join(", ")))],
            ),
            Remark::Contradicts(ceiling) => {
                prose("This contradicts the published value, {}.", [Cell::math(ceiling)])
            }
        })
    }

    pub fn game(&self) -> &Game {
        self.statement.game()
    }

    pub fn values(&self) -> &[Value] {
        self.statement.values()
    }

    /// The witness of a limit as n grows.
    pub fn family(&self) -> Option<&Witness<Count>> {
        self.verified()?.certificate().family.as_ref()
    }

    pub fn has_argument(&self) -> bool {
        !self.shown_witnesses.is_empty() || self.family().is_some() || self.is_upper()
    }

    /// Its values, each interval with the ends at which it holds.
    pub fn stretches(&self) -> Vec<Stretch> {
        Stretch::closed(self.values())
    }

    pub fn is_curve(&self) -> bool {
        self.values().iter().any(|value| value.up_to.is_some())
    }

    pub fn is_upper(&self) -> bool {
        self.verified().is_some_and(|verified| verified.certificate().proof.is_some())
    }

    /// Their number, or `None` where the bound holds for every number.
    pub fn facilities(&self) -> Option<usize> {
        let is_for_every_f = self.verified().is_some_and(|verified| verified.claim().holds_for.is_some());
        (!is_for_every_f).then_some(self.game().facilities)
    }

    /// Such as `f = 3`.
    pub fn size(&self) -> Cell {
        self.facilities().map_or(Cell::words("every f"), |count| Cell::Math(format!("f = {count}")))
    }

    pub fn side(&self) -> Side {
        if self.is_upper() { Side::Upper } else { Side::Lower }
    }

    pub fn needs_empty_facility(&self) -> bool {
        self.statement.has_empty_facility()
    }

    pub fn info(&self) -> String {
        let (info, mut text) = (self.game().info, self.game().info.to_string());
        for (count, kind) in
            [(info.declared.assumptions().len(), "assumption"), (info.declared.questions().len(), "question")]
        {
            text.extend((count > 0).then(|| format!(", {count} {kind}{}", if count > 1 { "s" } else { "" })));
        }
        text
    }

    /// The opponent's name.
    pub fn against(&self) -> &OpponentName {
        self.outsider.as_ref().unwrap_or(&self.game().against)
    }

    /// The same, or what the user calls her rule.
    pub fn opponent(&self) -> String {
        self.rule_name.clone().unwrap_or_else(|| self.against().to_string())
    }

    /// Such as `exhaustive`.
    pub fn coverage(&self) -> &'static str {
        match self.search.map(|search| search.coverage) {
            Some(Coverage::Exhaustive) => "exhaustive",
            Some(Coverage::Sampled) => "sampled",
            None if self.is_upper() => "proof",
            None if self.is_curve() => "witnesses",
            None if self.most_agents() == EVERY_N => "one family",
            None => "one profile",
        }
    }

    /// The most agents of the family, or those of the witness.
    pub fn most_agents(&self) -> u64 {
        self.search.map_or(self.game().agents, |search| search.agents)
    }

    /// Such as `n ≤ 3`.
    pub fn agents(&self) -> Cell {
        let relation = if self.search.is_some() || self.is_curve() { '≤' } else { '=' };
        if self.is_upper() {
            Cell::words("every n")
        } else if self.most_agents() == EVERY_N {
            Cell::words("large n")
        } else {
            Cell::Math(format!("n {relation} {}", self.most_agents()))
        }
    }

    pub fn check(&self) -> &'static str {
        match (self.verified(), &self.outsider) {
            (Some(_), None) => "verified",
            (Some(_), Some(_)) => "assignment verified",
            (None, _) => "unchecked",
        }
    }

    /// What the file says beyond the statement, if a reader could take it for checked.
    pub fn search_alone(&self) -> Option<&'static str> {
        let is_bounded = self.values().iter().any(|value| value.ratio != "inf");
        let is_claimed = self.search.is_some_and(|search| search.coverage.is_exhaustive()) && is_bounded;
        is_claimed.then_some("by the search alone")
    }

    /// Such as `exhaustive for n ≤ 3 by the search alone`.
    pub fn reach(&self) -> Line {
        match self.search_alone() {
            Some(words) => prose("exhaustive for {} {}", [self.agents(), Cell::words(words)]),
            None => prose("{}, {}", [Cell::words(self.coverage()), self.agents()]),
        }
    }

    /// The game without α, such as `line, dist+app, f = 3, against any`.
    pub fn setting(&self) -> Line {
        let Game { metric, objective, problem, .. } = self.game();
        let info = [vec![self.info()], problem_phrases(*problem)].concat().join(", ");
        let cells = [Cell::words(metric), Cell::words(info), self.size()];
        prose(
            "{}, {}, {}, {} cost, against {}",
            cells.into_iter().chain([Cell::words(objective), Cell::Words(self.opponent())]),
        )
    }

    /// What the numbers are, such as `lower bound, verified; sampled, n ≤ 3`.
    pub fn standing(&self) -> Line {
        let mut line = prose("{} bound, {}; ", [Cell::words(self.side()), Cell::words(self.check())]);
        line.extend(self.reach());
        line.extend(self.needs_empty_facility().then(|| Cell::words("; needs an empty facility")));
        line
    }

    /// Where a value holds, such as `alpha = 2` or `1 < alpha ≤ 3`.
    pub fn range(&self, Stretch { value, has_ends }: &Stretch) -> Option<Cell> {
        let [after, before] = has_ends.map(|is_closed| if is_closed { '≤' } else { '<' });
        Some(Cell::Math(match (&value.alpha, &value.up_to) {
            (Some(from), Some(to)) if to.approx.is_infinite() => {
                format!("alpha {} {}", if has_ends[0] { '≥' } else { '>' }, from.short())
            }
            (Some(from), Some(to)) => format!("{} {after} alpha {before} {}", from.short(), to.short()),
            (Some(alpha), None) => format!("alpha = {}", alpha.short()),
            (None, _) if self.game().menu.is_empty() => return None,
            (None, _) => format!("alpha ∈ {{{}}}", self.game().menu.iter().join(", ")),
        }))
    }
}
