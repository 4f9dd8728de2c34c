//! What one agent gains the adversary, kept for as long as the record stands.

use super::regions::Regions;
use crate::Stats;
use distortion_exact::{Field, Ratio};

/// One order of the facilities, with the layouts that admit every group in it.
pub(crate) struct FacilityOrder<'a> {
    pub gain_table: usize,
    /// The place of each facility in the table's numbering.
    pub places: &'a [usize],
    /// The table's number for each group's report.
    pub reports: Vec<usize>,
    pub layouts: Vec<usize>,
}

/// For one report on one layout, the gain of sending it to x when it should go to y, at `x·f + y`.
pub(crate) struct Gains<F> {
    pub exact: Vec<F>,
    /// The same, if they are integers small enough for any cycle's sum.
    pub machine: Option<Vec<i64>>,
    age: u64,
}

/// Regions, with the gains that have been worked out on them.
pub(crate) struct GainTable<F> {
    pub regions: Regions<F>,
    facilities: usize,
    record: Ratio<F>,
    age: u64,
    gains: Vec<Option<Box<Gains<F>>>>,
}

impl<F: Field> GainTable<F> {
    pub fn new(regions: Regions<F>, facilities: usize) -> Self {
        let gains = std::iter::repeat_with(|| None).take(regions.len() * regions.reports().len()).collect();
        GainTable { regions, facilities, record: Ratio::one(), age: 0, gains }
    }

    #[inline]
    pub fn gains(&mut self, layout: usize, report: usize, record: &Ratio<F>, stats: &mut Stats) -> &Gains<F> {
        if !record.is_spelled_as(&self.record) {
            (self.record, self.age) = (record.clone(), self.age + 1);
        }
        let GainTable { regions, facilities, age, gains, .. } = self;
        let slot = &mut gains[layout * regions.reports().len() + report];
        slot.take_if(|gains| gains.age != *age);
        slot.get_or_insert_with(|| {
            let exact: Vec<F> =
                (0..*facilities).flat_map(|x| regions.gains((layout, report), x, record, stats)).collect();
            let machine =
                exact.iter().map(|gain| gain.to_i64().filter(|g| g.unsigned_abs() < 1 << 56)).collect();
            Box::new(Gains { exact, machine, age: *age })
        })
    }
}
