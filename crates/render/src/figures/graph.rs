//! A placement in a general metric as a weighted graph, whose shortest paths give every distance
//! from a facility to a facility or an agent.

use distortion_exact::{Eps, Real};
use distortion_model::Placement;
use itertools::Itertools;

/// One point, and all that is on it.
pub(crate) struct Vertex {
    pub facility: Option<usize>,
    /// Indices into the placement's agents.
    pub agents: Vec<usize>,
    /// To each facility.
    distances: Vec<Eps<Real>>,
}

/// Its second end is a facility, whose vertex has the facility's index.
pub(crate) struct Edge {
    pub ends: (usize, usize),
    pub weight: Eps<Real>,
}

pub(crate) struct Graph {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    pub undrawn: Vec<Undrawn>,
}

/// Edges of one weight that are left to a sentence: from each of these vertices to every facility
/// that it is not joined to. They are all facilities, or all agents.
pub(crate) struct Undrawn {
    pub vertices: Vec<usize>,
    pub weight: Eps<Real>,
}

/// Edges of one weight are worth a sentence in place of their lines from so many on.
const MANY_ALIKE: usize = 3;

impl Graph {
    pub fn of(placement: &Placement<Real>) -> Graph {
        let facility = |(x, distances)| Vertex { facility: Some(x), agents: Vec::new(), distances };
        let mut vertices = placement.layout.distances().into_iter().enumerate().map(facility).collect_vec();
        let f = vertices.len();
        for (index, agent) in placement.agents.iter().enumerate() {
            let distances = placement.layout.distances_from(&agent.spot);
            match vertices.iter_mut().find(|vertex| vertex.distances == distances) {
                Some(vertex) => vertex.agents.push(index),
                None => vertices.push(Vertex { facility: None, agents: vec![index], distances }),
            }
        }
        // Every distance between two vertices is positive, so an edge that a path of two shorter
        // ones matches is never needed.
        let is_needed = |&(v, x): &(usize, usize)| {
            let between =
                |w: usize| if w < f { Some(&vertices[v].distances[w]) } else { vertices[w].distances.get(v) };
            let mut others = (0..vertices.len()).filter(|&w| w != v && w != x);
            !others.any(|w| {
                between(w)
                    .is_some_and(|first| first.plus(&vertices[w].distances[x]) == vertices[v].distances[x])
            })
        };
        let pairs = (0..vertices.len()).flat_map(|v| (0..v.min(f)).map(move |x| (v, x)));
        let edge = |(v, x): (usize, usize)| Edge { ends: (v, x), weight: vertices[v].distances[x].clone() };
        let edges = pairs.filter(is_needed).map(edge).collect_vec();
        Graph { vertices, edges, undrawn: Vec::new() }
    }

    /// The term in `eps` that many edges all have, which is then said once.
    pub fn common_drift(&self) -> Option<Eps<Real>> {
        let weights =
            self.edges.iter().map(|edge| &edge.weight).chain(self.undrawn.iter().map(|own| &own.weight));
        let drift = weights.map(|weight| weight.minus(&weight.base().into())).all_equal_value().ok()?;
        (drift.has_eps() && self.edges.len() > 2 * MANY_ALIKE).then_some(drift)
    }

    pub fn is_dense(&self) -> bool {
        2 * self.edges.len() > 3 * self.vertices.len() + 4
    }

    /// Leaves out the longest edges among the facilities, and those of each agent. An edge as long as
    /// the largest distance from its end shortens no path, so the sentence may name more than these.
    pub fn abridge(&mut self) {
        let f = self.vertices[0].distances.len();
        let farthest = |v: usize| {
            let from = if v < f { &self.vertices[..f] } else { &self.vertices[v..=v] };
            (v < f, from.iter().flat_map(|vertex| &vertex.distances).max().cloned().unwrap_or_else(Eps::zero))
        };
        // An agent who is equally far from all is the hub that holds the picture together.
        let candidates = (0..self.vertices.len()).filter(|&v| !self.vertices[v].distances.iter().all_equal());
        let mut alike = candidates.sorted_by_key(|&v| farthest(v)).map(|v| (farthest(v), v)).collect_vec();
        alike.retain(|((is_facility, weight), v)| {
            *is_facility || self.edges.iter().any(|e| e.ends.0 == *v && e.weight == *weight)
        });
        for group in alike.chunk_by(|a, b| a.0 == b.0) {
            let (vertices, weight) = (group.iter().map(|(_, v)| *v).collect_vec(), group[0].0.1.clone());
            let is_alike = |edge: &Edge| edge.weight == weight && vertices.contains(&edge.ends.0);
            if self.edges.iter().filter(|edge| is_alike(edge)).count() >= MANY_ALIKE {
                self.edges.retain(|edge| !is_alike(edge));
                self.undrawn.push(Undrawn { vertices, weight });
            }
        }
    }
}
