//! What `reproduce` prints for people: the paper's Table 1 on one screen, or every claim.

use crate::wording::describe;
use distortion_exact::Real;
use distortion_render::text::{one_line, table, wrapped};
use distortion_results::findings::{ClaimResult, Published, Side};
use distortion_results::game::Game;
use distortion_results::verified::{Tight, Verified};
use itertools::Itertools;

const WIDTH: usize = 100;
const PAPER: &str = "\"Metric Facility Assignment with Partial Information\"";

/// The rows of the overview: the information, and the config behind the cell for two facilities
/// and for more. A cell shows its config's best α.
const OVERVIEW: [(&str, [&str; 2]); 6] = [
    ("(dist+)ord", ["cited-ord-lower", "cited-ord-upper"]),
    ("dist", ["thm-3.1-dist", ""]),
    ("app", ["", "thm-3.1-app"]),
    ("dist+app", ["thm-3.6", "thm-3.4"]),
    ("dist+ord+app", ["thm-4.4", "thm-5.7"]),
    ("ord+app", ["thm-4.1", "thm-6.1"]),
];

/// A claim, with what the checker has accepted of the value found.
pub struct Shown<'a> {
    pub claim: &'a ClaimResult,
    pub lower: Option<&'a Verified>,
    pub tight: Option<&'a Tight>,
}

/// One of the paper's theorems, or its part for one setting.
pub struct Theorem {
    pub id: String,
    pub published: Published,
    /// The certificate of all that it states.
    pub whole: Option<Verified>,
    pub is_repaired: bool,
    /// Where single values of it are certified.
    pub alphas: Vec<String>,
    pub facilities: usize,
}

impl Theorem {
    /// What is certified of it.
    pub fn statement(&self) -> String {
        match &self.whole {
            Some(whole) if whole.certificate().spans.is_empty() => whole.theorem().into(),
            Some(curve) => {
                let (formula, claim) = (self.published.formula.join(" and "), curve.claim());
                let mut facilities =
                    curve.certificate().spans.iter().flat_map(|span| &span.witness.facilities);
                let empty = if facilities.any(|x| x.capacity == Some(0)) { "some" } else { "none" };
                let least = if claim.bound == formula {
                    String::new()
                } else {
                    format!(", and so at least {}", claim.bound)
                };
                format!(
                    "On the line with {} and f = {}, {empty} of them empty, every deterministic algorithm has ratio at least \
                     {formula}{least}, at every alpha from 1.",
                    claim.info.join("+"),
                    claim.facilities
                )
            }
            None => format!("Only for f = {} at alpha in {{{}}}.", self.facilities, self.alphas.join(", ")),
        }
    }
}

/// Which theorems are certified in full, and what is of the others.
fn in_full(theorems: &[Theorem]) -> String {
    let numbers = |is_repaired: bool| {
        let is_whole = |source: &&String| {
            theorems.iter().all(|each| each.published.source != **source || each.whole.is_some())
        };
        let sources =
            theorems.iter().filter(|each| each.is_repaired == is_repaired).map(|each| &each.published.source);
        sources.unique().filter(is_whole).filter_map(|source| source.rsplit(' ').next()).sorted().join(", ")
    };
    let partial = theorems
        .iter()
        .filter(|each| each.whole.is_none())
        .map(|each| format!(" {}: {}", each.published.source, each.statement()));
    let whole = [
        ("Certified as stated, for each alpha and f that they name", false),
        ("Certified for the repaired rule", true),
    ];
    let whole = whole
        .map(|(title, is_repaired)| (title, numbers(is_repaired)))
        .into_iter()
        .filter(|(_, numbers)| !numbers.is_empty());
    let whole = whole.map(|(title, numbers)| format!("{title}: Thm {numbers}.")).join(" ");
    paragraph(&(whole + &partial.collect::<String>()))
}

impl Shown<'_> {
    fn game(&self) -> &Game {
        &self.claim.result.finding.game
    }

    fn config(&self) -> &str {
        self.claim.id.split('@').next().unwrap_or_default()
    }

    fn source(&self) -> &str {
        self.claim.result.published.as_ref().map_or("", |bound| &bound.source)
    }

    fn is_upper(&self) -> bool {
        self.claim.result.published.as_ref().is_some_and(|bound| bound.side == Side::Upper)
    }

    fn alpha(&self) -> Option<Real> {
        self.game().alpha.clone()
    }

    /// Such as `agrees, tight for f = 2`, or `holds; 43/17 is tight for f = 3`.
    fn verdict(&self) -> String {
        let ClaimResult { holds, found, published, .. } = self.claim;
        let word = if !holds {
            "FAILS"
        } else if found == published {
            "agrees"
        } else {
            "holds"
        };
        match self.tight {
            Some(tight) if found == published => format!("{word}, {}", tight.scope()),
            Some(tight) => format!("{word}; {}", tight.phrase()),
            None if self.lower.is_none() => format!("{word}, unchecked"),
            None if *holds && self.is_upper() => format!("{word} by the search alone"),
            None => word.into(),
        }
    }

    /// Two lines: the value, and how it compares with the paper.
    fn cell(&self) -> [String; 2] {
        let ClaimResult { found, published, holds, .. } = self.claim;
        let alpha =
            self.game().alpha.as_ref().map(|alpha| format!(" at alpha = {alpha}")).unwrap_or_default();
        let standing = match self.tight {
            Some(tight) => tight.scope(),
            None if self.lower.is_some() => format!("lower bound, f = {}", self.game().facilities),
            None => "unchecked".into(),
        };
        let differs = match (holds, found == published) {
            (true, true) => String::new(),
            (true, false) => format!(" (published: {published})"),
            (false, _) => format!(" FAILS (published: {published})"),
        };
        [
            format!("{found}{alpha}{differs}"),
            format!("  {standing} ({})", self.source().replace(" (cited)", ", cited")),
        ]
    }
}

