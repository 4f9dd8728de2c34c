//! Rankings and approval sets, as lists or as one string.

use crate::Result;
use crate::keys::facilities::Facilities;
use crate::text::error::{InputError, STRICT_RANKINGS, quoted};
use crate::text::node::{Node, Value, unwrapped};
use crate::text::spelling::find_name;
use distortion_model::{FacilitySet, Ranks, Tiers};
use itertools::Itertools;

pub(crate) const NEARER: [char; 2] = ['>', '≻'];
/// What people write between tied facilities.
pub(crate) const TIE_SIGNS: &str = ",;=~∼≈≃≡|/&";
const BRACKETS: &str = "{}[]()";

/// Refuses one string if a name has a character that would cut it.
pub(crate) fn check_names(node: &Node, separators: &[char], facilities: &Facilities) -> Result<()> {
    let is_special = |c: char| separators.contains(&c) || "[]{}\"".contains(c);
    if matches!(node.value, Value::Text(_))
        && let Some(name) = facilities.names.iter().find(|name| name.contains(is_special))
    {
        return Err(node.error(format!("the name {} makes one string ambiguous; write a list", quoted(name))));
    }
    Ok(())
}

/// A list, or one string cut at `separators`.
fn items<'a>(node: &Node<'a>, separators: &[char], facilities: &Facilities) -> Result<Vec<Node<'a>>> {
    check_names(node, separators, facilities)?;
    node.items(separators, "a list of names, such as [\"x\", \"y\"]")
}

pub(crate) fn distinct(
    items: &[Node],
    facilities: &Facilities,
    index: impl Fn(&Node) -> Result<usize>,
) -> Result<Vec<usize>> {
    let mut listed = Vec::new();
    for item in items {
        let x = index(item)?;
        if listed.contains(&x) {
            return Err(item.error(format!("`{}` is listed twice; keep one", facilities.names[x])));
        }
        listed.push(x);
    }
    Ok(listed)
}

fn tie(node: &Node, what: &str) -> InputError {
    node.error(format!("{what} is a tie, but {STRICT_RANKINGS}"))
}

/// A ranking with no tie: of every facility, or a top list. With the number of facilities that it lists.
pub(crate) fn ranking(node: &Node, ranks: Ranks, facilities: &Facilities) -> Result<(Tiers, usize)> {
    let items = items(node, &[NEARER[0], NEARER[1], ','], facilities)?;
    if let Value::Text(text) = &node.value {
        check_direction(node, text, &facilities.names)?;
        check_commas(node, text)?;
    }
    let ranking = distinct(&items, facilities, |item| ranked(item, facilities))?;
    let (f, listed) = (facilities.names.len(), ranking.len());
    match (ranks, (0..f).find(|x| !ranking.contains(x))) {
        // All but the last facility say as much as all of them.
        (Ranks::Top(k), _) if k.min(f - 1) != listed.min(f - 1) => Err(node.error(format!(
            "top:{k} takes an agent's {k} nearest, and this lists {listed}; for lists of any length put \"tiers\" in `info`"
        ))),
        (Ranks::All, Some(x)) => Err(node.error(format!(
            "the ranking lacks `{}`; list every facility, or put \"tiers\" in `info`",
            facilities.names[x]
        ))),
        _ => Ok((Tiers::new(ranking.into_iter().map(|x| FacilitySet::default().with(x)), f), listed)),
    }
}

pub(crate) fn check_direction(node: &Node, text: &str, names: &[String]) -> Result<()> {
    let is_sign = |sign: &&str| {
        text.contains(sign) && !names.iter().any(|name| name.contains(sign.trim_start_matches('>')))
    };
    if let Some(sign) = ["<", "≺", ">=", "≥", "⪰", "≽", "≿"].into_iter().find(is_sign) {
        return Err(node.error(format!(
            "a ranking has no `{sign}`; write it nearest first, as \"x > y > z\", with a tie in either order"
        )));
    }
    Ok(())
}

/// A comma means "and then" only outside brackets, and where no `>` has that job.
fn check_commas(node: &Node, text: &str) -> Result<()> {
    let list = unwrapped(text, ['[', ']']).unwrap_or(text);
    let is_several = |part: &&str| part.split(',').filter(|name| !name.trim().is_empty()).count() > 1;
    let between_signs = list.split(NEARER).filter(|_| list.contains(NEARER));
    let in_braces = list.match_indices('{').filter_map(|(at, _)| list[at..].split_inclusive('}').next());
    in_braces
        .chain(between_signs)
        .find(is_several)
        .map_or(Ok(()), |tier| Err(tie(node, &quoted(tier.trim()))))
}

/// One place of a ranking. A tier of one, such as `{x}` or `["x"]`, is no tie.
fn ranked(item: &Node, facilities: &Facilities) -> Result<usize> {
    let find = |name: &str| find_name(&facilities.names, name.trim());
    let bare = |part: &str| find(part).or_else(|| find(part.trim().trim_matches(|c| BRACKETS.contains(c))));
    match &item.value {
        Value::List(tier) if tier.len() > 1 => Err(tie(item, "a list within a ranking")),
        Value::List(tier) if tier.len() == 1 => ranked(&tier[0], facilities),
        Value::Text(text) if find(text).is_none() => {
            let parts =
                text.split(|c| TIE_SIGNS.contains(c)).filter(|part| !part.trim().is_empty()).collect_vec();
            let opens_tier = text.trim().starts_with(['[', '(']) && !text.contains([']', ')']);
            if (parts.len() > 1 || opens_tier) && parts.iter().all(|part| bare(part).is_some()) {
                return Err(tie(
                    item,
                    &if opens_tier { "a list within a ranking".into() } else { quoted(text.trim()) },
                ));
            }
            let alone = unwrapped(text, ['{', '}']).or(unwrapped(text, ['[', ']']));
            alone.and_then(find).map_or_else(|| facilities.index(item), Ok)
        }
        _ => facilities.index(item),
    }
}

pub(crate) fn approves(node: &Node, ranking: Option<&Tiers>, facilities: &Facilities) -> Result<FacilitySet> {
    let listed = distinct(&items(node, &[','], facilities)?, facilities, |item| facilities.index(item))?;
    let approves: FacilitySet = listed.into_iter().collect();
    if approves.is_empty() {
        return Err(node.error("the approval set is empty; list at least the agent's nearest facility"));
    }
    let mut neighbours = ranking.into_iter().flat_map(Tiers::sets).tuple_windows();
    match neighbours
        .find_map(|(near, far)| near.without(approves).iter().zip(far.within(approves).iter()).next())
    {
        Some((near, far)) => Err(node.error(format!(
            "the approval set is no prefix of the ranking: `{1}` is approved and `{0}`, ranked above it, is \
             not; approve `{0}` or change the ranking",
            facilities.names[near], facilities.names[far]
        ))),
        None => Ok(approves),
    }
}
