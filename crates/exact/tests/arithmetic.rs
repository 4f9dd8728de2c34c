use distortion_exact::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn real(text: &str) -> Real {
    text.parse().unwrap()
}

fn function(text: &str) -> Germ {
    NumberReader::new(Some(Germ::variable())).plain(text).unwrap()
}

/// Sizes from tiny to the edge of 64 bits, so that every path of overflow is met.
fn random_real(rng: &mut ChaCha8Rng) -> Real {
    let mut integer = || match rng.random_range(0..8) {
        0 => i64::MIN,
        1 => i64::MAX,
        _ => rng.random::<i64>() >> rng.random_range(0..64),
    };
    let (a, b, c) = (integer(), integer(), integer() | 1);
    let surd = Real::int(if rng.random() { b } else { 0 }).times(&real("sqrt(2)"));
    Real::int(a).plus(&surd).over(&Real::int(if rng.random() { c } else { 1 }))
}

#[test]
fn the_field_laws_hold_across_overflow() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..3000 {
        let [a, b, c] = [0; 3].map(|_| random_real(&mut rng));
        assert_eq!(a.plus(&b).minus(&b), a);
        assert_eq!(a.times(&b.plus(&c)), a.times(&b).plus(&a.times(&c)));
        assert!(b.is_zero() || a.over(&b).times(&b) == a);
        assert_eq!(a.cmp(&b), a.plus(&c).cmp(&b.plus(&c)));
        assert_eq!(a.times(&b).sign() as i8, a.sign() as i8 * b.sign() as i8);
        assert!(a.floor() <= a && a < a.floor().plus(&Real::one()));
        assert_eq!(real(&a.to_string()), a);
    }
}

#[test]
fn integers_agree_with_128_bit_arithmetic() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..1000 {
        let (a, b) = (rng.random::<i64>(), rng.random::<i64>());
        let (x, y) = (Real::int(a), Real::int(b));
        assert_eq!(x.times(&y).to_string(), (i128::from(a) * i128::from(b)).to_string());
        assert_eq!(x.minus(&y).to_string(), (i128::from(a) - i128::from(b)).to_string());
    }
}

#[test]
fn numbers_print_as_a_mathematician_writes_them() {
    let cases = [
        ("2.50", "5/2"),
        ("(3*(1+sqrt(2))-1)/(2+sqrt(2))", "2*sqrt(2)-1"),
        ("1/(sqrt(2)-1)", "1+sqrt(2)"),
        ("sqrt(8)/4", "sqrt(2)/2"),
        ("(6-2*sqrt(5))/4", "(3-sqrt(5))/2"),
        ("sqrt(9/4)", "3/2"),
    ];
    for (text, printed) in cases {
        assert_eq!(real(text).to_string(), printed);
    }
    let reader = NumberReader::new(Some(real("1+sqrt(2)")));
    assert_eq!(reader.with_eps("-alpha-eps").unwrap().to_string(), "-1-sqrt(2)-eps");
    assert_eq!(reader.with_eps("1+3eps/4").unwrap().to_string(), "1+3*eps/4");
    assert_eq!(function("(alpha/2+1/10)/(0.3alpha-0.1)").to_string(), "(5*alpha+1)/(3*alpha-1)");
}

#[test]
fn close_and_unlike_surds_compare_exactly() {
    assert!(real("665857/470832") > real("sqrt(2)") && real("1393/985") < real("sqrt(2)"));
    assert!(real("1+sqrt(2)") < real("sqrt(6)") && real("1+sqrt(2)") > real("sqrt(5)"));
    assert!(real("1-sqrt(3)") < real("1-sqrt(2)") && real("-sqrt(2)") < real("sqrt(3)-3"));
    let tiny = real("(sqrt(2)-1)^40");
    assert!((tiny.approx() / (2f64.sqrt() - 1.0).powi(40) - 1.0).abs() < 1e-12);
}

#[test]
fn eps_is_below_every_positive_number() {
    let eps = |text: &str| NumberReader::<Real>::new(None).with_eps(text).unwrap();
    assert!(eps("0") < eps("eps^2") && eps("1e9*eps^2") < eps("eps") && eps("1e9*eps") < eps("1e-9"));
    let limit = |paid: &str, best: &str| Ratio::limit(&eps(paid), &eps(best)).to_string();
    assert_eq!(
        [limit("3-eps", "1+2eps"), limit("1-eps", "2eps"), limit("5eps", "2eps"), limit("0", "0")],
        ["3", "inf", "5/2", "1"]
    );
}

#[test]
fn roots_are_isolated_and_named() {
    let poly = function("(alpha-3)^2*(alpha^2-2alpha-1)*(alpha^3-5)*(2alpha-1)*(alpha-1)");
    let roots = Algebraic::roots(poly.as_poly().unwrap(), &Real::one());
    let names: Vec<String> = roots.iter().map(Algebraic::to_string).collect();
    assert_eq!([&names[0], &names[2], &names[3]], ["1", "1+sqrt(2)", "3"]);
    assert!(names.len() == 4 && names[1].starts_with("root(alpha^3-5; "), "{names:?}");
    assert!((roots[1].approx() - 5f64.cbrt()).abs() < 1e-12);
    for (root, name) in roots.iter().zip(&names) {
        assert_eq!(&name.parse::<Algebraic>().unwrap(), root);
    }
}

#[test]
fn a_sweep_stops_at_the_next_root_of_what_was_compared() {
    let (falling, rising) = (function("1+2/alpha"), function("(3alpha-1)/(alpha+1)"));
    let (order, end) = right_of(&Real::one().into(), || falling.cmp(&rising));
    let end = end.unwrap();
    assert!(order.is_gt() && end.to_string() == "1+sqrt(2)");
    assert!(at_point(&end, || falling == rising));
    assert_eq!(right_of(&end, || falling < rising), (true, None));
}
