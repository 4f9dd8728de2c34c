//! The cases of a proof by cycles or by agents, each as a chain of inequalities.

use crate::prose::block::{Block, Cell, Line, Tabular, joined, listed, prose, sentence};
use crate::prose::phrases::{inequality, said_yes};
use crate::prose::rule::is_neutral;
use distortion_check::format::{Certificate, Method, Proof};
use distortion_check::upper::{Agent, Bound, Case, Cases, Form, Leaf, Multipliers, SPLIT, Says, each_leaf};
use distortion_exact::{Field, Real};
use distortion_simplex::Cone;
use itertools::Itertools;

/// So many cases are all written out. Of more, a few without slack are, among those that an LP is solved for.
const FEW: usize = 40;
const MAX_WITHOUT_SLACK: usize = 6;
const MAX_LPS: usize = 3000;
const LETTERS: [char; 6] = ['x', 'y', 'z', 'w', 'p', 'q'];

/// With whether they are all. `None` for a proof by counts.
pub(crate) fn written(certificate: &Certificate, proof: &Proof) -> Option<(Vec<Block>, bool)> {
    let (claim, rule) = (&certificate.claim, certificate.rule.as_ref());
    match &claim.interval {
        Some(interval) => {
            let cases = Cases::new(claim, rule, Bound::over(interval).ok()?.0, proof.method).ok()?;
            Writer { certificate, proof, cases }.blocks(&Multipliers::in_alpha(proof).ok()?, None)
        }
        None => {
            let cases = Cases::new(claim, rule, Bound::at_one_alpha(claim).ok()?, proof.method).ok()?;
            let lists = Multipliers::at_one_alpha(claim, proof).ok()?;
            Writer { certificate, proof, cases }.blocks(&lists, Some(has_no_slack))
        }
    }
}

/// Whether the bound is met with equality somewhere in the case, if its strict rows are read as weak ones.
fn has_no_slack(cases: &Cases, Leaf { case, rows, .. }: &Leaf<Real>) -> bool {
    let mut cone = Cone::new(case.variables);
    rows.iter().for_each(|row| _ = cone.require(&row.form));
    let best = case
        .agents
        .iter()
        .zip(&case.moves)
        .flat_map(|(agent, step)| cases.geometry.distance(agent, step.best));
    cone.positive_point(&best.collect_vec()).is_ok()
}

type Choice<F> = fn(&Cases<F>, &Leaf<F>) -> bool;

struct Writer<'a, F> {
    certificate: &'a Certificate,
    proof: &'a Proof,
    cases: Cases<F>,
}

fn facility(x: usize) -> Cell {
    Cell::math(LETTERS[x])
}

fn agent(number: usize) -> Cell {
    Cell::Agents(number as u64 + 1, number as u64 + 1)
}

/// Such as `-2*u_1` or `+(sqrt(2)-1)*g`.
fn term<F: Field>(coefficient: &F, symbol: &str) -> String {
    let is_negative = coefficient.to_string().starts_with('-');
    let size = if is_negative { coefficient.negated() } else { coefficient.clone() }.to_string();
    let sign = if is_negative { '-' } else { '+' };
    match size.as_str() {
        "1" => format!("{sign}{symbol}"),
        _ if size.contains(['+', '-']) && !size.starts_with('(') => format!("{sign}({size})*{symbol}"),
        _ => format!("{sign}{size}*{symbol}"),
    }
}

fn sum(terms: impl Iterator<Item = String>) -> String {
    let text: String = terms.collect();
    if text.is_empty() { "0".into() } else { text.trim_start_matches('+').into() }
}

