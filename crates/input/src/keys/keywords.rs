//! The keys whose values are words: `metric`, `info`, `objective` and `against`.

use crate::keys::numbers::whole;
use crate::text::error::{Origin, quoted, suggestion};
use crate::text::fields::Fields;
use crate::text::node::Node;
use crate::text::spelling::folded;
use crate::{MAX_AGENTS, Result};
use distortion_exact::{Field, Real};
use distortion_model::{Info, MAX_FACILITIES, Metric, Objective, Ranks};
use distortion_rules::{RULES, Rule, Scores};

/// The one of `valid` that `node` spells.
pub(crate) fn keyword<'v>(node: &Node, kind: &str, valid: &[&'v str]) -> Result<&'v str> {
    let typed = node.text(&format!("one {kind}, such as \"{}\"", valid[0]))?;
    let plain = folded(typed);
    let found = valid.iter().copied().find(|word| folded(word) == plain);
    found.ok_or_else(|| node.error(format!("{} is no {kind}; {}", quoted(typed), suggestion(typed, valid))))
}

pub(crate) fn metric_and_info(fields: &Fields) -> Result<(Metric, Info)> {
    let metric = match fields.optional("metric", |node| keyword(node, "metric", &["line", "general"]))? {
        Some("general") => Metric::General,
        _ => Metric::Line,
    };
    let mut kinds = Vec::new();
    let wanted = "a list such as [\"dist\", \"app\"]";
    for item in fields.required("info", "[\"dist\", \"app\"]")?.items(&[','], wanted)? {
        let words = item.text(wanted)?.split(|c: char| c.is_whitespace() || "+,;&".contains(c));
        for word in words.filter(|word| !word.is_empty()) {
            let kind = kind_of_information(&item.with_text(word))?;
            let other = kinds.iter().find(|other: &&String| **other != kind && Ranks::named(other).is_some());
            if let Some(other) = other.filter(|_| Ranks::named(&kind).is_some()) {
                return Err(
                    item.error(format!("`{other}` and `{kind}` both say how much is ranked; keep one"))
                );
            }
            if kind == "order" && metric != Metric::Line {
                return Err(item.error(
                    "`order`, the facilities' left-to-right order, needs metric = \"line\"; for the agents' \
                     rankings write `ord`",
                ));
            }
            kinds.push(kind);
        }
    }
    let info = Info::from_names(&kinds);
    Ok((metric, Info { order: info.order && !info.dist, ..info }))
}

fn kind_of_information(node: &Node) -> Result<String> {
    let word = folded(node.text("a kind of information")?);
    match word.strip_prefix("top").map(|k| k.trim_start_matches(':')) {
        Some(k) if k.is_empty() || k == "k" => Err(node.error("top:K needs a number for K, as in \"top:2\"")),
        Some(k) => {
            Ok(format!("top:{}", whole(&node.with_text(k), "the K of top:K", 1..=MAX_FACILITIES as u64)?))
        }
        None => keyword(node, "kind of information", &Info::NAMES).map(String::from),
    }
}

/// Refuses a top list that is longer than there are facilities.
pub(crate) fn check_places(fields: &Fields, info: Info, facilities: usize) -> Result<()> {
    match (info.ranks, fields.get("info")) {
        (Ranks::Top(k), Some(node)) if k > facilities => {
            Err(node
                .error(format!("top:{k} lists more than the {facilities} facilities; lower K, or write ord")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn objective(fields: &Fields) -> Result<Objective> {
    let Some(node) = fields.get("objective") else { return Ok(Objective::Social) };
    match node.text("\"social\", \"max\" or \"centrum:K\"")?.split_once(':') {
        Some((word, k)) if folded(word) == "centrum" => {
            whole(&node.with_text(k), "the K of centrum:K", 1..=MAX_AGENTS).map(Objective::Centrum)
        }
        _ => Ok(Objective::named(keyword(node, "objective", &Objective::NAMES)?).unwrap_or_default()),
    }
}

/// The opponents that have a name.
pub(crate) fn opponents() -> Vec<&'static str> {
    let rules = RULES.iter().map(|rule| rule.name());
    ["any", "any-randomized", "random-serial-dictatorship", "random-dictatorship"]
        .into_iter()
        .chain(rules)
        .collect()
}

fn scores(node: &Node, list: &str) -> Result<String> {
    const MAX_PART: i64 = 1_000_000_000_000;
    let score = |text: &str| {
        let is_small = |part: &Real| part.abs().to_i64().is_some_and(|part| part <= MAX_PART);
        let score = text.trim().parse::<Real>().ok();
        score
            .filter(|score| score.radicand().is_none() && score.surd_parts().iter().all(is_small))
            .ok_or_else(|| {
                node.error(format!(
                "{} is no score; list whole numbers or fractions of up to 12 digits, as in \"scores:6,3,2\"",
                quoted(text.trim())
            ))
            })
    };
    match list.trim_matches(['[', ']']).split(',').map(score).collect::<Result<Vec<Real>>>()? {
        scores if scores.len() <= MAX_FACILITIES => Ok(Scores::new(scores).name().into()),
        _ => Err(node.error(format!("there are at most {MAX_FACILITIES} places; list fewer scores"))),
    }
}

/// The opponent, in its canonical spelling.
pub(crate) fn against(node: &Node) -> Result<String> {
    let typed = node.text("one opponent, such as \"any\"")?;
    let prefixed = typed.split_once(':').map(|(prefix, rest)| (folded(prefix), rest.trim()));
    match (prefixed.as_ref().map(|(prefix, rest)| (prefix.as_str(), *rest)), node.origin) {
        (Some(("exec", "")), _) => Err(node.error("a command must follow, as in \"exec:python3 my_rule.py\"")),
        (Some(("exec", command)), Origin::Flag(_)) => Ok(format!("exec:{command}")),
        (Some(("exec", _)), _) => Err(node.error(
            "a file never starts a program; if you trust this one, pass it with the flag --against \"exec:...\"",
        )),
        (Some(("scores", list)), _) => scores(node, list),
        (Some(("table", "")), _) => Err(node.error("a rule file must follow, as in \"table:rule.json\"")),
        (Some(("table", path)), Origin::At(source, _)) => {
            Ok(format!("table:{}", source.folder().join(path).display()))
        }
        (Some(("table", path)), _) => Ok(format!("table:{path}")),
        _ => {
            let mut valid = opponents();
            valid.extend(["scores:6,3,2", "table:FILE", "exec:COMMAND"]);
            keyword(node, "opponent", &valid).map(String::from)
        }
    }
}
