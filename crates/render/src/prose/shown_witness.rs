//! The witnesses that a document shows.

use distortion_check::format::{self, FORMAT_2, Ranking, Witness};
use distortion_exact::Real;
use distortion_results::cover::{Covered, cover};
use distortion_results::game::Game;
use distortion_results::parsed_witness::ParsedWitness;
use distortion_results::value::{Stretch, evaluate};
use distortion_results::verified::Verified;
use distortion_results::witness::Weighted;
use itertools::Itertools;

/// The most placements that are written out for one witness.
const MAX_CASES: usize = 12;
/// How many are shown where the placements are no proof by cases.
const FIRST_FEW: usize = 6;
/// With more groups, neither the profile nor a placement is written out.
pub(crate) const MAX_LISTED_GROUPS: usize = 30;

/// A witness, and the ratio that it forces.
pub(crate) struct ShownWitness {
    pub parsed: ParsedWitness,
    pub ratio: String,
    /// The profile in a short line.
    pub summary: String,
    /// Whether the placements answer only the Pareto-optimal assignments, some of them many at once.
    pub is_by_pareto: bool,
    /// Whether branches or biases answer every outcome, and the placements only one.
    pub is_at_once: bool,
    /// Whether the game has more facilities, which are empty and far away.
    pub is_far_left_out: bool,
    /// Whether it is left to the certificate.
    pub is_long: bool,
    /// On a curve, the values of α that it serves for.
    pub stretch: Option<Stretch>,
}

impl ShownWitness {
    pub fn new(parsed: ParsedWitness, witness: &Witness, ratio: &str) -> ShownWitness {
        ShownWitness {
            is_long: witness.agents.len() > MAX_LISTED_GROUPS || witness.placements.is_empty(),
            stretch: None,
            parsed,
            ratio: ratio.into(),
            summary: one_line(witness),
            is_by_pareto: false,
            is_at_once: false,
            is_far_left_out: false,
        }
    }

    /// The placements that a report writes out.
    pub fn shown(&self) -> &[Weighted<Real>] {
        let most = match self {
            ShownWitness { is_long: true, .. } => 0,
            ShownWitness { is_by_pareto: true, .. } => FIRST_FEW,
            _ => MAX_CASES,
        };
        &self.parsed.placements[..most.min(self.parsed.placements.len())]
    }

    /// Whether those are a proof by cases.
    pub fn is_written_out(&self) -> bool {
        let is_partial = self.is_by_pareto || self.is_at_once || self.is_sample();
        !is_partial && self.shown().len() == self.parsed.placements.len()
    }

    /// Whether it serves for an interval of α, and is shown at one value only.
    pub fn is_sample(&self) -> bool {
        self.stretch.as_ref().is_some_and(|own| own.value.up_to.is_some()) && self.parsed.functions.is_empty()
    }

    /// Every witness of a bound, and whether that leaves out none that a curve needs.
    pub fn all(verified: &Verified) -> Result<(Vec<ShownWitness>, bool), String> {
        let (certificate, game) = (verified.certificate(), Game::of(verified.certificate())?);
        let mut shown_witnesses = Vec::new();
        for (index, witness) in certificate.witnesses.iter().enumerate() {
            let alpha = game.menu.get(index).or(game.alpha.as_ref());
            let mut parsed = ParsedWitness::new(&game, alpha.cloned(), witness, None)?;
            let chances = distortion_check::chances_of(&certificate.claim, witness).transpose();
            parsed.lottery = chances.map_err(|rejection| rejection.to_string())?;
            let is_by_pareto = certificate.answers.is_some()
                || certificate.format == FORMAT_2
                    && game.against.is_everyone()
                    && parsed.profile.setting.info.ord();
            shown_witnesses.push(ShownWitness {
                is_by_pareto,
                is_at_once: certificate.answers_all_at_once(),
                ..ShownWitness::new(parsed, witness, &certificate.claim.bound)
            });
        }
        let of_curve = |Covered { witness, stretch, parsed }: Covered| {
            let parsed = parsed?;
            let ratio = match parsed.functions.is_empty() {
                true => evaluate(&stretch.value.ratio, parsed.profile.setting.approval_factor())?.to_string(),
                false => stretch.value.ratio.clone(),
            };
            Some(ShownWitness { stretch: Some(stretch), ..ShownWitness::new(parsed, witness, &ratio) })
        };
        let pieces: Vec<Option<ShownWitness>> = cover(verified)?.into_iter().map(of_curve).collect();
        let is_whole = pieces.iter().all(Option::is_some);
        shown_witnesses.extend(pieces.into_iter().flatten());
        Ok((shown_witnesses, is_whole))
    }
}

/// The profile in a short line, such as `x:1@0 y:1@3 | 2×x>y{x}`: each facility with its capacity
/// and position, then each group with its count, ranking, approval set and the questions that it says yes to.
pub fn one_line(witness: &Witness) -> String {
    let facility = |format::Facility { name, capacity, at }: &format::Facility| {
        let capacity = capacity.map(|seats| format!(":{seats}")).unwrap_or_default();
        format!("{name}{capacity}{}", at.as_ref().map(|at| format!("@{at}")).unwrap_or_default())
    };
    let group = |format::Group { count, ranking, approves, yes }: &format::Group| {
        let approves = approves.as_ref().map(|names| format!("{{{}}}", names.join(",")));
        let ranking = ranking.as_ref().map(|ranking| match ranking {
            Ranking::Names(names) => names.join(">"),
            Ranking::Tiers(tiers) => tiers.iter().map(|tier| tier.join("~")).join(">"),
        });
        let yes = yes.as_ref().map(|names| format!("[{}]", names.join(",")));
        match [ranking, approves, yes].into_iter().flatten().collect::<String>() {
            report if report.is_empty() => format!("n={count}"),
            report if *count == 1 => report,
            report => format!("{count}×{report}"),
        }
    };
    let mut parts = vec![witness.facilities.iter().map(facility).join(" ")];
    parts.extend(witness.distances.iter().map(|rows| {
        format!("d={}", rows.iter().enumerate().flat_map(|(x, row)| row.iter().skip(x + 1)).join(","))
    }));
    parts.push(match witness.agents.len() {
        ..=MAX_LISTED_GROUPS => witness.agents.iter().map(group).join(" "),
        groups => format!("{groups} different reports"),
    });
    parts.join(" | ")
}
