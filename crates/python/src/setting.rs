//! What the package must know of a config or a profile to make the file of a rule for it.

use distortion_engine::{Input, Result};
use distortion_exact::Real;
use distortion_input::{read_instance, read_profile, read_proof_config};
use distortion_model::{Profile, Setting, default_names};
use distortion_results::witness::from_model;
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Of {
    Attack,
    Evaluate,
    Config,
}

fn of_profile(profile: &Profile<Real>) -> Value {
    let Profile { setting, names, roster, .. } = profile;
    json!({
        "metric": setting.metric.to_string(),
        "info": setting.info.names(),
        "problem": roster.problem.outcome(),
        "alpha": setting.approval_factor().map(Real::to_string),
        "facilities": names,
        // Its facilities are matched by their place in the list.
        "is_ordered": false,
        "is_for_every_n": false,
        "questions": setting.info.declared.texts().1,
        "reports": from_model(profile, &[]).agents,
    })
}

pub fn setting(Input { source, overrides }: Input, of: Of) -> Result<Value> {
    let config = match of {
        Of::Attack => return Ok(of_profile(&read_profile(&source, &overrides)?.profile)),
        Of::Evaluate => return Ok(of_profile(&read_instance(&source, &overrides)?.file.profile)),
        Of::Config => read_proof_config(Some(&source), &overrides)?,
    };
    // Over many values of α, any answers may be possible.
    let answers = match &config.alphas[..] {
        [alpha] => {
            Some(Setting::new(config.metric, config.info, alpha.clone()).possible_answers(config.facilities))
        }
        _ => None,
    };
    let answers = answers.map(|all| {
        all.into_iter().map(|own| config.info.declared.yes(own).unwrap_or_default()).collect::<Vec<_>>()
    });
    Ok(json!({
        "metric": config.metric.to_string(),
        "info": config.info.names(),
        "problem": config.problem.outcome(),
        "alpha": (config.info.has_alpha() && config.alphas.len() == 1).then(|| config.alphas[0].to_string()),
        "facilities": default_names(config.facilities),
        "is_ordered": Setting::new(config.metric, config.info, Real::from(1u64)).reveals_order(),
        "is_for_every_n": config.every_n,
        "questions": config.info.declared.texts().1,
        "answers": answers,
    }))
}
