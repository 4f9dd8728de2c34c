//! What several voting rules count.

use distortion_control::poll;
use distortion_model::Roster;
use itertools::iproduct;

/// For each x and y, those who put x before y, less those who put y before x.
pub fn margins(Roster { facilities, groups, .. }: &Roster) -> Vec<Vec<i64>> {
    let mut before = vec![vec![0; *facilities]; *facilities];
    for group in groups {
        poll();
        let tiers = group.report.tiers();
        for (place, x) in tiers.order().enumerate() {
            tiers.order().skip(tiers.next_tier(place)).for_each(|y| before[x][y] += group.count as i64);
        }
    }
    (0..*facilities).map(|x| (0..*facilities).map(|y| before[x][y] - before[y][x]).collect()).collect()
}

/// For each x and y, the width of the widest path from x to y. A path is as wide as its least margin.
pub fn widths(mut margins: Vec<Vec<i64>>) -> Vec<Vec<i64>> {
    let all = 0..margins.len();
    for (via, x, y) in
        iproduct!(all.clone(), all.clone(), all).filter(|(via, x, y)| via != x && via != y && x != y)
    {
        margins[x][y] = margins[x][y].max(margins[x][via].min(margins[via][y]));
    }
    margins
}
