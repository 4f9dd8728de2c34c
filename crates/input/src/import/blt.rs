//! The BLT files of counting programs, and the same with commas, as Scottish councils' data have it.

use super::ballots::{Ballots, check_alternatives, merged};
use super::marks::{Mark, Tally};
use crate::text::error::{abridged, quoted};
use crate::{InputError, Result, Source};
use itertools::Itertools;

fn lines(source: &Source) -> impl Iterator<Item = &str> {
    let without_comment = |line| match str::find(line, ['#', '"']) {
        Some(at) if line[at..].starts_with('#') => &line[..at],
        _ => line,
    };
    source.text().lines().map(without_comment).map(str::trim).filter(|line| !line.is_empty())
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',']).filter(|field| !field.is_empty())
}

fn has_commas(source: &Source) -> bool {
    lines(source).next().is_some_and(|first| first.contains(','))
}

pub(super) fn is_one(source: &Source, extension: &str) -> bool {
    let is_head = |line| fields(line).count() == 2 && fields(line).all(|field| field.parse::<u64>().is_ok());
    let has_names = || match has_commas(source) {
        true => lines(source).any(|line| line.trim_start_matches('"').starts_with("Candidate 1")),
        false => lines(source).contains("0"),
    };
    extension == "blt" || lines(source).next().is_some_and(is_head) && has_names()
}

struct Reader<'a> {
    source: &'a Source,
    candidates: usize,
    has_commas: bool,
}

pub(super) fn read(source: &Source) -> Result<Ballots> {
    let lines = lines(source).collect_vec();
    let mut reader = Reader { source, candidates: 0, has_commas: has_commas(source) };
    let head = lines.first().copied().unwrap_or(source.text());
    let (candidates, seats) = fields(head).collect_tuple().ok_or_else(|| {
        reader.error(head, "a BLT file starts with the numbers of candidates and of seats, such as `4 1`")
    })?;
    reader.candidates = reader.number(candidates, "the number of candidates")? as usize;
    check_alternatives(source.at(candidates), reader.candidates)?;
    let seats = reader.number(seats, "the number of seats")?;

    let start = 1 + lines[1..].iter().take_while(|line| line.starts_with('-')).count();
    let withdrawn = lines[1..start].iter().flat_map(|line| fields(line));
    let withdrawn: Vec<usize> =
        withdrawn.map(|field| reader.candidate(field.trim_start_matches('-'))).try_collect()?;
    let standing = (0..reader.candidates).filter(|x| !withdrawn.contains(x)).collect_vec();

    let ends_ballots = |line: &&str| match reader.has_commas {
        true => line.trim_start_matches('"').starts_with("Candidate"),
        false => *line == "0",
    };
    let end = start
        + lines[start..].iter().position(ends_ballots).ok_or_else(|| {
            let last = lines[lines.len() - 1];
            reader.error(last, "the line `0` that ends the ballots is missing; fetch the whole file again")
        })?;
    let mut tally = Tally::default();
    let rows: Vec<_> = lines[start..end]
        .iter()
        .map(|line| reader.paper(line, &standing).map(|(count, marks)| (count, tally.ballot(marks, count))))
        .try_collect()?;
    let names = reader.names(lines[end], &lines[end + usize::from(!reader.has_commas)..])?;

    let mut notes = tally.notes().collect_vec();
    notes.extend((!withdrawn.is_empty()).then(|| {
        format!(
            "left out, since they withdrew: {}",
            abridged(withdrawn.iter().map(|&x| quoted(&names[x])), ", ")
        )
    }));
    notes.extend((seats > 1).then(|| format!("the file is for {seats} seats, and that number is not used")));
    Ok(Ballots { names: standing.iter().map(|&x| names[x].clone()).collect(), rows: merged(rows), notes })
}

impl Reader<'_> {
    fn error(&self, part: &str, message: impl std::fmt::Display) -> InputError {
        self.source.at(part).error(message)
    }

    fn number(&self, text: &str, what: &str) -> Result<u64> {
        let number = text.strip_suffix(".0").unwrap_or(text).parse();
        number.map_err(|_| self.error(text, format!("{what} must be a whole number, not {}", quoted(text))))
    }

    fn candidate(&self, text: &str) -> Result<usize> {
        match self.number(text, "a candidate")? as usize {
            number if (1..=self.candidates).contains(&number) => Ok(number - 1),
            number => Err(self.error(
                text,
                format!(
                    "the first line gives {} candidates, so there is no candidate {number}; correct one of them",
                    self.candidates
                ),
            )),
        }
    }

    /// A count and preferences, after an optional name in brackets. `=` ties, and `-` skips a place.
    fn paper(&self, line: &str, standing: &[usize]) -> Result<(u64, Vec<(u64, Mark)>)> {
        let unnamed =
            line.strip_prefix('(').and_then(|rest| rest.split_once(')')).map_or(line, |parts| parts.1);
        let fields = fields(unnamed).collect_vec();
        let (count, places) = match fields[..] {
            [count, ref places @ .., "0"] => (count, places),
            [count, ref places @ ..] if self.has_commas => (count, places),
            _ => {
                return Err(
                    self.error(line, "a ballot is a count, its preferences and a 0, such as `13 2 1 0`")
                );
            }
        };
        let mut marks = Vec::new();
        for (place, rank) in places.iter().zip(1..) {
            if *place == "-" {
                marks.push((rank, Mark::Skipped));
                continue;
            }
            for member in place.split('=') {
                let candidate = self.candidate(member)?;
                let x = standing.iter().position(|&other| other == candidate);
                marks.push((rank, x.map_or(Mark::Empty, Mark::Alternative)));
            }
        }
        Ok((self.number(count, "a ballot's count")?, marks))
    }

    /// A line for each, or all in quotes on fewer lines. A title may follow.
    fn names(&self, end: &str, lines: &[&str]) -> Result<Vec<String>> {
        let cells = |line: &str| -> Vec<String> {
            let separator = if self.has_commas { b',' } else { b' ' };
            let mut reader = csv::ReaderBuilder::new();
            let mut reader = reader.has_headers(false).delimiter(separator).from_reader(line.as_bytes());
            match reader.records().flatten().next().filter(|_| self.has_commas || line.starts_with('"')) {
                Some(record) => record.iter().filter(|cell| !cell.is_empty()).map(Into::into).collect(),
                None => vec![line.into()],
            }
        };
        let names: Vec<String> = match lines.len() < self.candidates && !self.has_commas {
            true => lines.iter().flat_map(|line| cells(line)).collect(),
            false => {
                lines.iter().filter_map(|line| cells(line).into_iter().nth(self.has_commas.into())).collect()
            }
        };
        let stray_ballot =
            lines.iter().find(|line| fields(line).count() > 1 && fields(line).last() == Some("0"));
        match (names.get(..self.candidates), stray_ballot) {
            (_, Some(line)) => {
                Err(self
                    .error(line, "this ballot comes after the line `0` that ends the ballots; move it up"))
            }
            (Some(names), _) => Ok(names.to_vec()),
            (None, _) => Err(self.error(
                end,
                format!(
                    "the first line gives {} candidates, but {} names follow the ballots; add the rest",
                    self.candidates,
                    names.len()
                ),
            )),
        }
    }
}
