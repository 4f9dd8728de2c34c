//! From a limit of placements to a placement that fits, with `eps` only where it is needed.

use crate::limit::{LimitPlacement, Part};
use crate::methods::greatest::{WIDEST_ROWS_ON_A_LAYOUT, inner_point};
use crate::methods::lp::{System, scaled};
use distortion_control::poll;
use distortion_exact::{Eps, Field, Ordered, Real};
use distortion_model::{Chain, Layout, Placed, Placement, Profile, Report, Row, RowForm, Setting, Spot};
use distortion_simplex::{Form, evaluate};
use itertools::{Itertools, iproduct};
use std::cmp::Ordering;

/// Drifts of ±1 in at most this many coordinates are tried before the adversary's own.
const MAX_NUDGED: usize = 2;
/// With more coordinates, nobody reads the layout, and there are too many ways to nudge it.
const MAX_PLAIN_COORDINATES: usize = 8;

/// With more facilities, an LP takes too long to find the plainest `eps` for each agent.
const FEW_FACILITIES: usize = 8;

/// Layouts with the same limit as `layout`, plainest first, ending with `layout` itself.
pub fn plainer_layouts<F: Field>(layout: &Layout<F>) -> impl Iterator<Item = Layout<F>> {
    let f = layout.facilities();
    let coordinates: Vec<(usize, usize)> = match layout {
        Layout::Line(_) => (0..f).map(|x| (x, x)).collect(),
        Layout::General(_) => (0..f).tuple_combinations().collect(),
    };
    let with_drifts = move |drifts: &[((usize, usize), i64)]| {
        let number = |old: &Eps<F>, x: usize, y: usize| {
            let drift =
                drifts.iter().find(|(at, _)| *at == (x.min(y), x.max(y))).map_or(0, |(_, drift)| *drift);
            Eps::new(old.base(), F::int(drift))
        };
        match layout {
            Layout::Line(at) => Layout::Line((0..f).map(|x| number(&at[x], x, x)).collect()),
            Layout::General(d) => {
                Layout::General((0..f).map(|x| (0..f).map(|y| number(&d[x][y], x, y)).collect()).collect())
            }
        }
    };
    let nudges: Vec<((usize, usize), i64)> = iproduct!(coordinates.iter().rev().copied(), [1, -1]).collect();
    let most_nudged = if coordinates.len() > MAX_PLAIN_COORDINATES { 0 } else { MAX_NUDGED };
    let few = (0..=most_nudged).flat_map(move |size| nudges.clone().into_iter().combinations(size));
    let all = coordinates.iter().map(|&at| (at, 1)).collect();
    let keeps_order = move |other: &Layout<F>| match (layout, other) {
        (Layout::Line(old), Layout::Line(new)) => {
            (0..f).tuple_combinations().all(|(x, y)| old[x].cmp(&old[y]) == new[x].cmp(&new[y]))
        }
        _ => other.is_metric(),
    };
    let distinct = few.filter(|drifts| drifts.iter().map(|(at, _)| at).all_unique());
    distinct.chain([all]).map(move |drifts| with_drifts(&drifts)).filter(keeps_order).chain([layout.clone()])
}

/// A placement that fits `profile`, and tends to these parts, in their order, as the `eps` of `layout` tends to 0.
pub fn placement_near(
    profile: &Profile<Real>,
    layout: Layout<Real>,
    parts: Vec<Part<Real>>,
) -> Placement<Real> {
    LimitPlacement { layout, parts }.in_whole_numbers().placement(profile)
}

