//! The answer of `search` and of `merge`: one result for each task.

use crate::batch::{Folder, RESULTS};
use crate::certify::{Attacker, certificate};
use crate::concrete::{self, Concrete};
use crate::every_n::Bounds;
use crate::files::{pretty, write_file, write_json};
use crate::search::task::Task;
use crate::search::worst_profile::Searched;
use crate::wording::{VERSION, missed, ratio_of, told, with_float};
use crate::{Answer, Failure, Result, Status};
use distortion_adversary::Stats;
use distortion_check::format::Certificate;
use distortion_control::{current, warn};
use distortion_exact::Real;
use distortion_results::findings::{FamilyResult, SearchResult};
use distortion_results::printed::{self, with_format};
use distortion_results::verified::{Checked, Verified};
use serde_json::Value;
use std::path::{Path, PathBuf};

struct Entry {
    text: String,
    result: FamilyResult,
    checked: Checked,
    concrete: Option<Concrete>,
    /// For every n, the upper bound.
    proof: Option<Verified>,
}

#[derive(Default)]
pub struct Results {
    entries: Vec<Entry>,
    pub(crate) objections: Vec<String>,
    pub(crate) stats: Stats,
    pub(crate) folder: Option<Folder>,
}

pub(crate) fn check_concrete(concrete: Option<&Real>, tasks: &[Task]) -> Result<()> {
    match concrete.is_some() && tasks.iter().any(|task| !task.job.menu.is_empty()) {
        true => Err(Failure::bad_input("--concrete with `alpha_menu` is not supported; search at one alpha")),
        false => Ok(()),
    }
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    let extension = path.extension().map(|extension| format!(".{}", extension.display())).unwrap_or_default();
    path.with_file_name(format!("{}-{number}{extension}", path.file_stem().unwrap_or_default().display()))
}

impl Results {
    /// A shard is not held to `expect`.
    pub(crate) fn add(
        &mut self,
        task: &Task,
        searched: Searched,
        concrete: Option<&Real>,
        is_whole: bool,
    ) -> Result<()> {
        let (Searched { result, certified, profile, against }, title) = (searched, task.title());
        let attacker = Attacker { against: &against, ..task.attacker() };
        let find = |distance| concrete::concrete(attacker, &profile, &certified.ratio, distance);
        let concrete = current().past_time_limit().run(|| concrete.map(find)).transpose()?;
        let missed = missed(task.expect.as_ref().filter(|_| is_whole), &certified.ratio);
        self.objections.extend(missed.map(|missed| format!("{}: {missed} for {title}", task.name)));
        let result = SearchResult { concrete: concrete.as_ref().map(concrete::instance), ..result };
        let SearchResult { finding, coverage, profiles, .. } = &result;
        let instance = concrete.as_ref().map(concrete::told).unwrap_or_default();
        let text = format!(
            "{title}\nRatio: {}, {coverage}, over {profiles} profiles\n\n{}{instance}",
            ratio_of(finding),
            told(finding)
        );
        let (result, checked) = (FamilyResult::UpTo(result), certified.checked);
        self.entries.push(Entry { text, result, checked, concrete, proof: None });
        Ok(())
    }

    /// For a task that was stopped before it had a result.
    pub(crate) fn add_nothing(&mut self, task: &Task, is_whole: bool) {
        warn(format!("{}: no profile was finished; allow more time", task.title()));
        let expected = task.expect.as_ref().filter(|_| is_whole);
        self.objections
            .extend(expected.map(|ratio| format!("{}: expected {ratio}, but found nothing", task.name)));
    }

    pub(crate) fn add_every_n(&mut self, task: &Task, bounds: Bounds) {
        let (result, title) = (bounds.result(task), task.title());
        let missed = missed(task.expect.as_ref(), &result.finding.ratio);
        self.objections.extend(missed.map(|missed| format!("{}: {missed} for {title}", task.name)));
        let ratio = with_float(&result.finding.ratio.to_string(), result.finding.ratio_float);
        let standing = match &result.at_most {
            _ if result.tight.is_set() => format!("{ratio}, tight"),
            Some(upper) => {
                format!("at least {ratio}, and at most {}", with_float(upper.text(), upper.value().approx()))
            }
            None => format!("at least {ratio}"),
        };
        let text = format!(
            "{title}\nRatio: {standing}\n\n{}\n{}\n",
            bounds.lower.story,
            result.finding.notes.join("\n")
        );
        let (result, checked, proof) =
            (FamilyResult::EveryN(result), bounds.lower.checked, bounds.upper.ok());
        self.entries.push(Entry { text, result, checked, concrete: None, proof });
    }

    pub fn each(&self) -> impl Iterator<Item = (&FamilyResult, Option<&Certificate>)> {
        self.entries.iter().map(|entry| (&entry.result, certificate(&entry.checked).ok()))
    }

    /// For each result, the certificate of its upper bound for every n.
    pub fn proofs(&self) -> Vec<Option<&Certificate>> {
        self.entries.iter().map(|entry| entry.proof.as_ref().map(Verified::certificate)).collect()
    }

    /// One for each result.
    pub fn texts(&self) -> Vec<String> {
        self.entries.iter().map(|entry| entry.text.clone()).collect()
    }

    fn path_of(&self, path: &Path, number: usize) -> PathBuf {
        if self.entries.len() == 1 { path.into() } else { numbered(path, number) }
    }

    /// Several get numbers.
    pub fn write_proofs(&self, path: &Path) -> Result<()> {
        for (proof, number) in self.proofs().into_iter().zip(1..) {
            let path = self.path_of(path, number);
            match proof {
                Some(proof) => write_json(&path, proof)?,
                None => warn(format!(
                    "note: {} was not written, since there is no upper bound for every n",
                    path.display()
                )),
            }
        }
        Ok(())
    }

    /// Writes the results and their certificates beside the checkpoint, if there is one.
    pub fn save(&self) -> Result<()> {
        let Some(folder) = &self.folder else { return Ok(()) };
        for ((_, certificate), number) in self.each().zip(1..) {
            let path = numbered(&folder.path.join("certificate.json"), number);
            certificate.map_or(Ok(()), |certificate| write_json(&path, certificate))?;
        }
        write_file(&folder.path.join(RESULTS), &pretty(&self.json()))
    }

    /// Those of the concrete instances, if they were asked for. Several get numbers.
    pub fn write_certificates(&self, path: &Path) -> Result<()> {
        for (entry, number) in self.entries.iter().zip(1..) {
            if let Ok(checked) =
                entry.concrete.as_ref().map_or(Ok(&entry.checked), |own| own.as_ref().map(|own| &own.checked))
            {
                write_json(&self.path_of(path, number), certificate(checked)?)?;
            }
        }
        Ok(())
    }
}

impl Answer for Results {
    fn text(&self) -> String {
        self.texts().join("\n")
    }

    fn json(&self) -> Value {
        with_format(
            Some(VERSION),
            &printed::Searches { results: self.each().map(|(result, _)| result).collect() },
        )
    }

    fn status(&self) -> Status {
        let mut concrete = self.entries.iter().filter_map(|entry| entry.concrete.as_ref());
        Status::of_claim(self.objections.is_empty() && concrete.all(Result::is_ok))
    }

    fn objections(&self) -> Vec<String> {
        self.objections.clone()
    }

    fn stats(&self) -> Option<&Stats> {
        Some(&self.stats)
    }
}
