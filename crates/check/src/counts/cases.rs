//! The root cases of a proof by counts: a layout, and in an election a winner and an alternative.

use super::cells::Shape;
use super::layout::Layout;
use super::rays::Vector;
use super::{biased, critical};
use crate::game::Game;
use crate::model::problem::Problem;
use crate::model::report::{Report, orders};
use crate::model::setting::Setting;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};
use crate::rules::Rule;
use crate::rules::condition::{Condition, Forms};
use crate::upper::sequences;
use distortion_exact::{Field, Real};
use std::collections::{BTreeSet, HashMap};

/// In an election in a general metric without approvals.
pub const MAX_CANDIDATES: usize = 6;
/// There, a rule that may depend on the names has a layout for every order of them.
const MAX_TRACED_CANDIDATES: usize = 5;
/// Against `any`.
const MAX_CANDIDATES_AGAINST_ANY: usize = 4;
/// Of the layouts of every other setting.
const MAX_COORDINATES: usize = 3;
const MAX_QUESTIONS: usize = 4;

/// One variable of a root case: how many agents are at one point, with one seat and one alternative.
#[derive(Clone)]
pub struct Column<'a> {
    pub report: usize,
    pub class: usize,
    pub distances: &'a [Real],
    pub seat: usize,
    pub best: usize,
}

#[derive(Clone, Copy)]
pub enum Root {
    /// The counts meet the condition of this number, wherever the agents are.
    Counts(usize),
    Assignment {
        layout: usize,
    },
    Election {
        layout: usize,
        winner: usize,
        best: usize,
    },
    /// Serial dictatorship has filled the facilities of the sequence with this number, one after another.
    Filled {
        layout: usize,
        sequence: usize,
    },
}

pub struct Cases {
    pub reports: Vec<Report>,
    pub layouts: Vec<Layout>,
    pub roots: Vec<Root>,
    pub forms: Forms,
    /// For each winner. In an assignment: that the rule gives the seats, and that they are no assignment.
    /// Against `any`: one for each root.
    conditions: Vec<Condition>,
    /// For serial dictatorship, every sequence of different facilities.
    sequences: Vec<Vec<usize>>,
    augmentation: Real,
    nowhere: Vector,
}

/// Their points are of `reports`. A neutral rule needs only one order of the names.
fn layouts(setting: &Setting, alpha: &Real, reports: &[Report], is_neutral: bool) -> Checked<Vec<Layout>> {
    let f = setting.facilities;
    if setting.is_biased() {
        let most = if is_neutral { MAX_CANDIDATES } else { MAX_TRACED_CANDIDATES };
        ensure!(f <= most, TooLarge, "a proof for this rule may have at most {most} candidates");
        let names = &orders(f)[..if is_neutral { 1 } else { (1..=f).product() }];
        let in_every_order = |biases: Vector| -> BTreeSet<Vector> {
            names.iter().map(|order| order.iter().map(|&k| biases[k].clone()).collect()).collect()
        };
        let all = biased::critical_biases(f).into_iter().flat_map(in_every_order);
        return Ok(all.map(|biases| biased::layout(&biases, reports)).collect());
    }
    let shape = Shape { line: setting.line, facilities: f };
    ensure!(
        shape.coordinates() <= MAX_COORDINATES,
        TooLarge,
        "such a proof may have at most 4 facilities on the line, and 3 in a general metric"
    );
    let inequalities = setting.declared.read(f, &Numbers::at(alpha.clone(), false))?;
    let in_order = critical::layouts(&shape, &shape.cells(reports, alpha, &inequalities));
    if is_neutral || !setting.line || setting.order {
        return Ok(in_order);
    }
    let numbers: &HashMap<&Report, usize> = &reports.iter().zip(0..).collect();
    let unmirrored = orders(f).into_iter().filter(|names| names[0] < names[f - 1]);
    let renamed = |names: Vec<usize>| {
        in_order
            .iter()
            .map(move |layout| layout.renamed(&names, &|report| numbers[&reports[report].renamed(&names)]))
    };
    Ok(unmirrored.flat_map(renamed).collect())
}

