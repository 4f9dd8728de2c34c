//! PrefLib's five types of file, in the current format and in that before September 2022.

use super::ballots::{Ballot, Ballots, check_alternatives, listed};
use crate::text::error::{Origin, quoted};
use crate::{InputError, Result, Source};
use distortion_model::FacilitySet;
use itertools::Itertools;

const TYPES: [&str; 5] = ["soc", "soi", "toc", "toi", "cat"];

pub(super) fn is_one(source: &Source, extension: &str) -> bool {
    let header = source.text().lines().map(str::trim).filter(|line| !line.is_empty());
    let mut keys = header.map_while(key_and_value).map(|(key, _)| key);
    let mut legacy = source.text().lines().map(str::trim);
    TYPES.contains(&extension)
        || keys.any(|key| key == "NUMBER ALTERNATIVES") && !source.text().contains("facilities")
        || legacy.next().is_some_and(|line| line.parse::<u64>().is_ok())
            && legacy.next().is_some_and(|line| line.starts_with("1,"))
            && !["csv", "tsv"].contains(&extension)
}

fn key_and_value(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.strip_prefix('#')?.split_once(':').unwrap_or((line, &line[line.len()..]));
    Some((key.split_whitespace().join(" ").to_uppercase(), value.trim()))
}

/// What the header says. Each text is a slice of the file, so that it can be pointed at.
#[derive(Default)]
struct Header<'a> {
    kind: Option<&'a str>,
    alternatives: Option<&'a str>,
    voters: Vec<&'a str>,
    orders: Option<&'a str>,
    categories: Option<&'a str>,
    /// The number and the name of each alternative.
    names: Vec<(&'a str, &'a str)>,
}

struct Reader<'a> {
    source: &'a Source,
    kind: String,
    /// Of each alternative, as the file numbers it.
    numbers: Vec<u64>,
}

pub(super) fn read(source: &Source, extension: &str) -> Result<Ballots> {
    let mut reader = Reader { source, kind: extension.into(), numbers: Vec::new() };
    let lines = source.text().lines().map(str::trim).filter(|line| !line.is_empty()).collect_vec();
    let is_legacy = lines.first().is_some_and(|line| line.parse::<u64>().is_ok());
    let (header, rows) = if is_legacy { reader.legacy_header(&lines)? } else { reader.header(&lines)? };
    let names = reader.names(&header)?;
    if let Some(kind) = header.kind {
        reader.kind = kind.to_lowercase();
        if !TYPES.contains(&reader.kind.as_str()) {
            return Err(reader
                .error(kind, format!("the type {} is not read; use {}", quoted(kind), TYPES.join(", "))));
        }
    }
    let categories =
        header.categories.map(|text| reader.number(text, "the number of categories")).transpose()?;
    let rows: Vec<(u64, Ballot)> = rows
        .iter()
        .map(|row| reader.row(row, if is_legacy { ',' } else { ':' }, categories))
        .try_collect()?;
    let voters = rows.iter().fold(0, |sum, row| row.0.saturating_add(sum));
    header
        .voters
        .iter()
        .try_for_each(|stated| reader.agrees(stated, &[voters], "voters", "the rows' counts sum to"))?;
    let orders = [rows.len(), rows.iter().map(|row| &row.1).unique().count()].map(|count| count as u64);
    header
        .orders
        .iter()
        .try_for_each(|stated| reader.agrees(stated, &orders, "different orders", "the number of rows is"))?;
    Ok(Ballots { names, rows: rows.into_iter().filter(|row| row.0 > 0).collect(), notes: Vec::new() })
}

impl<'a> Reader<'a> {
    fn error(&self, part: &str, message: impl std::fmt::Display) -> InputError {
        self.source.at(part).error(message)
    }

    fn number(&self, text: &str, what: &str) -> Result<u64> {
        let text = text.trim();
        text.parse()
            .map_err(|_| self.error(text, format!("{what} must be a whole number, not {}", quoted(text))))
    }

    fn agrees(&self, stated: &str, found: &[u64], what: &str, but: &str) -> Result<()> {
        match self.number(stated, &format!("the number of {what}"))? {
            number if found.contains(&number) => Ok(()),
            number => Err(self.error(
                stated.trim(),
                format!(
                    "the header has {number} {what}, but {but} {}; correct it, or fetch the whole file again",
                    found[0]
                ),
            )),
        }
    }

