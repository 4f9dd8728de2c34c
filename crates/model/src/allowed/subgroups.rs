//! Sets of assignments that can be split in two, for the methods that branch.

use crate::FacilitySet;

/// Some agents of one group, who may each have any of some facilities. A list of subgroups that holds every
/// agent once stands for the allowed assignments that keep to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subgroup {
    pub group: usize,
    pub count: u64,
    pub facilities: FacilitySet,
}

/// Either at least `count` agents of a subgroup have the facility, or fewer do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Split {
    pub subgroup: usize,
    pub facility: usize,
    /// From 1 to the subgroup's own.
    pub count: u64,
}

impl Split {
    /// The subgroups of each of the two cases.
    pub fn cases(self, subgroups: &[Subgroup]) -> [Vec<Subgroup>; 2] {
        let (whole, only) = (subgroups[self.subgroup], FacilitySet::default().with(self.facility));
        let others = whole.facilities.without(only);
        [(self.count, only), (whole.count - self.count + 1, others)].map(|(count, facilities)| {
            let mut all = subgroups.to_vec();
            all[self.subgroup].count -= count;
            match all.iter_mut().find(|own| (own.group, own.facilities) == (whole.group, facilities)) {
                Some(same) => same.count += count,
                None => all.push(Subgroup { count, facilities, ..whole }),
            }
            all.retain(|own| own.count > 0);
            all
        })
    }
}
