//! A lower bound for every n: one profile, or a family whose ratios tend to it.

use crate::Result;
use crate::certify::{Certified, checked};
use crate::search::task::Task;
use distortion_check::format::{Certificate, Count, Kind};
use distortion_control::{begin, current};
use distortion_exact::{Eps, Field, Germ, Ratio, Real};
use distortion_model::{Objective, Placement, Profile};
use distortion_prove::Repeated;
use distortion_prove::counts::Worst;
use distortion_render::text::{family_story, story};
use distortion_results::findings::Finding;
use distortion_results::game::{EVERY_N, Game};
use distortion_results::verified::{Checked, Stamp, note};
use distortion_results::witness::{family_through, from_model};
use std::convert::Infallible;

/// Two consecutive members of a family.
type Members = [(Profile<Real>, Placement<Real>); 2];

pub struct Lower {
    pub finding: Finding<Count>,
    pub ratio_in_n: Option<String>,
    pub checked: Checked,
    /// The witness, for people.
    pub story: String,
}

impl Lower {
    pub(super) fn of_profile(Certified { finding, checked, .. }: Certified) -> Lower {
        let story = story(&finding);
        let Ok(mut finding) = finding.try_map::<_, Infallible>(&mut |&count| Ok(Count::Whole(count)));
        finding.game.agents = EVERY_N;
        Lower { finding, ratio_in_n: None, checked, story }
    }

    /// A stop does not keep it from being certified, since it is small.
    pub(super) fn of_worst(task: &Task, worst: &Worst) -> Result<Lower> {
        begin("certifying the worst profile", "steps");
        current().unstopped().on_one_profile().run(|| match worst.is_limit() {
            true => Lower::of_limit(task, &[worst.member(1), worst.member(2)], &worst.ratio),
            false => task.attacker().certify_in_full(&worst.member(1).0).map(Lower::of_profile),
        })
    }

    /// One profile if that will do, and otherwise the family.
    pub(super) fn of_repeated(task: &Task, Repeated { ratio, members }: &Repeated) -> Result<Lower> {
        begin("certifying the worst profile", "steps");
        match task.attacker().certify_in_full(&members[0].0)? {
            attained if attained.ratio >= *ratio => Ok(Lower::of_profile(attained)),
            _ => Lower::of_limit(task, members, ratio),
        }
    }

    fn of_limit(task: &Task, members: &Members, ratio: &Ratio<Real>) -> Result<Lower> {
        let [first, second] =
            members.each_ref().map(|(profile, placement)| from_model(profile, &[(None, placement.clone())]));
        let (witness, game) = (family_through(&first, &second), Game { agents: EVERY_N, ..task.game() });
        let claim = task.attacker().claim(Kind::Limit, ratio.to_string(), &game);
        let checked = checked(Certificate { family: Some(witness.clone()), ..claim })?;
        let ratio_in_n = ratio_in_n(members);
        let story = family_story(&witness, game.problem, &ratio_in_n);
        let finding = Finding {
            certified: Stamp::certified(&checked, &game, ratio),
            game,
            ratio: ratio.clone(),
            ratio_float: ratio.approx(),
            needs_empty_facility: members[0].0.roster.capacities.contains(&0),
            chosen_alpha: None,
            witness,
            menu_witnesses: Vec::new(),
            lottery: None,
            notes: vec![note(&checked)],
        };
        Ok(Lower { finding, ratio_in_n: Some(ratio_in_n), checked, story })
    }
}

/// From two members of a family, as `eps` tends to 0.
fn ratio_in_n(members: &Members) -> String {
    let [start, next] = members.each_ref().map(|(profile, _)| Germ::count(profile.roster.agents()));
    let steps = Germ::variable().minus(&start).over(&next.minus(&start));
    let in_n = |cost: fn(&Placement<Real>, Objective) -> Eps<Real>| {
        let [first, second] =
            members.each_ref().map(|(_, own)| Germ::from_real(cost(own, Objective::Social).base()));
        first.plus(&second.minus(&first).times(&steps))
    };
    Ratio::new(in_n(Placement::paid), in_n(Placement::best)).to_string().replace("alpha", "n")
}
