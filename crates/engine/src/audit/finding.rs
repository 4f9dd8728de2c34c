//! One stored ratio. Its placements go to the checker; where they are less than a certificate, the
//! profile is attacked again.

use super::again;
use super::error::{LoadError, Loaded};
use distortion_check::format::{Certificate, Kind, Witness};
use distortion_check::{Reason, Rejection};
use distortion_exact::{Ratio, Real};
use distortion_results::audited::{Audited, Evidence, Remark, StatedSearch};
use distortion_results::findings::{Coverage, Finding};
use distortion_results::game::Game;
use distortion_results::opponent::OpponentName::{Any, AnyRandomized, Given, GivenLottery};
use distortion_results::parsed_witness::{ParsedWitness, is_assigned};
use distortion_results::statement::Statement;
use distortion_results::verified::{Checked, Verified};
use itertools::Itertools;

pub struct Stored<'a> {
    pub finding: &'a Finding,
    pub search: Option<StatedSearch>,
    /// Whether the engine finished its attack on this profile, and so can do so again.
    pub is_exact: bool,
}

impl Stored<'_> {
    pub fn audited(&self, file: &str) -> Loaded<Audited> {
        let Finding { game, ratio: stated, witness, .. } = self.finding;
        let parsed = ParsedWitness::of_finding(self.finding)?;
        self.check_size()?;
        self.check_value(&parsed, stated)?;
        let (mut certificate, mut narrowed) = self.certificate(&stated.to_string())?;
        let mut direct = Verified::check_in_either_format(&certificate);
        let is_partial =
            |rejection: &Rejection| rejection.is_too_large() || rejection.reason == Reason::MissingAssignment;
        if !self.is_exact
            && game.against == Any
            && game.menu.is_empty()
            && direct.as_ref().is_err_and(is_partial)
        {
            certificate.claim.against = "given".into();
            certificate.witnesses[0].placements.truncate(1);
            direct = Verified::check_in_either_format(&certificate);
            narrowed = Some(Remark::Unfinished);
        }
        let search = self.search.filter(|_| narrowed.is_none());
        // The witness of an exhaustive search must have no larger ratio either.
        let is_maximum =
            search.is_some_and(|search| search.coverage.is_exhaustive()) && !stated.is_infinite();
        let may_lack_evidence = |rejection: &Rejection| {
            is_partial(rejection)
                // Weights that depend on eps are stored as their limits.
                || rejection.reason == Reason::BelowBound && game.against == AnyRandomized
        };
        let checked = match direct {
            Ok(verified) if is_maximum => attacked(&certificate, stated).map(|_| Ok(verified))?,
            Ok(verified) => Ok(verified),
            Err(rejection) if self.is_exact && may_lack_evidence(&rejection) => {
                attacked(&certificate, stated)?
            }
            Err(rejection) if rejection.is_too_large() => Err(rejection.to_string()),
            Err(rejection) => return Err(LoadError::rejected("its witness", &rejection)),
        };
        let mut entry = match checked {
            Ok(verified) => {
                let whole = verified.with_facilities(game.facilities);
                let whole = whole.map_err(|rejection| LoadError::rejected("its witness", &rejection))?;
                Audited {
                    evidence: Evidence::Verified(verified.into()),
                    ..Audited::new(file, Statement::of(whole)?)
                }
            }
            Err(why) => {
                certificate.claim.facilities = game.facilities;
                let evidence = Evidence::Unchecked((witness.clone(), parsed).into());
                Audited { evidence, ..Audited::new(file, Statement::unchecked(&certificate, why)?) }
            }
        };
        let is_renamed = entry.statement.game().against != game.against && !game.against.is_everyone();
        entry.outsider = is_renamed.then(|| game.against.clone());
        entry.rule_name.clone_from(&self.finding.rule_name);
        (entry.search, entry.remarks) = (search, narrowed.into_iter().collect());
        Ok(entry)
    }

    /// The witnesses must be profiles of the family, or the one profile that the file describes.
    fn check_size(&self) -> Loaded<()> {
        let Finding { game, witness, menu_witnesses, ratio, .. } = self.finding;
        let family = self.search.unwrap_or(StatedSearch {
            coverage: Coverage::Sampled,
            agents: game.agents,
            min_capacity: 0,
        });
        let may_pad = self.search.is_some()
            && family.min_capacity == 0
            && game.against.is_everyone()
            && game.info.declared.is_empty();
        let (f, most) = (witness.facilities.len(), distortion_model::MAX_FACILITIES);
        let agents = witness.agents.iter().map(|group| group.count).sum::<u64>();
        let fits = (f == game.facilities || may_pad && (f..=most).contains(&game.facilities))
            && family.has(witness)
            && (self.search.is_some() || agents == game.agents)
            && menu_witnesses.iter().all(|other| other.facilities == witness.facilities);
        if !fits {
            Err(LoadError::altered("its witness does not fit its `facilities`, `agents` and `min_capacity`"))
        } else if family.coverage.is_exhaustive() && !self.is_exact && !ratio.is_infinite() {
            Err(LoadError::altered("it is marked exhaustive, and also as not exact"))
        } else {
            Ok(())
        }
    }

    fn check_value(&self, parsed: &ParsedWitness, stated: &Ratio<Real>) -> Loaded<()> {
        let game = &self.finding.game;
        if !parsed.is_lottery_feasible() {
            return Err(LoadError::altered(
                "its `lottery` does not seat every agent once, within the capacities",
            ));
        } else if !self.is_exact && game.against == AnyRandomized {
            // The lottery of an unfinished attack is not yet the best, so only the weights count.
            return Ok(());
        }
        let Some(shown) = parsed.shown_ratio() else {
            return Err(LoadError::altered("a placement of its witness does not fit the profile"));
        };
        // A stored ratio may have another square root than its witness, which rules out arithmetic.
        let is_shown = shown.to_string() == stated.to_string();
        // The checker then holds the placement to the ratio.
        let may_exceed = !self.is_exact && game.against == Any;
        if !is_shown && !may_exceed {
            return Err(LoadError::altered(format!(
                "it states the ratio {stated}, but its witness shows {shown}"
            )));
        }
        let chances =
            distortion_check::chances_of(&self.claim_at_one_alpha("1").claim, &self.finding.witness);
        if chances.and_then(Result::ok).is_some_and(|chances| Some(chances) != parsed.lottery) {
            return Err(LoadError::altered(format!("its `lottery` is not that of {}", game.against)));
        }
        Ok(())
    }

    fn chosen_alpha(&self) -> Option<Real> {
        self.finding.chosen_alpha.as_ref()?.parse().ok()
    }

    fn claim_at_one_alpha(&self, bound: &str) -> Certificate {
        let Finding { game, witness, .. } = self.finding;
        let game = Game {
            alpha: game.alpha.clone().or(self.chosen_alpha()),
            menu: Vec::new(),
            facilities: witness.facilities.len(),
            against: match game.against.is_users_own() {
                true if witness.lottery.is_some() => GivenLottery,
                true => Given,
                false => game.against.clone(),
            },
            ..game.clone()
        };
        Certificate { witnesses: vec![witness.clone()], ..game.claim(Kind::Lower, bound) }
    }

    /// What the stored placements may prove, with a remark if that is less than the file states.
    fn certificate(&self, bound: &str) -> Loaded<(Certificate, Option<Remark>)> {
        let Finding { game, menu_witnesses, .. } = self.finding;
        let mut certificate = self.claim_at_one_alpha(bound);
        match &self.chosen_alpha() {
            None if game.menu.is_empty() => Ok((certificate, None)),
            Some(chosen)
                if game.alpha.is_none() && game.menu.contains(chosen) && menu_witnesses.is_empty() =>
            {
                Ok((certificate, Some(Remark::OneAlphaOf(game.menu.clone()))))
            }
            Some(chosen) if game.alpha.is_none() && game.menu.contains(chosen) => {
                (certificate.claim.kind, certificate.claim.alpha) = (Kind::Adaptive, None);
                (certificate.claim.menu, certificate.witnesses) =
                    (game.menu.iter().map(Real::to_string).collect(), menu_witnesses.clone());
                Ok((certificate, None))
            }
            _ => Err(LoadError::altered("its `alpha`, `menu` and `chosen_alpha` do not fit together")),
        }
    }
}

