//! Where everything of an instance is: by positions, by a graph, or by distances.

use crate::Result;
use crate::files::profile::Header;
use crate::keys::agents::Agents;
use crate::keys::facilities::Rows;
use crate::keys::graph::Graph;
use crate::keys::numbers::{coordinate, distances};
use crate::text::error::{abridged, quoted};
use crate::text::node::Node;
use crate::text::spelling::find_name;
use distortion_exact::{Eps, Field};
use distortion_model::{Layout, Metric, Spot};
use itertools::Itertools;

pub(crate) fn places<F: Field>(header: &Header<F>, all: &[Agents]) -> Result<(Layout<F>, Vec<Spot<F>>)> {
    let Header { file, setting, reader, facilities } = header;
    let forbid = |key: &str, reason: &str| all.iter().try_for_each(|agents| agents.table.forbid(key, reason));
    if setting.metric == Metric::Line {
        let layout = header.layout()?;
        forbid("distances", "needs metric = \"general\"; on the line give an `at`")?;
        let at = |agents: &Agents| coordinate(agents.table.required("at", "0")?, reader).map(Spot::At);
        return Ok((layout, all.iter().map(at).try_collect()?));
    }
    facilities.forbid_positions()?;
    forbid("at", "needs metric = \"line\"; in a general metric give `distances`, or a `name` and `edges`")?;
    let (layout, rows) = if file.get("edges").is_some() {
        forbid("distances", "and `edges` both say where she is; keep one")?;
        facilities.graph(file, &point_names(all, &facilities.names)?, reader)?
    } else {
        by_distances(header, all)?
    };
    Ok((layout, rows.into_iter().map(Spot::Distances).collect()))
}

fn point_names(all: &[Agents], facilities: &[String]) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for agents in all {
        let node = agents.table.required("name", "\"a1\"")?;
        let name = node.text("a name in quotes")?;
        if find_name(facilities, name).or(find_name(&names, name)).is_some() {
            let fix = "rename one, and join them by an edge of length 0 if they are at one point";
            return Err(node.error(format!("two points are named {}; {fix}", quoted(name))));
        }
        names.push(name.into());
    }
    Ok(names)
}

/// Without a table, the facilities are as far apart as the paths through the agents allow.
fn by_distances<F: Field>(header: &Header<F>, all: &[Agents]) -> Result<(Layout<F>, Rows<F>)> {
    let Header { file, setting, reader, facilities } = header;
    let (names, f) = (&facilities.names, facilities.names.len());
    let stated =
        (file.get("distances").is_some() || setting.info.dist).then(|| header.layout()).transpose()?;
    let example = format!("[{}]", abridged(vec![1; f], ", "));
    let nodes: Vec<&Node> =
        all.iter().map(|agents| agents.table.required("distances", &example)).try_collect()?;
    let rows: Rows<F> = nodes.iter().map(|node| distances(node, reader, f)).try_collect()?;
    let layout = match stated.clone() {
        Some(layout) => layout,
        None => {
            let through = |(x, y): (usize, usize)| Some((x, y, rows.iter().map(|d| d[x].plus(&d[y])).min()?));
            let between = Graph::new(f, (0..f).tuple_combinations().filter_map(through)).distances(f);
            facilities.apart(nodes[0], between.expect("an agent joins every pair"))?
        }
    };
    let fails = |d: &[Eps<F>], (x, y): (usize, usize)| {
        layout.distance(x, y) < d[x].minus(&d[y]).abs() || layout.distance(x, y) > d[x].plus(&d[y])
    };
    for (node, d) in nodes.iter().zip(&rows) {
        if let Some((x, y)) = (0..f).tuple_combinations().find(|&pair| fails(d, pair)) {
            let (most, fix) = if stated.is_some() {
                ("", "one of the three")
            } else {
                ("by the other agents' distances at most ", "one of them")
            };
            return Err(node.error(format!(
                "the triangle inequality fails: no point is {} from `{}` and {} from `{}`, which are {most}{} apart; change {fix}",
                d[x], names[x], d[y], names[y], layout.distance(x, y)
            )));
        }
    }
    Ok((layout, rows))
}
