//! The tree of cases. Whatever a case describes, one of its parts describes too, unless the rule
//! never does it. A case is split by the agents' cells, then by who pays, then by how a priority rule treats their
//! group, then by each agent's report, and for a table rule last by bystanders.

use super::bound::Bound;
use super::case::{Case, Seating};
use super::cycles::{EMPTY, Move, cycles, end, paths, sequences, subsets};
use super::geometry::{Agent, Form, Geometry, Row, Says, scaled};
use super::lookup::Lookup;
use super::reports::Reports;
use super::{every_f, virtual_distance};
use crate::format::{Claim, Method, TableRule};
use crate::game::Game;
use crate::model::problem::Problem;
use crate::model::report::Report;
use crate::model::setting::Version;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, Rejection, ensure};
use crate::rules::Rule;
use crate::rules::named::Outputs;
use crate::rules::priority::{Priorities, is_split, keeps_the_devoted};
use crate::rules::seats::{Seat, in_line_order, on_both_sides};
use distortion_exact::{Field, Real};
use std::cmp::Ordering;
use std::sync::Arc;

const MAX_FACILITIES: usize = 6;
/// For a table rule, and for cycles in a general metric.
const MAX_FACILITIES_UNORDERED: usize = 4;
const MAX_TABLES: usize = 200;

/// The cases of one claim.
pub struct Cases<F = Real> {
    pub geometry: Geometry,
    /// Whether the facilities are listed from left to right.
    listed_in_order: bool,
    rule: Rule,
    method: Method,
    pub bound: Bound<F>,
    /// How many of the largest distances count; `None` for all.
    centrum: Option<u64>,
    reports: Reports<F>,
    /// `0..facilities`.
    order: Vec<usize>,
    /// For each agent, its cyclic trades of seats with agents before it.
    trades: Vec<Vec<Vec<Move>>>,
    /// The same for chains that end at the empty seat of a path; none where every seat is filled.
    shifts: Vec<Vec<Vec<Move>>>,
}

impl<F: Field> Cases<F> {
    pub fn new(
        claim: &Claim,
        rule: Option<&TableRule>,
        bound: Bound<F>,
        method: Method,
    ) -> Result<Self, Rejection> {
        Cases::of(&Game::read(claim, rule, None, Version::Five)?, claim, bound, method)
    }

    pub(super) fn of(game: &Game, claim: &Claim, bound: Bound<F>, method: Method) -> Checked<Self> {
        let (rule, facilities, centrum) = (game.rule()?.clone(), game.setting.facilities, game.centrum);
        ensure!(method != Method::Counts, Field, "a proof by counts has other cases");
        every_f::check(game, claim, method)?;
        ensure!(
            centrum.is_none() || method == Method::Cycles,
            Field,
            "the method `agents` is for social cost only"
        );
        let setting = &game.setting;
        ensure!(
            !setting.problem.winner && !setting.tiers && !matches!(rule, Rule::Traced(_)),
            Field,
            "this method is not for elections, `tiers` or traced rules"
        );
        ensure!(
            method == Method::Cycles || rule.sources().is_some(),
            Field,
            "{rule} has no virtual distances"
        );
        let geometry = Geometry { line: game.setting.line, facilities };
        let limit = match &rule {
            Rule::Table(tables) => {
                ensure!(tables.tables.len() <= MAX_TABLES, TooLarge, "the rule has over {MAX_TABLES} tables");
                MAX_FACILITIES_UNORDERED
            }
            _ if !geometry.line && method == Method::Cycles => MAX_FACILITIES_UNORDERED,
            _ => MAX_FACILITIES,
        };
        ensure!(facilities <= limit, TooLarge, "such a proof may have at most {limit} facilities");
        let with_last = |agent: usize| {
            cycles(agent + 1)
                .into_iter()
                .filter(|trade| trade.iter().any(|step| step.best == agent))
                .collect()
        };
        let shifts_with_last = |agent: usize| {
            let to_empty = |step: Move| if step.best > agent { Move { best: EMPTY, ..step } } else { step };
            let chains = paths(agent + 2).into_iter().filter(|chain| {
                end(chain) == Some(agent + 1) && chain.iter().any(|step| step.assigned == agent)
            });
            chains.map(|chain| chain.into_iter().map(to_empty).collect()).collect()
        };
        let longest_path = if setting.problem == Problem::FULL_SEATS { 0 } else { facilities - 1 };
        let shifts = (0..longest_path).map(shifts_with_last).collect();
        let numbers = Numbers::at(bound.alpha.clone(), claim.interval.is_some());
        let reports =
            Reports::read_by(&rule, geometry, setting, setting.declared.read(facilities, &numbers)?)?;
        let trades = (0..facilities).map(with_last).collect();
        let (listed_in_order, order) = (game.setting.order, (0..facilities).collect());
        Ok(Cases { geometry, listed_in_order, rule, method, bound, centrum, reports, order, trades, shifts })
    }

