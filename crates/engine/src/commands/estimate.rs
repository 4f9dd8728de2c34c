//! How large the families of a search are, and how long they will take.

use crate::search::task::Task;
use crate::{Answer, ConfigInput, Failure, Options, Result};
use distortion_results::game::Game;
use distortion_results::printed::{self, with_format};
use distortion_search::{Accuracy, Estimate, Shard, Size};
use itertools::Itertools;
use serde_json::{Value, json};
use std::time::{Duration, Instant};

const TO_COUNT: Duration = Duration::from_secs(2);
const TO_ESTIMATE: Duration = Duration::from_secs(10);

pub struct Request {
    pub configs: Vec<ConfigInput>,
    pub shard: Shard,
    pub options: Options,
}

pub struct Family {
    title: String,
    game: Game,
    pub size: Size,
    pub time: Estimate,
}

pub struct Estimates {
    pub families: Vec<Family>,
    threads: usize,
}

pub fn run(Request { configs, shard, options }: Request) -> Result<Estimates> {
    let family = |task: &Task| {
        let started = Instant::now();
        let search = task.prepare(shard)?;
        let tables = started.elapsed().as_secs_f64();
        let size = search.size(TO_COUNT, TO_ESTIMATE);
        let time = search.estimate(&size, shard)?;
        let time = Estimate { seconds: tables + time.seconds, ..time };
        Ok::<_, Failure>(Family { title: task.title(), game: task.game(), size, time })
    };
    let tasks = Task::of_configs(&configs, &options)?;
    super::search::check_every_n(&tasks, [(true, "--dry-run")])?;
    let families = tasks.iter().map(family).try_collect()?;
    Ok(Estimates { families, threads: rayon::current_num_threads() })
}

/// In the largest unit of which it has two. A bound is rounded down.
fn spelled(&Estimate { seconds, is_too_low }: &Estimate) -> String {
    let units = [("year", 31_557_600.0), ("day", 86_400.0), ("hour", 3600.0), ("minute", 60.0)];
    let (unit, length) =
        units.into_iter().find(|(_, length)| seconds >= 2.0 * length).unwrap_or(("second", 1.0));
    let (about, count) = match is_too_low {
        true => ("more than", (seconds / length).floor()),
        false => ("roughly", (seconds / length).round().max(1.0)),
    };
    format!("{about} {count} {unit}{}", if count == 1.0 { "" } else { "s" })
}

impl Answer for Estimates {
    fn text(&self) -> String {
        let text = |Family { title, size, time, .. }: &Family| {
            let profiles = match size.accuracy {
                Accuracy::Counted => size.profiles.to_string(),
                Accuracy::Estimated => format!("about {:.1e}", size.profiles),
                Accuracy::TooLow => format!("more than {}", size.profiles.floor()),
            };
            let layouts = size.layouts.map(|count| format!(" on {count} layouts")).unwrap_or_default();
            format!(
                "{title}\n  {profiles} profiles{layouts}; {} on {} threads\n",
                spelled(time),
                self.threads
            )
        };
        self.families.iter().map(text).join("")
    }

    fn json(&self) -> Value {
        let families = self.families.iter().map(|Family { game, size, time, .. }| printed::Estimate {
            game,
            profiles: size.profiles as u64,
            counted: size.accuracy == Accuracy::Counted,
            count_is_too_low: size.accuracy == Accuracy::TooLow,
            layouts: size.layouts,
            estimated_seconds: time.seconds,
            estimate_is_too_low: time.is_too_low,
        });
        with_format(None, &json!({ "threads": self.threads, "families": families.collect_vec() }))
    }
}
