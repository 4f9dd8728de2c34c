//! The directions in which enough walls meet.

use distortion_control::poll;
use distortion_exact::{Field, Real, dot};
use std::collections::BTreeSet;

/// A linear form, or a point.
pub type Vector = Vec<Real>;

pub fn unit(size: usize, index: usize) -> Vector {
    (0..size).map(|k| Real::int((k == index).into())).collect()
}

/// `left + factor·right`.
pub fn plus(left: &[Real], factor: &Real, right: &[Real]) -> Vector {
    left.iter().zip(right).map(|(a, b)| a.plus(&factor.times(b))).collect()
}

pub fn minus(left: &[Real], right: &[Real]) -> Vector {
    plus(left, &Real::int(-1), right)
}

/// The multiple of a form whose first coefficient other than 0 is 1; `None` if it has none.
pub fn wall(form: &[Real]) -> Option<Vector> {
    let first = form.iter().find(|c| !c.is_zero())?;
    Some(form.iter().map(|c| c.over(first)).collect())
}

/// Narrows a space, given by a basis, to where `form` is 0. It drops one of the first `among` vectors, and
/// adds multiples of that to the others. `None` if the form is 0 on all of those.
pub fn cut(basis: &[Vector], form: &[Real], among: usize) -> Option<Vec<Vector>> {
    let values: Vector = basis.iter().map(|vector| dot(form, vector)).collect();
    let dropped = values[..among].iter().position(|value| !value.is_zero())?;
    let kept = (0..basis.len()).filter(|&k| k != dropped);
    Some(
        kept.map(|k| plus(&basis[k], &values[k].over(&values[dropped]).negated(), &basis[dropped])).collect(),
    )
}

/// Visits the space that each `cuts` independent forms leave of `basis`, of which the last `kept` vectors stay.
pub fn for_each_meeting(
    basis: &[Vector],
    forms: &[Vector],
    kept: usize,
    cuts: usize,
    visit: &mut dyn FnMut(&[Vector]),
) {
    if cuts == 0 {
        return visit(basis);
    }
    poll();
    for (index, form) in forms.iter().enumerate() {
        if let Some(rest) = cut(basis, form, basis.len() - kept) {
            for_each_meeting(&rest, &forms[index + 1..], kept, cuts - 1, visit);
        }
    }
}

/// The points whose coordinates sum to 1, at which no facet is negative, and at which all but one dimension
/// is fixed by facets and walls that are 0. They ascend.
pub fn rays(facets: &[Vector], walls: &BTreeSet<Vector>) -> Vec<Vector> {
    let size = facets[0].len();
    let forms: BTreeSet<Vector> =
        facets.iter().filter_map(|facet| wall(facet)).chain(walls.iter().cloned()).collect();
    let (whole, mut found) = ((0..size).map(|k| unit(size, k)).collect::<Vec<_>>(), BTreeSet::new());
    for_each_meeting(&whole, &Vec::from_iter(forms), 0, size - 1, &mut |line| {
        let total = line[0].iter().fold(Real::zero(), |sum, c| sum.plus(c));
        if !total.is_zero()
            && facets.iter().all(|facet| dot(facet, &line[0]).sign() != total.sign().reverse())
        {
            found.insert(line[0].iter().map(|c| c.over(&total)).collect());
        }
    });
    found.into_iter().collect()
}
