//! What the words of a title or a cell say.

use crate::import::marks::Mark;
use crate::text::spelling::folded;

/// Parts of words, in several languages.
const CHOICE: [&str; 11] =
    ["choice", "pref", "rank", "pick", "priorit", "option", "wish", "wahl", "wunsch", "choix", "opci"];
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
/// These name one person, so that a row with them stands for no more.
const PERSON: &str = "name id timestamp email mail voter student person respondent participant user username ballot \
    responseid voterid ballotid studentid userid cvr";
/// These are in forms, and not in the records of a count.
const FORM: &str = "name timestamp email mail student respondent";
/// With `PERSON`, the words of titles that are no alternative.
const ABOUT_THE_ROW: &str = "your full first last address number no nr e start end completion modified date time \
    submitted response comment comments note notes remarks feedback precinct";
const ABOUT_THE_VOTER: &str =
    "year age grade class group semester term gender sex ward district cohort status progress finished level";
const COUNT: &str =
    "count counts votes voters ballots weight frequency freq multiplicity tally people respondents responses";
const AROUND_COUNT: &str = "number no num of total vote ballot voter how many";
const PERHAPS_COUNT: &str = "n number num total quantity qty amount times copies";
const TOTAL: &str = "total totals subtotal grandtotal sum average mean median count";
const PERHAPS_BLANK: &str = "n/a na #n/a n.a. null nan nil none (none) blank (blank) empty skip nochoice nopreference \
    novote noanswer noopinion noselection noranking notranked unranked notapplicable abstain abstained abstention spoiled \
    spoilt invalid exhausted under over undefined #value! #ref!";
const RANK_COLUMN: &str = "rank ranking position place preference pref priority order";
const ALTERNATIVE_COLUMN: &str = "choice candidate alternative option item project facility";
const DISLIKE: &str = "last least worst avoid not no why";
const NO_RANKING: &str = "rate rating ratings score scores points stars tick check apply approve";

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(folded)
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn has(list: &str, text: &str) -> bool {
    words(text).any(|word| is_in(list, &word))
}

fn has_only(lists: &[&str], text: &str) -> bool {
    words(text).next().is_some() && words(text).all(|word| lists.iter().any(|list| is_in(list, &word)))
}

/// `2nd` or `second`, but not `2`.
fn ordinal(word: &str) -> Option<u64> {
    let digits = ["st", "nd", "rd", "th"].iter().find_map(|suffix| word.strip_suffix(suffix)?.parse().ok());
    digits.or_else(|| ORDINALS.iter().zip(1..).find(|(known, _)| **known == word).map(|(_, place)| place))
}

fn number(word: &str) -> Option<u64> {
    let joined =
        || ORDINALS.iter().zip(1..).find(|(known, _)| word.starts_with(**known)).map(|(_, place)| place);
    word.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok().or_else(joined)
}

pub(super) fn whole_number(text: &str) -> Option<u64> {
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

pub(super) fn is_number(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) && text.replace(',', ".").parse::<f64>().is_ok()
}

pub(super) fn has_choice_word(text: &str) -> bool {
    let text = folded(text);
    CHOICE.iter().any(|word| text.contains(word))
}

/// The rank that a cell gives, if it is such as `2`, `2.0`, `2nd`, `#2` or `second choice`.
pub(super) fn rank_in(text: &str) -> Option<u64> {
    whole_number(text).or_else(|| {
        let words: Vec<String> = words(text).take(6).collect();
        match (&words[..], &words.iter().filter_map(|word| number(word)).collect::<Vec<_>>()[..]) {
            _ if text.starts_with(['-', '−', '.']) || text.ends_with('%') => None,
            ([only], _) => only.parse().ok().or_else(|| ordinal(only)),
            (_, &[rank]) if words.len() < 6 && has_choice_word(text) => Some(rank),
            _ => None,
        }
    })
}

/// The place that a title names, if it is such as `2`, `second`, `Choice 2` or `2nd choice (of 5)`.
pub(super) fn place_in(title: &str) -> Option<u64> {
    match has_choice_word(title) {
        true => {
            let last = |find: fn(&str) -> Option<u64>| words(title).filter_map(|word| find(&word)).last();
            last(ordinal).or_else(|| last(number))
        }
        false => rank_in(title).or_else(|| rank_in(question_and_item(title)?.1)),
    }
}

/// Whether a title names a place and cannot name an alternative, as `Option 2` and `2` could.
pub(super) fn is_surely_place(title: &str) -> bool {
    let is_plain =
        |word: String| word.parse::<u64>().is_ok() || has_choice_word(&word) && !word.starts_with("op");
    place_in(title).is_some()
        && (words(title).any(|word| ordinal(&word).is_some())
            || has_choice_word(title) && words(title).all(is_plain))
}

/// The question and the item of a title such as `Rank them [Oak]` or `Rank them - Oak`.
pub(super) fn question_and_item(title: &str) -> Option<(&str, &str)> {
    let bracketed = title.strip_suffix(']').and_then(|title| title.split_once('['));
    let (question, item) =
        bracketed.or_else(|| title.split_once(" - ")).or_else(|| title.split_once(": "))?;
    Some((question.trim(), item.trim()))
}

/// Such as `Top choice`, but not `Worst choice`.
pub(super) fn asks_for_choice(title: &str) -> bool {
    has_choice_word(title) && !has(DISLIKE, title)
}

pub(super) fn names_person(title: &str) -> bool {
    has(PERSON, title)
}

pub(super) fn is_of_form(title: &str) -> bool {
    has(FORM, title)
}

/// Such as `Voter ID` or `Comments`.
pub(super) fn describes_row(title: &str) -> bool {
    title.len() > 1 && has_only(&[PERSON, ABOUT_THE_ROW], title)
}

/// Such as `Year of study`. An alternative may be called so too.
pub(super) fn may_describe_voter(title: &str) -> bool {
    has(ABOUT_THE_VOTER, title) || names_person(title)
}

pub(super) fn is_count(title: &str) -> bool {
    has(COUNT, title) && has_only(&[COUNT, AROUND_COUNT], title)
}

pub(super) fn may_be_count(title: &str) -> bool {
    title == "#" || has(COUNT, title) || has_only(&[PERHAPS_COUNT], title)
}

pub(super) fn is_total(text: &str) -> bool {
    is_in(TOTAL, folded(text).trim_end_matches(':')) || words(text).next().is_some_and(|word| word == "total")
}

pub(super) fn may_be_blank(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_punctuation() || "–—−…· ".contains(c))
        || is_in(PERHAPS_BLANK, &folded(text))
}

/// The words of vote records.
pub(super) fn mark_in(text: &str) -> Option<Mark> {
    match folded(text).as_str() {
        "skipped" => Some(Mark::Skipped),
        "undervote" => Some(Mark::Undervote),
        "overvote" => Some(Mark::Overvote),
        _ => None,
    }
}

pub(super) fn is_rank_column(title: &str) -> bool {
    has(RANK_COLUMN, title) && place_in(title).is_none()
}

pub(super) fn is_alternative_column(title: &str) -> bool {
    has(ALTERNATIVE_COLUMN, title)
}

pub(super) fn asks_for_order(title: &str) -> bool {
    has(RANK_COLUMN, title) || has("preferences rankings ranked sort", title)
}

/// Such as `Rate each tree` or `Select all that apply`.
pub(super) fn asks_for_no_order(title: &str) -> bool {
    has(NO_RANKING, title) && !has("rank ranking order", title)
}
