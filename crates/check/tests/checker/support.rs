//! Samples, edits of them, and the second checker.

use distortion_check::{Reason, Rejection, read, verify};
use serde_json::Value;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

/// The samples of lower bounds.
pub const LOWER_BOUNDS: [&str; 11] = [
    "random-order",
    "theorem-5.7",
    "two-assignments",
    "lottery",
    "infinite",
    "general-max",
    "as-printed",
    "table",
    "adaptive",
    "shared",
    "pareto-lottery",
];

/// Those of version 3.
pub const OTHER_MODELS: [&str; 7] =
    ["tiers", "spare-seats", "augmentation", "veto", "candidates", "winner-lottery", "given-lottery"];

/// The first is of version 1, the second of version 3, and the rest of version 4.
pub const UPPER_BOUNDS: [&str; 5] = ["upper", "upper-table", "upper-curve", "upper-every-f", "upper-max"];

/// Those of version 5 that answer every outcome at once.
pub const AT_ONCE: [&str; 2] = ["branches", "biases"];

/// The others of version 5.
pub const BY_COUNTS: [&str; 5] = ["limit", "counts-runoff", "counts-traced", "counts-roots", "counts-any"];

/// With an assumption and a question: a lower bound, a proof by cycles, and one by counts.
pub const DECLARED: [&str; 3] = ["declared", "declared-cycles", "declared-counts"];

pub fn sample(name: &str) -> Value {
    let path = format!("{}/tests/samples/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// A sample with the value at each JSON pointer set, or removed if the new value is null. A pointer
/// that starts with `W` or `P` starts at the first witness or at its first placement.
pub fn edited(name: &str, edits: &[(&str, Value)]) -> Value {
    let mut certificate = sample(name);
    for (pointer, value) in edits {
        let pointer = pointer.replace('P', "W/placements/0").replace('W', "/witnesses/0");
        set(&mut certificate, &pointer, value.clone());
    }
    certificate
}

pub fn set(document: &mut Value, pointer: &str, value: Value) {
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    match (document.pointer_mut(parent).unwrap(), value) {
        (Value::Object(fields), Value::Null) => drop(fields.remove(key).unwrap()),
        (Value::Object(fields), value) => drop(fields.insert(key.into(), value)),
        (Value::Array(items), Value::Null) => drop(items.remove(key.parse().unwrap())),
        (parent, value) => parent[key.parse::<usize>().unwrap()] = value,
    }
}

pub fn check(certificate: &Value) -> Result<String, Rejection> {
    verify(&read(certificate.to_string().as_bytes())?)
}

#[track_caller]
pub fn assert_rejected(reason: Reason, name: &str, edits: &[(&str, Value)]) {
    let verdict = check(&edited(name, edits));
    assert_eq!(verdict.as_ref().map_err(|rejection| rejection.reason), Err(reason), "{verdict:?}");
}

/// The interpreter itself, since what is on the path may be a slow wrapper.
fn python() -> Option<&'static str> {
    static FOUND: LazyLock<Option<String>> = LazyLock::new(|| {
        let ask = "import sys; assert sys.version_info >= (3, 10); print(sys.executable)";
        let output = Command::new("python3").args(["-c", ask]).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
    });
    FOUND.as_deref()
}

/// The second checker's exit status and its line for each file; `None` where it cannot be run.
pub fn second_checker(files: &[Vec<u8>]) -> Option<(i32, Vec<String>)> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../checker/verify.py");
    let Some(python) = python().filter(|_| script.exists()) else {
        eprintln!("skipped the second checker, which needs Python 3.10");
        return None;
    };
    let folder = tempfile::tempdir().unwrap();
    let names: Vec<String> = (0..files.len()).map(|index| index.to_string()).collect();
    names
        .iter()
        .zip(files)
        .for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let output = Command::new(python).arg(script).args(&names).current_dir(&folder).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let lines: Vec<String> = String::from_utf8_lossy(&output.stdout).lines().map(String::from).collect();
    assert_eq!(lines.len(), files.len());
    Some((output.status.code().unwrap(), lines))
}

#[track_caller]
pub fn both_reject(reason: Reason, name: &str, edits: &[(&str, Value)]) {
    assert_rejected(reason, name, edits);
    assert_checkers_agree(&[edited(name, edits)]);
}

/// Both checkers give each file the same exit status, and the same theorem if it is valid.
pub fn assert_agree_on_files(files: &[Vec<u8>]) {
    // Command lines are short on some systems.
    for files in files.chunks(2000) {
        let Some((exit_status, lines)) = second_checker(files) else { return };
        let mut highest = 0;
        for (index, (file, line)) in files.iter().zip(lines).enumerate() {
            let verdict = read(file).and_then(|certificate| verify(&certificate));
            let (status, expected) = match &verdict {
                Ok(theorem) => (0, format!("{index}: valid. {theorem}")),
                Err(why) if why.is_malformed() || why.is_too_large() => (2, format!("{index}: unreadable: ")),
                Err(_) => (1, format!("{index}: rejected: ")),
            };
            let agree = if status == 0 { line == expected } else { line.starts_with(&expected) };
            assert!(agree, "{verdict:?}\n{line}\n{}", String::from_utf8_lossy(file));
            highest = highest.max(status);
        }
        assert_eq!(exit_status, highest);
    }
}

pub fn assert_checkers_agree(certificates: &[Value]) {
    assert_agree_on_files(
        &certificates.iter().map(|value| value.to_string().into_bytes()).collect::<Vec<_>>(),
    );
}
