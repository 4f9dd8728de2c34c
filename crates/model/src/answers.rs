//! Which answers to the questions an agent can give, and why others are impossible.

use crate::{Answers, Metric, Report, Row, Setting};
use distortion_control::poll;
use distortion_exact::{Eps, Field, Order, Ordered};
use distortion_simplex::Cone;
use itertools::{Itertools, iproduct};

impl<F: Field> Setting<F> {
    /// What the assumptions and these answers say, about places of her ranking.
    pub fn declared_rows(&self, answers: Answers) -> impl Iterator<Item = Row<F>> {
        let answer =
            move |(k, row): (usize, &Row<F>)| if answers >> k & 1 == 1 { row.clone() } else { row.negated() };
        self.assumed.iter().cloned().chain(self.asked.iter().enumerate().map(answer))
    }

    /// Those of an agent at these distances.
    pub fn answers_at(&self, distances: &[Eps<F>]) -> Answers {
        if self.asked.is_empty() {
            return 0;
        }
        let sorted = distances.iter().cloned().ordered().collect_vec();
        self.asked.iter().enumerate().map(|(k, row)| Answers::from(row.holds(&sorted)) << k).sum()
    }

    /// Whether some agent, on some layout, meets all the rows. Facilities are apart, so only one is at the distance 0,
    /// and on the line only two are equally far. Any such distances can occur.
    fn can_hold(&self, rows: &[Row<F>], facilities: usize) -> bool {
        poll();
        let step =
            |near: usize, far: usize, is_strict| Row::new([(far, F::one()), (near, F::int(-1))], is_strict);
        let ascending = (1..facilities).map(|k| step(k - 1, k, false));
        let on_line = (2..facilities).filter(|_| self.metric == Metric::Line).map(|k| step(k - 2, k, true));
        let (mut cone, mut strict) = (Cone::new(facilities), Vec::new());
        for row in
            ascending.chain(on_line).chain([Row::new([(1, F::one())], true)]).chain(rows.iter().cloned())
        {
            let number = cone.require(&row.terms);
            strict.extend(row.is_strict.then_some(number));
        }
        cone.strict_point(&strict).is_ok()
    }

    /// All that an agent who meets the assumptions can give, ascending.
    pub fn possible_answers(&self, facilities: usize) -> Vec<Answers> {
        let is_possible = |answers: &Answers, asked: usize| {
            let rows = self.declared_rows(*answers).take(self.assumed.len() + asked).collect_vec();
            rows.is_empty() || self.can_hold(&rows, facilities)
        };
        let start = [0].into_iter().filter(|none| is_possible(none, 0)).collect_vec();
        (0..self.asked.len()).fold(start, |so_far, k| {
            let longer = iproduct!([0, 1 << k], so_far).map(|(next, answers)| answers | next);
            longer.filter(|answers| is_possible(answers, k + 1)).collect()
        })
    }

    /// Every well-formed report with possible answers, ascending. With `tiers`, only those that have no tie.
    pub fn reports(&self, facilities: usize) -> Vec<Report> {
        let (plain, answers) = (Report::all(self.info, facilities), self.possible_answers(facilities));
        let mut all =
            iproduct!(plain, answers).map(|(report, answers)| report.answering(answers)).collect_vec();
        all.order();
        all
    }

    /// In words, some assumptions and answers that nobody can meet together, though any fewer can be met.
    /// Without `answers`, only assumptions.
    pub fn clash(&self, answers: Option<Answers>, facilities: usize) -> Option<String> {
        let declared = self.info.declared;
        let assumed = declared.assumptions().iter().map(|own| format!("the assumption {own}"));
        let answered = answers.into_iter().flat_map(|answers| {
            declared.questions().iter().enumerate().map(move |(k, (name, own))| {
                format!(
                    "{} to `{name}`, which asks whether {own}",
                    if answers >> k & 1 == 1 { "yes" } else { "no" }
                )
            })
        });
        let mut kept = assumed.chain(answered).zip(self.declared_rows(answers.unwrap_or(0))).collect_vec();
        let clashes = |kept: &[(String, Row<F>)]| {
            !self.can_hold(&kept.iter().map(|own| own.1.clone()).collect_vec(), facilities)
        };
        if kept.is_empty() || !clashes(&kept) {
            return None;
        }
        for k in (0..kept.len()).rev() {
            let left_out = kept.remove(k);
            if !clashes(&kept) {
                kept.insert(k, left_out);
            }
        }
        let space = if self.metric == Metric::Line { " on the line" } else { "" };
        let extent = if kept.len() > 1 { "all of these" } else { "this" };
        let listed = kept.iter().map(|(words, _)| format!("\n  {words}")).join("");
        Some(format!("no agent{space}, whose distances d1, d2 and so on ascend, can meet {extent}:{listed}"))
    }

    /// Such as `x > y, says yes to {keen}`.
    pub fn describe(&self, report: &Report, names: &[String]) -> String {
        let yes = self
            .info
            .declared
            .yes(report.answers())
            .map(|yes| format!(", says yes to {{{}}}", yes.join(", ")));
        report.describe(names) + &yes.unwrap_or_default()
    }
}
