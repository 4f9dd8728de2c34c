//! One agent with a ranking on a known layout, with no LP.
//!
//! Let p(a, b) be the shortest path among the facilities when a step to an earlier tier is free. If she
//! is x from her alternative o, she is at most x + p(o, y) from y, and she can be that far from
//! every y at once. So x is least where any two of those distances still span their facilities.
//!
//! With approvals she is also within t + p(first choice, y) and α·t + p(approved, y), for her
//! distance t to her first choice. Each unapproved facility u must be α·t away, which leaves
//! t = min(x, (x + p(o, u))/α, p(first choice, u)/(α − 1)). Each distance is thus the least of a
//! few lines in x.

use crate::choice::Target;
use distortion_exact::{Eps, Field, Ratio};
use distortion_model::{Chain, FacilitySet, Report};
use itertools::Itertools;

pub(crate) fn chain_of(report: &Report) -> Chain {
    report.chain().expect("this method is chosen only where reports are chains")
}

/// A length that may carry more than its value.
pub(crate) trait Amount<F>: Clone + Ord {
    fn sum(&self, other: &Self) -> Self;
    fn multiple(&self, factor: &F) -> Self;

    fn difference(&self, other: &Self) -> Self;
}

impl<F: Field> Amount<F> for F {
    fn sum(&self, other: &F) -> F {
        self.plus(other)
    }

    fn multiple(&self, factor: &F) -> F {
        self.times(factor)
    }

    fn difference(&self, other: &F) -> F {
        self.minus(other)
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct WithEps<F: Field>(Eps<F>);

impl<F: Field> Amount<F> for WithEps<F> {
    fn sum(&self, other: &Self) -> Self {
        WithEps(self.0.plus(&other.0))
    }

    fn multiple(&self, factor: &F) -> Self {
        WithEps(self.0.scaled(factor))
    }

    fn difference(&self, other: &Self) -> Self {
        WithEps(self.0.minus(&other.0))
    }
}

/// `slope·x + offset`.
#[derive(Clone)]
struct Line<F, A> {
    slope: F,
    offset: A,
}

impl<F: Field, A: Amount<F>> Line<F, A> {
    fn at(&self, x: &A) -> A {
        x.multiple(&self.slope).sum(&self.offset)
    }
}

/// An agent with one report and one alternative.
#[derive(Clone)]
pub(super) struct Agent<F, A> {
    /// For each facility, lines whose least is her greatest distance. The first has slope 1.
    lines: Vec<Vec<Line<F, A>>>,
    /// Her least distance to her alternative.
    least: A,
}

/// p to each facility from the closest of `sources`, which hold all of the tiers before theirs.
fn paths<F, A: Amount<F>>(
    chain: &Chain,
    sources: FacilitySet,
    between: &impl Fn(usize, usize) -> A,
) -> Vec<A> {
    let mut lengths = vec![between(0, 0); chain.bytes().len()];
    let step_to = |y: usize| sources.iter().map(|x| between(x, y)).min().expect("it has a start");
    let places = chain.order().enumerate().filter(|(_, y)| !sources.contains(*y));
    let mut ahead: Vec<(usize, usize, A)> = places.map(|(place, y)| (place, y, step_to(y))).collect();
    while let Some(nearest) = ahead.iter().position_min_by_key(|(.., length)| length) {
        let (is_first_free, length) =
            (chain.next_tier(ahead[0].0) <= ahead[nearest].0, ahead[nearest].2.clone());
        let (_, x, _) = ahead.remove(if is_first_free { 0 } else { nearest });
        for (_, y, known) in &mut ahead {
            let through = length.sum(&between(x, *y));
            if through < *known {
                *known = through;
            }
        }
        lengths[x] = length;
    }
    lengths
}

fn first(chain: &Chain, count: usize) -> FacilitySet {
    chain.order().take(count).collect()
}

impl<F: Field, A: Amount<F>> Agent<F, A> {
    /// If the layout has no room for her, the error is a negative amount that would have to be ≥ 0.
    pub fn new(
        chain: &Chain,
        alpha: &F,
        best: usize,
        between: &impl Fn(usize, usize) -> A,
    ) -> Result<Self, A> {
        let (from_best, zero) = (paths(chain, chain.above(best).with(best), between), between(best, best));
        let mut lines =
            from_best.iter().map(|path| vec![Line { slope: F::one(), offset: path.clone() }]).collect_vec();
        if chain.within() > 0 {
            let [from_first, from_within] =
                [1, chain.within()].map(|count| paths(chain, first(chain, count), between));
            let mut nearest = vec![Line { slope: F::one(), offset: zero.clone() }];
            let to_beyond = |paths: &[A]| chain.first_beyond().map(|u| &paths[u]).min().cloned();
            if let (Some(past_best), Some(past_first)) = (to_beyond(&from_best), to_beyond(&from_first))
                && *alpha > F::one()
            {
                let (inverse, beyond) = (F::one().over(alpha), F::one().over(&alpha.minus(&F::one())));
                nearest.push(Line { offset: past_best.multiple(&inverse), slope: inverse });
                nearest.push(Line { slope: F::zero(), offset: past_first.multiple(&beyond) });
            }
            for (y, t) in chain.order().cartesian_product(&nearest) {
                lines[y].push(Line { slope: t.slope.clone(), offset: t.offset.sum(&from_first[y]) });
                let offset = t.offset.multiple(alpha).sum(&from_within[y]);
                lines[y].push(Line { slope: t.slope.times(alpha), offset });
            }
        }
        let mut agent = Agent { lines, least: zero };
        while let Some([(x, to_x), (y, to_y)]) = agent.most_stretched(between) {
            let room = to_x.offset.sum(&to_y.offset).difference(&between(x, y));
            let slope = to_x.slope.plus(&to_y.slope);
            if slope.is_zero() {
                return Err(room);
            }
            agent.least = room.multiple(&F::int(-1).over(&slope));
        }
        Ok(agent)
    }

    /// The line that gives her distance to y just beyond x, with that distance at x.
    fn line_at(&self, y: usize, x: &A) -> (A, &Line<F, A>) {
        let valued = self.lines[y].iter().map(|line| (line.at(x), line));
        valued.min_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.slope.cmp(&b.1.slope))).expect("it has a line")
    }

