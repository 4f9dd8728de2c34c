//! Covers all layouts for a rule that compares distances, by following every answer that it can get.

use crate::methods::lp::LayoutCone;
use distortion_exact::Real;
use distortion_model::Metric;
use distortion_rules::{Conditions, DistanceSum, Distances};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::HashMap;

/// A set of layouts, and for each question asked there, each possible answer with its subset.
struct Node {
    conditions: Conditions,
    answers: HashMap<DistanceSum, Vec<(Ordering, usize)>>,
}

/// The sets of layouts met so far, numbered; 0 is all of them. On the line they are in index order.
pub struct ComparisonTree {
    layout_cone: LayoutCone<Real>,
    nodes: Vec<Node>,
}

/// One run of a rule, which takes the first answer wherever its script has ended.
struct Run<'a> {
    comparisons: &'a mut ComparisonTree,
    node: usize,
    script: Vec<usize>,
    forks: usize,
    untried: &'a mut Vec<Vec<usize>>,
}

struct Oracle<'a>(RefCell<Run<'a>>);

impl Distances for Oracle<'_> {
    fn sign(&self, sum: &DistanceSum) -> Ordering {
        let run = &mut *self.0.borrow_mut();
        let answers = run.comparisons.answers(run.node, sum);
        if let [(sign, _)] = answers {
            return *sign;
        }
        if run.forks == run.script.len() {
            run.untried.extend((1..answers.len()).map(|other| [run.script.as_slice(), &[other]].concat()));
            run.script.push(0);
        }
        let (sign, node) = answers[run.script[run.forks]];
        (run.node, run.forks) = (node, run.forks + 1);
        sign
    }
}

impl ComparisonTree {
    pub fn new(metric: Metric, facilities: usize) -> ComparisonTree {
        let layout_cone = match metric {
            Metric::Line => LayoutCone::line(&(0..facilities).collect::<Vec<usize>>()),
            Metric::General => LayoutCone::general(facilities),
        };
        ComparisonTree { layout_cone, nodes: vec![Node { conditions: Vec::new(), answers: HashMap::new() }] }
    }

    /// How many sets it remembers.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn conditions(&self, branch: usize) -> &Conditions {
        &self.nodes[branch].conditions
    }

    /// Splits all layouts into branches on each of which `rule` gives one result.
    pub fn explore<T>(&mut self, rule: impl Fn(&dyn Distances) -> T) -> Vec<(usize, T)> {
        let (mut results, mut untried) = (Vec::new(), vec![Vec::new()]);
        while let Some(script) = untried.pop() {
            let oracle = Oracle(RefCell::new(Run {
                comparisons: self,
                node: 0,
                script,
                forks: 0,
                untried: &mut untried,
            }));
            let result = rule(&oracle);
            results.push((oracle.0.into_inner().node, result));
        }
        results
    }

    fn answers(&mut self, node: usize, sum: &DistanceSum) -> &[(Ordering, usize)] {
        if !self.nodes[node].answers.contains_key(sum) {
            let with =
                |sign: Ordering| [self.nodes[node].conditions.as_slice(), &[(sum.clone(), sign)]].concat();
            let is_possible = |(_, conditions): &(Ordering, Conditions)| {
                let system = self.layout_cone.clone().restricted(conditions).system;
                system.strict_point(&mut system.cone()).is_some()
            };
            let signs = [Ordering::Greater, Ordering::Less, Ordering::Equal];
            let possible: Vec<(Ordering, Conditions)> =
                signs.map(|s| (s, with(s))).into_iter().filter(is_possible).collect();
            let forks = possible.len() > 1;
            let answer = |(sign, conditions): (Ordering, Conditions)| {
                if forks {
                    self.nodes.push(Node { conditions, answers: HashMap::new() });
                }
                (sign, if forks { self.nodes.len() - 1 } else { node })
            };
            let answers = possible.into_iter().map(answer).collect();
            self.nodes[node].answers.insert(sum.clone(), answers);
        }
        &self.nodes[node].answers[sum]
    }
}
