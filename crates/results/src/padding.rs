//! More facilities for a lower bound. The new ones have no seat, and lie so far away that everyone
//! ranks them last and nobody approves them, so no cost and no assignment changes.

use distortion_check::format::{Certificate, Facility, Ranking, Witness};
use distortion_exact::{Field, NumberReader, Real};
use itertools::Itertools;

/// `certificate` has been accepted, and the result is yet to be.
pub fn padded(certificate: &Certificate, facilities: usize) -> Certificate {
    let (mut padded, far) = (certificate.clone(), far(certificate));
    for extra in 1..=facilities.saturating_sub(certificate.claim.facilities) {
        let at = far.times(&Real::count(extra as u64)).to_string();
        padded.witnesses.iter_mut().for_each(|witness| add_facility(witness, &at, &far.to_string()));
        let points = padded.branches.iter_mut().flat_map(|branches| &mut branches.points);
        points.flat_map(|point| &mut point.distances).for_each(|row| row.push(far.to_string()));
    }
    padded.claim.facilities = facilities;
    padded
}

/// A whole number that exceeds every coordinate by more than α times every distance.
fn far(Certificate { claim, witnesses, branches, .. }: &Certificate) -> Real {
    let alphas =
        claim.alpha.iter().chain(&claim.menu).filter_map(|text| text.parse::<Real>().ok()).collect_vec();
    let reader = NumberReader::new(alphas.first().cloned());
    let above = |x: Real| x.abs().floor().plus(&Real::one());
    let points = branches.iter().flat_map(|branches| &branches.points);
    let points = points.flat_map(|point| point.at.iter().chain(point.distances.iter().flatten()));
    let lengths =
        witnesses.iter().flat_map(lengths).chain(points).filter_map(|text| reader.with_eps(text).ok());
    let reach = lengths.map(|length| above(length.base())).max().unwrap_or(Real::one());
    let alpha = alphas.into_iter().map(above).max().unwrap_or(Real::one());
    reach.times(&alpha.plus(&alpha).plus(&Real::one()))
}

fn lengths(witness: &Witness) -> impl Iterator<Item = &String> {
    let placed = witness.placements.iter().flat_map(|placement| {
        let agents = placement.agents.iter().flat_map(|a| a.at.iter().chain(a.distances.iter().flatten()));
        placement.positions.iter().chain(placement.distances.iter().flatten()).flatten().chain(agents)
    });
    let known = witness.facilities.iter().flat_map(|facility| &facility.at);
    known.chain(witness.distances.iter().flatten().flatten()).chain(placed)
}

/// On the line the facility is `at`; in a general metric it is `away` from everything.
fn add_facility(witness: &mut Witness, at: &str, away: &str) {
    let is_free = |name: &String| witness.facilities.iter().all(|facility| facility.name != *name);
    let name = ('A'..)
        .filter(|c| c.is_alphabetic())
        .map(String::from)
        .find(is_free)
        .expect("there are more characters than facilities");
    let extend = |table: &mut Vec<Vec<String>>| {
        table.iter_mut().for_each(|row| row.push(away.into()));
        table.push(std::iter::repeat_n(away, table.len()).chain(["0"]).map(String::from).collect());
    };
    witness.distances.iter_mut().for_each(extend);
    for placement in &mut witness.placements {
        placement.positions.iter_mut().for_each(|positions| positions.push(at.into()));
        placement.distances.iter_mut().for_each(extend);
        placement.agents.iter_mut().flat_map(|a| &mut a.distances).for_each(|row| row.push(away.into()));
    }
    for ranking in witness.agents.iter_mut().flat_map(|group| &mut group.ranking) {
        match ranking {
            Ranking::Names(names) if names.len() == witness.facilities.len() => names.push(name.clone()),
            Ranking::Names(_) => {}
            Ranking::Tiers(tiers) => tiers.push(vec![name.clone()]),
        }
    }
    let at = witness.facilities[0].at.as_ref().map(|_| at.into());
    witness.facilities.push(Facility { name, capacity: Some(0), at });
}
