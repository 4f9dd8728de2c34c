//! Which rows of a sheet are people, and which of its columns are their choices.

use crate::error::{Origin, abridged, quoted};
use crate::spelling::folded;
use crate::{Result, Source};
use itertools::Itertools;
use std::collections::HashSet;

/// Titles and a header stand within the first rows.
const MAX_LEADING_ROWS: usize = 10;
const CHOICE_WORDS: [&str; 11] =
    ["choice", "pref", "rank", "pick", "priorit", "option", "wish", "wahl", "wunsch", "choix", "opci"];
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
const PERSON_WORDS: [&str; 9] =
    ["name", "id", "timestamp", "email", "mail", "voter", "student", "person", "respondent"];
const COUNT_WORDS: [&str; 5] = ["count", "votes", "voters", "weight", "frequency"];
const HOW: &str = "give it a header row that calls the columns of choices `choice 1`, `choice 2` and so on";

/// A row that is not blank.
pub(super) struct Row {
    /// In the file's text.
    pub offset: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

pub(super) enum Choices {
    /// These columns, best first, hold alternatives.
    Places(Vec<usize>),
    /// Each of these is an alternative, with this name, and holds its rank.
    Ranks(Vec<(usize, String)>),
}

pub(super) struct Columns {
    /// So many rows come before the first person.
    pub leading: usize,
    pub choices: Choices,
    /// The column that says how many people a row stands for.
    pub count: Option<usize>,
    /// Past this many, the header does not say what a column is.
    pub titled: usize,
    pub note: String,
}

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(folded)
}

/// The last number in a text such as `2`, `2.0`, `2nd`, `Choice 2` or `second choice`.
pub(super) fn number_in(text: &str) -> Option<u64> {
    let number = |word: String| {
        let digits = word.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok();
        digits.or_else(|| {
            ORDINALS.iter().zip(1..).find(|(ordinal, _)| word.starts_with(*ordinal)).map(|(_, k)| k)
        })
    };
    words(text.strip_suffix(".0").unwrap_or(text)).filter_map(number).last()
}

/// The place that a title or a cell names, if it is such as `2`, `2nd`, `second` or `Choice 2`.
pub(super) fn place_in(text: &str) -> Option<u64> {
    let is_bare = |word: String| {
        let suffix = word.trim_start_matches(|c: char| c.is_ascii_digit());
        ORDINALS.contains(&word.as_str())
            || suffix.len() < word.len() && ["", "st", "nd", "rd", "th"].contains(&suffix)
    };
    let is_place = has_choice_word(text)
        || words(text.strip_suffix(".0").unwrap_or(text)).exactly_one().is_ok_and(is_bare);
    number_in(text).filter(|_| is_place && !text.starts_with('-'))
}

fn has_choice_word(text: &str) -> bool {
    CHOICE_WORDS.iter().any(|word| folded(text).contains(word))
}

fn is_one_of(title: &str, known: &[&str]) -> bool {
    words(title).any(|word| known.contains(&word.as_str()))
}