    /// The part that the rule reads of the report with this number.
    pub fn report(&self, number: usize) -> &Report {
        &self.reports.all[number]
    }

    /// The pieces into which the difference of two assignments falls.
    fn pieces(&self) -> Vec<Vec<Move>> {
        let facilities = self.geometry.facilities;
        [cycles(facilities), paths(if self.shifts.is_empty() { 0 } else { facilities })].concat()
    }

    /// The trades of an agent with those before it, in one piece.
    fn trades(&self, agent: usize, moves: &[Move]) -> impl Iterator<Item = &Vec<Move>> {
        let shifts = self.shifts.get(agent).filter(|_| self.method == Method::Cycles && end(moves).is_some());
        self.trades[agent].iter().chain(shifts.into_iter().flatten())
    }

    /// Cases that together cover every way to exceed the bound.
    pub fn roots(&self) -> Vec<Case<F>> {
        let Geometry { line, facilities } = self.geometry;
        let start = Case::start(&self.geometry);
        let Rule::Table(tables) = &self.rule else {
            let pairs = sequences(2, facilities, |start, next| !start.contains(&next)).into_iter();
            let mut all = match self.method {
                Method::Cycles | Method::Counts => self.pieces(),
                Method::Agents => pairs.map(|pair| vec![Move { assigned: pair[0], best: pair[1] }]).collect(),
            };
            // A named rule ignores names, and a general metric has no order: one of each length will do.
            all.dedup_by(|a, b| !line && a.len() == b.len() && end(a).is_some() == end(b).is_some());
            return all.into_iter().map(|moves| Case { moves, ..start.clone() }).collect();
        };
        // A rule that is not told the order meets every order, up to the mirror image.
        let unknown = line && !tables.setting.order && !self.listed_in_order;
        let mut orders = sequences(facilities, facilities, |start, next| !start.contains(&next));
        orders.retain(|order| if unknown { order.first() <= order.last() } else { order.is_sorted() });
        let count = tables.tables.len();
        let roots = orders.into_iter().flat_map(|columns| {
            let lookup = Some(Arc::new(Lookup::new(tables, &self.reports.all, &columns)));
            let uncovered = Case { lookup, columns, tables: vec![count], ..start.clone() };
            let cycle = |moves| Case { moves, tables: (0..count).collect(), ..uncovered.clone() };
            let unsafe_cycles: Vec<Case<F>> = self.pieces().into_iter().map(cycle).collect();
            [uncovered].into_iter().chain(unsafe_cycles)
        });
        roots.collect()
    }

    /// The parts of a case; `None` if there is nothing left to ask.
    pub fn split(&self, case: &Case<F>) -> Option<Vec<Case<F>>> {
        let case = Case { rows: Vec::new(), ..case.clone() };
        if case.agents.len() < case.moves.len() {
            Some(self.by_cells(&case))
        } else if let Some(most) = self.centrum.filter(|_| !case.has_payers && !case.moves.is_empty()) {
            Some(self.by_payers(&case, most))
        } else if let Some(priorities) = self.rule.priorities().filter(|_| case.seating.is_none()) {
            Some(self.by_seating(&case, priorities))
        } else if case.reports.len() < case.moves.len() {
            Some(self.by_report(&case))
        } else {
            self.by_bystander(&case)
        }
    }

    fn with_agent(&self, mut case: Case<F>, cell: usize) -> Case<F> {
        let agent = Agent { nearest: self.geometry.nearest(cell), cell, variable: case.variables };
        case.variables += self.geometry.agent_variables();
        case.rows.extend(self.geometry.agent_rows(&agent));
        case.agents.push(agent);
        case
    }

    /// On the line the best assignment is the sorted one, so the agents stand in the order of their moves.
    fn by_cells(&self, case: &Case<F>) -> Vec<Case<F>> {
        let geometry = &self.geometry;
        let may_follow = |start: &[usize], cell: usize| {
            let favorites = start.iter().chain([&cell]).map(|&cell| geometry.nearest(cell));
            (!geometry.line || start.last().is_none_or(|&last| last <= cell))
                && self.allows_favorites(favorites, &case.moves)
        };
        let part = |cells: Vec<usize>| {
            let mut part = cells.into_iter().fold(case.clone(), |part, cell| self.with_agent(part, cell));
            for pair in part.agents.windows(2).filter(|pair| geometry.line && pair[0].cell == pair[1].cell) {
                let says = Says::InOrder { left: pair[0].variable, right: pair[1].variable };
                part.rows.push(says.at_least(geometry.position(&pair[1]), geometry.position(&pair[0])));
            }
            if self.method == Method::Cycles && self.centrum.is_none() {
                part.rows.extend(self.all_exceed_bound(&part));
            }
            part
        };
        sequences(case.moves.len(), geometry.cells(), may_follow).into_iter().map(part).collect()
    }

