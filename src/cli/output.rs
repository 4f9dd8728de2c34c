//! Standard output, standard error and the exit status.

use distortion_engine::files::write_file;
use distortion_engine::{Answer, Failure, Result, Status};
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

pub fn print(text: impl Display) -> Result<()> {
    print_with(&|out| write!(out, "{text}"))
}

/// A reader that has closed the pipe wants no more, which is no error.
fn print_with(write: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::bad_input(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn message(text: impl Display) {
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{text}");
}

/// Prints an answer, and says how the command ends unless writing its files fails.
pub fn show(answer: &dyn Answer, as_json: bool) -> Result<Status> {
    if as_json { print_with(&|out| answer.write_json(out)) } else { print(answer.text()) }?;
    answer.objections().into_iter().for_each(message);
    Ok(answer.status())
}

pub fn exit_code(status: Status) -> u8 {
    match status {
        Status::Done => 0,
        Status::ClaimFails => 1,
        Status::BadInput | Status::OutOfTime => 2,
        Status::Inconsistent => 3,
        Status::Fault => 70,
        Status::Interrupted => 130,
    }
}

/// A file to edit is never written over.
pub fn new_file_or_print(out: Option<PathBuf>, text: &str) -> Result<Status> {
    match out.filter(|path| path.as_os_str() != "-") {
        Some(path) if path.is_file() => {
            Err(Failure::bad_input(format!("{} exists already; choose another name", path.display())))
        }
        Some(path) => write_file(&path, text),
        None => print(text),
    }
    .map(|()| Status::Done)
}
