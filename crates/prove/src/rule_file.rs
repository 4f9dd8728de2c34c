//! Table rules between their file and the engine.

use distortion_check::format::{RULE_FORMAT, RULE_FORMAT_2, TableRow, TableRule};
use distortion_exact::{Field, Real};
use distortion_model::{Declared, FacilitySet, Info, MAX_FACILITIES, Ranks, Report, Setting, default_names};
use distortion_rules::CostTables;
use itertools::Itertools;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The rule of a file, for the engine. An error names the place, the cause and the fix.
pub fn cost_tables(rule: &TableRule) -> Result<CostTables, String> {
    let info = header(rule)?;
    let table = |(index, rows): (usize, &Vec<TableRow>)| {
        let mut table = BTreeMap::new();
        for (number, row) in rows.iter().enumerate() {
            let at = |why: String| format!("tables[{index}][{number}]: {why}");
            if table.insert(report_of(row, info, &rule.facilities).map_err(at)?, row.costs.clone()).is_some()
            {
                return Err(at("an earlier row of this table has the same report; remove one".into()));
            }
        }
        Ok(table)
    };
    let tables = rule.tables.iter().enumerate().map(table).try_collect()?;
    Ok(CostTables { info, facilities: rule.facilities.len(), tables })
}

fn require(holds: bool, message: impl Into<String>) -> Result<(), String> {
    if holds { Ok(()) } else { Err(message.into()) }
}

fn format_for(info: Info) -> &'static str {
    if info.declared.has_questions() { RULE_FORMAT_2 } else { RULE_FORMAT }
}

fn header(rule: &TableRule) -> Result<Info, String> {
    require(
        [RULE_FORMAT, RULE_FORMAT_2].contains(&rule.format.as_str()),
        format!(
            "format: {:?} is unknown; this version reads {RULE_FORMAT:?} and {RULE_FORMAT_2:?}",
            rule.format
        ),
    )?;
    let declared = Declared::read(&[], &rule.questions).map_err(|cause| format!("questions: {cause}"))?;
    let info = Info { dist: false, declared, ..Info::from_names(&rule.info) };
    require(
        rule.format == format_for(info),
        format!("format: {:?} does not suit this rule; write {:?}", rule.format, format_for(info)),
    )?;
    require(declared.is_empty() || info.ord(), "questions: they need ord in info; add it")?;
    require(
        matches!(rule.metric.as_str(), "line" | "general"),
        format!("metric: {:?} is unknown; write \"line\" or \"general\"", rule.metric),
    )?;
    require(
        info.names().len() == rule.info.len() && info.ranks != Ranks::Tiers,
        "info: tables read order, ord or top:K, and app only; list each at most once",
    )?;
    require(!info.order || rule.metric == "line", "info: order exists only on the line; remove it")?;
    require(info.app || rule.alpha.is_none(), "alpha: it means nothing without app; remove it")?;
    if info.app {
        let text = rule.alpha.as_ref().ok_or("alpha: app needs it; add one, such as \"alpha\": \"3\"")?;
        let alpha: Real = text.parse().map_err(|why| format!("alpha: {why}"))?;
        require(alpha >= Real::one(), format!("alpha: {alpha} approves nothing; write 1 or more"))?;
    }
    require(
        (1..=MAX_FACILITIES).contains(&rule.facilities.len()) && rule.facilities.iter().all_unique(),
        format!(
            "facilities: a name is repeated, or the count is off; list 1 to {MAX_FACILITIES} distinct names"
        ),
    )?;
    require(!rule.tables.is_empty(), "tables: there is none; add at least one")?;
    Ok(info)
}

