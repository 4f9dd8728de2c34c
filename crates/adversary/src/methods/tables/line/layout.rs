//! One layout of the line, and where on it each report can sit.

use super::cell::{Ends, LineCell, distances_from, span, stretch};
use crate::open_cone::OpenCone;
use distortion_control as control;
use distortion_exact::{Eps, Field, Order, Ordered, dot};
use distortion_model::{Layout, Report, Setting};
use distortion_rules::Conditions;
use std::collections::HashMap;

/// A closed interval; `None` is no end.
#[derive(Clone, Debug)]
pub struct Interval<F> {
    pub from: Option<F>,
    pub to: Option<F>,
}

impl<F: Field> Interval<F> {
    /// On one side of `home`, between two distances from it.
    fn beside(home: &F, rightward: bool, (near, far): (F, Option<F>)) -> Self {
        match rightward {
            true => Interval { from: Some(home.plus(&near)), to: far.map(|far| home.plus(&far)) },
            false => Interval { from: far.map(|far| home.minus(&far)), to: Some(home.minus(&near)) },
        }
    }

    fn holds(&self, other: &Interval<F>) -> bool {
        let reaches = |mine: &Option<F>, theirs: &Option<F>, beyond: fn(&F, &F) -> bool| {
            mine.as_ref().is_none_or(|mine| theirs.as_ref().is_some_and(|theirs| beyond(mine, theirs)))
        };
        reaches(&self.from, &other.from, F::le) && reaches(&self.to, &other.to, F::ge)
    }

    fn closest_to<'a>(&'a self, x: &'a F) -> &'a F {
        let x = self.from.as_ref().map_or(x, |from| x.max(from));
        self.to.as_ref().map_or(x, |to| x.min(to))
    }
}

/// The closure of the points with one report.
#[derive(Clone, Debug)]
pub struct Region<F> {
    /// They may touch or overlap.
    pub intervals: Vec<Interval<F>>,
    /// For each facility y, the distances from the one or two points of the region that are closest
    /// to y from either side. For λ ≥ 1, any mean distance less λ times the distance to y falls
    /// away from y, so the adversary needs no other point.
    pub closest: Vec<Vec<Vec<F>>>,
    /// Roughly where the region is, as a share of the layout's length.
    pub(crate) centre: f64,
}

impl<F: Field> Region<F> {
    fn new(intervals: Vec<Interval<F>>, positions: &[F]) -> Region<F> {
        let distances = |point: &F| positions.iter().map(|x| x.minus(point).abs()).collect();
        let closest_to = |y: &F| {
            let points = || intervals.iter().map(|interval| interval.closest_to(y));
            match (points().filter(|&p| p <= y).max(), points().filter(|&p| p > y).min()) {
                (Some(left), _) if left == y => vec![distances(left)],
                (left, right) => left.into_iter().chain(right).map(distances).collect(),
            }
        };
        let ends = || intervals.iter().flat_map(|i| [&i.from, &i.to]).flatten().map(F::approx);
        let centre = ends().sum::<f64>() / ends().count() as f64 / positions[positions.len() - 1].approx();
        Region { closest: positions.iter().map(closest_to).collect(), centre, intervals }
    }
}

/// The layouts `positions + eps·drift`, with the facilities in index order, in the limit.
/// Facilities may coincide in that limit.
#[derive(Clone, Debug)]
pub struct LineLayout<F> {
    /// From 0, and stretched so that everything in the layout is integral.
    pub positions: Vec<F>,
    pub drift: Vec<F>,
    /// The reports that these layouts admit, ascending, each with the limit of its region.
    pub regions: Vec<(Report, Region<F>)>,
}

/// Which layouts are of interest.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    AllReports,
    SomeReports,
}

type Cells<F> = Vec<(Report, LineCell<F>)>;
type Intervals<F> = Vec<(Report, Interval<F>)>;

/// A layout before its regions are worked out.
struct Draft<F> {
    gaps: Vec<F>,
    drift: Vec<F>,
    intervals: Intervals<F>,
}

fn cells_of<F: Field>(setting: &Setting<F>, facilities: usize, reports: &[Report]) -> Cells<F> {
    let mut reports = reports.to_vec();
    reports.order();
    reports
        .into_iter()
        .flat_map(|r| LineCell::all(setting, facilities, &r).into_iter().map(move |cell| (r, cell)))
        .collect()
}

fn running_sums<F: Field>(gaps: &[F], factor: &F) -> Vec<F> {
    let mut sums = vec![F::zero()];
    gaps.iter().enumerate().for_each(|(k, gap)| sums.push(sums[k].plus(&gap.times(factor))));
    sums
}

