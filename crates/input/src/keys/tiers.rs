//! A ranking with ties or gaps, as a list or as one string.

use crate::Result;
use crate::keys::facilities::Facilities;
use crate::keys::reports::{NEARER, TIE_SIGNS, check_direction, check_names, distinct};
use crate::text::error::quoted;
use crate::text::node::{Node, Value, unwrapped};
use crate::text::spelling::find_name;
use distortion_model::Tiers;

/// With the number of facilities that it lists.
pub(crate) fn read(node: &Node, facilities: &Facilities) -> Result<(Tiers, usize)> {
    let places = match &node.value {
        Value::Text(text) => {
            check_names(node, &[NEARER[0], NEARER[1], ','], facilities)?;
            check_direction(node, text, &facilities.names)?;
            let list = unwrapped(text, ['[', ']']).unwrap_or(text);
            // Beside `>`, a comma ties.
            let separators: &[char] = if list.contains(NEARER) { &NEARER } else { &[','] };
            let parts = outside_brackets(list, separators).ok_or_else(|| {
                node.error(format!(
                    "the brackets of {} do not match; write such as \"x > {{y, z}}\"",
                    quoted(text)
                ))
            })?;
            parts.into_iter().filter(|_| !list.trim().is_empty()).map(|part| node.with_text(part)).collect()
        }
        _ => node.list("a list such as [\"x\", [\"y\", \"z\"]]")?.to_vec(),
    };
    let tiers: Vec<Vec<Node>> = places.iter().map(|place| members(place, facilities)).collect();
    let mut listed = distinct(&tiers.concat(), facilities, |item| facilities.index(item))?.into_iter();
    let count = listed.len();
    Ok((
        Tiers::new(
            tiers.iter().map(|tier| listed.by_ref().take(tier.len()).collect()),
            facilities.names.len(),
        ),
        count,
    ))
}

/// The parts between separators; `None` if brackets nest or do not match.
fn outside_brackets<'a>(text: &'a str, separators: &[char]) -> Option<Vec<&'a str>> {
    let (mut closer, mut is_matched) = (None, true);
    let parts = text.split(|c: char| {
        match c {
            '{' | '[' => is_matched &= closer.replace(if c == '{' { '}' } else { ']' }).is_none(),
            '}' | ']' => is_matched &= closer.take() == Some(c),
            _ => {}
        }
        closer.is_none() && separators.contains(&c)
    });
    let parts = parts.collect();
    (is_matched && closer.is_none()).then_some(parts)
}

/// One name, a list of them, or a text such as `{x, y}` or `x ~ y`.
fn members<'a>(place: &Node<'a>, facilities: &Facilities) -> Vec<Node<'a>> {
    let is_name = |text: &str| find_name(&facilities.names, text.trim()).is_some();
    let bare = |text: &str| place.with_text(unwrapped(text, ['"', '"']).unwrap_or(text));
    match &place.value {
        Value::List(members) => members.clone(),
        Value::Text(text) if !is_name(text) && !text.trim().is_empty() => {
            let inner = unwrapped(text, ['{', '}']).or(unwrapped(text, ['[', ']'])).unwrap_or(text);
            let signs = |part: &'_ str| if is_name(part.trim().trim_matches('"')) { "" } else { TIE_SIGNS };
            let parts = inner.split(',').flat_map(|part| part.split(move |c| signs(part).contains(c)));
            parts.filter(|_| !inner.trim().is_empty()).map(bare).collect()
        }
        _ => vec![place.clone()],
    }
}