fn report_of(row: &TableRow, info: Info, names: &[String]) -> Result<Report, String> {
    let indices = |field: &str, listed: &Option<Vec<String>>, kind: &str, wanted: bool| {
        require(listed.is_some() || !wanted, format!("`{field}` is missing; add it, since info has {kind}"))?;
        require(
            listed.is_none() || wanted,
            format!("`{field}` needs {kind} in info; add that or remove this"),
        )?;
        let index = |name: &String| {
            let unknown = || format!("`{field}` names {name:?}, which is no facility; use one of {names:?}");
            names.iter().position(|known| known == name).ok_or_else(unknown)
        };
        let indices: Vec<usize> = listed.iter().flatten().map(index).try_collect()?;
        require(indices.iter().all_unique(), format!("`{field}` names a facility twice; name it once"))?;
        Ok::<_, String>(indices)
    };
    let ranking = indices("ranking", &row.ranking, "ord", info.is_ranked())?;
    let approves: FacilitySet = indices("approves", &row.approves, "app", info.app)?.into_iter().collect();
    require(!info.ord() || ranking.len() == names.len(), "`ranking` leaves a facility out; rank them all")?;
    let places = places(info, names.len());
    require(ranking.len() == places, format!("`ranking` must list the {places} nearest facilities"))?;
    require(
        !info.app || !approves.is_empty(),
        "`approves` is empty; an agent approves its nearest facility",
    )?;
    require(
        ranking.iter().take(approves.len()).all(|&x| approves.contains(x)),
        "`approves` skips a facility that is ranked higher; approve the start of the ranking",
    )?;
    let (costs, facilities) = (row.costs.len(), names.len());
    require(
        costs == facilities,
        format!("`costs` has {costs} entries; give one for each of the {facilities} facilities"),
    )?;
    let rest = (0..facilities).filter(|x| !ranking.contains(x));
    let answers = info.declared.answers(row.yes.as_deref())?;
    require(
        answers.count_ones() as usize == row.yes.iter().flatten().count(),
        "`yes` names a question twice; name it once",
    )?;
    Ok(Report::new(ranking.iter().copied().chain(rest), approves).answering(answers).restricted(info))
}

fn places(info: Info, facilities: usize) -> usize {
    match info.ranks {
        Ranks::Top(places) => places,
        Ranks::All => facilities,
        Ranks::None | Ranks::Tiers => 0,
    }
}

/// The file of a rule with one table, which was made for `setting`.
pub(crate) fn table_rule<'a>(
    setting: &Setting<Real>,
    facilities: usize,
    rows: impl Iterator<Item = (Report, &'a [i64])>,
) -> TableRule {
    let names = default_names(facilities);
    let row = |(report, costs): (Report, &[i64])| TableRow {
        ranking: setting.info.is_ranked().then(|| {
            report.ranking().take(places(setting.info, facilities)).map(|x| names[x].clone()).collect()
        }),
        approves: setting.info.app.then(|| report.approves().iter().map(|x| names[x].clone()).collect()),
        yes: setting.info.declared.yes(report.answers()),
        costs: costs.to_vec(),
    };
    TableRule {
        format: format_for(setting.info).into(),
        metric: setting.metric.to_string(),
        info: setting.info.names(),
        questions: setting.info.declared.texts().1,
        alpha: setting.info.app.then(|| setting.alpha.to_string()),
        tables: vec![rows.map(row).collect()],
        facilities: names,
    }
}

/// The rule as JSON, with one row of a table on each line.
pub fn rule_file(rule: &TableRule) -> String {
    let table = |rows: &Vec<TableRow>| {
        format!(
            "    [\n{}\n    ]",
            rows.iter().map(|row| format!("      {}", one_line(&json!(row)))).join(",\n")
        )
    };
    let field = |(key, value): (&String, &Value)| match key.as_str() {
        "tables" => format!("  \"tables\": [\n{}\n  ]", rule.tables.iter().map(table).join(",\n")),
        _ => format!("  \"{key}\": {}", one_line(value)),
    };
    format!("{{\n{}\n}}\n", json!(rule).as_object().into_iter().flatten().map(field).join(",\n"))
}

pub(crate) fn one_line(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(one_line).join(", ")),
        Value::Object(fields) => {
            format!(
                "{{{}}}",
                fields.iter().map(|(key, value)| format!("{}: {}", json!(key), one_line(value))).join(", ")
            )
        }
        plain => plain.to_string(),
    }
}