impl<F: Field> LimitPlacement<F> {
    /// A placement that fits `profile` and has this limit placement as its limit.
    pub(crate) fn placement(&self, profile: &Profile<F>) -> Placement<F> {
        let is_grouped = self.parts.is_sorted_by_key(|part| part.group);
        let is_large = profile.layout.is_some()
            && profile.roster.facilities > FEW_FACILITIES
            && profile.setting.row_form() <= WIDEST_ROWS_ON_A_LAYOUT;
        let place_on = |layout: Layout<F>| {
            let mut agents: Vec<Placed<F>> = Vec::new();
            let has_eps = layout.has_eps();
            for part in &self.parts {
                poll();
                let (report, setting) = (&profile.roster.groups[part.group].report, &profile.setting);
                let spot = match &layout {
                    Layout::Line(positions) => Spot::At(position(positions, setting, report, part)?),
                    // With no strict row and no `eps`, the limit itself fits.
                    Layout::General(_) if !has_eps && setting.row_form() == RowForm::Order => {
                        Spot::Distances(part.distances.iter().cloned().map(Eps::from).collect())
                    }
                    Layout::General(between) if !has_eps && is_large => {
                        Spot::Distances(towards_inner_point(between, setting, report, part)?)
                    }
                    Layout::General(between) => Spot::Distances(distances(between, setting, report, part)?),
                };
                let is_twin = |other: &&mut Placed<F>| {
                    (other.group, other.assigned, other.best) == (part.group, part.assigned, part.best)
                        && layout.distances_from(&other.spot) == layout.distances_from(&spot)
                };
                let mut own =
                    agents.iter_mut().rev().take_while(|other| !is_grouped || other.group == part.group);
                match own.find(is_twin) {
                    Some(twin) => twin.count += part.count,
                    None => agents.push(Placed {
                        group: part.group,
                        count: part.count,
                        spot,
                        assigned: part.assigned,
                        best: part.best,
                    }),
                }
            }
            Some(Placement { layout, agents })
        };
        let found = match &profile.layout {
            Some(known) => place_on(known.clone()),
            None => {
                let limit = Some(self.layout.map(|x| x.base().into())).filter(Layout::is_metric);
                limit.and_then(place_on).or_else(|| plainer_layouts(&self.layout).find_map(place_on))
            }
        };
        found.expect("it is a limit of placements that fit")
    }
}

/// Whether a point fits changes only where a row is 0, so one of those points, or one between or beyond
/// them, fits if any near the limit does.
fn position<F: Field>(
    facilities: &[Eps<F>],
    setting: &Setting<F>,
    report: &Report,
    part: &Part<F>,
) -> Option<Eps<F>> {
    let is_limit =
        |at: &F| facilities.iter().zip(&part.distances).all(|(x, d)| x.base().minus(at).abs() == *d);
    let (first, distance) = (facilities[0].base(), &part.distances[0]);
    let limits: Vec<F> = [first.minus(distance), first.plus(distance)].into_iter().filter(is_limit).collect();
    let fits = |at: &Eps<F>| setting.is_truthful(report, &distances_on_line(facilities, at));
    limits.iter().find_map(|limit| {
        let near = |drift: F| Eps::new(limit.clone(), drift);
        [0, 1, -1].map(|drift| near(F::int(drift))).into_iter().find(fits).or_else(|| {
            let drifts = turning_drifts(facilities, setting, report, limit);
            let between = drifts.windows(2).map(|pair| pair[0].plus(&pair[1]).over(&F::int(2)));
            let beyond = [drifts.first()?.minus(&F::one()), drifts.last()?.plus(&F::one())];
            drifts.iter().cloned().chain(between).chain(beyond).map(near).find(fits)
        })
    })
}

fn distances_on_line<F: Field>(facilities: &[Eps<F>], at: &Eps<F>) -> Vec<Eps<F>> {
    facilities.iter().map(|x| x.minus(at).abs()).collect()
}

/// The drifts from `limit`, ascending, at which the agent passes a facility or a row becomes 0. Between
/// two facilities each row is linear in the drift.
fn turning_drifts<F: Field>(
    facilities: &[Eps<F>],
    setting: &Setting<F>,
    report: &Report,
    limit: &F,
) -> Vec<F> {
    let f = facilities.len();
    let passed =
        facilities.iter().filter(|x| x.base() == *limit).map(Eps::drift).ordered().dedup().collect_vec();
    let before = passed.first().map_or_else(F::zero, |first| first.minus(&F::one()));
    let after = passed.last().unwrap_or(&before).plus(&F::one());
    let samples = [before]
        .into_iter()
        .chain(passed.clone())
        .chain([after])
        .map(|drift| (distances_on_line(facilities, &Eps::new(limit.clone(), drift.clone())), drift));
    let samples = samples.collect_vec();
    let rows = report.possible_nearest(f).iter().flat_map(|nearest| setting.rows(report, f, nearest));
    let roots = rows.cartesian_product(samples.windows(2)).filter_map(|(row, pair)| {
        let [(start, from), (end, to)] = [0, 1].map(|k| (row.value(&pair[k].0), &pair[k].1));
        let fall = start.drift().minus(&end.drift());
        let root = || from.plus(&to.minus(from).times(&start.drift()).over(&fall));
        (start.base().is_zero() && !fall.is_zero()).then(root)
    });
    roots.chain(passed).ordered().dedup().collect()
}

