//! Each answer carries its own proof, so these tests check the proofs.

use distortion_exact::{Field, Real};
use distortion_simplex::{Cone, Form, evaluate};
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
