//! A lower bound for large n: one profile, or a family whose ratios tend to it.

use crate::certify::{Attacker, Certified, checked};
use crate::{Failure, Result};
use distortion_adversary::{Attack, Evidence, Opponent, Technique};
use distortion_attack::growing::Forced;
use distortion_check::MAX_ASSIGNMENTS;
use distortion_check::format::{Certificate, Count, Kind};
use distortion_control::current;
use distortion_exact::Real;
use distortion_model::{Growth, Objective, Placement, Profile};
use distortion_render::text::{family_story, story};
use distortion_results::findings::Finding;
use distortion_results::game::{EVERY_N, Game};
use distortion_results::verified::{Checked, Stamp, note};
use distortion_results::witness::{Weighted, count_in_n, from_model};
use itertools::Itertools;
use std::convert::Infallible;

pub struct Lower {
    pub finding: Finding<Count>,
    pub ratio_in_n: Option<String>,
    pub checked: Checked,
    /// The witness, for people.
    pub story: String,
}

/// A family, known by one member with a large n.
#[derive(Clone, Copy)]
pub struct Growing<'a> {
    pub profile: &'a Profile<Real>,
    pub growth: Growth,
}

impl From<Certified> for Lower {
    fn from(Certified { finding, checked, .. }: Certified) -> Lower {
        let story = story(&finding);
        let Ok(finding) = finding.try_map::<_, Infallible>(&mut |&count| Ok(Count::Whole(count)));
        Lower { finding, ratio_in_n: None, checked, story }
    }
}

impl Growing<'_> {
    /// Refuses an opponent whose outcomes no certificate can follow as n grows.
    pub fn check_supported(self, attacker: Attacker) -> Result<()> {
        let (roster, name) = (&self.profile.roster, attacker.against.name.to_string());
        let (allowed, growing) =
            (roster.allowed(), |all: &[u64]| all.iter().filter(|&&own| self.growth.grows(own)).count());
        let empty = allowed.capacities().iter().sum::<u64>() - roster.agents();
        let are_few =
            || growing(&roster.counts()) + growing(&[empty]) <= 1 || growing(allowed.capacities()) <= 1;
        let why = match &attacker.against.opponent {
            Opponent::Any if !self.has_vertices(attacker) && !are_few() => {
                "without `dist` and the sum, the number of its assignments must not grow, so only one count or only one \
                 capacity may; attack any-randomized, which is a lower bound for it"
            }
            Opponent::Program(_) => {
                "it cannot be looked into; write it as a CostRule or a CountRule in Python"
            }
            Opponent::AnyRandomized => return Ok(()),
            other if other.is_random() || name == "plurality-veto" => {
                "its outcome is not linear in n; choose another opponent"
            }
            _ => return Ok(()),
        };
        Err(Failure::bad_input(format!(
            "counts in n are not supported against {name}: {why}, or write numbers"
        )))
    }

    fn has_vertices(self, attacker: Attacker) -> bool {
        self.profile.roster.problem.is_election()
            || self.profile.layout.is_some() && attacker.objective == Objective::Social
    }

    /// Of this member.
    pub fn attack(self, attacker: Attacker) -> Result<Attack<Real>> {
        let evidence = if self.has_vertices(attacker) { Evidence::Vertices } else { Evidence::UpTo };
        let attacker = Attacker { tuning: attacker.tuning.without(Technique::Branching), ..attacker };
        let found = attacker.attack(self.profile, evidence(MAX_ASSIGNMENTS))?;
        match current().stop().filter(|_| !found.is_finished) {
            Some(stop) => Err(stop.into()),
            None if found.is_complete => Ok(found),
            None => Err(Failure::bad_input(format!(
                "the family has over {MAX_ASSIGNMENTS} assignments to answer; write numbers in place of n"
            ))),
        }
    }

    pub fn forced(self, attacker: Attacker, placements: &[Weighted<Real>]) -> Forced {
        let placements = placements.iter().map(|(_, own)| own);
        match attacker.against.opponent {
            Opponent::AnyRandomized => {
                Forced::by_weights(self.profile, self.growth, &placements.collect_vec())
            }
            _ => Forced::by_answers(self.profile, self.growth, placements, attacker.objective),
        }
    }

    /// What the placements of this member show for the family.
    pub fn certified(
        self,
        attacker: Attacker,
        placements: &[Weighted<Real>],
        forced: &Forced,
    ) -> Result<Lower> {
        let (game, ratio) = (Game { agents: EVERY_N, ..attacker.game_of(self.profile) }, forced.limit());
        let in_n = &mut |&count: &u64| Ok::<_, Infallible>(count_in_n(self.growth.function(count)));
        let Ok(mut witness) = from_model(self.profile, placements).try_map(in_n);
        for (placement, weight) in witness.placements.iter_mut().zip(&forced.weights) {
            placement.weight = Some(weight.text("n", true));
        }
        witness.placements.retain(|own| own.weight.as_deref() != Some("0"));
        let claim = attacker.claim(Kind::Limit, ratio.to_string(), &game);
        let checked = checked(Certificate { family: Some(witness.clone()), ..claim })?;
        let story = family_story(&witness, game.problem, &forced.text());
        let finding = Finding {
            certified: Stamp::certified(&checked, &game, &ratio),
            game,
            rule_name: attacker.against.rule_name.clone(),
            ratio_float: ratio.approx(),
            ratio,
            needs_empty_facility: self.profile.roster.capacities.contains(&0),
            chosen_alpha: None,
            witness,
            menu_witnesses: Vec::new(),
            lottery: None,
            notes: vec![note(&checked)],
        };
        Ok(Lower { finding, ratio_in_n: Some(forced.text()), checked, story })
    }

    /// The adversary's best.
    pub fn worst(self, attacker: Attacker) -> Result<Lower> {
        let placements = self.attack(attacker)?.placements;
        self.certified(attacker, &placements, &self.forced(attacker, &placements))
    }

    /// One placement, which the opponent may answer so for all large n.
    pub fn shown_by(self, attacker: Attacker, placement: Placement<Real>) -> Result<Lower> {
        let placements = [(None, placement)];
        self.certified(attacker, &placements, &self.forced(attacker, &placements))
    }
}
