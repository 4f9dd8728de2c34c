//! One root case, with its rows in whole numbers and only the columns that can matter.

use distortion_check::counts::{Cases, Column, Root};
use distortion_exact::{Field, Order, Real};
use distortion_simplex::{Feasible, Whole};
use itertools::Itertools;

/// A row of the checker's, times `scale`.
pub struct WholeRow {
    pub scale: Real,
    pub coefficients: Vec<Real>,
}

impl WholeRow {
    pub fn new(mut coefficients: Vec<Real>) -> WholeRow {
        let first = coefficients.iter().position(|c| !c.is_zero()).map(|k| (k, coefficients[k].clone()));
        Real::make_integral(&mut coefficients);
        WholeRow { scale: first.map_or_else(Real::one, |(k, old)| coefficients[k].over(&old)), coefficients }
    }
}

/// A row of the rule's: the number of its form, and whether it is strict.
pub type RuleRow = (usize, bool);

pub struct RootCase<'a> {
    pub cases: &'a Cases,
    pub forms: &'a [WholeRow],
    pub root: Root,
    pub columns: Vec<Column<'a>>,
}

impl<'a> RootCase<'a> {
    /// Of the columns that differ only in their point, it drops each that pays no more than another, and has
    /// no cheaper alternative.
    pub fn new(cases: &'a Cases, forms: &'a [WholeRow], root: Root) -> Self {
        let mut columns = cases.columns(root);
        let key = |own: &Column<'a>| (own.class, own.best);
        let costs =
            |own: &Column<'a>| (&own.distances[own.best], std::cmp::Reverse(&own.distances[own.seat]));
        columns.order_by_key(|own| (key(own), costs(own)));
        columns.dedup_by(|later, kept| key(later) == key(kept) && costs(later).1 >= costs(kept).1);
        RootCase { cases, forms, root, columns }
    }

    pub fn first_rows(&self, record: &Real) -> Vec<WholeRow> {
        self.cases.first_rows(self.root, &self.columns, record).into_iter().map(WholeRow::new).collect_vec()
    }

    pub fn require<W: Whole<Real>>(&self, system: &mut Feasible<Real, W>, (form, is_strict): RuleRow) {
        let coefficients = &self.forms[form].coefficients;
        system.require(&|column| W::of(&coefficients[self.columns[column].class]), is_strict);
    }

    pub fn value<W: Whole<Real>>(&self, form: usize, point: &[(usize, W)]) -> W {
        let term = |(column, count): &(usize, W)| {
            W::of(&self.forms[form].coefficients[self.columns[*column].class]).mul(count)
        };
        point.iter().map(term).fold(W::of_count(0), |sum, term| sum.add(&term))
    }
}
