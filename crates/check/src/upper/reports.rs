//! The reports that an agent can make, cut down to the part that the rule reads.

use super::cycles::sequences;
use super::geometry::{Agent, Geometry, Row, Says, scaled};
use crate::model::declared::{Inequalities, Inequality};
use crate::model::report::Report;
use crate::model::setting::Setting;
use crate::rejection::{Checked, ensure};
use crate::rules::Rule;
use crate::rules::named::Reads;
use distortion_exact::{Field, Order};
use std::collections::BTreeSet;
use std::ops::Range;

/// For a table that reads them.
const MAX_QUESTIONS: usize = 8;

pub struct Reports<F> {
    geometry: Geometry,
    /// The rule reads only about facilities this many places from an agent's nearest.
    radius: usize,
    /// Ascending.
    pub all: Vec<Report>,
    /// It has no question unless the rule reads the answers.
    inequalities: Inequalities<F>,
}

impl<F: Field> Reports<F> {
    /// With assumptions every report has a whole ranking, since they are about its places.
    pub fn read_by(
        rule: &Rule,
        geometry: Geometry,
        setting: &Setting,
        mut inequalities: Inequalities<F>,
    ) -> Checked<Self> {
        let (Reads { ranking, approvals: app, radius }, is_whole) =
            (rule.reads(), !inequalities.assumptions.is_empty());
        let (places, reads_answers) = match rule {
            Rule::Table(tables) => (tables.setting.places(), !tables.setting.declared.is_empty()),
            _ => (if ranking { setting.places() } else { 0 }, false),
        };
        let places = if is_whole { geometry.facilities } else { places };
        inequalities.questions.retain(|_| reads_answers);
        let asked = inequalities.questions.len();
        ensure!(
            asked <= MAX_QUESTIONS,
            TooLarge,
            "the rule of such a proof may read at most {MAX_QUESTIONS} questions"
        );
        let radius = radius.filter(|_| !is_whole).unwrap_or(geometry.facilities);
        let reports = Reports { geometry, radius, all: Vec::new(), inequalities };
        let mut all = BTreeSet::new();
        for nearest in 0..geometry.facilities {
            let scope = reports.scope(nearest);
            // On the line a facility between two others is strictly nearer than one of them, so a
            // ranking grows outwards. An approval set is the start of some true ranking.
            let may_follow = |start: &[usize], x: usize| {
                let adjacent = !geometry.line || start.iter().any(|y| y.abs_diff(x) == 1);
                scope.contains(&x)
                    && !start.contains(&x)
                    && if start.is_empty() { x == nearest } else { adjacent }
            };
            for ranking in sequences(scope.len(), geometry.facilities, may_follow) {
                for size in 1..=ranking.len() {
                    let mut approves = ranking[..if app { size } else { 0 }].to_vec();
                    approves.order();
                    let report = Report {
                        ranking: ranking.iter().copied().take(places).collect(),
                        approves,
                        ..Report::default()
                    };
                    all.extend((0..1 << asked).map(|yes| Report { yes, ..report.clone() }));
                }
            }
        }
        Ok(Reports { all: all.into_iter().collect(), ..reports })
    }

    fn scope(&self, nearest: usize) -> Range<usize> {
        nearest.saturating_sub(self.radius)..self.geometry.facilities.min(nearest + self.radius + 1)
    }

    /// Where there is a ranking, the nearest facility is taken to be its first.
    pub fn fits(&self, report: usize, nearest: usize) -> bool {
        let Report { ranking, approves, .. } = &self.all[report];
        ranking.first().map_or(approves.is_empty() || approves.contains(&nearest), |&first| first == nearest)
    }

    pub fn fitting(&self, nearest: usize) -> impl Iterator<Item = usize> {
        (0..self.all.len()).filter(move |&report| self.fits(report, nearest))
    }

    /// The report is true of the agent.
    pub fn rows(&self, report: usize, agent: &Agent, alpha: &F) -> Vec<Row<F>> {
        let Report { ranking, approves, yes, .. } = &self.all[report];
        let to = |x: usize| self.geometry.distance(agent, x);
        let reach = || scaled(to(agent.nearest), alpha);
        let ranked = ranking.windows(2).skip(1).map(|pair| self.geometry.no_farther(agent, pair[0], pair[1]));
        let others = self.scope(agent.nearest).filter(|&x| x != agent.nearest && !approves.is_empty());
        let approved = others.map(|x| {
            let approves = approves.contains(&x);
            let says = Says::Approval { agent: agent.variable, facility: x, approves };
            if approves { says.at_least(reach(), to(x)) } else { says.above(to(x), reach()) }
        });
        let left_out = self.scope(agent.nearest).filter(|x| ranking.len() > 1 && !ranking.contains(x));
        let last = left_out.map(|x| self.geometry.no_farther(agent, ranking[ranking.len() - 1], x));
        let declared =
            self.inequalities.implied_by(*yes).enumerate().map(|(number, Inequality { terms, strict })| {
                Row {
                    form: terms
                        .iter()
                        .flat_map(|(place, coefficient)| scaled(to(ranking[*place]), coefficient))
                        .collect(),
                    strict,
                    says: Says::Declared { agent: agent.variable, number },
                }
            });
        ranked.chain(last).chain(approved).chain(declared).collect()
    }
}
