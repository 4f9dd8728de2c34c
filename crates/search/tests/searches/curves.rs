use crate::{job_over, value};
use distortion_exact::{Algebraic, Field, Germ, Ratio, Real};
use distortion_search::curve;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn each_curve_equals_the_search_at_random_alphas_and_at_its_steps() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let families = [
        ("dist+app", (2, 3, 1), "any"),
        ("dist+app", (3, 3, 0), "any"),
        ("dist+ord+app", (2, 3, 1), "any"),
        ("dist+ord+app", (3, 3, 0), "any"),
        ("ord+app", (3, 3, 1), "any"),
        ("general+ord+app", (2, 3, 1), "any"),
        ("ord+app", (2, 3, 1), "any-randomized"),
        ("dist+ord+app", (3, 2, 0), "three-same-favorite-as-printed"),
    ];
    for (kinds, size, against) in families {
        let found = curve(&job_over(kinds, Germ::variable(), size, against), &Real::one().into(), None);
        let steps = found.unwrap().steps;
        let random = (0..6)
            .map(|_| Real::one().plus(&Real::fraction(rng.random_range(1..400), rng.random_range(60..99))));
        for alpha in random.chain(steps.iter().filter_map(|step| step.alpha.to_real()).take(6)) {
            let point = Algebraic::from(alpha.clone());
            let step = steps.iter().rfind(|step| step.alpha <= point).unwrap();
            let record = if step.alpha == point { &step.at } else { &step.after };
            let on_curve = Ratio::from(record.as_ref().unwrap().ratio.finite().unwrap().at(&alpha).unwrap());
            assert_eq!(on_curve, value(&job_over(kinds, alpha.clone(), size, against)), "{kinds} at {alpha}");
        }
    }
}
