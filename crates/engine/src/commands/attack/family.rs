//! The ratio of a family as a function of n, and its limit.

use crate::candidates::Rated;
use crate::certify::{Attacker, certificate};
use crate::growing::{Growing, Lower};
use crate::opponent::Against;
use crate::wording::{describe, missed, with_float};
use crate::{Answer, Failure, Input, Options, Result};
use distortion_adversary::Stats;
use distortion_check::format::Certificate;
use distortion_control::{begin, current};
use distortion_input::read_member;
use distortion_model::Growth;
use distortion_results::findings::{Candidate, Stopped};
use distortion_results::printed;
use itertools::Itertools;
use serde_json::{Value, json};

pub struct OfFamily {
    pub lower: Lower,
    /// Whether the function is the exact supremum at both large members.
    pub is_exact: bool,
    rated: Option<Rated>,
    stats: Stats,
    objections: Vec<String>,
}

/// The first member gives the placements, and the second tests their function.
fn worst(attackers: [Attacker; 2], members: [Growing; 2]) -> Result<(Lower, bool, Stats)> {
    members[0].check_supported(attackers[0])?;
    let (found, other) = (members[0].attack(attackers[0])?, members[1].attack(attackers[1])?);
    let forced = members[0].forced(attackers[0], &found.placements);
    let is_exact = members
        .iter()
        .zip([&found.ratio, &other.ratio])
        .all(|(own, ratio)| forced.at(own.growth.n).as_ref() == Some(ratio));
    Ok((members[0].certified(attackers[0], &found.placements, &forced)?, is_exact, found.stats))
}

pub(super) fn attack(input: &Input, large: [Growth; 2], options: &Options) -> Result<OfFamily> {
    let read = |growth: Growth| read_member(&input.source, &input.overrides, Some(growth.n));
    let files = [read(large[0])?, read(large[1])?];
    let members = [0, 1].map(|k| Growing { profile: &files[k].profile, growth: large[k] });
    let (objective, names) = (files[0].objective, &files[0].profile.names);
    let against_each = |opponents: [Against; 2]| {
        opponents[0].check_profile(members[0].profile, objective)?;
        let attackers =
            opponents.each_ref().map(|against| Attacker { against, objective, tuning: options.tuning });
        current().on_one_profile().run(|| worst(attackers, members))
    };
    let explained = |failure: Failure| {
        failure
            .stop()
            .map_or(failure, |stop| Failure::stopped(stop, "the function of n was found"))
            .within(input.source.name())
    };
    begin("attacking", "steps");
    let first = Against::of_file(&files[0], options)?;
    let second = if first.name.is_given() { Against::of_file(&files[1], options)? } else { first.clone() };
    let (mut lower, is_exact, stats) = against_each([first, second]).map_err(explained)?;
    let candidate = |(x, name): (usize, &String)| {
        let (Lower { finding, .. }, exact, _) =
            against_each(members.map(|own| Against::given(own.profile.roster.all_to(x))))?;
        Ok(Candidate {
            name: name.clone(),
            ratio: finding.ratio.into(),
            ratio_float: finding.ratio_float,
            exact,
            certified: finding.certified,
        })
    };
    let candidates = files[0]
        .profile
        .roster
        .problem
        .is_election()
        .then(|| names.iter().enumerate().map(candidate).try_collect());
    let [n, other] = large.map(|own| own.n);
    lower.finding.notes.push(match is_exact {
        true => format!("The function is the exact supremum at n = {other} and at n = {n}. For other large n, only the lower bound is checked."),
        false => format!("The function is only a lower bound, since the exact supremum at n = {other} or at n = {n} is higher."),
    });
    let objections = missed(files[0].expect.as_ref(), &lower.finding.ratio).into_iter().collect();
    Ok(OfFamily {
        lower,
        is_exact,
        rated: candidates.transpose().map_err(explained)?.map(Rated::of),
        stats,
        objections,
    })
}

impl OfFamily {
    pub fn certificate(&self) -> Result<&Certificate> {
        certificate(&self.lower.checked)
    }

    pub fn candidates(&self) -> &[Candidate] {
        self.rated.as_ref().map_or(&[], |rated| &rated.candidates)
    }
}

impl Answer for OfFamily {
    fn text(&self) -> String {
        let Lower { finding, ratio_in_n, story, .. } = &self.lower;
        format!(
            "{}\nRatio: {}{}, the limit of {} as n grows\n\n{}{story}\n{}\n",
            describe(&finding.game, "large n"),
            if self.is_exact { "" } else { "at least " },
            with_float(&finding.ratio.to_string(), finding.ratio_float),
            ratio_in_n.as_deref().unwrap_or_default(),
            self.rated.as_ref().map(|rated| rated.table() + "\n").unwrap_or_default(),
            finding.notes.join("\n")
        )
    }

    fn json(&self) -> Value {
        json!(printed::Attack {
            format: printed::FORMAT,
            finding: &self.lower.finding,
            ratio_in_n: self.lower.ratio_in_n.as_deref(),
            exact: self.is_exact,
            stopped: Stopped::Finished,
            candidates: self.candidates(),
            at_most: None,
            concrete: None,
        })
    }

    fn objections(&self) -> Vec<String> {
        self.objections.clone()
    }

    fn stats(&self) -> Option<&Stats> {
        Some(&self.stats)
    }
}