    /// The k largest costs exceed the bound times the k largest of the best assignment exactly if
    /// some k agents pay more than the bound times the best of any k.
    fn by_payers(&self, case: &Case<F>, most: u64) -> Vec<Case<F>> {
        let agents = case.moves.len();
        let part = |payers: Vec<usize>| {
            let compared = subsets(payers.len(), agents);
            let rows = compared.iter().flat_map(|others| self.exceeds_bound(case, &payers, others)).collect();
            Case { rows, has_payers: true, ..case.clone() }
        };
        (1..=agents)
            .filter(|&size| size as u64 <= most)
            .flat_map(|size| subsets(size, agents))
            .map(part)
            .collect()
    }

    fn all_exceed_bound(&self, case: &Case<F>) -> Vec<Row<F>> {
        let all: Vec<usize> = (0..case.moves.len()).collect();
        self.exceeds_bound(case, &all, &all)
    }

    /// `payers` pay more than each quotient times the best of `compared`. An agent on its own is
    /// first refunded the virtual distance of its seat, and charged that of its best one.
    fn exceeds_bound(&self, case: &Case<F>, payers: &[usize], compared: &[usize]) -> Vec<Row<F>> {
        let total = |agents: &[usize], facility: fn(&Move) -> usize| -> Form<F> {
            agents
                .iter()
                .flat_map(|&k| self.geometry.distance(&case.agents[k], facility(&case.moves[k])))
                .collect()
        };
        let (mut paid, best) = (total(payers, |step| step.assigned), total(compared, |step| step.best));
        for (distances, step) in case.virtual_distances.iter().zip(&case.moves) {
            paid.extend_from_slice(&distances[step.best]);
            paid.extend(scaled(distances[step.assigned].clone(), &F::int(-1)));
        }
        let row = |(top, bottom): &(F, F)| {
            Says::Unsafe.above(scaled(paid.clone(), bottom), scaled(best.clone(), top))
        };
        self.bound.quotients.iter().map(row).collect()
    }

    fn allows_favorites(&self, favorites: impl Iterator<Item = usize>, moves: &[Move]) -> bool {
        if !matches!(self.rule.outputs(), Some(Outputs::InLineOrder(_))) {
            return true;
        }
        let reports: Vec<Report> =
            favorites.map(|x| Report { ranking: vec![x], ..Report::default() }).collect();
        let seats = seats(reports.iter(), moves);
        in_line_order(&seats, &self.order)
            && self.rule.domain().is_none_or(|domain| (domain.admits)(&seats, &self.order))
    }

    /// How the fans of the first agent's favourite are seated. Under GeneralMatch others of them
    /// may sit on the far side, so a cycle on one side can still come from a split.
    fn by_seating(&self, case: &Case<F>, priorities: &Priorities) -> Vec<Case<F>> {
        let y = case.agents[0].nearest;
        let seated = |seating, rows| Case { seating: Some(seating), rows, ..case.clone() };
        let mut parts = Vec::new();
        if priorities.one_sided {
            parts.push(seated(Seating::OneSided, Vec::new()));
        }
        if let Some(sizes) = priorities.split.filter(|_| 0 < y && y + 1 < self.geometry.facilities) {
            let (left, right) = (|| self.geometry.between(y - 1, y), || self.geometry.between(y, y + 1));
            let equal = vec![Says::Gaps.at_least(left(), right()), Says::Gaps.at_least(right(), left())];
            parts
                .push(seated(Seating::Split(Ordering::Less, sizes), vec![Says::Gaps.above(right(), left())]));
            parts.push(seated(Seating::Split(Ordering::Equal, sizes), equal));
            parts.push(seated(
                Seating::Split(Ordering::Greater, sizes),
                vec![Says::Gaps.above(left(), right())],
            ));
        }
        parts
    }

    fn with_report(&self, mut case: Case<F>, report: usize) -> Case<F> {
        case.rows.extend(self.reports.rows(report, &case.agents[case.reports.len()], &self.bound.alpha));
        case.reports.push(report);
        case
    }

