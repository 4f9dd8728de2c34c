//! The facilities of a profile or an instance: names, capacities and layout.

use crate::keys::graph::Graph;
use crate::keys::numbers::{Reader, coordinate, distances, wrong_length};
use crate::keys::sizes::Sizes;
use crate::text::error::{NO_SEATS, is_invisible, quoted, suggestion};
use crate::text::fields::Fields;
use crate::text::node::{Node, Value};
use crate::text::spelling::{find_name, is_same_name, name_length};
use crate::{MAX_AGENTS, Result};
use distortion_exact::{Eps, Field};
use distortion_model::{Layout, MAX_FACILITIES, Metric, Problem};
use itertools::{Itertools, iproduct};

pub(crate) const KEYS: &[&str] = &["name", "capacity", "at"];
pub(crate) const MAX_NAME_LENGTH: usize = 60;

/// For each of some points, its distance to each facility.
pub(crate) type Rows<F> = Vec<Vec<Eps<F>>>;

pub(crate) struct Facilities<'a> {
    pub problem: Problem,
    pub names: Vec<String>,
    pub capacities: Vec<u64>,
    pub tables: Vec<Fields<'a>>,
    pub sizes: Sizes,
}

/// The tables of `[[facilities]]` or `[[agents]]`.
pub(crate) fn tables<'a, 'f>(file: &'f Fields<'a>, key: &str) -> Result<&'f [Node<'a>]> {
    let node =
        file.get(key).ok_or_else(|| file.error(format!("there are no {key}; add [[{key}]] tables")))?;
    match node.value {
        Value::Text(_) => Err(node.error(format!(
            "here `{key}` must be a list of [[{key}]] tables; a config, which only counts them, is for \
             `distortion search`"
        ))),
        _ => node.list(&format!("a list of tables, each under [[{key}]] with double brackets")),
    }
}

