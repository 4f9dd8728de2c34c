use distortion_exact::{Eps, Field, Real};
use distortion_model::{Info, Metric, Report, RowForm, Setting};
use itertools::Itertools;

#[test]
fn the_rows_of_a_report_hold_exactly_where_it_is_true() {
    for kinds in [&["ord"][..], &["app"], &["ord", "app"], &["top:1"], &["top:2", "app"]] {
        let setting = Setting::new(Metric::General, Info::from_names(kinds), Real::int(2));
        let reports = Report::all(setting.info, 4);
        for distances in std::iter::repeat_n([0, 1, 2, 3, 5], 4).multi_cartesian_product() {
            let least = *distances.iter().min().unwrap();
            let exact: Vec<Eps<Real>> = distances.iter().map(|&d| Real::int(d).into()).collect();
            for report in &reports {
                let approves = report.approves();
                let is_true = (0..4)
                    .cartesian_product(0..4)
                    .all(|(x, y)| !report.prefers(x, y) || distances[x] <= distances[y])
                    && (approves.is_empty()
                        || (0..4).all(|x| approves.contains(x) == (distances[x] <= 2 * least)));
                assert_eq!(setting.is_truthful(report, &exact), is_true, "{report:?} at {distances:?}");
            }
        }
    }
}

#[test]
fn the_rows_of_a_ranking_are_a_chain_that_keeps_its_approvals() {
    for (kinds, f) in [&["ord"][..], &["app"], &["ord", "app"]].into_iter().cartesian_product(2..=5) {
        let info = Info::from_names(kinds);
        for report in Report::all(info, f) {
            let chain = report.chain().map(|chain| (chain.order().collect_vec(), chain.within()));
            assert_eq!(
                chain,
                (Setting::new(Metric::General, info, Real::one()).row_form() <= RowForm::Chain)
                    .then(|| (report.ranking().collect(), report.approves().len()))
            );
        }
    }
}
