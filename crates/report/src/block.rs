//! What a document is made of, before any format sets it.

use distortion_exact::Real;
use distortion_model::Placement;

/// A piece of output, marked so that each format can set it in its own way.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    /// Anything at all, such as a facility's name.
    Words(String),
    /// A number or a formula in the input syntax.
    Math(String),
    /// The agents with this index in a placement.
    Agent(usize),
}

impl Cell {
    pub fn words(text: impl ToString) -> Cell {
        Cell::Words(text.to_string())
    }

    pub fn math(number: impl ToString) -> Cell {
        Cell::Math(number.to_string())
    }

    /// As a terminal shows it.
    pub fn plain(&self) -> String {
        match self {
            Cell::Words(text) | Cell::Math(text) => text.clone(),
            Cell::Agent(index) => format!("a{}", index + 1),
        }
    }
}

pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Table {
        Table {
            header: header.iter().map(|title| title.to_string()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    pub fn add_column(&mut self, title: impl Into<String>, cell: impl Fn(usize) -> Cell) {
        self.header.push(title.into());
        self.rows.iter_mut().enumerate().for_each(|(index, row)| row.push(cell(index)));
    }
}

/// A line of prose.
pub(crate) type Line = Vec<Cell>;

/// `template` with a cell in place of each `{}`. What stands between two `$` is a formula.
pub(crate) fn prose(template: &str, cells: impl IntoIterator<Item = Cell>) -> Line {
    let (mut line, mut cells) = (Vec::new(), cells.into_iter());
    for part in template.split("{}") {
        let pieces = part.split('$').enumerate().filter(|(_, piece)| !piece.is_empty());
        line.extend(pieces.map(|(k, piece)| if k % 2 == 1 { Cell::math(piece) } else { Cell::words(piece) }));
        line.extend(cells.next());
    }
    line
}

pub(crate) enum Block<'a> {
    Paragraph(Line),
    Table(Table),
    /// A placement on the line, with the facilities' names.
    NumberLine(&'a [String], &'a Placement<Real>),
}
