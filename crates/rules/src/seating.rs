//! The step that the priority rules share: classes of agents take blocks of seats in order.

use crate::{Ties, View};

use distortion_model::{Allowed, Assignment, FacilitySet, Report};

/// `seats[t][s]`: how many fans of the t-th facility from the left get the s-th, when groups by
/// first choice take the seats in line order.
pub fn seats_by_first_choice(view: &View) -> Assignment {
    let fans = |&x: &usize| {
        view.roster.groups.iter().filter(|g| g.report.first_choice() == Some(x)).map(|g| g.count).sum()
    };
    let capacities: Vec<u64> = view.order.iter().map(|&x| view.roster.capacities[x]).collect();
    Allowed::new(view.order.iter().map(fans), &capacities).first()
}

/// Seats among which the rule does not choose.
#[derive(Clone, Copy)]
pub struct Block {
    pub facilities: FacilitySet,
    pub seats: u64,
}

impl Block {
    /// From facilities and their seats.
    pub fn of(seats: impl Iterator<Item = (usize, u64)> + Clone) -> Block {
        let facilities = seats.clone().filter(|(_, count)| *count > 0).map(|(x, _)| x).collect();
        Block { facilities, seats: seats.map(|(_, count)| count).sum() }
    }
}

/// Lets the fans of `favorite`, lowest `class` first, fill `blocks` in order, and notes in `ties`
/// where each may end up. Classes meet blocks in a staircase, so those sets fix how many go where.
pub fn seat_fans(
    view: &View,
    favorite: usize,
    blocks: &[Block],
    class: impl Fn(&Report) -> usize,
    ties: &mut Ties,
) {
    const CLASSES: usize = 6;
    let fans =
        || view.roster.groups.iter().enumerate().filter(|(_, g)| g.report.first_choice() == Some(favorite));
    let mut sizes = [0; CLASSES];
    fans().for_each(|(_, group)| sizes[class(&group.report)] += group.count);
    let taken = Allowed::new(sizes, &blocks.iter().map(|block| block.seats).collect::<Vec<u64>>()).first();
    for (index, group) in fans() {
        let reached = blocks.iter().zip(&taken[class(&group.report)]).filter(|(_, count)| **count > 0);
        ties[index] = reached.flat_map(|(block, _)| block.facilities.iter()).collect();
    }
}

/// No facility for any group yet.
pub fn unseated(view: &View) -> Ties {
    vec![FacilitySet::default(); view.roster.groups.len()]
}

/// The seats of one first-choice group: left of its favourite, at it, and right of it.
pub fn blocks_around(view: &View, seats: &Assignment, place: usize) -> [Block; 3] {
    let block = |places: std::ops::Range<usize>| Block::of(places.map(|s| (view.order[s], seats[place][s])));
    [block(0..place), block(place..place + 1), block(place + 1..view.order.len())]
}