/// On a layout without `eps` each cell is convex, so a step from its edge towards a point inside it fits.
fn towards_inner_point<F: Field>(
    between: &[Vec<Eps<F>>],
    setting: &Setting<F>,
    report: &Report,
    Part { distances: limit, .. }: &Part<F>,
) -> Option<Vec<Eps<F>>> {
    let fitting = |point: Vec<Eps<F>>| setting.is_truthful(report, &point).then_some(point);
    let stepped = |chain: &Chain| {
        let inner = inner_point(chain, &setting.alpha, &|x, y| between[x][y].base())?;
        fitting(limit.iter().zip(inner).map(|(d, goal)| Eps::new(d.clone(), goal.minus(d))).collect())
    };
    let is_nearest = |chain: &&Chain| limit.iter().all(|d| limit[chain.nearest()] <= *d);
    fitting(limit.iter().cloned().map(Eps::from).collect())
        .or_else(|| report.chains(limit.len()).iter().filter(is_nearest).find_map(stepped))
}

/// Only the rows that are tight in the limit constrain the `eps` parts, which a small LP finds.
fn distances<F: Field>(
    between: &[Vec<Eps<F>>],
    setting: &Setting<F>,
    report: &Report,
    part: &Part<F>,
) -> Option<Vec<Eps<F>>> {
    let (f, limit) = (between.len(), &part.distances);
    report.possible_nearest(f).iter().find_map(|nearest| {
        let mut system = System { variables: 0, rows: Vec::new() };
        let unit = system.new_variable();
        let mut signed =
            || system.new_variable().into_iter().chain(scaled(&system.new_variable(), &F::int(-1))).collect();
        let drifts: Vec<Form<F>> = (0..f).map(|_| signed()).collect();
        let mut conditions = Vec::new();
        for (x, y) in (0..f).tuple_combinations() {
            for (a, b, c) in [(1, 1, -1), (1, -1, 1), (-1, 1, 1)] {
                conditions.push((
                    Row::new([(x, F::int(a)), (y, F::int(b))], false),
                    between[x][y].scaled(&F::int(c)),
                ));
            }
        }
        conditions.extend(setting.rows(report, f, nearest).into_iter().map(|row| (row, Eps::zero())));
        system.rows.push((unit.clone(), true));
        for (Row { terms, is_strict }, constant) in conditions {
            let value = evaluate(&terms, limit).plus(&constant.base());
            if value.is_negative() {
                return None;
            } else if value.is_zero() {
                let row = terms
                    .iter()
                    .flat_map(|(x, c)| scaled(&drifts[*x], c))
                    .chain(scaled(&unit, &constant.drift()));
                system.rows.push((row.collect(), is_strict));
            }
        }
        // Standing still, or the step towards where she is among equidistant facilities, nearly always does.
        let inward = setting.among_equidistant(report, f, nearest).into_iter().flat_map(|d| [d, F::zero()]);
        let still = [F::one()].into_iter().chain(vec![F::zero(); 2 * f]).collect_vec();
        let stepped = [F::one()].into_iter().chain(inward).collect_vec();
        let holds = |point: &Vec<F>| {
            system.rows.iter().all(|(row, strict)| {
                evaluate(row, point).sign() > if *strict { Ordering::Equal } else { Ordering::Less }
            })
        };
        let point =
            [still, stepped].into_iter().find(holds).or_else(|| system.strict_point(&mut system.cone()))?;
        Some(
            limit
                .iter()
                .zip(&drifts)
                .map(|(d, drift)| Eps::new(d.clone(), evaluate(drift, &point).over(&point[0])))
                .collect(),
        )
    })
}