/// The checker's word on a new attack, which must give the stated ratio.
fn attacked(certificate: &Certificate, stated: &Ratio<Real>) -> Loaded<Checked> {
    let game = Game::of(certificate)?;
    let parsed = |(index, witness): (usize, &Witness)| {
        let alpha = game.menu.get::<usize>(index).or(game.alpha.as_ref());
        ParsedWitness::new(&game, alpha.cloned(), witness, witness.lottery.as_deref())
    };
    let parsed_witnesses: Vec<ParsedWitness> =
        certificate.witnesses.iter().enumerate().map(parsed).try_collect()?;
    let given = match parsed_witnesses[0].placements.first().filter(|_| game.against == Given) {
        Some((_, first)) if is_assigned(first) => {
            Some(first.assignment(parsed_witnesses[0].profile.roster.groups.len()))
        }
        _ => None,
    };
    let profiles = parsed_witnesses.iter().map(|parsed| parsed.profile.clone()).collect_vec();
    let (ratio, checked) = again::attack(&game, &profiles, given, parsed_witnesses[0].lottery.clone())?;
    match ratio.to_string() == stated.to_string() {
        true => Ok(checked),
        false => Err(LoadError::altered(format!(
            "it states the ratio {stated}, but against {} the profile of its witness has ratio {ratio}",
            game.against
        ))),
    }
}