/// Where a cell lies on the layout with these gaps, whose facilities are at `positions` when stretched.
fn interval<F: Field>(
    cell: &LineCell<F>,
    Ends { low, high }: Ends,
    gaps: &[F],
    positions: &[F],
) -> Interval<F> {
    let ends = (dot(&cell.lows[low], gaps), high.map(|high| dot(&cell.highs[high], gaps)));
    Interval::beside(&positions[cell.nearest], cell.rightward, ends)
}

impl<F: Field> Draft<F> {
    fn new(stretch: &F, gaps: Vec<F>, drift: Vec<F>, cells: &Cells<F>, ends: &[Option<Ends>]) -> Draft<F> {
        let positions = running_sums(&gaps, stretch);
        let placed = |((report, cell), ends): (&(Report, LineCell<F>), &Option<Ends>)| {
            Some((*report, interval(cell, (*ends)?, &gaps, &positions)))
        };
        let intervals = cells.iter().zip(ends).filter_map(placed).collect();
        Draft { gaps, drift, intervals }
    }

    /// Whether the adversary can do here all that it can in `other`.
    fn covers(&self, other: &Draft<F>) -> bool {
        let offers = |(report, interval): &(Report, Interval<F>)| {
            self.intervals.iter().any(|(own, wider)| own == report && wider.holds(interval))
        };
        self.gaps.iter().zip(&other.gaps).all(|(a, b)| a.minus(b).is_plain_zero())
            && other.intervals.iter().all(offers)
    }

    fn finished(self, stretch: &F) -> LineLayout<F> {
        let positions = running_sums(&self.gaps, stretch);
        control::poll();
        let region = |run: &[(Report, Interval<F>)]| {
            (run[0].0, Region::new(run.iter().map(|(_, interval)| interval.clone()).collect(), &positions))
        };
        let regions = self.intervals.chunk_by(|a, b| a.0 == b.0).map(region).collect();
        LineLayout { positions, drift: running_sums(&self.drift, &F::one()), regions }
    }
}

impl<F: Field> LineLayout<F> {
    /// The layout of one layout, given in ascending order and with a positive length in the limit.
    pub fn at(setting: &Setting<F>, positions: &[Eps<F>], reports: &[Report]) -> LineLayout<F> {
        let gaps: Vec<Eps<F>> = positions.windows(2).map(|pair| pair[1].minus(&pair[0])).collect();
        let (mut base, drift): (Vec<F>, Vec<F>) = gaps.iter().map(|gap| (gap.base(), gap.drift())).unzip();
        F::make_integral(&mut base);
        let (stretch, f) = (stretch(setting), positions.len());
        let (positions, mut intervals) = (running_sums(&base, &stretch), Vec::new());
        let drifts = running_sums(&drift, &F::one());
        let with_drifts: Vec<[F; 2]> = positions.iter().cloned().zip(drifts).map(<[F; 2]>::from).collect();
        for report in reports.iter().ordered() {
            control::poll();
            for nearest in report.possible_nearest(f).iter() {
                let rows = setting.rows(report, f, nearest);
                for right in [false, true] {
                    let ends = distances_from(&with_drifts, &rows, nearest, right);
                    intervals.extend(
                        ends.map(|ends| (*report, Interval::beside(&positions[nearest], right, ends))),
                    );
                }
            }
        }
        Draft { gaps: base, drift, intervals }.finished(&stretch)
    }

    pub fn layout(&self) -> Layout<F> {
        Layout::Line(
            self.positions.iter().zip(&self.drift).map(|(x, d)| Eps::new(x.clone(), d.clone())).collect(),
        )
    }

    pub fn reports(&self) -> Vec<Report> {
        self.regions.iter().map(|(report, _)| *report).collect()
    }
}

/// Layouts that stand for all layouts with the facilities in index order: if some reports have a
/// positive gain on a layout, they have one in a layout that admits all that this layout admits.
pub(crate) fn critical_layouts<F: Field>(setting: &Setting<F>, facilities: usize) -> Vec<LineLayout<F>> {
    let reports = setting.reports(facilities);
    layouts_for(setting, facilities, &reports, Need::SomeReports, &Vec::new(), usize::MAX).unwrap_or_default()
}

/// The hyperplanes of gap vectors across which the regions of `reports` change shape.
pub fn walls<F: Field>(setting: &Setting<F>, facilities: usize, reports: &[Report]) -> Vec<Vec<F>> {
    let crosses = |wall: &Vec<F>| wall.iter().any(F::is_positive) && wall.iter().any(F::is_negative);
    cells_of(setting, facilities, reports).iter().flat_map(|(_, cell)| cell.walls()).filter(crosses).collect()
}