impl Cases {
    pub fn of(game: &Game, alpha: &Real) -> Checked<Cases> {
        let (setting, rule) = (&game.setting, game.rule()?);
        let (f, is_election) = (setting.facilities, setting.problem.winner);
        let is_serial = rule.is_serial_dictatorship();
        let Problem { spare_seats, augmentation, .. } = setting.problem;
        ensure!(
            game.centrum.is_none() && !setting.tiers && spare_seats == 0 && f > 1,
            Field,
            "a proof by counts is for social cost and two or more facilities, with no `tiers` and no spare seat"
        );
        ensure!(
            is_serial || augmentation == 1,
            Field,
            "a proof by counts takes augmentation only for serial-dictatorship"
        );
        ensure!(
            f <= MAX_CANDIDATES,
            TooLarge,
            "a proof by counts may have at most {MAX_CANDIDATES} facilities"
        );
        let are_few = setting.declared.questions.len() <= MAX_QUESTIONS;
        ensure!(are_few, TooLarge, "a proof by counts may have at most {MAX_QUESTIONS} questions");
        let mut reports = Report::all(setting);
        let mut layouts = layouts(setting, alpha, &reports, is_serial || matches!(rule, Rule::Voting(_)))?;
        if let Rule::Traced(traced) = rule {
            let numbers: HashMap<&Report, usize> = traced.reports.iter().zip(0..).collect();
            for (report, _) in layouts.iter_mut().flat_map(|layout| &mut layout.points) {
                let Some(&number) = numbers.get(&reports[*report]) else {
                    reject!(Domain, "the traced rule does not list a report that an agent can make")
                };
                *report = number;
            }
            reports.clone_from(&traced.reports);
        }
        let scores = if let Rule::Voting(voting) = rule { &voting.scores[..] } else { &[] };
        let mut forms = Forms::new(&reports, f, is_election, scores);
        let conditions = match rule {
            Rule::Voting(voting) => (0..f).map(|winner| voting.condition(&mut forms, winner)).collect(),
            Rule::Traced(traced) if is_election => {
                (0..f).map(|winner| traced.condition(&mut forms, winner)).collect()
            }
            Rule::Traced(traced) => vec![traced.condition(&mut forms, 0), traced.failure(&mut forms)],
            _ if is_serial => vec![Condition::all([])],
            _ => reject!(
                Field,
                "a proof by counts is about a voting rule, a traced rule or serial-dictatorship"
            ),
        };
        let of_length = |length: usize| sequences(length, f, |start, next| !start.contains(&next));
        let sequences: Vec<Vec<usize>> = (0..=f).filter(|_| is_serial).flat_map(of_length).collect();
        let is_traced_assignment = !is_election && !is_serial;
        let mut roots = Vec::from_iter(is_traced_assignment.then_some(Root::Counts(1)));
        for (layout, own) in layouts.iter().enumerate() {
            roots.extend(is_traced_assignment.then_some(Root::Assignment { layout }));
            roots.extend((0..sequences.len()).map(|sequence| Root::Filled { layout, sequence }));
            for best in (0..f).filter(|&best| is_election && own.alternative.is_none_or(|only| only == best))
            {
                roots.extend(forms.others(best).map(|winner| Root::Election { layout, winner, best }));
            }
        }
        let (augmentation, nowhere) = (Real::count(augmentation), vec![Real::zero(); f]);
        Ok(Cases { reports, layouts, roots, forms, conditions, sequences, augmentation, nowhere })
    }

    /// The claim is that every profile has a winner whose gain is positive on no layout. The forms are those
    /// gains, winner by winner. A layout that is not `kept` for a winner has a root case, in which it is positive and
    /// none of the kept is. In the last root case, each winner has a positive gain on a kept layout.
    pub fn against_any(game: &Game, bound: &Real, kept: &[Vec<usize>]) -> Checked<Cases> {
        let (setting, f) = (&game.setting, game.setting.facilities);
        let is_biased = setting.is_biased() && !setting.tiers && game.centrum.is_none();
        ensure!(
            is_biased && f > 1,
            Field,
            "a proof against `any` is for social cost in an election in a general metric, with only `ord` or `top:K`"
        );
        ensure!(
            f <= MAX_CANDIDATES_AGAINST_ANY,
            TooLarge,
            "a proof against `any` may have at most {MAX_CANDIDATES_AGAINST_ANY} candidates"
        );
        let reports = Report::all(setting);
        let layouts = layouts(setting, &Real::one(), &reports, false)?;
        let is_listed =
            |own: &Vec<usize>| own.is_sorted_by(|a, b| a < b) && own.iter().all(|&k| k < layouts.len());
        ensure!(
            kept.len() == f && kept.iter().all(is_listed),
            Field,
            "`kept` needs ascending numbers of layouts for each candidate"
        );
        let mut forms = Forms::new(&reports, f, true, &[]);
        for (sign, winner) in
            [1, -1].into_iter().flat_map(|sign| (0..f).map(move |winner| (Real::int(sign), winner)))
        {
            for Layout { points, alternative, .. } in &layouts {
                let gain =
                    |to: &Vector| to[winner].minus(&bound.times(&to[alternative.unwrap_or(0)])).times(&sign);
                forms.coefficients.push(points.iter().map(|(_, to)| gain(to)).collect());
            }
        }
        let positive =
            |winner: usize, k: usize| Condition::Row { form: winner * layouts.len() + k, is_strict: true };
        let not_positive = |winner: usize, k: usize| Condition::Row {
            form: (f + winner) * layouts.len() + k,
            is_strict: false,
        };
        let mut conditions = Vec::new();
        for (winner, own) in kept.iter().enumerate() {
            let only = |k: usize| {
                Condition::all(
                    [positive(winner, k)].into_iter().chain(own.iter().map(|&k| not_positive(winner, k))),
                )
            };
            conditions.extend((0..layouts.len()).filter(|k| !own.contains(k)).map(only));
        }
        let is_bad = |winner: usize| Condition::any(kept[winner].iter().map(|&k| positive(winner, k)));
        conditions.push(Condition::all((0..f).map(is_bad)));
        let roots = (0..conditions.len()).map(Root::Counts).collect();
        let (sequences, augmentation, nowhere) = (Vec::new(), Real::one(), vec![Real::zero(); f]);
        Ok(Cases { reports, layouts, roots, forms, conditions, sequences, augmentation, nowhere })
    }

