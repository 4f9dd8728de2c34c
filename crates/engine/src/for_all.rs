//! Evidence for every outcome at once, in the checker's words.

use distortion_adversary::{Branch, ForAll, Leaf};
use distortion_check::format::{Biases, Branches, Certificate, FORMAT_5, Node, Placed, Point};
use distortion_exact::{Field, Real};
use distortion_model::{Profile, Split};
use distortion_results::witness::placement_texts;
use itertools::Itertools;

pub fn add_to(certificate: &mut Certificate, profile: &Profile<Real>, for_all: &ForAll) {
    certificate.format = FORMAT_5.into();
    match for_all {
        ForAll::Biases(all) => {
            let written = |(best, biases): &(usize, Vec<Real>)| Biases {
                best: profile.names[*best].clone(),
                values: biases.iter().map(Real::to_string).collect(),
            };
            certificate.biases = all.iter().map(written).collect();
        }
        ForAll::Branches { points, tree } => {
            let placed = placement_texts(profile, &(None, points.clone())).agents.into_iter();
            let points =
                placed.map(|Placed { group, at, distances, best, .. }| Point { group, at, distances, best });
            certificate.branches =
                Some(Branches { points: points.collect(), tree: tree.iter().map(node).collect() });
        }
    }
}

fn node(branch: &Branch) -> Node {
    match branch {
        Branch::Split(Split { subgroup, facility, count }) => {
            Node { split: Some(vec![*subgroup as u64, *facility as u64, *count]), shares: None, prices: None }
        }
        Branch::Leaf(Leaf { shares, prices }) => {
            let shares =
                shares.iter().map(|own| format!("{}:{}:{}", own.subgroup, own.best, own.amount)).join(" ");
            let prices = prices.iter().enumerate().filter(|own| !own.1.is_zero());
            Node {
                split: None,
                shares: Some(shares),
                prices: Some(prices.map(|(x, own)| format!("{x}:{own}")).join(" ")),
            }
        }
    }
}
