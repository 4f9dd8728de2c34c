//! A search config, for `search`, `prove` and `curve`.

use crate::keys::numbers::{self, Reader, several, whole};
use crate::keys::{declared, keywords, names, problem};
use crate::text::error::Origin;
use crate::text::fields::Fields;
use crate::text::node::{Node, Value};
use crate::{MAX_AGENTS, PublishedBound, Result, Source};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Info, MAX_FACILITIES, Metric, Objective, Problem, Ranks};

/// A family of profiles, and what to ask about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    pub metric: Metric,
    pub info: Info,
    /// One run for each. It is `[1]` where α plays no part, and else empty without `alpha`.
    pub alphas: Vec<Real>,
    /// The values of α that the algorithm chooses from.
    pub menu: Vec<Real>,
    pub problem: Problem,
    pub facilities: usize,
    /// Whether `facilities` is `all`. That field is then 3.
    pub every_f: bool,
    pub agents: Option<u64>,
    /// Whether `agents` is `all`. That field is then `None`, and `min_capacity` is 0.
    pub every_n: bool,
    pub min_capacity: u64,
    /// In its canonical spelling.
    pub against: String,
    pub objective: Objective,
    /// One for each of `alphas`, one for a menu, or none.
    pub expect: Vec<Ratio<Real>>,
    pub published: Option<PublishedBound>,
    /// The budget of the stochastic search.
    pub steps: Option<u64>,
    pub seed: Option<u64>,
    /// The number of random layouts.
    pub layouts: Option<u64>,
}

/// `overrides` are pairs of a key and the text of its flag. Without a source they are the config.
pub fn read_config(source: Option<&Source>, overrides: &[(String, String)]) -> Result<Config> {
    read(source, overrides, false)
}

/// The same for `prove`, which takes `facilities = "all"`.
pub fn read_proof_config(source: Option<&Source>, overrides: &[(String, String)]) -> Result<Config> {
    read(source, overrides, true)
}

fn read(source: Option<&Source>, overrides: &[(String, String)], is_for_proof: bool) -> Result<Config> {
    let file = Fields::of_file(source, overrides, "a config", names::CONFIG)?;
    let every_f = match file.get("facilities").filter(|node| is_all(node)) {
        Some(node) if !is_for_proof => {
            return Err(node.error("only `prove` takes `all` facilities; give their number"));
        }
        all => all.is_some(),
    };
    let (metric, info) = keywords::metric_and_info(&file)?;
    let problem = problem::read(&file)?;
    let (facilities, agents, min_capacity) = if every_f { (3, None, 0) } else { sizes(&file, problem)? };
    keywords::check_places(&file, info, facilities)?;
    if info.ranks == Ranks::Tiers {
        return Err(file.required("info", "[]")?.error(
            "`tiers` is for profiles only, since the worst would tie everything; write top:K, such as top:2, or ord",
        ));
    }
    let info = declared::read(&file, info, if every_f { MAX_FACILITIES } else { facilities })?;
    if every_f {
        declared::forbid(&file, info, "is for one number of facilities; give that")?;
    } else if file.get("alpha_menu").is_some() {
        declared::forbid(&file, info, "does not go with `alpha_menu`; set `alpha`")?;
    }
    let (alphas, menu) = alphas_and_menu(&file, info)?;
    let run_at = |alpha: &Real| Reader::new(info.has_alpha().then(|| alpha.clone()));
    let mut runs: Vec<Reader> = alphas.iter().map(run_at).collect();
    if !menu.is_empty() {
        runs.push(reader_after(&menu));
    }
    runs.iter()
        .chain([&Reader::new(None)])
        .try_for_each(|reader| declared::share_root(&file, info, reader))?;
    let expect = file.optional("expect", |node| expectations(node, &runs))?.unwrap_or_default();
    if alphas.is_empty() {
        // A curve has no one α, so its formula is tried at a value that is unlikely to be a pole.
        let generic = [Real::fraction(100_003, 31_607)];
        runs = if menu.is_empty() { &generic[..] } else { &menu }.iter().map(run_at).collect();
    }
    let count =
        |key: &str, least: u64| file.optional(key, |node| whole(node, &format!("`{key}`"), least..=u64::MAX));
    Ok(Config {
        metric,
        info,
        alphas,
        menu,
        problem,
        facilities,
        every_f,
        agents,
        every_n: file.get("agents").is_some_and(is_all),
        min_capacity,
        against: file.optional("against", keywords::against)?.unwrap_or("any".into()),
        objective: keywords::objective(&file)?,
        expect,
        published: file.optional("published", |node| PublishedBound::read(node, &runs))?,
        steps: count("steps", 1)?,
        seed: count("seed", 0)?,
        layouts: count("layouts", 0)?,
    })
}

