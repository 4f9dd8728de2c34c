//! A traced rule: a tree of comparisons of counts and capacities, with an outcome at each leaf.

use super::condition::{Condition, Forms, Sum, Tally, negated};
use crate::format::{Branch, Ranking, TRACED_FORMAT, TracedRule};
use crate::model::assignments::Assignment;
use crate::model::declared::Declared;
use crate::model::report::{Names, Report, are_distinct};
use crate::model::setting::{Setting, Version};
use crate::rejection::{Checked, ensure, reject};
use distortion_exact::{Eps, Field, Real};

pub const MAX_DEPTH: usize = 200;
const MAX_COEFFICIENT_DIGITS: usize = 18;

#[derive(Clone)]
pub enum Tree {
    /// The first subtree where the sum is at least 0, and else the second.
    Fork(Sum, Box<[Tree; 2]>),
    /// For each report, its agents at each facility.
    Seats(Vec<Vec<Sum>>),
    Winners(Vec<usize>),
}

#[derive(Clone)]
pub struct Traced {
    /// What the rule looks at.
    pub setting: Setting,
    pub reports: Vec<Report>,
    pub tree: Tree,
}

/// A number that may grow with n, as its slope plus its constant times 1/n.
pub type Amount = Eps<Real>;

impl Traced {
    pub fn read(rule: &TracedRule) -> Checked<Traced> {
        ensure!(
            rule.format == TRACED_FORMAT,
            Version,
            "the format is `{}`, not `{TRACED_FORMAT}`",
            rule.format
        );
        let setting = Setting::read(&rule.metric, &rule.info, rule.facilities.len(), Version::Five)?;
        let mut setting = setting.declaring(Declared::new(&[], &rule.questions)?, Version::Five)?;
        ensure!(!setting.dist && !setting.tiers, Field, "a traced rule cannot use `dist` or `tiers`");
        ensure!(
            rule.problem.iter().all(|name| name == "winner"),
            Field,
            "`problem` is `winner`, or left out"
        );
        setting.problem.winner = rule.problem.is_some();
        let names = Names::read(rule.facilities.iter())?;
        let reports = rule.groups.iter().enumerate().map(|(index, group)| {
            let ranking = group.ranking.clone().map(Ranking::Names);
            Report::read(&setting, &names, ranking.as_ref(), group.approves.as_deref(), group.yes.as_deref())
                .map_err(|rejection| rejection.within(format_args!("groups[{index}]")))
        });
        let reports: Vec<Report> = reports.collect::<Checked<_>>()?;
        ensure!(are_distinct(&reports), Field, "two groups have the same report");
        let mut reader = TreeReader { rule, names, next: 0 };
        let tree = reader.tree(0).map_err(|why| why.within(format_args!("branches[{}]", reader.next - 1)))?;
        ensure!(reader.next == rule.branches.len(), Field, "`branches` goes on after the last leaf");
        Ok(Traced { setting, reports, tree })
    }

    /// It must be shown exactly the information that it was traced with.
    pub fn is_defined_in(&self, setting: &Setting) -> bool {
        let own = &self.setting.declared;
        own.has_questions_of(&setting.declared)
            && self.setting == Setting { declared: own.clone(), ..setting.clone() }
    }

    /// Whether it may give these seats to agents with these reports. An election has no capacities.
    pub fn may_return(&self, reports: &[Report], seats: &[Vec<Amount>]) -> Checked<bool> {
        let mut own = vec![vec![Amount::zero(); self.setting.facilities]; self.reports.len()];
        for (report, row) in reports.iter().zip(seats) {
            let Some(number) = self.reports.iter().position(|listed| listed == report) else {
                reject!(Domain, "the traced rule does not list one of the reports")
            };
            own[number].clone_from(row);
        }
        let value = |sum: &Sum| {
            let cells = own
                .iter()
                .enumerate()
                .flat_map(|(g, row)| row.iter().enumerate().map(move |(x, n)| (g, x, n)));
            let terms = sum.iter().flat_map(|&(tally, factor)| {
                let is_counted =
                    move |&(g, x, _): &(_, _, _)| tally == Tally::Agents(g) || tally == Tally::Capacity(x);
                cells.clone().filter(is_counted).map(move |(_, _, count)| count.scaled(&Real::int(factor)))
            });
            terms.fold(Amount::zero(), |total, term| total.plus(&term))
        };
        let mut tree = &self.tree;
        loop {
            match tree {
                Tree::Fork(sum, sides) => tree = &sides[usize::from(value(sum).sign().is_lt())],
                Tree::Seats(rows) => {
                    return Ok(rows.iter().flatten().map(value).eq(own.iter().flatten().cloned()));
                }
                Tree::Winners(winners) => {
                    return Ok(winners.iter().any(|&x| own.iter().any(|row| row[x].sign().is_gt())));
                }
            }
        }
    }

    pub fn may_return_whole(&self, reports: &[Report], assignment: &Assignment) -> Checked<bool> {
        let row = |row: &Vec<u64>| row.iter().map(|&count| Real::count(count).into()).collect();
        self.may_return(reports, &assignment.iter().map(row).collect::<Vec<_>>())
    }