    /// With the lines that are rows.
    fn header(&self, lines: &[&'a str]) -> Result<(Header<'a>, Vec<&'a str>)> {
        let (mut header, mut rows) = (Header::default(), Vec::new());
        for &line in lines {
            let Some((key, value)) = key_and_value(line) else {
                rows.push(line);
                continue;
            };
            match key.as_str() {
                "DATA TYPE" => header.kind = Some(value),
                "NUMBER ALTERNATIVES" => header.alternatives = Some(value),
                "NUMBER VOTERS" => header.voters.push(value),
                "NUMBER UNIQUE ORDERS" | "NUMBER UNIQUE PREFERENCES" => header.orders = Some(value),
                "NUMBER CATEGORIES" => header.categories = Some(value),
                _ if key.starts_with("ALTERNATIVE NAME ") => header.names.extend(
                    line.split(':').next().and_then(|key| key.split_whitespace().last()).zip(Some(value)),
                ),
                _ => {}
            }
        }
        Ok((header, rows))
    }

    fn legacy_header(&self, lines: &[&'a str]) -> Result<(Header<'a>, Vec<&'a str>)> {
        let count = self.number(lines[0], "the number of alternatives")? as usize;
        check_alternatives(self.source.at(lines[0]), count)?;
        let misplaced = |line: &str, wanted: &str| {
            self.error(
                line,
                format!(
                    "the file has {count} alternatives, so {wanted} must stand here; correct the first line"
                ),
            )
        };
        let line = |number: usize| lines.get(number).copied().unwrap_or(&lines[lines.len() - 1][..0]);
        let name = |number| {
            line(number).split_once(',').ok_or_else(|| misplaced(line(number), "a number and a name"))
        };
        let names: Vec<(&str, &str)> = (1..=count).map(name).try_collect()?;
        let totals = line(count + 1).split(',').collect_tuple();
        let (voters, votes, orders) = totals.ok_or_else(|| misplaced(line(count + 1), "three totals"))?;
        let names = names.into_iter().map(|(number, name)| (number, name.trim())).collect();
        let header = Header {
            alternatives: Some(lines[0]),
            voters: vec![voters, votes],
            orders: Some(orders),
            names,
            ..Header::default()
        };
        Ok((header, lines[count + 2..].to_vec()))
    }

    /// Where the header names none, the alternatives are called by their numbers.
    fn names(&mut self, header: &Header) -> Result<Vec<String>> {
        let stated = header.alternatives.ok_or_else(|| {
            Origin::File(self.source.name())
                .error("it has no line `# NUMBER ALTERNATIVES: …`, so it is no PrefLib file; add its header")
        })?;
        let count = self.number(stated, "the number of alternatives")?;
        check_alternatives(self.source.at(stated), count as usize)?;
        if header.names.is_empty() {
            self.numbers = (1..=count).collect();
            return Ok(self.numbers.iter().map(u64::to_string).collect());
        }
        for (text, _) in &header.names {
            let number = self.number(text, "an alternative's number")?;
            if self.numbers.contains(&number) {
                return Err(self.error(text, format!("alternative {number} is named twice; keep one line")));
            }
            self.numbers.push(number);
        }
        self.agrees(stated, &[self.numbers.len() as u64], "alternatives", "the number of names is")?;
        Ok(header.names.iter().map(|(_, name)| name.to_string()).collect())
    }

    fn row(&self, line: &str, separator: char, categories: Option<u64>) -> Result<(u64, Ballot)> {
        let shape = format!("a row is a count and an order, such as 13{separator} 1,{{4,3}},2");
        let (count, order) = line.split_once(separator).ok_or_else(|| self.error(line, &shape))?;
        let (count, mut rest) = (self.number(count, "a row's count")?, order.trim());
        let mut ballot = Ballot::new();
        while !rest.is_empty() {
            let (members, after) = match rest.strip_prefix('{') {
                Some(open) => open
                    .split_once('}')
                    .ok_or_else(|| self.error(rest, format!("this brace is not closed; {shape}")))?,
                None => rest.split_at(rest.find(',').unwrap_or(rest.len())),
            };
            ballot.push(FacilitySet::default());
            for member in members.split(',').filter(|_| !rest.starts_with('{') || !members.trim().is_empty())
            {
                let x = self.alternative(member, &ballot)?;
                ballot.last_mut().into_iter().for_each(|tier| *tier = tier.with(x));
            }
            rest = match after.trim_start() {
                "" => "",
                more => more
                    .strip_prefix(',')
                    .ok_or_else(|| self.error(more, format!("a comma is missing here; {shape}")))?
                    .trim_start(),
            };
        }
        self.check_type(line, &ballot, categories)?;
        ballot.retain(|tier| !tier.is_empty());
        Ok((count, ballot))
    }

    fn alternative(&self, text: &str, so_far: &Ballot) -> Result<usize> {
        let number = self.number(text, "an alternative")?;
        match self.numbers.iter().position(|&known| known == number) {
            None => Err(self.error(
                text.trim(),
                format!("the header has no alternative {number}; correct this row, or the header"),
            )),
            Some(x) if so_far.iter().any(|tier| tier.contains(x)) => {
                Err(self.error(text.trim(), format!("alternative {number} is in this row twice; keep one")))
            }
            Some(x) => Ok(x),
        }
    }

    fn check_type(&self, line: &str, ballot: &Ballot, categories: Option<u64>) -> Result<()> {
        let (kind, listed) = (self.kind.as_str(), listed(ballot));
        let fault = match kind {
            "soc" | "soi" if ballot.iter().any(|tier| tier.len() > 1) => {
                "has a tie, which needs the type toc or toi".into()
            }
            "soc" | "toc" if listed < self.numbers.len() => {
                format!(
                    "ranks {listed} of {} alternatives, which needs the type soi or toi",
                    self.numbers.len()
                )
            }
            "cat" if categories.is_some_and(|stated| stated != ballot.len() as u64) => {
                format!("has {} categories, and the header has {}", ballot.len(), categories.unwrap_or(0))
            }
            _ => return Ok(()),
        };
        Err(self.error(line, format!("the file's type is {kind}, but this row {fault}; correct one of them")))
    }
}