    /// The two facilities that are farthest from being spanned by her distances, if any are not.
    fn most_stretched(&self, between: &impl Fn(usize, usize) -> A) -> Option<[(usize, &Line<F, A>); 2]> {
        let at = (0..self.lines.len()).map(|y| self.line_at(y, &self.least)).collect_vec();
        let room = |&(x, y): &(usize, usize)| at[x].0.sum(&at[y].0).difference(&between(x, y));
        let (room, x, y) =
            (0..at.len()).tuple_combinations().map(|pair| (room(&pair), pair.0, pair.1)).min()?;
        (room < between(x, x)).then_some([(x, at[x].1), (y, at[y].1)])
    }

    /// The gain along the lines that `pick` gives.
    fn gain<'a>(
        &'a self,
        target: Target<F>,
        record: &Ratio<F>,
        pick: impl Fn(usize) -> &'a Line<F, A>,
    ) -> Line<F, A> {
        let paid = match target {
            Target::Facility(y) => pick(y).clone(),
            Target::Chances(chances) => {
                let share = |(y, chance): (usize, &F)| {
                    let line = pick(y);
                    Line { slope: line.slope.times(chance), offset: line.offset.multiple(chance) }
                };
                let add = |a: Line<F, A>, b: Line<F, A>| Line {
                    slope: a.slope.plus(&b.slope),
                    offset: a.offset.sum(&b.offset),
                };
                chances.iter().enumerate().map(share).reduce(add).expect("there is a facility")
            }
        };
        Line { slope: record.gain(&paid.slope, &F::one()), offset: paid.offset.multiple(record.parts().1) }
    }

    /// The distance to her alternative at which her gain is greatest, and two terms that add up to that
    /// gain. Each is concave in the layout. Without approvals the record only scales them.
    pub fn optimum(&self, target: Target<F>, record: &Ratio<F>) -> (A, [A; 2]) {
        let gain_at = |x: &A| self.gain(target, record, |y| self.line_at(y, x).1);
        let mut rising = gain_at(&self.least);
        let whole = |gain: A| [gain.multiple(&F::zero()), gain];
        if self.lines[0].len() == 1 {
            return (self.least.clone(), [self.least.multiple(&rising.slope), rising.offset]);
        } else if !rising.slope.is_positive() {
            return (self.least.clone(), whole(rising.at(&self.least)));
        }
        let mut falling = self.gain(target, record, |y| &self.lines[y][0]);
        loop {
            let per_offset = F::one().over(&rising.slope.minus(&falling.slope));
            let x = falling.offset.difference(&rising.offset).multiple(&per_offset);
            let (at_most, line) = (rising.at(&x), gain_at(&x));
            if line.at(&x) == at_most {
                return (x, whole(at_most));
            }
            if line.slope.is_positive() { rising = line } else { falling = line }
        }
    }

    pub fn distances(&self, x: &A) -> Vec<A> {
        (0..self.lines.len()).map(|y| self.line_at(y, x).0).collect()
    }
}

impl<F: Field> Agent<F, F> {
    /// Her distances to `seat` and to her alternative, at the one or two points that a record of at least 1
    /// can make the best. Only one line rises faster than her distance to her alternative.
    pub fn corners(&self, seat: usize) -> impl Iterator<Item = [F; 2]> {
        let (paid, line) = self.line_at(seat, &self.least);
        let flatter =
            self.lines[seat].iter().filter(|other| line.slope > F::one() && other.slope < line.slope);
        let crossings =
            flatter.map(|other| other.offset.minus(&line.offset).over(&line.slope.minus(&other.slope)));
        [[paid, self.least.clone()]].into_iter().chain(crossings.min().map(|x| [line.at(&x), x]))
    }
}

/// Her distances at a point that meets every row of `chain`, the strict ones too, if there is one.
pub(crate) fn inner_point<F: Field, A: Amount<F>>(
    chain: &Chain,
    alpha: &F,
    between: &impl Fn(usize, usize) -> A,
) -> Option<Vec<A>> {
    let agent = Agent::new(chain, alpha, chain.nearest(), between).ok()?;
    let (distances, reach) = (agent.distances(&agent.least), agent.least.multiple(alpha));
    (chain.within() == 0 || chain.first_beyond().all(|u| reach < distances[u])).then_some(distances)
}

/// Whether an agent can meet the rows of `chain` among facilities so far apart, for every small enough `eps`.
pub(super) fn is_admitted<F: Field>(between: &[Vec<Eps<F>>], alpha: &F, chain: &Chain) -> bool {
    let with_eps = || inner_point(chain, alpha, &|x, y| WithEps(between[x][y].clone())).is_some();
    [0, between.len()].contains(&chain.within())
        || match between.iter().flatten().any(Eps::has_eps) {
            true => with_eps(),
            false => inner_point(chain, alpha, &|x, y| between[x][y].base()).is_some(),
        }
}