/// As [`critical_layouts`], for some reports and for the layouts that meet `conditions`; `None` if
/// that takes more than `max_cones` cones, or there is such a limit and the work is stopped.
pub(crate) fn layouts_for<F: Field>(
    setting: &Setting<F>,
    facilities: usize,
    reports: &[Report],
    need: Need,
    conditions: &Conditions,
    max_cones: usize,
) -> Option<Vec<LineLayout<F>>> {
    let (cells, stretch) = (cells_of(setting, facilities, reports), stretch(setting));
    if need == Need::AllReports && !reports.iter().all(|report| cells.iter().any(|(own, _)| own == report)) {
        return Some(Vec::new());
    }
    let start = conditions.iter().try_fold(OpenCone::all_gaps(facilities - 1), |cone, (sum, sign)| {
        let add = |form: Vec<F>, &((x, y), factor): &((usize, usize), i64)| {
            form.iter()
                .zip(span::<F>(facilities, x, y))
                .map(|(c, s)| c.plus(&s.times(&F::int(factor))))
                .collect()
        };
        cone.restricted(&sum.terms().iter().fold(vec![F::zero(); facilities - 1], add), *sign)
    });
    let mut pending: Vec<(OpenCone<F>, Vec<Option<Ends>>)> =
        start.map(|cone| (cone, Vec::new())).into_iter().collect();
    let (mut drafts, mut cones) = (Drafts::default(), 0);
    while let Some((mut cone, mut ends)) = pending.pop() {
        cones += 1;
        control::poll();
        if cones > max_cones || max_cones < usize::MAX && control::check().is_err() {
            return None;
        }
        if !refine(&mut cone, &mut ends, &cells, need, &mut pending) {
            continue;
        }
        for (k, gaps) in cone.edges().enumerate() {
            let others = || cone.edges().enumerate().filter(|(j, _)| *j != k);
            let drift =
                (0..gaps.len()).map(|g| others().fold(F::zero(), |sum, (_, edge)| sum.plus(&edge[g])));
            drafts.offer(Draft::new(&stretch, gaps.to_vec(), drift.collect(), &cells, &ends));
        }
    }
    let mut drafts: Vec<Draft<F>> = drafts.by_edge.into_iter().flatten().collect();
    // Plain layouts first, so that of two equally bad instances the search meets the plainer.
    let size = |draft: &Draft<F>| {
        draft.gaps.iter().map(|gap| if gap.is_zero() { 1e9 } else { gap.approx() }).sum::<f64>()
    };
    drafts.order_by(|a, b| size(a).total_cmp(&size(b)));
    Some(drafts.into_iter().map(|draft| draft.finished(&stretch)).collect())
}

/// Narrows `cone` until every cell has the same ends all over it, leaving the rest in `pending`.
/// False if it lacks a needed report.
fn refine<F: Field>(
    cone: &mut OpenCone<F>,
    ends: &mut Vec<Option<Ends>>,
    cells: &Cells<F>,
    need: Need,
    pending: &mut Vec<(OpenCone<F>, Vec<Option<Ends>>)>,
) -> bool {
    while let Some((report, cell)) = cells.get(ends.len()) {
        let empty = cell.conditions.iter().any(|c| cone.sign(&c.form).is_some_and(|sign| !c.allows(sign)));
        let mut sign = |form: &[F]| {
            cone.sign(form).unwrap_or_else(|| {
                let [below, level, above] = cone.split(form);
                pending.extend([(below, ends.clone()), (level, ends.clone())]);
                *cone = above;
                std::cmp::Ordering::Greater
            })
        };
        let found = if empty { None } else { cell.ends(&mut sign) };
        ends.push(found);
        let is_last = cells.get(ends.len()).is_none_or(|(next, _)| next != report);
        let unseated =
            || !cells.iter().zip(ends.iter()).any(|((own, _), ends)| own == report && ends.is_some());
        if need == Need::AllReports && is_last && unseated() {
            return false;
        }
    }
    true
}

/// For each edge, the drafts that no other covers.
struct Drafts<F> {
    by_edge: Vec<Vec<Draft<F>>>,
    /// Floats only find the list; `covers` compares exactly.
    index: HashMap<Vec<u64>, usize>,
}

impl<F> Default for Drafts<F> {
    fn default() -> Self {
        Drafts { by_edge: Vec::new(), index: HashMap::new() }
    }
}

impl<F: Field> Drafts<F> {
    fn offer(&mut self, draft: Draft<F>) {
        let key = draft.gaps.iter().map(|gap| gap.approx().to_bits()).collect();
        let index = *self.index.entry(key).or_insert(self.by_edge.len());
        if index == self.by_edge.len() {
            self.by_edge.push(Vec::new());
        }
        let rivals = &mut self.by_edge[index];
        if !rivals.iter().any(|rival| rival.covers(&draft)) {
            rivals.retain(|rival| !draft.covers(rival));
            rivals.push(draft);
        }
    }
}
