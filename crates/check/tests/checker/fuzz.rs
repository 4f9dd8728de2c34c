//! Seeded fuzzing of the number parser and of the certificate reader. `FUZZ_ROUNDS` sets its length.

use crate::mutation::pointers;
use crate::support::{
    LOWER_BOUNDS, assert_agree_on_files, assert_checkers_agree, check, edited, sample, set,
};
use distortion_check::{read, verify};
use distortion_exact::{Algebraic, Field, NumberReader, Real};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use std::panic::catch_unwind;

const ATOMS: [&str; 16] = [
    "0",
    "1",
    "2",
    "3",
    "7",
    "0.5",
    "1e300",
    "1e-9",
    "9223372036854775807",
    "9223372036854775808",
    "4294967295",
    "alpha",
    "eps",
    "sqrt(2)",
    "sqrt(3)",
    "√8",
];
const SCRAPS: [&str; 20] = [
    "+", "-", "*", "/", "^", "**", "(", ")", ".", "e", " ", ";", ",", "²", "−", "sqrt", "root(", "inf", "é",
    "\0",
];

fn rounds() -> usize {
    std::env::var("FUZZ_ROUNDS").map_or(5000, |text| text.parse().unwrap())
}

/// Mostly well formed, so that evaluation is reached too.
fn number(random: &mut ChaCha8Rng, depth: usize) -> String {
    let choice = if depth == 0 { 0 } else { random.random_range(0..12) };
    let (atom, scrap) = (*ATOMS.choose(random).unwrap(), *SCRAPS.choose(random).unwrap());
    let power = *[0, 2, 3, 9, 64].choose(random).unwrap();
    let mut inner = || number(random, depth - 1);
    match choice {
        0..=2 => atom.into(),
        3..=6 => format!("({}{}{})", inner(), ["+", "-", "*", "/"][choice - 3], inner()),
        7 => format!("{}^{power}", inner()),
        8 => format!("-{}", inner()),
        9 => format!("sqrt({})", inner()),
        10 => format!("{}{scrap}", inner()),
        _ => format!("{scrap}{}", inner()),
    }
}

fn interval_end(random: &mut ChaCha8Rng) -> String {
    match random.random_bool(0.5) {
        true => format!("root(alpha^3-{}; {}; {})", number(random, 3), number(random, 1), number(random, 1)),
        false => number(random, 3),
    }
}

#[test]
fn no_text_makes_the_parser_panic_and_what_it_reads_it_reads_back() {
    let (mut random, mut readable) = (ChaCha8Rng::seed_from_u64(4), 0);
    for _ in 0..rounds() {
        let (text, end) = (number(&mut random, 4), interval_end(&mut random));
        let reader = || NumberReader::new(Some(Real::int(3)));
        let value = catch_unwind(|| reader().with_eps(&text)).unwrap_or_else(|_| panic!("{text}"));
        if let Some(value) = value.ok().filter(|value| value.to_string().len() < 1000) {
            assert_eq!(reader().with_eps(&value.to_string()), Ok(value), "{text}");
            readable += 1;
        }
        assert!(catch_unwind(|| end.parse::<Algebraic>()).is_ok(), "{end}");
    }
    assert!(readable > rounds() / 4);
}

#[test]
fn both_checkers_read_the_same_numbers() {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let with_bound = |_| edited("theorem-5.7", &[("/claim/bound", json!(number(&mut random, 3)))]);
    assert_checkers_agree(&(0..rounds()).map(with_bound).collect::<Vec<_>>());
}

fn samples() -> Vec<Value> {
    LOWER_BOUNDS
        .into_iter()
        .chain(["curve"])
        .chain(crate::support::UPPER_BOUNDS)
        .chain(crate::support::BY_COUNTS)
        .map(sample)
        .collect()
}

#[test]
fn no_bytes_make_the_checkers_panic_or_differ() {
    let (mut random, samples, mut files) = (ChaCha8Rng::seed_from_u64(5), samples(), Vec::new());
    for _ in 0..rounds() {
        let mut bytes = samples.choose(&mut random).unwrap().to_string().into_bytes();
        for _ in 0..random.random_range(1..4) {
            let (at, from) = (random.random_range(0..bytes.len()), random.random_range(0..bytes.len()));
            match random.random_range(0..4) {
                0 => bytes[at] = random.random(),
                1 => bytes[at] = bytes[from],
                2 => bytes.insert(at, bytes[from]),
                _ => drop(bytes.remove(at)),
            }
        }
        let verdict = catch_unwind(|| read(&bytes).and_then(|certificate| verify(&certificate)));
        assert!(verdict.is_ok(), "{}", String::from_utf8_lossy(&bytes));
        files.push(bytes);
    }
    assert_agree_on_files(&files);
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn no_values_make_the_checkers_panic_or_differ() {
    let (mut random, samples, mut files) = (ChaCha8Rng::seed_from_u64(6), samples(), Vec::new());
    let donors: Vec<(String, &Value)> = samples
        .iter()
        .flat_map(|s| pointers(s, "").into_iter().map(move |at| (at.clone(), s.pointer(&at).unwrap())))
        .collect();
    let key = |pointer: &str| pointer.rsplit('/').next().unwrap().to_string();
    for _ in 0..rounds() {
        let mut certificate = samples.choose(&mut random).unwrap().clone();
        for _ in 0..random.random_range(1..3) {
            let pointer = pointers(&certificate, "").choose(&mut random).unwrap().clone();
            let alike: Vec<&Value> =
                donors.iter().filter(|d| key(&d.0) == key(&pointer)).map(|d| d.1).collect();
            let value = match (certificate.pointer(&pointer).unwrap(), random.random_range(0..5)) {
                (_, 0) => Value::Null,
                (Value::String(_), 1 | 2) => json!(number(&mut random, 3)),
                (Value::String(_), 3) => json!(interval_end(&mut random)),
                (Value::Number(_), _) => json!([0, 1, 2, 5, 12, u64::MAX / 2, u64::MAX].choose(&mut random)),
                _ => json!(alike.choose(&mut random)),
            };
            set(&mut certificate, &pointer, value);
        }
        assert!(catch_unwind(|| check(&certificate)).is_ok(), "{certificate}");
        files.push(certificate.to_string().into_bytes());
    }
    assert_agree_on_files(&files);
}
