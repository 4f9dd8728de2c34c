//! The keys that say what the algorithm is asked for, and in an election what it has chosen.

use crate::keys::facilities::Facilities;
use crate::keys::keywords::keyword;
use crate::keys::numbers::{Reader, plain, whole};
use crate::text::error::{NO_SEATS, Origin, quoted};
use crate::text::fields::Fields;
use crate::text::node::{Node, Value};
use crate::text::syntax;
use crate::{MAX_AGENTS, MAX_AUGMENTATION, Result};
use distortion_exact::Field;
use distortion_model::Problem;

pub(crate) fn read(file: &Fields) -> Result<Problem> {
    if file.optional("problem", |node| keyword(node, "problem", &["assignment", "winner"]))? == Some("winner")
    {
        ["spare_seats", "augmentation", "min_capacity"]
            .iter()
            .try_for_each(|key| file.forbid(key, NO_SEATS))?;
        return Ok(Problem::Winner);
    }
    ["winner", "lottery"]
        .iter()
        .try_for_each(|key| file.forbid(key, "belongs to an election; add problem = \"winner\""))?;
    let number = |key: &str, least: u64, most: u64| {
        Ok(file.optional(key, |node| whole(node, &format!("`{key}`"), least..=most))?.unwrap_or(least))
    };
    Ok(Problem::Assignment {
        spare_seats: number("spare_seats", 0, MAX_AGENTS)?,
        augmentation: number("augmentation", 1, MAX_AUGMENTATION)?,
    })
}

/// `winner` and `lottery`, of which at most one is given.
pub(crate) fn choice<F: Field>(
    file: &Fields,
    facilities: &Facilities,
    reader: &Reader<F>,
) -> Result<(Option<usize>, Option<Vec<F>>)> {
    let is_flag = |node: &Node| matches!(node.origin, Origin::Flag(_));
    match (file.get("winner"), file.get("lottery")) {
        (winner, Some(lottery)) if is_flag(lottery) && !winner.is_some_and(is_flag) => {
            let table = syntax::parse_inline(lottery.origin, lottery.text("a table")?)?;
            Ok((None, Some(chances(&table, facilities, reader)?)))
        }
        (Some(winner), Some(lottery)) if is_flag(lottery) || !is_flag(winner) => {
            Err(lottery.error("`winner` and `lottery` both say what is chosen; keep one"))
        }
        (Some(winner), _) => Ok((Some(facilities.index(winner)?), None)),
        (None, lottery) => Ok((None, lottery.map(|node| chances(node, facilities, reader)).transpose()?)),
    }
}

fn chances<F: Field>(node: &Node, facilities: &Facilities, reader: &Reader<F>) -> Result<Vec<F>> {
    let Value::Table(entries) = &node.value else {
        return Err(node.expected("a table of chances, such as { x = \"1/3\", y = \"2/3\" }"));
    };
    let mut chances = vec![None; facilities.names.len()];
    for entry in entries {
        let (name, chance) = (
            Node { origin: entry.origin, value: Value::Text(entry.key.clone()) },
            plain(&entry.node, reader)?,
        );
        if chance.is_negative() {
            return Err(entry.node.error(format!("a chance must be at least 0, not {chance}")));
        } else if chances[facilities.index(&name)?].replace(chance).is_some() {
            return Err(name.error(format!("{} is given twice; keep one", quoted(&entry.key))));
        }
    }
    match chances.iter().flatten().fold(F::zero(), |sum, chance| sum.plus(chance)) {
        sum if sum == F::one() => {
            Ok(chances.into_iter().map(|chance| chance.unwrap_or_else(F::zero)).collect())
        }
        sum => Err(node
            .error(format!("the chances sum to {sum}; make that exactly 1, with fractions such as \"1/3\""))),
    }
}
