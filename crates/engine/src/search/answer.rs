//! The answer of `search` and of `merge`: one result for each task.

use crate::batch::{Folder, RESULTS};
use crate::certify::{Attacker, Certified};
use crate::concrete::{self, Concrete};
use crate::files::{pretty, write_file, write_json};
use crate::search::task::Task;
use crate::search::worst_profile::Searched;
use crate::wording::{VERSION, missed, ratio_of, told};
use crate::{Answer, Failure, Result, Status};
use distortion_adversary::Stats;
use distortion_check::format::Certificate;
use distortion_control::current;
use distortion_exact::Real;
use distortion_results::findings::SearchResult;
use distortion_results::printed::{self, with_format};
use serde_json::Value;
use std::path::{Path, PathBuf};

struct Entry {
    title: String,
    result: SearchResult,
    certified: Certified,
    concrete: Option<Concrete>,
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
        self.entries.push(Entry { title, result, certified, concrete });
        Ok(())
    }

    pub fn each(&self) -> impl Iterator<Item = (&SearchResult, Option<&Certificate>)> {
        self.entries.iter().map(|entry| (&entry.result, entry.certified.certificate().ok()))
    }

    /// One for each result.
    pub fn texts(&self) -> Vec<String> {
        let text = |Entry { title, result, concrete, .. }: &Entry| {
            let SearchResult { finding, coverage, profiles, .. } = result;
            let concrete = concrete.as_ref().map(concrete::told).unwrap_or_default();
            format!(
                "{title}\nRatio: {}, {coverage}, over {profiles} profiles\n\n{}{concrete}",
                ratio_of(finding),
                told(finding)
            )
        };
        self.entries.iter().map(text).collect()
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
            let path = if self.entries.len() == 1 { path.into() } else { numbered(path, number) };
            if let Ok(certified) = entry.concrete.as_ref().map_or(Ok(&entry.certified), Result::as_ref) {
                write_json(&path, certified.certificate()?)?;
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
