//! A lower bound against every deterministic algorithm.

use crate::answers::{self, Answers};
use crate::definitions::{Definitions, list};
use crate::library::Part;
use crate::numbers::{
    common_denominator, expression, expression_in_t, fraction, optional_fraction, polynomial,
};
use crate::refusal::{Refusal, unsupported};
use crate::statement::{self, Claim, Space, proof_opening};
use crate::theorem::Theorem;
use distortion_check::format::Witness;
use distortion_check::parts::{Game, Numbers, Profile};
use distortion_exact::{Eps, Field, Ratio, Real};
use itertools::Itertools;

const MAX_AGENTS: u128 = 64;
/// The ways to seat the agents, each of whom has a name here, times their number.
const MAX_SEATINGS: f64 = 40_000.0;
const MAX_COMPARISONS: usize = 200_000;

struct Lower<'a> {
    claim: &'a Claim,
    profile: Profile<'a, Real>,
    space: Space,
    ranks: bool,
    radicand: Option<u32>,
    all: Vec<Answers>,
}

/// Refuses what would take the kernel too long.
pub fn few_answers<F: Field>(
    game: &Game,
    alpha_and_bound: (&F, &Ratio<F>),
    profile: &Profile<F>,
    witness: &Witness,
    numbers: &Numbers<F>,
) -> Result<Vec<Answers<F>>, Refusal> {
    let agents = profile.agents();
    if agents > MAX_AGENTS {
        return unsupported(format!("it has {agents} agents, and the limit is {MAX_AGENTS}"));
    }
    let factorial = |k: u64| (1..=k).map(|factor| factor as f64).product::<f64>();
    let ways =
        profile.capacities.iter().fold(factorial(agents as u64), |ways, &seats| ways / factorial(seats));
    let most = (MAX_SEATINGS / agents as f64).floor();
    if ways.round() > most {
        return unsupported(format!(
            "its {agents} agents have over {most} assignments, too many to go through"
        ));
    }
    let all = answers::find(game, alpha_and_bound, profile, witness, numbers)?;
    let each_case = agents as usize * game.setting.facilities.pow(2);
    let comparisons: usize =
        all.iter().map(|answers| answers.distances.len().pow(3) + answers.cases.len() * each_case).sum();
    if comparisons > MAX_COMPARISONS {
        return unsupported(format!(
            "its proof needs {comparisons} comparisons, and the limit is {MAX_COMPARISONS}"
        ));
    }
    Ok(all)
}

pub fn reports<F: Field>(profile: &Profile<F>) -> impl Iterator<Item = String> {
    let groups = profile.reports.iter().zip(&profile.counts);
    groups.flat_map(|(report, &count)| (0..count).map(|_| statement::report(report)))
}

pub fn theorem(
    game: &Game,
    claim: &Claim,
    witness: &Witness,
    numbers: &Numbers<Real>,
) -> Result<Theorem, Refusal> {
    let setting = &game.setting;
    let profile = Profile::read(setting, witness, numbers)?;
    let alpha = claim.alpha.clone().unwrap_or_else(Real::one);
    let all = few_answers(game, (&alpha, &claim.bound), &profile, witness, numbers)?;
    let constants =
        [Some(alpha), claim.bound.finite()].into_iter().flatten().find_map(|value| value.radicand());
    let lower = Lower {
        claim,
        profile,
        space: Space::new(setting.line, setting.order),
        ranks: setting.ord,
        radicand: constants.or_else(|| all.iter().find_map(Answers::radicand)),
        all,
    };
    Ok(Theorem {
        parts: vec![Part::Game, Part::Surds, Part::Polynomials, Part::Lower],
        statement: lower.statement(),
        proof: lower.proof(),
    })
}