impl<'a> Facilities<'a> {
    pub fn read(file: &Fields<'a>, problem: Problem, sizes: Sizes) -> Result<Facilities<'a>> {
        let nodes = tables(file, "facilities")?;
        if !(2..=MAX_FACILITIES).contains(&nodes.len()) {
            let message = format!("there must be 2 to {MAX_FACILITIES} facilities, not {}", nodes.len());
            return Err(file.required("facilities", "[]")?.error(message));
        }
        let mut all =
            Facilities { problem, names: Vec::new(), capacities: Vec::new(), tables: Vec::new(), sizes };
        for node in nodes {
            let table = Fields::of(node, "a facility", KEYS)?;
            all.names.push(all.new_name(table.required("name", "\"x\"")?)?);
            all.capacities.extend(match problem {
                Problem::Winner => table.forbid("capacity", NO_SEATS).map(|()| None)?,
                _ => Some(sizes.whole(table.required("capacity", "1")?, "a capacity", 0..=MAX_AGENTS)?),
            });
            all.tables.push(table);
        }
        Ok(all)
    }

    fn new_name(&self, node: &Node) -> Result<String> {
        let name = node.text("a name in quotes")?;
        if !(1..=MAX_NAME_LENGTH).contains(&name_length(name)) {
            return Err(node.error(format!("a name must have 1 to {MAX_NAME_LENGTH} characters")));
        }
        if name.chars().any(is_invisible) {
            return Err(
                node.error(format!("the name {} has an invisible character; remove it", quoted(name)))
            );
        }
        if self.names.iter().any(|other| is_same_name(other, name)) {
            return Err(node.error(format!("two facilities are named {}; rename one", quoted(name))));
        }
        Ok(name.into())
    }

    /// The facility that `node` names.
    pub fn index(&self, node: &Node) -> Result<usize> {
        let name = node.text("a facility's name")?;
        find_name(&self.names, name).ok_or_else(|| {
            node.error(format!("no facility is named {}; {}", quoted(name), suggestion(name, &self.names)))
        })
    }

    pub fn forbid_layout(&self, file: &Fields) -> Result<()> {
        let reason = "is hidden from the algorithm without `dist`; add \"dist\" to `info`, or remove it";
        self.tables.iter().try_for_each(|table| table.forbid("at", reason))?;
        file.forbid("distances", reason).and(file.forbid("edges", reason))
    }

    pub fn layout<F: Field>(&self, file: &Fields, metric: Metric, reader: &Reader<F>) -> Result<Layout<F>> {
        match metric {
            Metric::Line => {
                let reason = "needs metric = \"general\"; on the line give each facility an `at`";
                file.forbid("distances", reason).and(file.forbid("edges", reason))?;
                self.positions(reader)
            }
            Metric::General => {
                self.forbid_positions()?;
                match file.get("edges") {
                    Some(_) => self.graph(file, &[], reader).map(|(layout, _)| layout),
                    None => self.distance_table(file.required("distances", "[[0, 2], [2, 0]]")?, reader),
                }
            }
        }
    }

    pub fn forbid_positions(&self) -> Result<()> {
        let reason = "needs metric = \"line\"; in a general metric give `distances` or `edges`";
        self.tables.iter().try_for_each(|table| table.forbid("at", reason))
    }

    /// The layout of the file's `edges`, and the distances from each of the other points.
    pub fn graph<F: Field>(
        &self,
        file: &Fields,
        others: &[String],
        reader: &Reader<F>,
    ) -> Result<(Layout<F>, Rows<F>)> {
        file.forbid("distances", "and `edges` both say how far apart the facilities are; keep one")?;
        let (node, names) = (file.required("edges", "[]")?, [&self.names, others].concat());
        let mut rows =
            Graph::read(node, &names, reader)?.distances(self.names.len()).map_err(|(point, x)| {
                node.error(format!("no path joins `{}` and `{}`; add an edge", names[point], names[x]))
            })?;
        let others = rows.split_off(self.names.len());
        Ok((self.apart(node, rows)?, others))
    }

    /// Refuses two facilities at one point.
    pub fn apart<F: Field>(&self, node: &Node, rows: Rows<F>) -> Result<Layout<F>> {
        match (0..rows.len()).tuple_combinations().find(|&(x, y)| rows[x][y].sign().is_eq()) {
            Some((x, y)) => Err(self.same_point(node, (x, y), "write \"eps\" in place of a 0 between them")),
            None => Ok(Layout::General(rows)),
        }
    }

    fn positions<F: Field>(&self, reader: &Reader<F>) -> Result<Layout<F>> {
        let mut positions = Vec::new();
        for (x, table) in self.tables.iter().enumerate() {
            let node = table.required("at", "0")?;
            let at = coordinate(node, reader)?;
            if let Some(y) = positions.iter().position(|other| *other == at) {
                let beside = (1..)
                    .map(|steps| at.plus(&Eps::new(F::zero(), F::int(steps))))
                    .find(|own| !positions.contains(own));
                return Err(self.same_point(
                    node,
                    (y, x),
                    &format!("write at = \"{}\"", beside.unwrap_or(at)),
                ));
            }
            positions.push(at);
        }
        Ok(Layout::Line(positions))
    }

    fn same_point(&self, node: &Node, (x, y): (usize, usize), fix: &str) -> crate::InputError {
        let (x, y) = (&self.names[x], &self.names[y]);
        node.error(format!(
            "the facilities `{x}` and `{y}` are at the same point; {fix}, where eps is an arbitrarily small distance"
        ))
    }

    fn distance_table<F: Field>(&self, node: &Node, reader: &Reader<F>) -> Result<Layout<F>> {
        let (names, all) = (&self.names, 0..self.names.len());
        let rows = node.list("a list of rows, such as [[0, 2], [2, 0]]")?;
        if rows.len() != names.len() {
            return Err(wrong_length(node, rows.len(), names.len()));
        }
        let d: Vec<_> = rows.iter().map(|row| distances(row, reader, names.len())).try_collect()?;
        let cell = |x: usize, y: usize| rows[x].list("a row").map(|row| &row[y]);
        let stated = |x: usize, y: usize| format!("d({}, {}) = {}", names[x], names[y], d[x][y]);
        for (x, y) in iproduct!(all.clone(), all.clone()) {
            if x == y && d[x][y].sign().is_ne() {
                return Err(cell(x, y)?.error(format!("{}, but the diagonal must be 0", stated(x, y))));
            }
            if d[x][y] != d[y][x] {
                let message = format!("{} but {}; make the table symmetric", stated(x, y), stated(y, x));
                return Err(cell(x, y)?.error(message));
            }
            if x != y && d[x][y].sign().is_eq() {
                return Err(self.same_point(
                    cell(x, y)?,
                    (x, y),
                    "write \"eps\" here and across the diagonal",
                ));
            }
        }
        match iproduct!(all.clone(), all.clone(), all).find(|&(x, y, z)| d[x][z] > d[x][y].plus(&d[y][z])) {
            Some((x, y, z)) => Err(cell(x, z)?.error(format!(
                "the triangle inequality fails: {} is more than {} plus {}; change one of them",
                stated(x, z),
                stated(x, y),
                stated(y, z)
            ))),
            None => Ok(Layout::General(d)),
        }
    }
}