    /// The rule elects `winner`; or, in an assignment, nobody has a seat that the rule does not give.
    pub fn condition(&self, forms: &mut Forms, winner: usize) -> Condition {
        let at_leaf = |forms: &mut Forms, leaf: &Tree| match leaf {
            Tree::Seats(rows) => Some(Condition::all(cells(rows).map(|(group, x, sum)| {
                forms.row([&sum[..], &[(Tally::Seated(group, x), -1)]].concat(), false)
            }))),
            Tree::Winners(winners) if winners.contains(&winner) => Some(Condition::all([])),
            _ => None,
        };
        self.tree.reaching(forms, &at_leaf).unwrap_or(Condition::any([]))
    }

    /// The rule's seats are no assignment: one is negative, a group has too few, or a facility gives too many.
    pub fn failure(&self, forms: &mut Forms) -> Condition {
        let at_leaf = |forms: &mut Forms, leaf: &Tree| {
            let Tree::Seats(rows) = leaf else { return None };
            let negative = cells(rows).map(|(_, _, sum)| negated(sum));
            let unseated = rows
                .iter()
                .enumerate()
                .map(|(g, row)| [negated(&row.concat()), vec![(Tally::Agents(g), 1)]].concat());
            let overfull = (0..forms.facilities).map(|x| {
                rows.iter().flat_map(|row| row[x].clone()).chain([(Tally::Capacity(x), -1)]).collect()
            });
            Some(Condition::any(negative.chain(unseated).chain(overfull).map(|sum| forms.row(sum, true))))
        };
        self.tree.reaching(forms, &at_leaf).unwrap_or(Condition::any([]))
    }
}

fn cells(rows: &[Vec<Sum>]) -> impl Iterator<Item = (usize, usize, &Sum)> {
    rows.iter()
        .enumerate()
        .flat_map(|(group, row)| row.iter().enumerate().map(move |(x, sum)| (group, x, sum)))
}

impl Tree {
    /// The counts lead to a leaf that has a condition, and meet it. `None` if no leaf has one.
    fn reaching(
        &self,
        forms: &mut Forms,
        at_leaf: &dyn Fn(&mut Forms, &Tree) -> Option<Condition>,
    ) -> Option<Condition> {
        distortion_control::poll();
        let Tree::Fork(sum, sides) = self else { return at_leaf(forms, self) };
        let rows = [(sum.clone(), false), (negated(sum), true)];
        let option = |(side, (sum, is_strict)): (&Tree, (Sum, bool))| {
            let below = side.reaching(forms, at_leaf)?;
            Some(Condition::all([forms.row(sum, is_strict), below]))
        };
        let options: Vec<Condition> = sides.iter().zip(rows).filter_map(option).collect();
        (!options.is_empty()).then(|| Condition::any(options))
    }
}

struct TreeReader<'a> {
    rule: &'a TracedRule,
    names: Names<'a>,
    next: usize,
}

impl TreeReader<'_> {
    fn tree(&mut self, depth: usize) -> Checked<Tree> {
        let (rule, is_election) = (self.rule, self.rule.problem.is_some());
        self.next += 1;
        ensure!(depth <= MAX_DEPTH, TooLarge, "the tree is over {MAX_DEPTH} comparisons deep");
        Ok(match rule.branches.get(self.next - 1) {
            Some(Branch::If(sum)) => {
                Tree::Fork(self.sum(sum)?, [self.tree(depth + 1)?, self.tree(depth + 1)?].into())
            }
            Some(Branch::Seats(rows)) if !is_election => {
                let is_whole = rows.len() == rule.groups.len()
                    && rows.iter().all(|row| row.len() == rule.facilities.len());
                ensure!(is_whole, Field, "`seats` needs a row for each group, with a sum for each facility");
                let row = |row: &Vec<String>| row.iter().map(|sum| self.sum(sum)).collect();
                Tree::Seats(rows.iter().map(row).collect::<Checked<_>>()?)
            }
            Some(Branch::Winners(listed)) if is_election && !listed.is_empty() => {
                Tree::Winners(listed.iter().map(|name| self.names.index(name)).collect::<Checked<_>>()?)
            }
            Some(_) => reject!(Field, "a leaf has `winners`, at least one, in an election, and else `seats`"),
            None => reject!(Field, "it is missing, so the rule does not cover every profile"),
        })
    }

    /// Such as `0`, or `g0+2*g3-c1`: the counts of groups and the capacities of facilities, by number.
    fn sum(&self, text: &str) -> Checked<Sum> {
        let number = |digits: &str| {
            let is_plain =
                digits.len() <= MAX_COEFFICIENT_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
            digits.parse::<i64>().ok().filter(|_| is_plain)
        };
        let term = |word: &str| {
            let (sign, word) = word.strip_prefix('-').map_or((1, word), |rest| (-1, rest));
            let (factor, name) = word.split_once('*').unwrap_or(("1", word));
            let index = number(name.get(1..)?)? as usize;
            let tally = match name.as_bytes()[0] {
                b'g' if index < self.rule.groups.len() => Tally::Agents(index),
                b'c' if index < self.rule.facilities.len() && self.rule.problem.is_none() => {
                    Tally::Capacity(index)
                }
                _ => return None,
            };
            Some((tally, sign * number(factor)?))
        };
        let signed = text.replace('-', "+-");
        match signed.split('+').skip(text.starts_with('-').into()).map(term).collect() {
            Some(sum) => Ok(sum),
            None if text == "0" => Ok(Vec::new()),
            None => {
                reject!(Field, "`{text}` is no sum of the rule's counts and capacities, such as g0+2*g1-c0")
            }
        }
    }
}
