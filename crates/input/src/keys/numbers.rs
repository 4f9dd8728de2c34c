//! The keys whose values are numbers.

use crate::text::error::quoted;
use crate::text::node::{Node, Value, unwrapped};
use crate::{InputError, Result};
use distortion_exact::{Eps, Field, NumberError, NumberReader, Ratio, Real};
use std::ops::RangeInclusive;

pub(crate) type Reader<F = Real> = NumberReader<F>;

fn read<T>(node: &Node, parse: impl FnOnce(&str) -> std::result::Result<T, NumberError>) -> Result<T> {
    let text = node.text("one number, such as 3, 2.5 or \"1+sqrt(2)\"")?;
    if unwrapped(text, ['[', ']']).is_some_and(|items| items.contains(',')) {
        return Err(node.error(format!(
            "{} is a list, and this takes one number; run the command once for each",
            quoted(text)
        )));
    }
    parse(text).map_err(|cause| node.error(format!("cannot read the number {}: {cause}", quoted(text))))
}

pub(crate) fn whole(node: &Node, what: &str, range: RangeInclusive<u64>) -> Result<u64> {
    let text = node.text(&format!("a whole number for {what}"))?;
    if text.split_once('.').is_some_and(|(_, decimals)| decimals == "000") {
        return Err(node.error(format!("the point in {} may mark thousands; leave it out", quoted(text))));
    }
    let value = match text.parse::<u64>() {
        Ok(value) => Some(value),
        Err(_) => read(node, str::parse::<Real>)?.to_i64().and_then(|value| u64::try_from(value).ok()),
    };
    value.filter(|value| range.contains(value)).ok_or_else(|| {
        let (low, high) = range.into_inner();
        node.error(format!("{what} must be a whole number from {low} to {high}, not {}", quoted(text)))
    })
}

pub(crate) fn plain<F: Field>(node: &Node, reader: &Reader<F>) -> Result<F> {
    read(node, |text| reader.plain(text))
}

pub(crate) fn alpha(node: &Node, reader: &Reader) -> Result<Real> {
    let alpha = plain(node, reader)?;
    if alpha < Real::one() {
        return Err(node.error(format!(
            "alpha must be at least 1, not {alpha}, since an agent approves her nearest facility"
        )));
    }
    Ok(alpha)
}

/// A position or a distance.
pub(crate) fn coordinate<F: Field>(node: &Node, reader: &Reader<F>) -> Result<Eps<F>> {
    let value = read(node, |text| reader.with_eps(text))?;
    if value.poly().degree() > 1 {
        return Err(node.error("a power of eps is not allowed; write the number as a + b*eps"));
    }
    Ok(value)
}

/// One distance to each facility.
pub(crate) fn distances<F: Field>(node: &Node, reader: &Reader<F>, facilities: usize) -> Result<Vec<Eps<F>>> {
    let cells = node.list("a list with a distance to each facility")?;
    if cells.len() != facilities {
        return Err(wrong_length(node, cells.len(), facilities));
    }
    let distance = |cell: &Node| match coordinate(cell, reader)? {
        value if value.sign().is_lt() => {
            Err(cell.error(format!("a distance must be at least 0, not {value}")))
        }
        value => Ok(value),
    };
    cells.iter().map(distance).collect()
}

pub(crate) fn wrong_length(node: &Node, found: usize, facilities: usize) -> InputError {
    node.error(format!(
        "this list has length {found}, but there are {facilities} facilities; give one entry for each, in \
         their order, with a point for decimals"
    ))
}

pub(crate) fn ratio<F: Field>(node: &Node, reader: &Reader<F>) -> Result<Ratio<F>> {
    read(node, |text| reader.ratio(text))
}

/// One number or a list of them.
pub(crate) fn several<'a>(node: &Node<'a>) -> Result<Vec<Node<'a>>> {
    if let Value::Text(text) = &node.value
        && unwrapped(text, ['[', ']']).is_none()
        && text.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit())
    {
        return Err(node.error(format!(
            "the comma in {} may mark decimals, thousands or a list; write 2.5, 2500 or a list such as [2, 5]",
            quoted(text)
        )));
    }
    let items = node.items(&[','], "a number or a list of numbers")?;
    if items.is_empty() { Err(node.error("there is no number here; give at least one")) } else { Ok(items) }
}
