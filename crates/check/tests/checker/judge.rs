//! Decides whether a lower bound is true by asking the engine, which shares no definition with the
//! checker. It ignores the certificate's placements.

use distortion_adversary::{Evidence, Opponent, Tuning};
use distortion_attack::attack;
use distortion_check::format::{Certificate, Kind, Ranking, TableRule, Witness};
use distortion_exact::{Algebraic, Field, NumberReader, Ratio, Real};
use distortion_model::{
    Assignment, Group, Info, Layout, Metric, Objective, Problem, Profile, Report, Roster, Setting, Tiers,
    joined_groups,
};
use distortion_rules::CostTables;
use itertools::Itertools;
use std::sync::Arc;

/// A curve is judged at its rational points, and at several inside each interval.
pub fn is_true(certificate: &Certificate) -> bool {
    let claim = &certificate.claim;
    let forces = |witness, alpha: Real, bound: &str| {
        let bound = NumberReader::new(Some(alpha.clone())).ratio(bound).unwrap();
        ratio(certificate, witness, alpha).is_some_and(|ratio| ratio >= bound)
    };
    let constant = |text: &str| text.parse::<Real>().unwrap();
    match claim.kind {
        Kind::Lower => {
            forces(&certificate.witnesses[0], constant(claim.alpha.as_deref().unwrap_or("1")), &claim.bound)
        }
        Kind::Adaptive => {
            let each = || claim.menu.iter().map(|text| constant(text)).zip(&certificate.witnesses);
            let seen_first = each().map(|(alpha, witness)| {
                let Profile { roster, layout, setting, .. } = profile(certificate, witness, alpha);
                let blind = Info { app: false, ..setting.info };
                let rankings =
                    roster.groups.iter().flat_map(|g| vec![g.report.restricted(blind); g.count as usize]);
                (rankings.sorted().collect_vec(), roster.capacities, layout.map(|layout| layout.distances()))
            });
            seen_first.collect_vec().iter().all_equal()
                && each().all(|(alpha, w)| forces(w, alpha, &claim.bound))
        }
        Kind::Curve => certificate.spans.iter().all(|span| {
            let inside = |alpha: &Real| {
                let (alpha, from) = (Algebraic::from(alpha.clone()), span.from.parse::<Algebraic>().unwrap());
                let below_end = span.to == "inf" || alpha < span.to.parse().unwrap();
                if span.from == span.to { alpha == from } else { from < alpha && below_end }
            };
            let mut alphas =
                [8, 9, 12, 16, 19, 20, 24, 32, 800].map(|k| Real::fraction(k, 8)).into_iter().filter(inside);
            alphas.all(|alpha| {
                forces(&span.witness, alpha.clone(), &span.ratio)
                    && forces(&span.witness, alpha, &claim.bound)
            })
        }),
        Kind::Limit | Kind::Upper | Kind::UpperCurve => unreachable!("the mutants are of lower bounds"),
    }
}

fn report(names: &[String], ranking: &Option<Ranking>, approves: &Option<Vec<String>>) -> Report {
    let set = |listed: &[String]| {
        listed.iter().map(|name| names.iter().position(|known| known == name).unwrap()).collect()
    };
    let tiers = match ranking {
        None => Tiers::default(),
        Some(Ranking::Names(listed)) => Tiers::new(listed.chunks(1).map(set), names.len()),
        Some(Ranking::Tiers(tiers)) => Tiers::new(tiers.iter().map(|tier| set(tier)), names.len()),
    };
    Report::with_tiers(tiers, set(approves.as_deref().unwrap_or_default()))
}

