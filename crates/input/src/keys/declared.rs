//! The keys `assume`, `questions` and `yes`.

use crate::Result;
use crate::keys::facilities::MAX_NAME_LENGTH;
use crate::keys::numbers::Reader;
use crate::text::error::{Origin, is_invisible, quoted, suggestion};
use crate::text::fields::Fields;
use crate::text::node::{Entry, Node, Value};
use crate::text::spelling::find_name;
use crate::text::syntax;
use distortion_exact::Field;
use distortion_model::{Answers, Declared, Inequality, Info, MAX_ASSUMPTIONS, MAX_QUESTIONS};
use std::collections::BTreeMap;

const SEPARATORS: [char; 2] = [',', ';'];
const A_TABLE: &str = "a table of names and inequalities, such as { keen = \"d2 > 3*d1\" }";

fn inequality(node: &Node, facilities: usize) -> Result<Inequality> {
    let text = node.text("one inequality in quotes, such as \"d2 > 3*d1\"")?;
    let unfit = |cause: String| node.error(format!("cannot read the inequality {}: {cause}", quoted(text)));
    match Inequality::read(text).map_err(unfit)? {
        own if own.places() > facilities => Err(unfit(format!(
            "it has d{}, but there are {facilities} facilities; use d1 to d{facilities}",
            own.places()
        ))),
        own => Ok(own),
    }
}

/// A flag has a table, or items such as `keen: d2 > 3*d1`.
fn entries<'a>(node: &Node<'a>) -> Result<Vec<Entry<'a>>> {
    let item = |item: Node<'a>| {
        let text = item.text(A_TABLE)?;
        let (name, rest) = text.split_once(':').ok_or_else(|| {
            node.error(format!("{} has no name; write a question as \"keen: d2 > 3*d1\"", quoted(text)))
        })?;
        Ok(Entry { key: name.into(), origin: node.origin, node: node.with_text(rest) })
    };
    match (&node.value, node.origin) {
        (Value::Table(entries), _) => Ok(entries.clone()),
        (Value::Text(text), Origin::Flag(_)) if text.trim().starts_with('{') => {
            entries(&syntax::parse_inline(node.origin, text.trim())?)
        }
        (Value::Text(_), Origin::Flag(_)) => {
            node.items(&SEPARATORS, A_TABLE)?.into_iter().map(item).collect()
        }
        _ => Err(node.expected(A_TABLE)),
    }
}

fn questions(node: &Node, facilities: usize) -> Result<BTreeMap<String, Inequality>> {
    let mut all = BTreeMap::new();
    for Entry { key, origin, node } in entries(node)? {
        let (name, known) = (key.trim(), all.keys().cloned().collect::<Vec<String>>());
        if !(1..=MAX_NAME_LENGTH).contains(&name.chars().count()) || name.contains(is_invisible) {
            return Err(origin.error(format!(
                "the name of a question must have 1 to {MAX_NAME_LENGTH} visible characters"
            )));
        } else if find_name(&known, name).is_some() {
            return Err(origin.error(format!("two questions are named {}; rename one", quoted(name))));
        } else if known.len() == MAX_QUESTIONS {
            return Err(
                origin.error(format!("there may be at most {MAX_QUESTIONS} questions; leave some out"))
            );
        }
        let is_misplaced = crate::keys::names::CONFIG.contains(&name)
            && !matches!(&node.value, Value::Text(text) if text.contains(['<', '>']));
        if is_misplaced || name == "assume" {
            return Err(origin.error(format!(
                "`{name}` is no question; move it to the top of the file, above [questions]"
            )));
        }
        all.insert(name.into(), inequality(&node, facilities)?);
    }
    Ok(all)
}

/// `info`, with what the file declares.
pub(crate) fn read(file: &Fields, info: Info, facilities: usize) -> Result<Info> {
    let assumptions =
        file.optional("assume", |node| match node.items(&SEPARATORS, "a list of inequalities")? {
            items if items.len() > MAX_ASSUMPTIONS => {
                Err(node.error(format!("there may be at most {MAX_ASSUMPTIONS} assumptions; leave some out")))
            }
            items => items.iter().map(|item| inequality(item, facilities)).collect(),
        })?;
    let questions = file.optional("questions", |node| questions(node, facilities))?;
    let declared = Declared::new(assumptions.unwrap_or_default(), questions.unwrap_or_default());
    let info = Info { declared, ..info };
    if !info.ord() {
        forbid(
            file,
            info,
            "needs complete rankings, which say what d1, d2 and so on are; put \"ord\" in `info`",
        )?;
    }
    Ok(info)
}

fn place<'a, 'f>(file: &'f Fields<'a>, info: Info) -> Option<(&'static str, &'f Node<'a>)> {
    let key = if info.declared.has_questions() { "questions" } else { "assume" };
    Some((key, file.get(key).filter(|_| !info.declared.is_empty())?))
}

pub(crate) fn forbid(file: &Fields, info: Info, reason: &str) -> Result<()> {
    place(file, info).map_or(Ok(()), |(key, node)| Err(node.error(format!("`{key}` {reason}"))))
}

/// The inequalities and all other numbers of a run have at most one square root.
pub(crate) fn share_root<F: Field>(file: &Fields, info: Info, reader: &Reader<F>) -> Result<()> {
    info.declared.share_root(reader).or_else(|cause| forbid(file, info, &format!("cannot be used: {cause}")))
}

pub(crate) fn answers(node: &Node, declared: Declared) -> Result<Answers> {
    let names: Vec<String> = declared.questions().iter().map(|(name, _)| name.clone()).collect();
    let is_one_name = matches!(&node.value, Value::Text(text) if find_name(&names, text.trim()).is_some());
    let items = if is_one_name {
        vec![node.clone()]
    } else {
        node.items(&[','], "a list of the questions with the answer yes")?
    };
    items.iter().try_fold(0, |answers: Answers, item| {
        let typed = item.text("the name of a question")?;
        match find_name(&names, typed) {
            Some(k) if answers >> k & 1 == 1 => {
                Err(item.error(format!("{} is listed twice; keep one", quoted(typed))))
            }
            Some(k) => Ok(answers | 1 << k),
            None if names.is_empty() => {
                Err(item.error(format!("{} is no question; declare it under [questions]", quoted(typed))))
            }
            None => {
                let valid: Vec<&str> = names.iter().map(String::as_str).collect();
                Err(item.error(format!("{} is no question; {}", quoted(typed), suggestion(typed, &valid))))
            }
        }
    })
}