    pub fn condition(&self, root: Root) -> &Condition {
        match root {
            Root::Assignment { .. } | Root::Filled { .. } => &self.conditions[0],
            Root::Counts(number) => &self.conditions[number],
            Root::Election { winner, .. } => &self.conditions[winner],
        }
    }

    pub fn columns(&self, root: Root) -> Vec<Column<'_>> {
        let all = 0..self.forms.facilities;
        let points = |layout: usize| {
            self.layouts[layout].points.iter().map(|(report, to)| (*report, &to[..])).collect()
        };
        let (points, trips): (Vec<_>, Vec<_>) = match root {
            Root::Counts(_) => (
                (0..self.reports.len()).map(|report| (report, &self.nowhere[..])).collect(),
                all.clone().zip(all).collect(),
            ),
            Root::Assignment { layout } | Root::Filled { layout, .. } => {
                (points(layout), all.clone().flat_map(|x| all.clone().map(move |y| (x, y))).collect())
            }
            Root::Election { layout, winner, best } => (points(layout), vec![(winner, best)]),
        };
        let trips = &trips;
        let columns = points.into_iter().flat_map(|(report, distances)| {
            trips.iter().map(move |&(seat, best)| Column {
                report,
                class: self.forms.class(report, seat),
                distances,
                seat,
                best,
            })
        });
        columns.filter(|column| self.may_sit(root, column)).collect()
    }

    /// Under serial dictatorship, every facility that an agent prefers to her seat was filled before it.
    fn may_sit(&self, root: Root, &Column { report, seat, .. }: &Column) -> bool {
        let Root::Filled { sequence, .. } = root else { return true };
        let before = self.sequences[sequence].split(|&x| x == seat).next().unwrap_or_default();
        self.forms.others(seat).all(|x| before.contains(&x) || !self.reports[report].prefers(x, seat))
    }

    /// The rows that come before the rule's, with a coefficient for each column. Only the first is strict:
    /// the gain is positive. The others say that the seats and the alternatives have the same capacities.
    pub fn first_rows(&self, root: Root, columns: &[Column], bound: &Real) -> Vec<Vector> {
        let gain = |Column { distances, seat, best, .. }: &Column| match root {
            Root::Counts(_) => Real::one(),
            _ => distances[*seat].minus(&bound.times(&distances[*best])),
        };
        let full = |x: usize| -> Vector {
            let seats = |own: &Column| if own.best == x { self.augmentation.clone() } else { Real::zero() };
            columns.iter().map(|own| Real::int((own.seat == x).into()).minus(&seats(own))).collect()
        };
        let within_capacity = |x: usize| full(x).iter().map(Real::negated).collect();
        let (mut rows, all) = (vec![columns.iter().map(gain).collect()], 0..self.forms.facilities);
        match root {
            Root::Assignment { .. } => rows.extend(all.map(full)),
            Root::Filled { sequence, .. } => {
                rows.extend(all.map(within_capacity));
                rows.extend(self.sequences[sequence].iter().copied().map(full));
            }
            Root::Counts(_) | Root::Election { .. } => {}
        }
        rows
    }
}
