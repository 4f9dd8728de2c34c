//! A general metric as a weighted graph, whose shortest paths are the distances.

use crate::Result;
use crate::keys::numbers::{Reader, coordinate};
use crate::text::error::{quoted, suggestion};
use crate::text::node::Node;
use crate::text::spelling::find_name;
use distortion_exact::{Eps, Field};
use std::collections::BTreeSet;

/// Its first points are the facilities.
pub(crate) struct Graph<F> {
    /// For each point, its neighbours with the lengths of the edges.
    neighbours: Vec<Vec<(usize, Eps<F>)>>,
}

impl<F: Field> Graph<F> {
    pub fn new(points: usize, edges: impl IntoIterator<Item = (usize, usize, Eps<F>)>) -> Graph<F> {
        let mut neighbours = vec![Vec::new(); points];
        for (a, b, length) in edges {
            neighbours[a].push((b, length.clone()));
            neighbours[b].push((a, length));
        }
        Graph { neighbours }
    }

    pub fn read(node: &Node, names: &[String], reader: &Reader<F>) -> Result<Graph<F>> {
        let wanted = "an edge as two names and a length, such as [\"x\", \"y\", 2]";
        let point = |end: &Node| {
            let name = end.text("a name")?;
            find_name(names, name).ok_or_else(|| {
                end.error(format!(
                    "no facility or agent has the `name` {}; {}",
                    quoted(name),
                    suggestion(name, names)
                ))
            })
        };
        let edge = |edge: &Node| {
            let [from, to, length] = edge.list(wanted)? else {
                return Err(edge.error(format!("this is no edge; write {wanted}")));
            };
            match (point(from)?, point(to)?, coordinate(length, reader)?) {
                (a, b, _) if a == b => {
                    Err(edge.error("this edge joins a point to itself; remove it, or correct a name"))
                }
                (.., own) if own.sign().is_lt() => {
                    Err(length.error(format!("a length must be at least 0, not {own}")))
                }
                edge => Ok(edge),
            }
        };
        let edges = node.list("a list of edges, such as [[\"x\", \"y\", 2]]")?.iter().map(edge);
        Ok(Graph::new(names.len(), edges.collect::<Result<Vec<_>>>()?))
    }

    /// For each point, its distance to each facility. The error is a point and a facility that no path joins.
    pub fn distances(&self, facilities: usize) -> std::result::Result<Vec<Vec<Eps<F>>>, (usize, usize)> {
        let mut rows = vec![Vec::new(); self.neighbours.len()];
        for x in 0..facilities {
            let mut reached = BTreeSet::from([(Eps::zero(), x)]);
            while let Some((distance, point)) = reached.pop_first() {
                if rows[point].len() == x {
                    let open = self.neighbours[point].iter().filter(|(next, _)| rows[*next].len() == x);
                    reached.extend(open.map(|(next, length)| (distance.plus(length), *next)));
                    rows[point].push(distance);
                }
            }
            rows.iter().position(|row| row.len() == x).map_or(Ok(()), |point| Err((point, x)))?;
        }
        Ok(rows)
    }
}
