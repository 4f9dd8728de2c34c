//! An upper bound for VirtualMinMatch, or for the rule of one table.

use crate::clauses::{self, Clause, Setting};
use crate::coding;
use crate::definitions::{Definitions, list};
use crate::library::Part;
use crate::numbers::{argument, expression, fraction, optional_fraction};
use crate::refusal::{Refusal, unsupported};
use crate::refutation::refute;
use crate::statement::{self, Claim, Space, proof_opening};
use crate::theorem::Theorem;
use distortion_check::format::Certificate;
use distortion_check::parts::{CostTable, CostTables, Game, Rule};
use distortion_exact::{Field, Real};
use itertools::Itertools;

const MAX_CASES: usize = 10_000;

struct Upper<'a> {
    claim: &'a Claim,
    bound: Real,
    setting: Setting<'a>,
    every_f: bool,
}

pub fn theorem(game: &Game, mut claim: Claim, certificate: &Certificate) -> Result<Theorem, Refusal> {
    let (claimed, rule) = (&game.setting, game.rule()?);
    // The statement has only what the rule reads, and so holds with more information too.
    let read = match rule {
        Rule::Table(tables) => Some(&tables.setting),
        _ if certificate.claim.against == "virtual-min-match" => None,
        _ => {
            return unsupported(format!(
                "it is about {rule}, and not virtual-min-match or a synthesised rule"
            ));
        }
    };
    claim.alpha.take_if(|_| read.is_some_and(|read| !read.app));
    let upper = Upper {
        claim: &claim,
        bound: claim.bound.finite().expect("the checker accepts only finite upper bounds"),
        setting: Setting {
            facilities: claimed.facilities,
            space: Space::new(claimed.line, read.is_some_and(|read| read.order || claimed.order)),
            ranks: read.is_some_and(|read| read.ord),
            alpha: claim.alpha.as_ref(),
        },
        every_f: certificate.claim.holds_for.is_some(),
    };
    match (rule, &certificate.rule) {
        (Rule::Table(tables), Some(written)) => upper.of_table(&only_table(tables)?, &written.facilities),
        _ => upper.of_virtual_min_match(),
    }
}

/// With no negative price. Adding to all prices of a report changes no choice.
fn only_table(rule: &CostTables) -> Result<CostTable, Refusal> {
    let [table] = &rule.tables[..] else { return unsupported("its rule has several tables") };
    if rule.setting.top.is_some() {
        return unsupported("its rule reads partial rankings");
    }
    let mut table = table.clone();
    for costs in table.values_mut() {
        let least = costs.iter().fold(0, |least: i64, &cost| least.min(cost));
        let Some(raised) = costs.iter().map(|cost| cost.checked_sub(least)).collect() else {
            return unsupported("the costs of one of its rule's rows are over 2^63 apart");
        };
        *costs = raised;
    }
    Ok(table)
}

