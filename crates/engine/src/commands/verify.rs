//! Checks certificates, trusting neither the search, an LP solver nor floating point.

use crate::{Answer, Failure, Result, Status};
use distortion_check::{MAX_FILE_BYTES, Rejection, one_line, read, verify};
use distortion_control::{advance, begin, carried, check, promptly, update};
use distortion_results::printed::FORMAT;
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::io::{self, Read};
use std::path::PathBuf;

pub enum File {
    Path(PathBuf),
    /// With the name that the answer calls it by.
    Read(String, Vec<u8>),
}

/// For each file its name, and its theorem or why there is none.
pub struct Verdicts(pub Vec<(String, Result<String>)>);

/// No more than the checker needs in order to refuse too large a file.
pub fn bytes(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

fn verdict(bytes: &[u8]) -> Result<String> {
    let verdict =
        check().and_then(|()| promptly(|| read(bytes).and_then(|certificate| verify(&certificate))));
    verdict
        .map_err(|stop| Failure::stopped(stop, "its check ended"))?
        .map_err(|rejection| failure_of(&rejection))
}

pub(super) fn failure_of(rejection: &Rejection) -> Failure {
    let is_judged = !rejection.is_malformed() && !rejection.is_too_large();
    Failure {
        status: if is_judged { Status::ClaimFails } else { Status::BadInput },
        message: rejection.to_string(),
    }
}

pub fn run(files: &[File]) -> Verdicts {
    begin("checking", "files");
    let check_file = |file: &File| match file {
        File::Read(name, bytes) => (name.clone(), verdict(bytes)),
        File::Path(path) => {
            let unreadable = |error| Failure::bad_input(format!("cannot read it: {error}"));
            let bytes = std::fs::File::open(path).and_then(bytes).map_err(unreadable);
            (path.display().to_string(), bytes.and_then(|bytes| verdict(&bytes)))
        }
    };
    let counted = |file| {
        let checked = check_file(file);
        advance(1);
        update(|progress| progress.set_share(progress.done as f64, files.len() as f64));
        checked
    };
    Verdicts(files.par_iter().map(carried(counted)).collect())
}

impl Answer for Verdicts {
    fn text(&self) -> String {
        let line = |(file, verdict): &(String, Result<String>)| match verdict {
            Ok(theorem) => format!("{}: valid. {theorem}\n", one_line(file)),
            Err(failure) if failure.stop().is_some() => {
                format!("{}: NOT CHECKED: {}\n", one_line(file), failure.message)
            }
            Err(failure) => format!("{}: REJECTED: {}\n", one_line(file), failure.message),
        };
        self.0.iter().map(line).collect()
    }

    fn json(&self) -> Value {
        let each = self.0.iter().map(|(file, verdict)| match verdict {
            Ok(theorem) => json!({ "file": file, "valid": true, "theorem": theorem }),
            Err(failure) => json!({ "file": file, "valid": false, "reason": failure.message }),
        });
        json!({ "format": FORMAT, "valid": self.status() == Status::Done, "certificates": each.collect_vec() })
    }

    fn status(&self) -> Status {
        self.0
            .iter()
            .filter_map(|(_, verdict)| Some(verdict.as_ref().err()?.status))
            .max()
            .unwrap_or(Status::Done)
    }
}
