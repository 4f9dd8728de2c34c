//! Each answer carries its own proof, so these tests check the proofs.

use distortion_exact::{Field, Real, dot};
use distortion_simplex::{Cone, Feasible, Form, Machine, Whole, WholeCone, evaluate};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const VARIABLES: usize = 5;

fn random_form(rng: &mut ChaCha8Rng) -> Form<Real> {
    (0..VARIABLES).map(|k| (k, Real::int(rng.random_range(-2..=3)))).collect()
}

fn sums_to_zero(rows: &[Form<Real>], multipliers: &Form<Real>, start: &Form<Real>) -> bool {
    let mut sum = vec![Real::zero(); VARIABLES];
    let terms = multipliers.iter().flat_map(|(row, m)| rows[*row].iter().map(|(k, c)| (*k, c.times(m))));
    terms.chain(start.clone()).for_each(|(k, c)| sum[k] = sum[k].plus(&c));
    multipliers.iter().all(|(_, m)| m.is_positive()) && sum.iter().all(Real::is_zero)
}

#[test]
fn every_answer_is_a_point_or_a_proof_from_any_start() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut seen = [0; 4];
    for _ in 0..300 {
        let mut cone = Cone::new(VARIABLES);
        let mut rows: Vec<Form<Real>> = (0..VARIABLES).map(|k| vec![(k, Real::one())]).collect();
        for _ in 0..12 {
            rows.push(random_form(&mut rng));
            cone.require(&rows[rows.len() - 1]);
            // A wrong proposal must do no harm.
            cone.start_from(&[0; 3].map(|_| rng.random_range(0..rows.len())));
            let inside = |point: &[Real]| rows.iter().all(|row| !evaluate(row, point).is_negative());
            let objective = random_form(&mut rng);
            let answer = cone.positive_point(&objective);
            seen[usize::from(answer.is_ok())] += 1;
            match answer {
                Ok(point) => assert!(inside(&point) && evaluate(&objective, &point).is_positive()),
                Err(multipliers) => assert!(sums_to_zero(&rows, &multipliers, &objective)),
            }
            let strict = [0, rows.len() - 1];
            let answer = cone.strict_point(&strict);
            seen[2 + usize::from(answer.is_ok())] += 1;
            match answer {
                Ok(point) => assert!(
                    inside(&point) && strict.iter().all(|&k| evaluate(&rows[k], &point).is_positive())
                ),
                Err(used) => assert!(
                    sums_to_zero(&rows, &used, &Vec::new()) && used.iter().any(|(k, _)| strict.contains(k))
                ),
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 200), "{seen:?}");
}

/// Whether the objective is positive somewhere; `None` on overflow. Any point is checked.
fn without_fractions<W: Whole<Real>>(rows: &[Vec<Real>], objective: &[Real]) -> Option<bool> {
    let whole = |form: &[Real]| form.iter().map(W::of).collect::<Vec<W>>();
    let (mut cone, mut point, mut is_found) = (WholeCone::<Real, W>::default(), Vec::new(), false);
    W::start();
    cone.reset(objective.len());
    for row in rows {
        cone.require(&whole(row));
        is_found = cone.find_positive_point(&whole(objective), &mut point);
    }
    let point: Vec<Real> = point.iter().map(W::in_field).collect();
    let holds =
        || point.iter().all(|x| !x.is_negative()) && rows.iter().all(|row| !dot(row, &point).is_negative());
    assert!(W::has_overflowed() || !is_found || holds() && dot(objective, &point).is_positive());
    (!W::has_overflowed()).then_some(is_found)
}

#[test]
fn the_cone_without_fractions_agrees_or_says_that_it_overflowed() {
    let (mut rng, mut seen) = (ChaCha8Rng::seed_from_u64(5), std::collections::BTreeSet::new());
    for round in 0..600 {
        let size: i64 = [3, 1 << 20, 3][round % 3];
        let unit: Real = if round % 3 == 2 { "1+sqrt(2)" } else { "1" }.parse().unwrap();
        let mut number = || {
            Real::int(rng.random_range(-size..=size)).times(&unit).plus(&Real::int(rng.random_range(-1..=1)))
        };
        let forms: Vec<Vec<Real>> = (0..7).map(|_| (0..5).map(|_| number()).collect()).collect();
        let sparse = |form: &[Real]| form.iter().cloned().enumerate().collect::<Vec<_>>();
        let mut plain = Cone::new(5);
        for row in &forms[1..] {
            plain.require(&sparse(row));
        }
        let expected = plain.positive_point(&sparse(&forms[0])).is_ok();
        assert_eq!(without_fractions::<Real>(&forms[1..], &forms[0]), Some(expected));
        let in_64_bits = without_fractions::<Machine>(&forms[1..], &forms[0]);
        assert!(in_64_bits.is_none_or(|found| found == expected));
        seen.insert(in_64_bits);
    }
    assert_eq!(seen.len(), 3);
}

#[test]
fn the_dual_simplex_gives_a_point_or_multipliers_in_either_arithmetic() {
    fn run<W: Whole<Real>>(rows: &[(Form<Real>, bool)]) -> usize {
        let mut system = Feasible::<Real, W>::new(VARIABLES);
        for (index, (row, is_strict)) in rows.iter().enumerate() {
            system.require(&|k| W::of(&row[k].1), *is_strict);
            let exact = |list: Vec<(usize, W)>| {
                list.iter().map(|(k, value)| (*k, value.in_field())).collect::<Form<Real>>()
            };
            match system.solve().map(exact).map_err(exact) {
                Ok(point) => {
                    let value = |row: &Form<Real>| {
                        evaluate(&point, &row.iter().map(|term| term.1.clone()).collect::<Vec<_>>())
                    };
                    assert!(point.iter().all(|(_, count)| count.is_positive()));
                    assert!(
                        rows[..=index]
                            .iter()
                            .all(|(row, is_strict)| value(row).sign() as i8 >= i8::from(*is_strict))
                    );
                }
                Err(multipliers) => {
                    let column = |k: usize| rows.iter().map(|(row, _)| row[k].1.clone()).collect::<Vec<_>>();
                    assert!(
                        multipliers.iter().all(|(_, m)| m.is_positive())
                            && multipliers.iter().any(|(k, _)| rows[*k].1)
                    );
                    assert!((0..VARIABLES).all(|k| !evaluate(&multipliers, &column(k)).is_positive()));
                    return index;
                }
            }
        }
        rows.len()
    }
    let (mut rng, mut empty) = (ChaCha8Rng::seed_from_u64(9), 0);
    for _ in 0..300 {
        let rows: Vec<(Form<Real>, bool)> = (0..14).map(|_| (random_form(&mut rng), rng.random())).collect();
        assert_eq!(run::<Machine>(&rows), run::<Real>(&rows));
        empty += usize::from(run::<Real>(&rows) < rows.len());
    }
    assert!((20..280).contains(&empty), "{empty}");
}