impl Upper<'_> {
    fn radicand(&self) -> Option<u32> {
        self.bound.radicand().or_else(|| self.setting.alpha?.radicand())
    }

    fn statement(&self, rule: &str) -> String {
        let Setting { space, ranks, facilities, .. } = self.setting;
        let (counts, f) = if self.every_f { ("n f", "f".into()) } else { ("n", facilities.to_string()) };
        format!(
            "{}  ∀ ({counts} : Nat) (capacity : Fin {f} → Nat), ((List.finRange {f}).map capacity).sum = n →\n  \
             ∀ (P : Placement K n {f}) (reports : Fin n → Report {f}), P.LiesIn {space} → P.Fits {ranks} {} reports →\n    \
             Achieves {} P capacity ({rule} capacity reports)\n",
            self.claim.opening(self.radicand()),
            self.claim.alpha_in_k(),
            argument(expression(&self.bound)),
        )
    }

    /// It leaves `hB`, and with approvals `hα`: the bound and α as fractions.
    fn proof_opening(&self) -> String {
        let is = |name: &str, value: &Real| {
            format!(
                "  have {name} : Fraction.Is {} s {} := by numbers\n",
                fraction(value),
                argument(expression(value))
            )
        };
        format!(
            "{}{}{}  intro n {}capacity sum P reports lies fits\n",
            proof_opening(self.radicand()),
            is("hB", &self.bound),
            self.setting.alpha.map_or(String::new(), |alpha| is("hα", alpha)),
            if self.every_f { "f " } else { "" },
        )
    }

    fn of_virtual_min_match(&self) -> Result<Theorem, Refusal> {
        let alpha = self.setting.alpha.expect("the rule needs approvals");
        let mut parts =
            vec![Part::Game, Part::Rules, Part::VirtualMinMatch, Part::Surds, Part::Cheapest, Part::Agents];
        let by_agents = alpha.clone().max(Real::int(2).plus(&Real::one().over(alpha)));
        let proof = if self.bound >= by_agents {
            format!(
                "{}  exact VirtualMinMatch.achieves (hα.one_le root (by decide +kernel)) (hα.le_of_test hB root (by decide +kernel))\n    \
                 (hα.slope_of_test hB root (by decide +kernel)) fits sum\n",
                self.proof_opening()
            )
        } else {
            parts.extend([
                Part::Cycles,
                Part::Cases,
                Part::Packing,
                Part::Trees,
                Part::Models,
                Part::VirtualCycles,
            ]);
            let own = format!("virtualClauses S.f {}", fraction(alpha));
            let mut data = Definitions::default();
            let refuted =
                self.cycles(&own, |p| self.setting.virtual_min_match(p), &mut data).map_err(|refusal| {
                    match refusal {
                        Refusal::Unsupported(why) => {
                            Refusal::Unsupported(format!("its bound is below {by_agents}, and {why}"))
                        }
                        other => other,
                    }
                })?;
            format!(
                "{}\n{refuted}\n{}  exact VirtualMinMatch.achieves_by_cycles S (by decide) _ _ root hα (hα.one_le root (by decide +kernel))\n    \
                 hB (hB.one_le root (by decide +kernel)) refuted sum lies fits\n",
                data.source,
                self.proof_opening()
            )
        };
        Ok(Theorem { parts, statement: self.statement("VirtualMinMatch P.gap"), proof })
    }

    fn of_table(&self, table: &CostTable, names: &[String]) -> Result<Theorem, Refusal> {
        let Setting { facilities: f, ranks, alpha, .. } = self.setting;
        let rows =
            table.iter().map(|(report, costs)| format!("({}, {})", statement::report(report), list(costs)));
        let statement = format!(
            "{}\n/-- For each ranking and set of approved facilities, the price of each facility. -/\n\
             def table : List (Report {f} × List Int) := [\n  {}]\n\n{}",
            statement::names(names.iter().map(String::as_str)),
            { rows }.join(",\n  "),
            self.statement("TableRule K table")
        );
        let (written_alpha, mut data) = (optional_fraction(alpha), Definitions::default());
        let refuted = self.cycles(
            &format!("tableClauses {written_alpha} table"),
            |p| self.setting.table(table, p),
            &mut data,
        )?;
        let Some(listed) = refute(self.setting.facts(1, vec![self.setting.unlisted(table)])) else {
            return unsupported("its rule's table lacks a report that an agent can make");
        };
        let listed = coding::proof(&listed, self.radicand(), &mut data);
        let stands =
            if alpha.is_some() { "⟨hα, hα.one_le root (by decide +kernel)⟩" } else { "trivial" };
        let proof = format!(
            "{}\n{refuted}\ntheorem listed : Refuted S [unlisted {ranks} {written_alpha} table] := {listed}\n\n\
             {}  exact TableRule.achieves S (by decide) table {ranks} {written_alpha} _ (α := {}) root {stands} hB (hB.one_le root (by decide +kernel))\n    \
             (by decide +kernel) listed refuted sum lies fits\n",
            data.source,
            self.proof_opening(),
            self.claim.alpha_in_k(),
        );
        use Part::*;
        let parts =
            vec![Game, Rules, TableRule, Surds, Cheapest, Cycles, Cases, Packing, Trees, Models, TableCycles];
        Ok(Theorem { parts, statement, proof })
    }

    /// It defines the setting `S`, and proves `refuted`: no cycle exceeds the bound. `written` is `own` in Lean.
    fn cycles(
        &self,
        written: &str,
        own: impl Fn(usize) -> Vec<Clause>,
        data: &mut Definitions,
    ) -> Result<String, Refusal> {
        let Setting { facilities: f, space, .. } = self.setting;
        if self.every_f || !(2..=3).contains(&f) {
            return unsupported("the lemma on cycles in Lean is for two or three facilities");
        }
        let clauses = format!("cycleClauses {} ({written})", fraction(&self.bound));
        let mut source = format!("abbrev S : Setting := ⟨{}, {f}, {space}⟩\n", self.radicand().unwrap_or(0));
        let (cycles, mut cases) = (self.setting.cycles(), 0);
        for (number, seats) in cycles.iter().enumerate() {
            let facts = self.setting.facts(seats.len(), clauses::cycle(&self.bound, &own, seats));
            let Some(refutation) = refute(facts) else {
                return unsupported("the lemma on cycles does not show it");
            };
            cases += refutation.tree.sums().len();
            if cases > MAX_CASES {
                return unsupported(format!("its proof has over {MAX_CASES} cases"));
            }
            let proof = coding::proof(&refutation, self.radicand(), data);
            source += &format!("theorem cycle{number} : Refuted S ({clauses} {}) := {proof}\n", list(seats));
        }
        let all =
            (0..cycles.len()).map(|number| format!("List.forall_mem_cons.mpr ⟨cycle{number}, ")).join("");
        let closing = "⟩".repeat(cycles.len());
        Ok(format!(
            "{source}theorem refuted : ∀ seats ∈ allCycles S.f, Refuted S ({clauses} seats) :=\n  \
             show ∀ seats ∈ {}, _ from {all}by simp{closing}\n",
            list(cycles.iter().map(list))
        ))
    }
}