fn profile(certificate: &Certificate, witness: &Witness, alpha: Real) -> Profile<Real> {
    let reader = NumberReader::new(Some(alpha.clone()));
    let number = |text: &String| reader.with_eps(text).unwrap();
    let metric = if certificate.claim.metric == "line" { Metric::Line } else { Metric::General };
    let setting = Setting::new(metric, Info::from_names(&certificate.claim.info), alpha);
    let layout = setting.info.dist.then(|| match &witness.distances {
        Some(rows) => Layout::General(rows.iter().map(|row| row.iter().map(number).collect()).collect()),
        None => Layout::Line(witness.facilities.iter().flat_map(|x| &x.at).map(number).collect()),
    });
    let names = witness.facilities.iter().map(|x| x.name.clone()).collect_vec();
    let groups = witness
        .agents
        .iter()
        .map(|g| Group { report: report(&names, &g.ranking, &g.approves), count: g.count });
    let claim = &certificate.claim;
    let problem = match claim.problem {
        Some(_) => Problem::Winner,
        None => Problem::Assignment {
            spare_seats: claim.spare_seats.unwrap_or(0),
            augmentation: claim.augmentation.unwrap_or(1),
        },
    };
    let capacities = witness.facilities.iter().flat_map(|x| x.capacity).collect();
    let roster = Roster { problem, facilities: names.len(), capacities, groups: joined_groups(groups) };
    Profile { setting, names, roster, layout }
}

pub fn cost_tables(rule: &TableRule) -> CostTables {
    let tables = rule.tables.iter().map(|rows| {
        rows.iter()
            .map(|row| {
                (
                    report(&rule.facilities, &row.ranking.clone().map(Ranking::Names), &row.approves),
                    row.costs.clone(),
                )
            })
            .collect()
    });
    CostTables {
        info: Info::from_names(&rule.info),
        facilities: rule.facilities.len(),
        tables: tables.collect(),
    }
}

/// `None` if the witness is no profile that the opponent can be run on, or a candidate's bound is false.
fn ratio(certificate: &Certificate, witness: &Witness, alpha: Real) -> Option<Ratio<Real>> {
    let (claim, profile) = (&certificate.claim, profile(certificate, witness, alpha));
    let Roster { problem, capacities, .. } = &profile.roster;
    let seats_all = problem.seats(profile.roster.agents()).is_none_or(|seats| {
        capacities.len() == profile.names.len() && capacities.iter().sum::<u64>() == seats
    });
    let is_metric = profile.layout.as_ref().is_none_or(Layout::is_metric);
    if !seats_all
        || !is_metric
        || profile.names.len() != claim.facilities
        || profile.setting.alpha < Real::one()
    {
        return None;
    }
    let opponent = match claim.against.as_str() {
        "any" => Opponent::Any,
        "any-randomized" => Opponent::AnyRandomized,
        "random-serial-dictatorship" => Opponent::RandomSerialDictatorship,
        "random-dictatorship" => Opponent::RandomDictatorship,
        "given-lottery" => {
            let read =
                |row: &Vec<String>| row.iter().map(|chance| chance.parse::<Real>().unwrap()).collect_vec();
            let rows = witness.lottery.as_ref()?.iter().map(read).collect_vec();
            let total = rows[0].iter().fold(Real::zero(), |sum, chance| sum.plus(chance));
            (total == Real::one()
                && rows.iter().all_equal()
                && rows[0].iter().all(|chance| *chance >= Real::zero()))
            .then_some(Opponent::Lottery(rows))?
        }
        "table" => Opponent::Rule(Arc::new(cost_tables(certificate.rule.as_ref()?))),
        "given" => {
            let mut table = Assignment::empty(profile.roster.groups.len(), claim.facilities);
            for agent in &witness.placements[0].agents {
                let x = profile.names.iter().position(|name| Some(name) == agent.assigned.as_ref())?;
                table[agent.group][x] += agent.count;
            }
            Opponent::Given(vec![Some(table).filter(|table| profile.roster.allowed().contains(table))?])
        }
        name => Opponent::Rule(distortion_rules::named(name)?),
    };
    let objective = match claim.objective.as_str() {
        "social" => Objective::Social,
        "max" => Objective::Centrum(1),
        other => Objective::Centrum(other.strip_prefix("centrum:")?.parse().ok()?),
    };
    let attacked = |opponent: &Opponent| {
        Some(attack(&profile, opponent, objective, Tuning::default(), Evidence::None).ok()?.ratio)
    };
    for (winner, bound) in claim.candidates.iter().enumerate() {
        attacked(&Opponent::Given(vec![profile.roster.all_to(winner)]))
            .filter(|ratio| *ratio >= bound.parse().unwrap())?;
    }
    attacked(&opponent)
}