fn is_all(node: &Node) -> bool {
    matches!(&node.value, Value::Text(text) if text.trim().eq_ignore_ascii_case("all"))
}

/// `facilities`, `agents` and `min_capacity`.
fn sizes(file: &Fields, problem: Problem) -> Result<(usize, Option<u64>, u64)> {
    let node = file.required("facilities", "3")?;
    if matches!(node.value, Value::List(_)) {
        return Err(node.expected("their number; a profile, which lists them, is for `distortion attack`"));
    }
    let facilities = whole(node, "`facilities`", 2..=MAX_FACILITIES as u64)?;
    let least =
        file.optional("min_capacity", |node| whole(node, "`min_capacity`", 0..=MAX_AGENTS))?.unwrap_or(1);
    let needed = problem.agents_needed(facilities as usize, least);
    if file.get("agents").is_some_and(is_all) {
        return Ok((facilities as usize, None, 0));
    }
    let enough = |node: &Node| {
        let agents = whole(node, "`agents`", 1..=MAX_AGENTS)?;
        let message = format!(
            "{facilities} facilities of capacity at least {least} need {needed} agents, not {agents}; raise `agents` \
             or lower `min_capacity`"
        );
        if agents < needed { Err(node.error(message)) } else { Ok(agents) }
    };
    let agents = file.optional("agents", enough)?;
    Ok((facilities as usize, agents, least))
}

fn alphas_and_menu(file: &Fields, info: Info) -> Result<(Vec<Real>, Vec<Real>)> {
    let is_flag = |node: &Node| matches!(node.origin, Origin::Flag(_));
    let (fixed, menu) = match (file.get("alpha"), file.get("alpha_menu")) {
        (Some(fixed), Some(menu)) if is_flag(fixed) == is_flag(menu) => {
            return Err(
                menu.error("`alpha` fixes alpha and `alpha_menu` lets the algorithm choose it; keep one")
            );
        }
        // The flag takes the place of the file's key.
        (Some(fixed), Some(menu)) => (Some(fixed).filter(|n| is_flag(n)), Some(menu).filter(|n| is_flag(n))),
        given => given,
    };
    let items = |node: Option<&Node<'_>>, shared: Option<&Reader>| -> Result<Vec<Real>> {
        let items = node.map(several).transpose()?.unwrap_or_default();
        items.iter().map(|item| numbers::alpha(item, shared.unwrap_or(&Reader::new(None)))).collect()
    };
    let alphas = items(fixed, None)?;
    match menu {
        Some(menu) if !info.app => Err(menu.error("a menu of alphas needs approvals; add \"app\" to `info`")),
        _ if !info.has_alpha() => Ok((vec![Real::one()], Vec::new())),
        _ => Ok((alphas, items(menu, Some(&Reader::new(None)))?)),
    }
}

/// A reader in which `alpha` has no value, but which knows the menu's square root.
fn reader_after(menu: &[Real]) -> Reader {
    let reader = Reader::new(None);
    for alpha in menu {
        reader.plain(&alpha.to_string()).expect("the menu was read with one reader");
    }
    reader
}

fn expectations(node: &Node, runs: &[Reader]) -> Result<Vec<Ratio<Real>>> {
    let items = several(node)?;
    if runs.is_empty() {
        return Err(node.error("`expect` needs a value of alpha; add `alpha`, or remove `expect`"));
    }
    if items.len() != 1 && items.len() != runs.len() {
        return Err(node.error(format!(
            "`expect` has {} values, but the number of runs is {}; give one value, or one for each alpha",
            items.len(),
            runs.len()
        )));
    }
    runs.iter().zip(items.iter().cycle()).map(|(reader, item)| numbers::ratio(item, reader)).collect()
}
