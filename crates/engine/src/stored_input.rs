//! Profiles and configs that another file keeps, read back through the checks of any input.

use crate::failure::Result;
use distortion_exact::Real;
use distortion_input::{Config, ProfileFile, Source, read_config, read_profile};
use distortion_model::{Assignment, Profile};
use distortion_results::game::{DeclaredKeys, Game, ProblemKeys};
use distortion_results::witness::from_model;
use serde_json::{Value, json};

fn without_nulls(mut document: Value) -> String {
    if let Some(keys) = document.as_object_mut() {
        keys.retain(|key, value| !value.is_null() && (key == "info" || *value != json!([])));
    }
    document.to_string()
}

pub fn add_keys(document: &mut Value, keys: Value) {
    keys.as_object().into_iter().flatten().for_each(|(key, value)| document[key] = value.clone());
}

/// As `attack` reads it.
pub fn profile(profile: &Profile<Real>, assignment: Option<&Assignment>) -> Value {
    let (setting, witness) = (&profile.setting, from_model(profile, &[]));
    let mut document = json!({
        "metric": setting.metric.to_string(),
        "info": setting.info.names(),
        "alpha": setting.approval_factor().map(Real::to_string),
        "facilities": witness.facilities,
        "distances": witness.distances,
        "agents": witness.agents,
    });
    add_keys(&mut document, json!(DeclaredKeys::from(setting.info)));
    add_keys(&mut document, json!(ProblemKeys::from(profile.roster.problem)));
    for (group, x, count) in assignment.iter().flat_map(|assignment| assignment.entries()) {
        match profile.roster.problem.is_election() {
            true => document["winner"] = profile.names[x].as_str().into(),
            false => document["agents"][group]["assigned"][&profile.names[x]] = count.into(),
        }
    }
    document
}

/// `name` is what messages call the document.
pub fn read(name: &str, document: &Value) -> Result<ProfileFile> {
    Ok(read_profile(&Source::from_text(name, &without_nulls(document.clone())), &[])?)
}

/// The config of `game` and of the further keys in `document`, but for its opponent.
pub fn config(name: &str, game: &Game, mut document: Value) -> Result<Config> {
    add_keys(&mut document, json!(game));
    document["alpha_menu"] = document["menu"].take();
    document["against"] = Value::Null;
    if game.problem.is_election() {
        document["min_capacity"] = Value::Null;
    }
    Ok(read_config(Some(&Source::from_text(name, &without_nulls(document))), &[])?)
}