impl<F: Field> Writer<'_, F> {
    /// A rule that treats all names alike needs only one order of them.
    fn needed_roots(&self) -> Vec<(Case<F>, &String)> {
        let is_neutral = self.certificate.rule.as_ref().is_none_or(is_neutral);
        let roots = self.cases.roots().into_iter().zip(&self.proof.trees);
        roots
            .filter(|(root, _)| !is_neutral || root.columns.is_sorted())
            .sorted_by_key(|(root, _)| root.moves.len())
            .collect()
    }

    fn blocks(&self, lists: &[Multipliers<F>], choice: Option<Choice<F>>) -> Option<(Vec<Block>, bool)> {
        let roots = self.needed_roots();
        let is_whole = roots.iter().map(|(_, tree)| leaves(tree)).sum::<usize>() <= FEW;
        let (mut shown, mut chains, mut lps) = (Vec::new(), Vec::new(), 0);
        for (root, tree) in roots {
            if !is_whole && (choice.is_none() || shown.len() >= MAX_WITHOUT_SLACK || lps >= MAX_LPS) {
                break;
            }
            each_leaf(&self.cases, root, tree, lists, &mut |leaf| {
                if !is_whole {
                    let is_about_the_bound =
                        leaf.lists[0].0.iter().any(|(k, _)| leaf.rows[*k].says == Says::Unsafe);
                    if !is_about_the_bound || shown.len() >= MAX_WITHOUT_SLACK || lps >= MAX_LPS {
                        return Ok(());
                    }
                    lps += 1;
                    // Cases that differ only in what their chain does not use are shown once.
                    let chain = || self.chain(leaf, leaf.lists[0]);
                    if !choice.is_some_and(|is_chosen| is_chosen(&self.cases, leaf))
                        || chains.contains(&chain())
                    {
                        return Ok(());
                    }
                    chains.push(chain());
                }
                shown.push(self.case(leaf, shown.len() + 1));
                Ok(())
            })
            .ok()?;
        }
        let opening = (is_whole || !shown.is_empty()).then(|| self.opening(is_whole));
        let closing = is_whole.then(|| Block::saying("No case is left, so the bound holds."));
        Some((opening.into_iter().chain(shown.into_iter().flatten()).chain(closing).collect(), is_whole))
    }

    fn opening(&self, is_whole: bool) -> Block {
        let (geometry, f) = (&self.cases.geometry, self.cases.geometry.facilities);
        let names = listed((0..f).map(|x| vec![facility(x)]));
        let gaps = listed((0..f - 1).map(|k| vec![Cell::Math(self.gap(k))]));
        let mut line = match geometry.line {
            true => sentence(
                "Let the facilities be {} from left to right, with {} between them. Let $u_1$ be the distance from {} to her \
                 nearest facility, and so on for the other agents, who are numbered from left to right. ",
                [names, sentence(if f == 2 { "the gap {}" } else { "the gaps {}" }, [gaps]), vec![agent(0)]],
            ),
            false => sentence("Let the facilities be {}, and let $d$ be the distance. ", [names]),
        };
        let subject = if self.proof.method == Method::Agents {
            "an unsafe agent"
        } else {
            "the agents of an unsafe cycle"
        };
        let extent = match is_whole {
            true => format!(
                "The cases list where {subject} can stand and, where that matters, what is reported. A combination that is not \
                 listed is one that the rule never seats in this way, or is a listed one under other names."
            ),
            false => "There are too many cases to print. These are some of those that leave no slack: with equality in \
                place of its strict inequalities, each can meet the bound exactly."
                .into(),
        };
        line.extend(prose(&extent, []));
        line.extend(prose(
            " Each case multiplies some inequalities that hold in it by factors that are not negative, and adds them. The sum \
             is positive, and yet it has no positive term, since no distance is negative.",
            [],
        ));
        Block::Case("The cases.".into(), line)
    }

    fn gap(&self, k: usize) -> String {
        if self.cases.geometry.facilities == 2 { "g".into() } else { format!("g_{}", k + 1) }
    }

    fn variable(&self, case: &Case<F>, number: usize) -> String {
        let geometry = &self.cases.geometry;
        match (case.agents.iter().rposition(|agent| agent.variable <= number), geometry.line) {
            (Some(k), true) => format!("u_{}", k + 1),
            (Some(k), false) => format!("d(a_{},{})", k + 1, LETTERS[number - case.agents[k].variable]),
            (None, true) => self.gap(number),
            (None, false) => {
                let pairs = (0..geometry.facilities).flat_map(|y| (0..y).map(move |x| (x, y)));
                pairs.skip(number).take(1).map(|(x, y)| format!("d({},{})", LETTERS[x], LETTERS[y])).collect()
            }
        }
    }

    fn form(&self, case: &Case<F>, form: &Form<F>) -> String {
        let mut totals = vec![F::zero(); case.variables];
        form.iter().for_each(|(k, coefficient)| totals[*k] = totals[*k].plus(coefficient));
        let used = totals.iter().enumerate().filter(|(_, total)| !total.is_plain_zero());
        sum(used.map(|(k, total)| term(total, &self.variable(case, k))))
    }

    /// Where one agent is, what she reports, and what she pays.
    fn described(&self, case: &Case<F>, number: usize, own: &Agent) -> Line {
        let geometry = &self.cases.geometry;
        let side = match (geometry.line, own.is_right()) {
            (false, _) => "is nearest to {}",
            (true, true) => "is nearest to {}, on its right",
            (true, false) => "is nearest to {}, on its left",
        };
        let mut line = prose(&format!("Agent {{}} {side}."), [agent(number), facility(own.nearest)]);
        if let Some(report) = case.reports.get(number).map(|&report| self.cases.report(report)) {
            let all = |listed: &[usize]| listed.iter().map(|&x| vec![facility(x)]).collect_vec();
            let ranks = sentence("ranks {}", [joined(all(&report.ranking), &prose(" {} ", [Cell::Over]))]);
            let only = if report.approves.len() < geometry.facilities { "only " } else { "" };
            let approves = sentence(&format!("approves {only}{{}}"), [listed(all(&report.approves))]);
            let said = [
                (!report.ranking.is_empty()).then_some(ranks),
                (!report.approves.is_empty()).then_some(approves),
            ];
            let questions = self.certificate.rule.iter().flat_map(|rule| rule.questions.keys());
            let yes = questions
                .clone()
                .enumerate()
                .filter(|(k, _)| report.yes >> k & 1 == 1)
                .map(|(_, name)| name.clone());
            let answers =
                { questions }.next().map(|_| sentence("says yes to {}", [said_yes(&yes.collect_vec())]));
            let said = listed(said.into_iter().flatten().chain(answers));
            line.extend(if said.is_empty() { said } else { sentence(" She {}.", [said]) });
        }
        let Some(step) = case.moves.get(number) else { return line };
        let trip = |x: usize| match geometry.line {
            true => prose(
                "{}, at the distance {}",
                [facility(x), Cell::Math(self.form(case, &geometry.distance(own, x)))],
            ),
            false => vec![facility(x)],
        };
        line.extend(sentence(
            " Her seat is {}, and her alternative is {}.",
            [trip(step.assigned), trip(step.best)],
        ));
        if let Some(costs) = case.virtual_distances.get(number) {
            let costs = [step.assigned, step.best].map(|x| Cell::Math(self.form(case, &costs[x])));
            line.extend(prose(" The rule's costs there are {} and {}.", costs));
        }
        line
    }

    fn reason(&self, case: &Case<F>, says: Says) -> Line {
        let who =
            |variable: usize| agent(case.agents.iter().position(|own| own.variable == variable).unwrap_or(0));
        let claim = &self.certificate.claim;
        match says {
            Says::Apart => prose("the facilities are apart", []),
            Says::Triangle => prose("the triangle inequality", []),
            Says::NoFarther { agent, near, far } => {
                prose("{} is no farther from {} than from {}", [who(agent), facility(near), facility(far)])
            }
            Says::Approval { agent, facility: x, approves } => prose(
                if approves { "{} approves {}" } else { "{} does not approve {}" },
                [who(agent), facility(x)],
            ),
            Says::Declared { agent, number } if number < claim.assume.len() => {
                prose("{} has {}", [who(agent), inequality(&claim.assume[number])])
            }
            Says::Declared { agent, number } => {
                let asked = claim.questions.values().nth(number - claim.assume.len()).map(inequality);
                prose("{} answers truly whether {}", [who(agent)].into_iter().chain(asked))
            }
            Says::InOrder { left, right } => prose("{} is not right of {}", [who(left), who(right)]),
            Says::Unsafe if self.proof.method == Method::Agents => prose("the agent is unsafe", []),
            Says::Unsafe => prose("the cycle is unsafe", []),
            Says::Gaps => prose("in this case the gaps compare so", []),
            Says::ClosestSource => prose("the rule measures from the closest", []),
            Says::NoSaving => prose("no trade lowers the rule's costs", []),
        }
    }

    /// Such as `0 < 2*(g-2*u_2)+(-2*g-4*u_1+4*u_2) = -4*u_1 ≤ 0`.
    fn chain(&self, Leaf { case, rows, .. }: &Leaf<F>, Multipliers(list): &Multipliers<F>) -> String {
        let terms =
            list.iter().map(|(k, factor)| term(factor, &format!("({})", self.form(case, &rows[*k].form))));
        let scaled =
            list.iter().flat_map(|(k, factor)| rows[*k].form.iter().map(|(v, c)| (*v, c.times(factor))));
        let total = self.form(case, &scaled.collect());
        match list.len() {
            1 => format!("0 < {total} ≤ 0"),
            _ => format!("0 < {} = {total}{}", sum(terms), if total == "0" { "" } else { " ≤ 0" }),
        }
    }

    fn case(&self, leaf @ Leaf { case, rows, lists }: &Leaf<F>, number: usize) -> Vec<Block> {
        let mut sentences = Vec::new();
        if let Some(rule) = self.certificate.rule.as_ref().filter(|rule| !is_neutral(rule)) {
            let names = listed(case.columns.iter().map(|&x| vec![Cell::Name(rule.facilities[x].clone())]));
            sentences.push(sentence("The rule calls the facilities {}.", [names]));
        }
        sentences.extend(case.moves.is_empty().then(|| prose("The rule has no price for some report.", [])));
        sentences.extend(case.agents.iter().enumerate().map(|(k, own)| self.described(case, k, own)));
        sentences.extend(
            (lists.len() > 1).then(|| prose("At each $alpha$, one of the following sums serves.", [])),
        );
        let mut blocks = vec![Block::Case(format!("Case {number}."), joined(sentences, &prose(" ", [])))];
        for &list in lists {
            let used = |k: usize| &rows[list.0[k].0];
            let chain = vec![Cell::Math(self.chain(leaf, list))];
            if list.0.len() == 1 {
                blocks.push(Block::Paragraph(sentence(
                    "Since {}, we have {}, which is false.",
                    [self.reason(case, used(0).says), chain],
                )));
                continue;
            }
            let mut table = Tabular::new("since", (0..list.0.len()).map(|k| self.reason(case, used(k).says)));
            table.add_column(prose("we have", []), |k| {
                vec![Cell::Math(format!(
                    "{} {} 0",
                    self.form(case, &used(k).form),
                    if used(k).strict { '>' } else { '≥' }
                ))]
            });
            blocks.push(Block::Tabular(table));
            blocks.push(Block::Paragraph(sentence("So {}, which is false.", [chain])));
        }
        blocks
    }
}

pub(crate) fn leaves(tree: &str) -> usize {
    tree.split(' ').filter(|word| *word != SPLIT).count()
}
