//! Finds for every assignment a placement of the witness, and a way to seat its agents, that reaches
//! the bound. A certificate may skip assignments or share placements; the Lean proof does neither.

use crate::refusal::{Refusal, unsupported};
use distortion_check::format::Witness;
use distortion_check::parts::{Game, Numbers, Placement, Profile, for_each_assignment, space_of};
use distortion_control::poll;
use distortion_exact::{Eps, Field, Ratio, Real};
use itertools::Itertools;

/// One agent, at a point of a placement.
pub struct Seated {
    pub group: usize,
    pub site: usize,
    pub seat: usize,
    pub best: usize,
}

/// A placement's distinct sites, the facilities first, and the assignments that it answers.
pub struct Answers<F = Real> {
    pub distances: Vec<Vec<Eps<F>>>,
    /// Empty in a general metric.
    pub positions: Vec<Eps<F>>,
    pub cases: Vec<Vec<Seated>>,
}

struct Candidate<F> {
    placement: Placement<F>,
    best: Eps<F>,
    /// For each point of the placement.
    sites: Vec<usize>,
    answers: Answers<F>,
}

pub fn find<F: Field>(
    game: &Game,
    (alpha, bound): (&F, &Ratio<F>),
    profile: &Profile<F>,
    witness: &Witness,
    numbers: &Numbers<F>,
) -> Result<Vec<Answers<F>>, Refusal> {
    let mut candidates = Vec::new();
    for written in &witness.placements {
        let space = space_of(&game.setting, profile, written, numbers)?;
        let placement = Placement::read(game, alpha, profile, written, numbers)?;
        let positions = written.agents.iter().flat_map(|agent| &agent.at).map(|at| numbers.with_eps(at));
        let positions: Vec<Eps<F>> = positions.try_collect()?;
        let (sites, answers) = match game.setting.line {
            true => on_line(space.positions.clone(), positions),
            false => in_metric(space.distances.clone(), &placement),
        };
        candidates.push(Candidate {
            best: placement.cost(None, &placement.best)?,
            placement,
            sites,
            answers,
        });
    }
    let mut tables = Vec::new();
    profile.for_each_assignment(|table| {
        tables.push(table.clone());
        Ok(())
    })?;
    // Those in use come first, so that the file needs few.
    let mut used = 0;
    'tables: for table in tables {
        for index in 0..candidates.len() {
            poll();
            let (paid, seated) = candidates[index].worst_seating(&table)?;
            if paid.sign().is_gt() && Ratio::limit(&paid, &candidates[index].best) >= *bound {
                candidates[index].answers.cases.push(seated);
                if index >= used {
                    candidates[used..=index].rotate_right(1);
                    used += 1;
                }
                continue 'tables;
            }
        }
        // Only where every cost is 0, which counts as a ratio of 1.
        return unsupported("its bound is at most 1, which says nothing");
    }
    Ok(candidates.into_iter().take(used).map(|candidate| candidate.answers).collect())
}

impl<F: Field> Candidate<F> {
    /// The dearest way to give each group's seats to its agents, and what it costs.
    fn worst_seating(&self, table: &[Vec<u64>]) -> Result<(Eps<F>, Vec<Seated>), Refusal> {
        let (agents, mut paid, mut seated) = (&self.placement.agents, Eps::zero(), Vec::new());
        for (group, seats) in table.iter().enumerate() {
            let points = agents.iter().positions(|agents| agents.group == group).collect_vec();
            let counts = points.iter().map(|&point| agents[point].count).collect_vec();
            let mut worst: Option<(Eps<F>, Vec<_>)> = None;
            for_each_assignment(&counts, seats, |seating| {
                let trips = points.iter().zip(seating).flat_map(|(&point, row)| {
                    row.iter().enumerate().flat_map(move |(x, &count)| (0..count).map(move |_| (point, x)))
                });
                let cost =
                    trips.clone().fold(Eps::zero(), |sum, (point, x)| sum.plus(&agents[point].distances[x]));
                if worst.as_ref().is_none_or(|(known, _)| cost > *known) {
                    worst = Some((cost, trips.collect()));
                }
                Ok(())
            })?;
            let (cost, trips) = worst.expect("a group has as many seats as agents");
            paid = paid.plus(&cost);
            let agent = |(point, seat): (usize, usize)| Seated {
                group,
                site: self.sites[point],
                seat,
                best: self.placement.best[point],
            };
            seated.extend(trips.into_iter().map(agent));
        }
        Ok((paid, seated))
    }
}

/// Adds the points that are new to `sites`, and returns each point's number there.
fn numbered<T: PartialEq>(sites: &mut Vec<T>, points: impl IntoIterator<Item = T>) -> Vec<usize> {
    let number = |point| {
        sites.iter().position(|site| *site == point).unwrap_or_else(|| {
            sites.push(point);
            sites.len() - 1
        })
    };
    points.into_iter().map(number).collect()
}

fn on_line<F: Field>(mut positions: Vec<Eps<F>>, agents: Vec<Eps<F>>) -> (Vec<usize>, Answers<F>) {
    let sites = numbered(&mut positions, agents);
    let distances = positions.iter().map(|p| positions.iter().map(|q| p.minus(q).abs()).collect()).collect();
    (sites, Answers { distances, positions, cases: Vec::new() })
}

/// The way between two sites leads through a facility.
fn in_metric<F: Field>(mut rows: Vec<Vec<Eps<F>>>, placement: &Placement<F>) -> (Vec<usize>, Answers<F>) {
    let sites = numbered(&mut rows, placement.agents.iter().map(|agents| agents.distances.clone()));
    let between = |p: usize, q: usize| {
        let ways = rows[p].iter().zip(&rows[q]).map(|(there, on)| there.plus(on));
        ways.min().filter(|_| p != q).unwrap_or_else(Eps::zero)
    };
    let distances = (0..rows.len()).map(|p| (0..rows.len()).map(|q| between(p, q)).collect()).collect();
    (sites, Answers { distances, positions: Vec::new(), cases: Vec::new() })
}

impl<F: Field> Answers<F> {
    pub fn coefficients(&self) -> impl Iterator<Item = &F> {
        self.distances.iter().flatten().chain(&self.positions).flat_map(|value| value.poly().coefficients())
    }

    pub fn nearest(&self, site: usize, facilities: usize) -> usize {
        self.distances[site][..facilities].iter().position_min().expect("there is a facility")
    }

    pub fn radicand(&self) -> Option<u32> {
        self.coefficients().find_map(F::radicand)
    }
}
