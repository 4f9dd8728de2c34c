//! The worst biases of one winner and one alternative, where the candidates are too many for cutting planes.
//!
//! The dual of that problem is a flow among the candidates. Each agent brings a supply to the winner or to a
//! candidate that she puts after the winner. She can also carry an amount, which grows with the record, from one
//! candidate to another that she puts later. The record stands exactly if all supply can reach the
//! alternative. If it cannot, the prices of the candidates are biases with a higher ratio.

use crate::choice::Class;
use distortion_control::Stop;
use distortion_exact::{Field, Ratio};
use distortion_model::{Chain, FacilitySet};
use distortion_simplex::keyed::{Blocks, Column, Keyed};
use distortion_simplex::{Float, Whole};

const BALANCING_ROUNDS: usize = 12;

/// The even blocks are the agents' supplies, and the odd ones what they carry. A row says how much more
/// leaves a candidate than arrives there, and its price is minus her bias.
pub(super) struct Flows<'a, F> {
    chains: &'a [Chain],
    classes: &'a [Class<'a, F>],
    /// For each class, the winner and the candidates after her.
    later: Vec<FacilitySet>,
    alternative: usize,
    zero: F,
}

impl<'a, F: Field> Flows<'a, F> {
    pub fn new(chains: &'a [Chain], classes: &'a [Class<'a, F>], winner: usize, alternative: usize) -> Self {
        let later = |class: &Class<F>| {
            let chain = &chains[class.group];
            let place = chain.place(winner).expect("a chain has every candidate");
            chain.order().skip(chain.next_tier(place)).chain([winner]).collect()
        };
        Flows { chains, classes, later: classes.iter().map(later).collect(), alternative, zero: F::zero() }
    }

    /// Biases with a ratio above the record. It starts from flows that are best for `guess`.
    pub fn biases_above(&self, record: &Ratio<F>, guess: &[F]) -> Result<Option<Vec<F>>, Stop> {
        let prices: Vec<f64> = guess.iter().map(|bias| -bias.approx()).collect();
        let weights = [record.gain(&F::int(2), &F::zero()), record.gain(&F::one(), &F::one()).negated()];
        let first = |block: usize| {
            let minus = self.later[block / 2].iter().next().unwrap_or(0);
            let plus = if block.is_multiple_of(2) { self.alternative } else { minus };
            self.likely_best(Column { block, plus, minus }, &prices).0
        };
        let keys = self.balanced((0..2 * self.classes.len()).map(first).collect(), &weights, guess.len());
        let mut proposal: Keyed<F, Float> = self.start(keys.into_iter(), &weights, guess.len());
        proposal.improve(1e-10, &|keyed| keyed.gain_of_breaches().0 < 0.0)?;
        let start = || self.start::<F>(proposal.keys(), &weights, guess.len());
        let mut keyed = start().following(&proposal).unwrap_or_else(start);
        let is_stuck = |keyed: &Keyed<F>| keyed.gain_of_breaches().is_negative();
        loop {
            keyed.improve(1e-10, &is_stuck)?;
            if !is_stuck(&keyed) {
                return Ok(None);
            } else if !keyed.improve_exactly() {
                return Ok(Some(keyed.prices().iter().map(F::negated).collect()));
            }
        }
    }

    /// Each block in turn takes the column that best relieves the candidates at which supply is stuck. That
    /// saves most of the pivots.
    fn balanced(&self, mut keys: Vec<Column>, weights: &[F; 2], rows: usize) -> Vec<Column> {
        let weights = [weights[0].approx(), weights[1].approx()];
        let (mut stuck, mut prices) = (vec![0.0; rows], vec![0.0; rows]);
        let mut add = |key: Column, sign: f64, prices: &mut [f64]| {
            let amount = sign * weights[key.block % 2] * self.classes[key.block / 2].count as f64;
            for (row, change) in [(key.plus, -amount), (key.minus, amount)] {
                stuck[row] += change;
                prices[row] = if row == self.alternative { 0.0 } else { -(stuck[row] + weights[0]).max(0.0) };
            }
        };
        keys.iter().for_each(|&key| add(key, 1.0, &mut prices));
        for _ in 0..BALANCING_ROUNDS {
            for key in &mut keys {
                add(*key, -1.0, &mut prices);
                *key = self.likely_best(*key, &prices).0;
                add(*key, 1.0, &mut prices);
            }
            if prices.iter().all(|price| -price <= weights[0]) {
                break;
            }
        }
        keys
    }

    /// `weights` are what one agent supplies, and what she can carry.
    fn start<W: Whole<F>>(
        &self,
        keys: impl Iterator<Item = Column>,
        weights: &[F; 2],
        rows: usize,
    ) -> Keyed<'_, F, W> {
        let weights = weights.each_ref().map(W::of);
        let counted =
            |key: Column| (key, weights[key.block % 2].mul(&W::of_count(self.classes[key.block / 2].count)));
        let bounds = (0..rows).map(|x| [W::of(&F::int(-i64::from(x != self.alternative))), W::of_count(0)]);
        Keyed::new(self, keys.map(counted).collect(), vec![W::of_count(0); rows], bounds.collect())
    }

    /// The column whose `minus` has the highest price above that of its `plus`, or else `key`.
    fn best<P>(&self, key: Column, prices: &[P], difference: impl Fn(&P, &P) -> P) -> Column
    where
        P: PartialOrd,
    {
        if key.block.is_multiple_of(2) {
            let higher = |a: usize, b: usize| if prices[b] > prices[a] { b } else { a };
            return Column { minus: self.later[key.block / 2].iter().fold(key.minus, higher), ..key };
        }
        let chain = &self.chains[self.classes[key.block / 2].group];
        let mut found = (key, difference(&prices[key.minus], &prices[key.plus]));
        // Within one tier nothing can be carried.
        let (mut of_earlier_tiers, mut lowest) = (None, chain.nearest());
        let idle = (Column { minus: key.plus, ..key }, difference(&prices[0], &prices[0]));
        for (place, minus) in chain.order().enumerate() {
            if place > 0 && !chain.is_tied(place) {
                of_earlier_tiers = Some(lowest);
            }
            if let Some(plus) = of_earlier_tiers
                && difference(&prices[minus], &prices[plus]) > found.1
            {
                found = (Column { plus, minus, ..key }, difference(&prices[minus], &prices[plus]));
            }
            if prices[minus] < prices[lowest] {
                lowest = minus;
            }
        }
        if idle.1 > found.1 { idle.0 } else { found.0 }
    }
}

impl<F: Field> Blocks<F> for Flows<'_, F> {
    fn gain(&self, _: Column) -> &F {
        &self.zero
    }

    fn likely_best(&self, key: Column, prices: &[f64]) -> (Column, f64) {
        let best = self.best(key, prices, |a, b| a - b);
        (best, prices[best.minus] - prices[best.plus] - (prices[key.minus] - prices[key.plus]))
    }

    fn better(&self, key: Column, prices: &[F]) -> Option<Column> {
        Some(self.best(key, prices, F::minus)).filter(|best| *best != key)
    }
}
