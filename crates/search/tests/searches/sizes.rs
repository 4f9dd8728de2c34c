use crate::{job, run};
use distortion_search::{Accuracy, Job, Search, Shard};
use std::time::Duration;

const LONG: Duration = Duration::from_secs(3600);

#[test]
fn a_count_is_what_the_search_meets_and_an_estimate_is_near_it() {
    let jobs = [
        job("ord+app", "3", (3, 6, 1), "any"),
        job("order+app", "2", (3, 6, 0), "any"),
        job("general+ord", "1", (4, 4, 1), "any"),
        job("general+app", "2", (3, 5, 1), "any"),
        Job { random_layouts: 0, ..job("dist+ord+app", "3", (3, 4, 1), "any") },
    ];
    for job in jobs {
        let (search, met) = (Search::new(job.clone()).unwrap(), run(&job, Shard::WHOLE).0);
        let (counted, estimated) = (search.size(LONG, LONG), search.size(Duration::ZERO, LONG));
        assert_eq!([counted.accuracy, estimated.accuracy], [Accuracy::Counted, Accuracy::Estimated]);
        assert_eq!([counted.units as u64, counted.profiles as u64], [met.units, met.profiles]);
        for factor in [estimated.units / counted.units, estimated.profiles / counted.profiles] {
            assert!((0.7..1.4).contains(&factor), "{factor}: {:?}", job.family);
        }
        let hurried = search.size(Duration::ZERO, Duration::ZERO);
        assert!(hurried.accuracy == Accuracy::TooLow && hurried.profiles <= counted.profiles);
    }
}
