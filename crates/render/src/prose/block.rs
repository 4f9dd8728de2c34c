//! What a document is made of, before any format sets it.

/// A piece of output, marked so that each format can set it in its own way.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    /// Anything at all.
    Words(String),
    /// A facility's name, which may be anything too.
    Name(String),
    /// A number or a formula in the input syntax.
    Math(String),
    /// The agents from the first number to the last, counted from 1.
    Agents(u64, u64),
    /// Between two places of a ranking.
    Over,
    /// Between agents and their facility.
    To,
    /// The figure with this key.
    Figure(String),
}

impl Cell {
    pub fn words(text: impl ToString) -> Cell {
        Cell::Words(text.to_string())
    }

    pub fn math(number: impl ToString) -> Cell {
        Cell::Math(number.to_string())
    }
}

/// A line of prose.
pub(crate) type Line = Vec<Cell>;

/// As a terminal shows it.
pub(crate) fn plain(line: &[Cell]) -> String {
    let set = |cell: &Cell| match cell {
        Cell::Words(text) | Cell::Name(text) | Cell::Math(text) => text.clone(),
        Cell::Agents(first, last) => match last - first {
            0 => format!("a{first}"),
            1 => format!("a{first},a{last}"),
            _ => format!("a{first}..a{last}"),
        },
        Cell::Over => ">".into(),
        Cell::To => "to".into(),
        Cell::Figure(_) => "the figure".into(),
    };
    line.iter().map(set).collect()
}

/// `template` with a line in place of each `{}`. What stands between two `$` is a formula.
pub(crate) fn sentence(template: &str, parts: impl IntoIterator<Item = Line>) -> Line {
    let (mut line, mut parts) = (Vec::new(), parts.into_iter());
    for text in template.split("{}") {
        let pieces = text.split('$').enumerate().filter(|(_, piece)| !piece.is_empty());
        line.extend(pieces.map(|(k, piece)| if k % 2 == 1 { Cell::math(piece) } else { Cell::words(piece) }));
        line.extend(parts.next().into_iter().flatten());
    }
    line
}

/// [`sentence`], with single cells.
pub(crate) fn prose(template: &str, cells: impl IntoIterator<Item = Cell>) -> Line {
    sentence(template, cells.into_iter().map(|cell| vec![cell]))
}

pub(crate) fn joined(parts: impl IntoIterator<Item = Line>, separator: &[Cell]) -> Line {
    parts.into_iter().collect::<Vec<Line>>().join(separator)
}

/// Such as `x, y and z`.
pub(crate) fn listed(parts: impl IntoIterator<Item = Line>) -> Line {
    let mut parts: Vec<Line> = parts.into_iter().collect();
    match parts.pop() {
        Some(last) if !parts.is_empty() => sentence("{} and {}", [joined(parts, &prose(", ", [])), last]),
        last => last.unwrap_or_default(),
    }
}

pub(crate) enum Block {
    Paragraph(Line),
    /// A paragraph with a title, such as `Case 2.`
    Case(String, Line),
    Tabular(Tabular),
}

impl Block {
    pub fn saying(template: &str) -> Block {
        Block::Paragraph(prose(template, []))
    }
}

#[derive(Clone)]
pub(crate) struct Tabular {
    pub header: Vec<Line>,
    pub rows: Vec<Vec<Line>>,
}

impl Tabular {
    /// A table of one column.
    pub fn new(title: &str, cells: impl IntoIterator<Item = Line>) -> Tabular {
        Tabular { header: vec![prose(title, [])], rows: cells.into_iter().map(|cell| vec![cell]).collect() }
    }

    pub fn add_column(&mut self, title: Line, cell: impl Fn(usize) -> Line) {
        self.header.push(title);
        self.rows.iter_mut().enumerate().for_each(|(index, row)| row.push(cell(index)));
    }

    pub fn transposed(&self) -> Tabular {
        let column =
            |k: usize| [&self.header].into_iter().chain(&self.rows).map(|row| row[k].clone()).collect();
        Tabular { header: column(0), rows: (1..self.header.len()).map(column).collect() }
    }

    /// Several tables that each keep the first column, and are at most `room` wide if they can be.
    pub fn split(&self, room: f64, width: impl Fn(&Line) -> f64) -> Vec<Tabular> {
        let column =
            |k: usize| self.rows.iter().chain([&self.header]).map(|row| width(&row[k])).fold(0.0, f64::max);
        let (first, mut parts, mut used) = (column(0), vec![vec![0]], 0.0);
        for k in 1..self.header.len() {
            let needed = column(k);
            if used > 0.0 && first + used + needed > room {
                parts.push(vec![0]);
                used = 0.0;
            }
            used += needed;
            parts.last_mut().into_iter().for_each(|part| part.push(k));
        }
        let part = |columns: Vec<usize>| {
            let pick = |row: &Vec<Line>| columns.iter().map(|&k| row[k].clone()).collect();
            Tabular { header: pick(&self.header), rows: self.rows.iter().map(pick).collect() }
        };
        parts.into_iter().map(part).collect()
    }
}

/// A name of several words is no symbol, and may be broken like any text.
pub(crate) fn breakable(line: Line) -> Line {
    let opened = |cell| match cell {
        Cell::Name(name) if name.contains(' ') => Cell::Words(name),
        other => other,
    };
    line.into_iter().map(opened).collect()
}

/// `line` broken at its spaces into lines of at most `room`, where its words allow that.
pub(crate) fn broken(line: &[Cell], room: f64, width: impl Fn(&[Cell]) -> f64) -> Vec<Line> {
    let mut words: Vec<Line> = vec![Vec::new()];
    for cell in line {
        let pieces: Line = match cell {
            Cell::Words(text) => text.split_inclusive(' ').map(Cell::words).collect(),
            _ => vec![cell.clone()],
        };
        for piece in pieces {
            let ends_word = matches!(&piece, Cell::Words(text) if text.ends_with(' '));
            words.last_mut().into_iter().for_each(|word| word.push(piece.clone()));
            words.extend(ends_word.then(Vec::new));
        }
    }
    let (mut lines, mut used): (Vec<Line>, f64) = (Vec::new(), 0.0);
    for word in words.into_iter().filter(|word| !word.is_empty()) {
        let needed = width(&word);
        match lines.last_mut() {
            Some(last) if used + needed <= room => last.extend(word),
            _ => {
                lines.push(word);
                used = 0.0;
            }
        }
        used += needed;
    }
    lines
}
