//! The checkpoint format, which `docs/reference/commands.md` describes.

use super::record::Kept;
use crate::failure::{Failure, Result, Status};
use crate::opponent::Against;
use crate::search::task::{Description, Task};
use crate::stored_input;
use crate::wording::VERSION;
use distortion_adversary::Tuning;
use distortion_control::begin;
use distortion_exact::Real;
use distortion_model::Profile;
use distortion_results::opponent::OpponentName;
use distortion_search::{Division, Position, Program, Returned, Shard};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::path::Path;
use std::sync::Arc;

pub const FILE: &str = "checkpoint.json";
/// Its shards take turns. A whole search is still written so.
const FORMAT: &str = "distortion-checkpoint-1";
/// Its shards may have windows.
const FORMAT_2: &str = "distortion-checkpoint-2";

#[derive(Serialize, Deserialize)]
pub struct Checkpoint {
    format: String,
    /// Of the program that last wrote it.
    version: String,
    /// K and N of `--shard K/N`.
    pub shard: (u64, u64),
    pub searches: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
pub struct Entry {
    config: Description,
    pub finished: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    windows: Option<String>,
    units: u64,
    digest: String,
    profiles: u64,
    record: Option<Kept>,
}

impl Checkpoint {
    pub fn new(tasks: &[Task], shard: Shard) -> Checkpoint {
        let entry = |task: &Task| Entry {
            config: task.description(),
            finished: false,
            windows: None,
            units: 0,
            digest: "0".into(),
            profiles: 0,
            record: None,
        };
        let searches = tasks.iter().map(entry).collect();
        Checkpoint {
            format: if shard == Shard::WHOLE { FORMAT } else { FORMAT_2 }.into(),
            version: VERSION.into(),
            shard: (shard.index + 1, shard.count),
            searches,
        }
    }

    pub fn parse(text: &[u8]) -> Result<Checkpoint> {
        let damaged = |error| {
            Failure::bad_input(format!(
                "this is no whole checkpoint: {error}; restore it, or start again in another folder"
            ))
        };
        let value: Value = serde_json::from_slice(text).map_err(damaged)?;
        if value["format"] != FORMAT && value["format"] != FORMAT_2 {
            return Err(Failure::bad_input(format!(
                "its format is {}, and this version reads {FORMAT} and {FORMAT_2}; use the version that wrote it",
                value["format"]
            )));
        }
        Ok(Checkpoint { version: VERSION.into(), ..serde_json::from_value(value).map_err(damaged)? })
    }

    /// How far each of its tasks has come, if every record stands up to a new attack.
    pub fn positions(&self, tasks: &[Task], folder: &Path) -> Result<Vec<Position>> {
        begin("checking the stored records", "");
        self.positions_beside(tasks, folder, &[])
    }

    /// The same, but it leaves out a record that is below that of `known`.
    pub fn positions_beside(
        &self,
        tasks: &[Task],
        folder: &Path,
        known: &[Position],
    ) -> Result<Vec<Position>> {
        let position = |(index, (entry, task)): (usize, (&Entry, &Task))| {
            let known = known.get(index).and_then(|known| known.record.as_ref());
            let kept = entry.record.as_ref().filter(|kept| !known.is_some_and(|known| kept.yields_to(known)));
            let number = |text: &str| u64::from_str_radix(text, 16).unwrap_or_default();
            let division = match &entry.windows {
                Some(checksum) => Division::Windows(number(checksum)),
                None if self.format == FORMAT || entry.finished => Division::Turns,
                None => Division::Open,
            };
            let (record, digest) = (kept.map(|kept| kept.read(task)).transpose()?, number(&entry.digest));
            Ok(Position {
                division,
                units: entry.units,
                digest,
                profiles: entry.profiles,
                record,
                unsettled: (0, None),
            })
        };
        let each = self.searches.iter().zip(tasks).enumerate().map(position);
        each.collect::<Result<_>>().map_err(|failure| {
            let status = failure.stop().map_or(Status::BadInput, Status::from);
            Failure { status, ..failure }.within(&folder.join(FILE).display().to_string())
        })
    }

    /// The first way in which the two are not of one search, or of one shard of it.
    pub fn difference(&self, other: &Checkpoint, same_shard: bool) -> Option<String> {
        let ((k, n), (j, m)) = (self.shard, other.shard);
        if n != m || same_shard && k != j {
            return Some(format!("shard {k}/{n} and not {j}/{m}"));
        } else if self.searches.len() != other.searches.len() {
            return Some(format!("{} searches and not {}", self.searches.len(), other.searches.len()));
        }
        let (mine, theirs) = self.searches.iter().zip(&other.searches).find(|(a, b)| a.config != b.config)?;
        let (mine, theirs) = (json!(mine.config), json!(theirs.config));
        let keys = [&mine, &theirs].into_iter().filter_map(Value::as_object).flat_map(|config| config.keys());
        keys.filter(|key| mine[key] != theirs[key])
            .map(|key| format!("{key} = {} and not {}", mine[key], theirs[key]))
            .next()
    }
}

/// Stands in for a program whose answers are all in the checkpoint. A file never starts a program.
struct NotStarted;

impl Program for NotStarted {
    fn answer(&self, _: &Profile<Real>) -> Result<Returned, String> {
        Err("the checkpoint lacks the program's answer; run that shard again".into())
    }

    fn is_symmetric(&self) -> bool {
        false
    }

    fn is_anonymous(&self) -> bool {
        false
    }
}

impl Entry {
    pub fn update(&mut self, position: &Position, finished: bool) {
        (self.finished, self.units, self.profiles) = (finished, position.units, position.profiles);
        (self.digest, self.record) =
            (format!("{:x}", position.digest), position.record.as_ref().map(Kept::of));
        self.windows =
            if let Division::Windows(own) = position.division { Some(format!("{own:x}")) } else { None };
    }

    /// A search ends at a record of `inf`.
    pub fn is_unbounded(&self) -> bool {
        self.record.as_ref().is_some_and(|kept| kept.ratio == "inf")
    }

    /// The task that this entry describes, validated as any config is.
    pub fn task(&self, name: &str, tuning: Tuning) -> Result<Task> {
        let Description { game, min_capacity, seed, layouts, steps, rule, traced, expect, published } =
            &self.config;
        let document = json!({
            "min_capacity": min_capacity, "seed": seed, "layouts": layouts, "steps": steps, "expect": expect, "published": published,
        });
        let config = stored_input::config(name, game, document)?;
        let against = match (rule, traced, &game.against) {
            (Some(rule), ..) => Against::table(rule.clone())?,
            (_, Some(rule), _) => Against::traced(rule.clone())?,
            (.., program @ OpponentName::Exec(_)) => {
                Against::program(&program.to_string(), Arc::new(NotStarted))
            }
            (.., other) => Against::built_in(&other.to_string())?,
        };
        against.check_config(&config)?;
        Ok(Task::against(name, &config, &against, tuning)?.swap_remove(0))
    }
}