    fn by_report(&self, case: &Case<F>) -> Vec<Case<F>> {
        let mut parts = Vec::new();
        for report in self.reports.fitting(case.agents[case.reports.len()].nearest) {
            let mut part = self.with_report(case.clone(), report);
            if let Some(lookup) = &case.lookup {
                part.tables.retain(|&table| self.table_allows(lookup, table, case, &part.reports));
                parts.extend(self.if_a_table_is_left(part));
            } else if let Some(sources) = self.rule.sources() {
                parts.extend(self.by_closest_sources(&part, sources(self.report(report))));
            } else if self.allows_reports(&part) {
                parts.push(part);
            }
        }
        parts
    }

    /// Whether the table lists the last of `reports` and has no cheaper trade for its agent, and
    /// the same can hold for each agent after it.
    fn table_allows(&self, lookup: &Lookup, table: usize, case: &Case<F>, reports: &[usize]) -> bool {
        let cheaper = |trade: &Vec<Move>| lookup.prefers(table, trade, reports, &case.moves);
        let goes_on = |next: &Agent| {
            let mut longer = self.reports.fitting(next.nearest).map(|report| [reports, &[report]].concat());
            longer.any(|reports| self.table_allows(lookup, table, case, &reports))
        };
        lookup.lists(table, reports)
            && !self.trades(reports.len() - 1, &case.moves).any(cheaper)
            && case.agents.get(reports.len()).is_none_or(goes_on)
    }

    fn by_closest_sources(&self, case: &Case<F>, sources: &[usize]) -> Vec<Case<F>> {
        let agent = case.virtual_distances.len();
        let part = |(distances, rows)| {
            let mut part = case.clone();
            part.virtual_distances.push(distances);
            part.rows.extend::<Vec<Row<F>>>(rows);
            for trade in self.trades(agent, &case.moves) {
                part.rows.push(virtual_distance::saves_nothing(trade, &part.virtual_distances, &case.moves));
            }
            if self.method == Method::Agents {
                part.rows.extend(self.all_exceed_bound(&part));
            }
            part
        };

        virtual_distance::alternatives(&self.geometry, sources, &case.moves).into_iter().map(part).collect()
    }

    fn allows_reports(&self, case: &Case<F>) -> bool {
        let seats = seats(case.reports.iter().map(|&number| self.report(number)), &case.moves);
        let (y, order) = (case.agents[0].nearest, &self.order);
        let fans: Vec<Seat> = seats.iter().filter(|seat| seat.favorite() == y).copied().collect();
        match (case.seating, self.rule.outputs()) {
            (Some(Seating::OneSided), _) => {
                !on_both_sides(&fans, order) && keeps_the_devoted(&fans, order, y)
            }
            (Some(Seating::Split(spacing, sizes)), _) => is_split(&fans, order, y, spacing, sizes),
            (None, Some(Outputs::Passing(test))) => test(&seats, end(&case.moves).as_slice()),
            (None, _) => true,
        }
    }

    /// Either nobody makes a report that the first table left needs, or a bystander in some cell does.
    fn by_bystander(&self, case: &Case<F>) -> Option<Vec<Case<F>>> {
        let lookup = case.lookup.as_ref()?;
        let Some(&table) = case.tables.first() else { return Some(Vec::new()) };
        let Some(&report) = lookup.escapes(table, &case.reports, &case.absent)?.first() else {
            return Some(Vec::from_iter(self.if_a_table_is_left(case.clone())));
        };
        let nobody = Case { absent: [&case.absent, &[report][..]].concat(), ..case.clone() };
        let cells =
            (0..self.geometry.cells()).filter(|&cell| self.reports.fits(report, self.geometry.nearest(cell)));
        let somebody = cells.map(|cell| self.with_report(self.with_agent(case.clone(), cell), report));
        Some([nobody].into_iter().chain(somebody).filter_map(|part| self.if_a_table_is_left(part)).collect())
    }

    /// Drops tables from the front of the list while they cannot be the first to list the profile.
    fn if_a_table_is_left(&self, mut case: Case<F>) -> Option<Case<F>> {
        let lookup = case.lookup.as_ref()?;
        let first = case.tables.iter().position(|&table| {
            lookup.lists(table, &case.reports)
                && lookup
                    .escapes(table, &case.reports, &case.absent)
                    .is_none_or(|escapes| !escapes.is_empty())
        })?;
        case.tables.drain(..first);
        Some(case)
    }
}

fn seats<'a>(reports: impl Iterator<Item = &'a Report>, moves: &[Move]) -> Vec<Seat<'a>> {
    reports.zip(moves).map(|(report, step)| Seat { report, facility: step.assigned }).collect()
}
