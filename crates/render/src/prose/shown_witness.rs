//! The witnesses that a document shows.

use crate::formats::text::one_line;
use distortion_check::format::{FORMAT_2, Span, Witness};
use distortion_exact::{Field, Real};
use distortion_results::game::Game;
use distortion_results::parsed_witness::ParsedWitness;
use distortion_results::value::{Value, evaluate};
use distortion_results::verified::Verified;
use distortion_results::witness::Weighted;
use itertools::Itertools;

/// The most placements that are written out for one witness.
const MAX_CASES: usize = 12;
/// How many are shown where the placements are no proof by cases.
const FIRST_FEW: usize = 3;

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
}

impl ShownWitness {
    pub fn new(parsed: ParsedWitness, witness: &Witness, ratio: &str) -> ShownWitness {
        ShownWitness {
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
        let most = if self.is_by_pareto { FIRST_FEW } else { MAX_CASES };
        &self.parsed.placements[..most.min(self.parsed.placements.len())]
    }

    /// Whether those are a proof by cases.
    pub fn is_written_out(&self) -> bool {
        !self.is_by_pareto && !self.is_at_once && self.shown().len() == self.parsed.placements.len()
    }

    /// Every witness of a bound; of a curve, one for each piece, at a simple α.
    pub fn all(verified: &Verified) -> Result<Vec<ShownWitness>, String> {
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
        let (spans, pieces) = (&certificate.spans, Value::of_spans(&certificate.spans)?);
        let starts = pieces.iter().filter(|piece| piece.up_to.is_some()).flat_map(|piece| &piece.alpha);
        let starts = starts.map(|start| &start.text).collect_vec();
        let opens_piece =
            |span: &&Span| spans.len() == 1 || span.from != span.to && starts.contains(&&span.from);
        shown_witnesses.extend(spans.iter().filter(opens_piece).filter_map(|span| sample(&game, span)));
        Ok(shown_witnesses)
    }
}

fn sample(game: &Game, span: &Span) -> Option<ShownWitness> {
    let Value { alpha: Some(from), up_to, ratio } = Value::of_span(span).ok()? else { return None };
    let alpha = match up_to {
        Some(to) => simple_fraction(from.approx, to.approx),
        None => from.exact,
    }?;
    let parsed = ParsedWitness::new(game, Some(alpha.clone()), &span.witness, None).ok()?;
    Some(ShownWitness::new(parsed, &span.witness, &evaluate(&ratio, Some(&alpha))?.to_string()))
}

/// A fraction safely inside an interval, with a small denominator.
fn simple_fraction(from: f64, to: f64) -> Option<Real> {
    let (low, high) = (from * (1.0 + 1e-12), to.min(1e9) * (1.0 - 1e-12));
    let denominators = (1..=8).chain((4..=24).map(|power| 1_i64 << power));
    let mut next = denominators.map(|q| (((low * q as f64) as i64).saturating_add(1), q));
    next.find(|&(p, q)| p as f64 <= high * q as f64).map(|(p, q)| Real::int(p).over(&Real::int(q)))
}