/// The verdict first, and then the paper's Table 1 with the values found.
pub fn overview(claims: &[Shown], corrections: &[Shown], theorems: &[Theorem], full: bool) -> String {
    let best = |config: &str| {
        claims
            .iter()
            .filter(|shown| shown.config() == config)
            .min_by_key(|shown| &shown.claim.found)
            .map(Shown::cell)
    };
    let rows = OVERVIEW.iter().flat_map(|(info, configs)| {
        let [two, more] = configs.map(|config| best(config).unwrap_or_default());
        [[info.to_string(), String::new()], two, more].into_iter().fold(
            [vec![], vec![]],
            |mut lines, cell| {
                lines.iter_mut().zip(cell).for_each(|(line, text)| line.push(text));
                lines
            },
        )
    });
    let slower = if full { "" } else { " --full tries the slower proofs." };
    let failed = claims.iter().filter(|shown| !shown.claim.holds).map(|Shown { claim, .. }| {
        format!("FAILS: {}: published {}, found {}.\n", claim.id, claim.published, claim.found)
    });
    [
        summary(claims) + &in_full(theorems) + &failed.collect::<String>(),
        table(&["information", "f = 2", "f >= 3"], &rows.collect_vec()),
        corrections.iter().map(correction).join("")
            + &paragraph(&format!(
                "A cell is the value found, and also the published one unless it names another. {} --details lists every claim.{slower}",
                standing(claims)
            )),
    ]
    .join("\n")
}

/// Every claim under its family, by ascending α.
pub fn details(claims: &[Shown], corrections: &[Shown], theorems: &[Theorem]) -> String {
    let key = "agrees: the value found is the published one. holds: it is on the published side of it. An \
        instance lists facility:capacity@position, then count×ranking{approvals}.";
    let mut parts = vec![summary(claims) + &in_full(theorems)];
    parts.push(
        theorems
            .iter()
            .map(|each| wrapped(&format!("- {}: {}", each.published.source, each.statement()), WIDTH, "    "))
            .join(""),
    );
    parts.extend(claims.chunk_by(|a, b| a.config() == b.config()).map(family));
    parts.extend(corrections.iter().map(|shown| correction(shown) + &family(std::slice::from_ref(shown))));
    parts.extend([paragraph(&standing(claims)), paragraph(key)]);
    parts.join("\n")
}

fn paragraph(text: &str) -> String {
    wrapped(text, WIDTH, "")
}

fn summary(claims: &[Shown]) -> String {
    let holding = claims.iter().filter(|shown| shown.claim.holds).count();
    format!("{PAPER}, by search: {holding} of {} claims hold.\n", claims.len())
}

/// What the values rest on.
fn standing(claims: &[Shown]) -> String {
    let count = |test: fn(&Shown) -> bool| claims.iter().filter(|shown| test(shown)).count();
    let lower = match count(|shown| shown.lower.is_some()) {
        all if all == claims.len() => "every value".into(),
        some => format!("{some} values"),
    };
    format!(
        "The checker has verified {lower} found as a lower bound. {} are tight: it has also verified an upper \
         bound that meets the value for every n, at that f and alpha, with empty facilities allowed.",
        count(|shown| shown.tight.is_some())
    )
}

fn correction(shown: &Shown) -> String {
    let ClaimResult { found, published, holds, .. } = shown.claim;
    let source = shown.source();
    paragraph(&match holds {
        true => format!("{source} holds, with {found}."),
        false => format!(
            "{source} fails on equal spacing, with {found} for its {published}. The repaired rule holds."
        ),
    })
}

fn family(claims: &[Shown]) -> String {
    let (first, result) = (&claims[0], &claims[0].claim.result);
    let empty = if result.min_capacity == 0 { ", empty facilities allowed" } else { "" };
    let game = Game { alpha: None, ..first.game().clone() };
    let family = describe(&game, &format!("n <= {}{empty}", game.agents));
    let side = if first.is_upper() { "upper" } else { "lower" };
    let sorted = claims.iter().sorted_by_key(|shown| shown.alpha()).collect_vec();
    let row = |shown: &&Shown| {
        let ClaimResult { published, found, .. } = shown.claim;
        vec![
            shown.alpha().map_or("-".into(), |alpha| alpha.to_string()),
            published.to_string(),
            found.to_string(),
            shown.verdict(),
        ]
    };
    let instance = |shown: &&Shown| one_line(&shown.claim.result.finding.witness);
    let aligned = table(&["alpha", "published", "found", "verdict"], &sorted.iter().map(row).collect_vec());
    let column = aligned.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    let instances = ["worst instance".into()].into_iter().chain(sorted.iter().map(instance)).collect_vec();
    let has_room = instances.iter().all(|instance| column + instance.chars().count() + 4 <= WIDTH);
    let line = |(k, (line, instance)): (usize, (&str, &String))| match (has_room, k) {
        (true, _) => format!("  {line:column$}  {instance}\n"),
        (false, 0) => format!("  {line}\n"),
        (false, _) => format!("  {line}\n    {}", wrapped(&format!("on {instance}"), WIDTH - 4, "       ")),
    };
    let heading = wrapped(&format!("{}, {side} bound: {family}", first.source()), WIDTH, "    ");
    heading + &aligned.lines().zip(&instances).enumerate().map(line).join("")
}