fn width(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

fn letters(columns: impl IntoIterator<Item = usize>) -> String {
    abridged(columns.into_iter().map(|column| column + 1), ", ")
}

pub(super) fn find(source: &Source, rows: &[Row]) -> Result<Columns> {
    let later = |index: usize| rows[index + 1..].iter().flat_map(Row::filled).collect::<HashSet<&str>>();
    // Titles and headers are known by having nothing in common with the rows below.
    let is_apart = |index: &usize| {
        let later = later(*index);
        !later.is_empty() && rows[*index].filled().all(|cell| !later.contains(cell))
    };
    let leading = (0..rows.len().min(MAX_LEADING_ROWS)).take_while(is_apart).count();
    let with_header = |index: usize| places(rows, index).or_else(|| ranks(rows, index));
    if let Some(columns) = (0..leading).rev().find_map(with_header).or_else(|| numbered_header(rows, leading))
    {
        return Ok(columns);
    }
    let titles =
        rows[..leading].iter().take_while(|row| row.filled().count() == 1 && width(rows) > 1).count();
    let (header, body) = (&rows[titles], &rows[titles..]);
    let is_header = titles < leading
        && header.filled().all(|title| has_choice_word(title) || is_one_of(title, &PERSON_WORDS));
    let is_repeated = body[1..].iter().flat_map(Row::filled).duplicates().next().is_some();
    let columns = without_titles(rows, titles + usize::from(is_header));
    let Choices::Places(places) = &columns.choices else { unreachable!("only a header names alternatives") };
    let others: HashSet<&str> =
        body[1..].iter().flat_map(|row| places.iter().map(|&k| row.cell(k))).collect();
    let is_foreign =
        places.iter().map(|&k| header.cell(k)).all(|cell| cell.is_empty() || !others.contains(cell));
    if !is_header && is_repeated && is_foreign {
        return Err(Origin::At(source, header.offset).error(format!(
            "this row has nothing in common with the rest, so it may be a header or a person; {HOW}"
        )));
    }
    Ok(columns)
}

fn count_column(header: &Row) -> Option<usize> {
    header
        .cells
        .iter()
        .position(|title| words(title).exactly_one().is_ok_and(|word| COUNT_WORDS.contains(&word.as_str())))
}

fn under_header(rows: &[Row], index: usize, choices: Choices) -> Columns {
    let (header, count) = (&rows[index], count_column(&rows[index]));
    let (used, what) = match &choices {
        Choices::Places(columns) => (columns.clone(), "choices, best first"),
        Choices::Ranks(columns) => {
            (columns.iter().map(|column| column.0).collect(), "alternatives, with rank 1 for the best")
        }
    };
    let titles =
        |columns: &mut dyn Iterator<Item = usize>| abridged(columns.map(|k| quoted(header.cell(k))), ", ");
    let mut note = format!("the columns {} are read as {what}", titles(&mut used.iter().copied()));
    note.extend(count.map(|k| format!(", and {} as the number of such people", quoted(header.cell(k)))));
    let mut unused = (0..header.cells.len())
        .filter(|k| !used.contains(k) && count != Some(*k) && !header.cell(*k).is_empty());
    note.extend(
        Some(titles(&mut unused))
            .filter(|titles| !titles.is_empty())
            .map(|titles| format!("; left out: {titles}")),
    );
    let titled = header.cells.iter().rposition(|title| !title.is_empty()).map_or(0, |last| last + 1);
    Columns { leading: index + 1, choices, count, titled, note }
}

/// A header such as `Name, 1st choice, 2nd choice`. Its places run from 1 without a gap.
fn places(rows: &[Row], index: usize) -> Option<Columns> {
    let numbered = rows[index].cells.iter().enumerate().filter_map(|(k, title)| Some((place_in(title)?, k)));
    let (numbers, columns): (Vec<u64>, Vec<usize>) = numbered.sorted().unzip();
    let is_header = !numbers.is_empty() && numbers.iter().copied().eq(1..=numbers.len() as u64);
    is_header.then(|| under_header(rows, index, Choices::Places(columns)))
}

/// The same where alternatives are numbers or have such names too, so that a title may come again below.
fn numbered_header(rows: &[Row], index: usize) -> Option<Columns> {
    let is_titled =
        |title: &str| place_in(title).is_none() || has_choice_word(title) || title.parse::<f64>().is_err();
    let has_person =
        rows.get(index)?.filled().any(|title| place_in(title).is_none() && is_one_of(title, &PERSON_WORDS));
    let below: HashSet<&str> = rows[index + 1..].iter().flat_map(Row::filled).collect();
    let is_new =
        rows[index].filled().filter(|title| place_in(title).is_some()).all(|title| !below.contains(title));
    places(rows, index).filter(|_| is_new && has_person && rows[index].filled().all(is_titled))
}

/// A header of alternatives, such as `Name, Rank them [Oak], Rank them [Elm]`, with ranks below.
fn ranks(rows: &[Row], index: usize) -> Option<Columns> {
    let (header, body) = (&rows[index], &rows[index + 1..]);
    let holds_ranks = |&k: &usize| {
        let is_rank = |cell: &str| {
            cell.is_empty() || place_in(cell).is_some_and(|rank| rank <= header.cells.len() as u64)
        };
        let title = header.cell(k);
        let is_other = title.is_empty()
            || count_column(header) == Some(k)
            || !title.contains('[') && is_one_of(title, &PERSON_WORDS);
        !is_other && body.iter().all(|row| is_rank(row.cell(k)))
    };
    let name = |k: usize| {
        let title = header.cell(k);
        (
            k,
            title
                .strip_suffix(']')
                .and_then(|title| title.rsplit_once('['))
                .map_or(title, |(_, name)| name)
                .to_string(),
        )
    };
    let columns = (0..header.cells.len()).filter(holds_ranks).map(name).collect_vec();
    let is_used = columns.iter().any(|(k, _)| body.iter().any(|row| !row.cell(*k).is_empty()));
    let is_of_choices = columns.iter().all(|(_, name)| has_choice_word(name) && number_in(name).is_none());
    (columns.len() > 1 && is_used && !is_of_choices)
        .then(|| under_header(rows, index, Choices::Ranks(columns)))
}

/// Every column is a choice, but for leading ones that name each person: no value of those comes twice.
fn without_titles(rows: &[Row], leading: usize) -> Columns {
    let (body, width) = (&rows[leading..], width(&rows[leading..]));
    let counts = body.iter().flat_map(Row::filled).counts();
    let names_people =
        |&k: &usize| body.iter().all(|row| counts.get(row.cell(k)).is_none_or(|&count| count == 1));
    let people =
        Some((0..width).take_while(names_people).count()).filter(|&people| people < width).unwrap_or(0);
    let mut note = format!("the columns {} are read as choices, best first", letters(people..width));
    note.extend(
        (people > 0).then(|| format!("; left out, since no value there comes twice: {}", letters(0..people))),
    );
    note.extend((leading > 0).then(|| {
        format!(
            "; the people start after the row with {}",
            quoted(rows[leading - 1].filled().next().unwrap_or(""))
        )
    }));
    Columns { leading, choices: Choices::Places((people..width).collect()), count: None, titled: width, note }
}