impl Lower<'_> {
    fn gaps(&self) -> Option<&Vec<Vec<Eps<Real>>>> {
        self.profile.space.as_ref().map(|space| &space.distances)
    }

    /// Whether the distances that the algorithm sees depend on how near r is to the bound.
    fn has_parameter(&self) -> bool {
        self.gaps().into_iter().flatten().flatten().any(Eps::has_eps)
    }

    fn statement(&self) -> String {
        let (profile, Lower { space, ranks, .. }) = (&self.profile, self);
        let (n, f) = (profile.agents(), profile.capacities.len());
        let reports = reports(profile).join(",\n  ");
        let below =
            self.claim.bound.finite().map_or(String::new(), |bound| format!(" r < {} →", expression(&bound)));
        let parameter = if self.has_parameter() { " ∃ t : K, 0 < t ∧" } else { "" };
        let gaps = self.gaps().map_or(String::new(), |rows| {
            let rows = rows.iter().map(|row| list(row.iter().map(expression_in_t)));
            format!("    P.gaps = [{}] ∧\n", { rows }.join(",\n      "))
        });
        format!(
            "{}\ndef capacity : Fin {f} → Nat := {}.get\n\n\
             /-- Each agent's ranking, and the facilities that she approves. -/\n\
             def reports : Fin {n} → Report {f} := List.get [\n  {reports}]\n\n\
             {}  ∀ r : K,{below}{parameter}\n  \
             ∀ μ : Fin {n} → Fin {f}, IsAssignment capacity μ →\n  \
             ∃ P : Placement K {n} {f}, P.LiesIn {space} ∧ P.Fits {ranks} {} reports ∧\n{gaps}    \
             ∃ o, IsAssignment capacity o ∧ r * cost P.trip o < cost P.trip μ\n",
            statement::names(profile.names.0.iter().copied()),
            list(&profile.capacities),
            self.claim.opening(self.radicand),
            self.claim.alpha_in_k(),
        )
    }

    fn proof(&self) -> String {
        let (Lower { space, ranks, claim, .. }, f) = (self, self.profile.capacities.len());
        let scale = common_denominator(self.all.iter().flat_map(Answers::coefficients));
        let gaps = self.gaps().map_or("none".into(), |rows| {
            format!(
                "some {}",
                list(rows.iter().map(|row| list(row.iter().map(|gap| polynomial(gap, &scale)))))
            )
        });
        let bound =
            claim.bound.finite().map_or("⟨⟨1, 0⟩, ⟨0, 0⟩⟩".into(), |bound| fraction(&bound));
        let (root, alpha) = (self.radicand.unwrap_or(0), optional_fraction(claim.alpha.as_ref()));
        let mut data = Definitions::default();
        let names = self
            .all
            .iter()
            .map(|answers| define(answers, &self.profile, "", &|value| polynomial(value, &scale), &mut data))
            .collect_vec();
        // One theorem each, so that the kernel forgets what it has computed.
        let tested = names.iter().enumerate().map(|(k, name)| {
            format!(
                "noncomputable def first{} := {name} :: first{k}\n\
                 theorem tested{0} : ∀ A ∈ first{0}, A.test claim := List.forall_mem_cons.mpr ⟨by decide +kernel, tested{k}⟩\n",
                k + 1
            )
        });
        let (tested, count) = (tested.collect::<String>(), names.len());
        let below = if claim.bound.is_infinite() { "" } else { " _" };
        let introduction =
            if self.has_parameter() { "refine ⟨t, small, fun μ hμ => ?_⟩" } else { "intro μ hμ" };
        let conclusion = match self.gaps() {
            Some(_) => format!(
                "refine ⟨P, lies, fits, (gaps _ rfl).trans ((map_entries (1 / {scale} * Poly.val s t ·) _ (by decide +kernel)).trans ?_), rest⟩\n  \
                 clear all gaps rest lies fits\n  \
                 simp only [List.map, Poly.val, List.cons.injEq, and_true]\n  and_intros <;> numbers"
            ),
            None => "exact ⟨P, lies, fits, rest⟩".into(),
        };
        format!(
            "noncomputable def claim : Claim {f} := ⟨{root}, {space}, {ranks}, {alpha}, {bound}, capacity, {gaps}⟩\n\n{}\n\
             def first0 : List (Answers {f}) := []\ntheorem tested0 : ∀ A ∈ first0, A.test claim := by simp [first0]\n{tested}\n\
             theorem covered : covers reports (List.finRange _) capacity (first{count}.flatMap (·.cases)) := by decide +kernel\n\n\
             {}  intro r{below}\n  \
             obtain ⟨t, small, all⟩ := lower_bound claim reports first{count} {} s (1 / {scale}) r root (by numbers)\n    \
             (by simp only [claim, Claim.HasAlpha] <;> numbers) (by simp only [claim]; numbers) tested{count} covered\n  \
             {introduction}\n  obtain ⟨P, lies, fits, gaps, rest⟩ := all μ hμ\n  {conclusion}\n",
            data.source,
            proof_opening(self.radicand),
            claim.alpha_in_k(),
        )
    }
}

/// `namespace` is that of the types, and `polynomial` writes a `Poly`.
pub fn define<F: Field>(
    answers: &Answers<F>,
    profile: &Profile<F>,
    namespace: &str,
    polynomial: &dyn Fn(&Eps<F>) -> String,
    data: &mut Definitions,
) -> String {
    let (f, poly) = (profile.capacities.len(), format!("{namespace}Poly"));
    let mut row = |values: &Vec<Eps<F>>| {
        let names = values.iter().map(|value| data.name(&poly, polynomial(value))).collect_vec();
        data.long_list(&poly, &names)
    };
    let (rows, positions) = (answers.distances.iter().map(&mut row).collect_vec(), row(&answers.positions));
    let distances = data.long_list(&format!("List {poly}"), &rows);
    let entry_type = format!("{namespace}Entry {f}");
    let cases = answers.cases.iter().map(|agents| {
        let entries = agents.iter().map(|agent| {
            let report = data.name(&format!("Report {f}"), statement::report(&profile.reports[agent.group]));
            let nearest = answers.nearest(agent.site, f);
            data.name(
                &entry_type,
                format!("⟨{report}, {}, {}, {nearest}, {}⟩", agent.seat, agent.site, agent.best),
            )
        });
        let entries = entries.collect_vec();
        data.long_list(&entry_type, &entries)
    });
    let cases = cases.collect_vec();
    let cases = data.long_list(&format!("List ({entry_type})"), &cases);
    data.name(&format!("{namespace}Answers {f}"), format!("⟨{distances}, {positions}, {cases}⟩"))
}
