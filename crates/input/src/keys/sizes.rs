//! Counts and capacities, which may be linear in n or, in an election, shares of the voters.

use crate::keys::numbers::{Reader, plain, whole};
use crate::text::error::quoted;
use crate::text::fields::Fields;
use crate::text::node::{Node, Value};
use crate::text::spelling::folded;
use crate::{MAX_AGENTS, Result};
use distortion_exact::{Field, Progression, Real};
use distortion_model::Growth;
use std::ops::RangeInclusive;

/// The large members of a family have n at least this many times the constants, over the finest slope.
const MARGIN: i64 = 1000;

/// The n that a file's counts allow.
#[derive(Clone, Copy, Debug)]
pub struct InN {
    /// The member that was read.
    pub n: u64,
    /// Two large members, of which the first has nearly as many agents as a profile may.
    pub large: Option<[Growth; 2]>,
    /// Whether every count is a share of n.
    pub is_proportional: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Sizes(pub Option<InN>);

/// The slope and the constant, if the text has the letter n and no other.
fn function(node: &Node) -> Result<Option<[Real; 2]>> {
    let Value::Text(text) = &node.value else { return Ok(None) };
    let is_n = |c: char| c.eq_ignore_ascii_case(&'n');
    if !text.contains(is_n) || text.contains(|c: char| c.is_alphabetic() && !is_n(c)) {
        return Ok(None);
    }
    let refused = |why: &str| {
        Err(node
            .error(format!("{} {why}; write a count such as \"n\", \"2*n+1\" or \"(n-1)/2\"", quoted(text))))
    };
    match Reader::<Real>::new(None).with_eps(&text.replace(is_n, "(eps)")) {
        Ok(value) if value.poly().degree() > 1 => refused("is not linear in n"),
        Ok(value) if value.drift().radicand().or(value.base().radicand()).is_some() => {
            refused("is never whole")
        }
        Ok(value) if value.drift().is_negative() => refused("is negative for large n"),
        Ok(value) => Ok(Some([value.drift(), value.base()])),
        Err(_) => refused("cannot be read as a linear function of n"),
    }
}

fn share(node: &Node) -> Result<Real> {
    let percent = node.text("a share, such as \"0.473\" or \"1/3\"")?.strip_suffix('%');
    match percent.map_or_else(
        || plain(node, &Reader::<Real>::new(None)),
        |text| plain(&node.with_text(&format!("({text})/100")), &Reader::<Real>::new(None)),
    )? {
        share if share.is_positive() && share.radicand().is_none() => Ok(share),
        share => Err(node.error(format!("a share must be a fraction above 0, not {share}"))),
    }
}

/// The values of a key in the tables of a list, before those are validated.
fn values<'a, 'f>(file: &'f Fields<'a>, list: &str, key: &str) -> Vec<&'f Node<'a>> {
    let tables = file.get(list).and_then(|node| node.list("").ok()).unwrap_or_default();
    let entries = tables
        .iter()
        .flat_map(|table| if let Value::Table(entries) = &table.value { &entries[..] } else { &[] });
    entries
        .filter(|entry| folded(&entry.key) == key && !matches!(entry.node.value, Value::Null))
        .map(|entry| &entry.node)
        .collect()
}

impl Sizes {
    /// At `n`, or else at the least n that makes every count whole and positive.
    pub fn of(file: &Fields, n: Option<u64>) -> Result<Sizes> {
        let (counts, shares) = (values(file, "agents", "count"), values(file, "agents", "share"));
        let sent = values(file, "agents", "assigned")
            .into_iter()
            .flat_map(|node| if let Value::Table(entries) = &node.value { &entries[..] } else { &[] });
        let nodes = counts
            .iter()
            .copied()
            .chain(values(file, "facilities", "capacity"))
            .chain(sent.map(|entry| &entry.node));
        let (mut functions, mut first) = (Vec::new(), shares.first().copied());
        for node in nodes.clone() {
            functions.extend(function(node)?.inspect(|_| first = first.or(Some(node))));
        }
        let Some(first) = first else { return Ok(Sizes(None)) };
        let groups = file.get("agents").and_then(|node| node.list("").ok()).map_or(0, <[_]>::len);
        let is_proportional =
            functions.len() + shares.len() == groups && functions.iter().all(|own| own[1].is_zero());
        for node in &shares {
            functions.push([share(node)?, Real::zero()]);
        }
        let sum = |part: usize| functions.iter().fold(Real::zero(), |sum, own| sum.plus(&own[part].abs()));
        if !shares.is_empty() && (shares.len() < groups || !counts.is_empty()) {
            return Err(first.error(
                "`share` takes the place of every `count`; give each group a share, and none a count",
            ));
        } else if !shares.is_empty() && sum(0) != Real::one() {
            return Err(first.error(format!(
                "the shares sum to {}; make that exactly 1, with fractions such as \"1/3\"",
                sum(0)
            )));
        }
        let too_fine = || {
            first.error(format!(
                "no n up to {MAX_AGENTS} makes every count and capacity whole; use simpler fractions"
            ))
        };
        let progression = Progression::making_whole(&functions).map_err(|_| too_fine())?;
        let positive =
            |[slope, constant]: &[Real; 2]| constant.negated().over(slope).floor().plus(&Real::one());
        let least =
            functions.iter().filter(|own| own[0].is_positive()).map(positive).fold(Real::one(), Real::max);
        let member = |least: &Real| progression.from(least).to_i64().map(|n| n as u64);
        let least = member(&least).filter(|&n| n <= MAX_AGENTS).ok_or_else(too_fine)?;
        let constants = nodes
            .filter_map(|node| plain(node, &Reader::<Real>::new(None)).ok())
            .fold(sum(1), |sum, own| sum.plus(&own.abs()));
        let unit = constants.plus(&Real::count(groups as u64)).times(&Real::int(progression.period));
        // Every slope is counted up to three times, which leaves room.
        let most = Real::count(MAX_AGENTS).over(&sum(0).max(Real::one())).floor().minus(&unit).minus(&unit);
        let growth = |least: Real| {
            let n = member(&least.floor()).filter(|_| least > unit.times(&Real::int(MARGIN)))?;
            Some(Growth { n, denominator: progression.period as u64 })
        };
        let large = growth(most.clone()).zip(growth(most.over(&Real::int(3)))).map(<[_; 2]>::from);
        Ok(Sizes(Some(InN { n: n.unwrap_or(least), large, is_proportional })))
    }

    pub fn whole(self, node: &Node, what: &str, range: RangeInclusive<u64>) -> Result<u64> {
        match self
            .0
            .map(|own| function(node).map(|function| function.zip(Some(own.n))))
            .transpose()?
            .flatten()
        {
            Some(([slope, constant], n)) => {
                whole(&node.with_text(&slope.times(&Real::count(n)).plus(&constant).to_string()), what, range)
            }
            None => whole(node, what, range),
        }
    }

    /// The voters of a share.
    pub fn voters(self, node: &Node) -> Result<u64> {
        let voters = share(node)?.times(&Real::count(self.0.map_or(1, |own| own.n)));
        whole(&node.with_text(&voters.to_string()), "a count", 1..=MAX_AGENTS)
    }

    /// What a message adds if its numbers are of one member.
    pub fn at(self) -> String {
        self.0.map(|own| format!(" at n = {}", own.n)).unwrap_or_default()
    }
}
