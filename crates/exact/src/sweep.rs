//! The point at which [`crate::Germ`]s are ordered, and how far an answer computed there holds.
//!
//! A computation that branches only on signs takes the same path, and gives the same functions,
//! until one of the polynomials whose sign it asked for has a root.

use crate::{Algebraic, Field, Poly, Real};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::rc::Rc;

const MAX_REMEMBERED: usize = 200_000;

struct Point {
    alpha: Algebraic,
    just_right: bool,
    next_root: Option<Algebraic>,
    signs: HashMap<Poly<Real>, Ordering>,
}

/// A polynomial's roots from 1 up, each with the sign just left of it.
type Crossings = Rc<Vec<(Algebraic, Ordering)>>;

thread_local! {
    static POINT: RefCell<Option<Point>> = const { RefCell::new(None) };
    static CROSSINGS: RefCell<HashMap<Poly<Real>, Crossings>> = RefCell::default();
}

/// Runs `work` with the variable just right of `alpha` ≥ 1. The result holds on the open interval
/// from `alpha` to the number returned with it, where `None` is infinity.
///
/// `work` must stay on this thread, and every coefficient must be rational.
pub fn right_of<T>(alpha: &Algebraic, work: impl FnOnce() -> T) -> (T, Option<Algebraic>) {
    run(alpha, true, work)
}

/// Runs `work` with the variable exactly at `alpha` ≥ 1, under the conditions of [`right_of`].
pub fn at_point<T>(alpha: &Algebraic, work: impl FnOnce() -> T) -> T {
    run(alpha, false, work).0
}

/// One α, or the open interval from it to the next such, where `None` is infinity.
#[derive(Clone, Debug)]
pub enum Place {
    At(Algebraic),
    Between(Algebraic, Option<Algebraic>),
}

/// What `work` gives at every α from `from` to `to`, both included, from left to right. It is told
/// the point, and whether the variable is just right of it.
pub fn sweep<T>(
    from: &Algebraic,
    to: Option<&Algebraic>,
    mut work: impl FnMut(&Algebraic, bool) -> T,
) -> impl Iterator<Item = (Place, T)> {
    let mut next = Some((from.clone(), false));
    std::iter::from_fn(move || {
        let (alpha, just_right) = next.take()?;
        let (result, root) = run(&alpha, just_right, || work(&alpha, just_right));
        if !just_right {
            next = to.is_none_or(|to| alpha < *to).then(|| (alpha.clone(), true));
            return Some((Place::At(alpha), result));
        }
        let end = root.into_iter().chain(to.cloned()).min();
        next = end.clone().map(|end| (end, false));
        Some((Place::Between(alpha, end), result))
    })
}

fn run<T>(alpha: &Algebraic, just_right: bool, work: impl FnOnce() -> T) -> (T, Option<Algebraic>) {
    let point = Point { alpha: alpha.clone(), just_right, next_root: None, signs: HashMap::new() };
    let _outer = Outer(POINT.replace(Some(point)));
    let result = work();
    (result, POINT.take().and_then(|point| point.next_root))
}

/// Puts back the point from before, also if the work is stopped by unwinding.
struct Outer(Option<Point>);

impl Drop for Outer {
    fn drop(&mut self) {
        POINT.set(self.0.take());
    }
}

pub(crate) fn approx_point() -> f64 {
    POINT.with_borrow(|point| point.as_ref().map_or(0.0, |point| point.alpha.bounds().1.approx())) + 1e-6
}

pub(crate) fn sign(poly: &Poly<Real>) -> Ordering {
    if poly.degree() == 0 {
        return poly.leading().sign();
    }
    POINT.with_borrow_mut(|point| match point {
        Some(point) => point.sign(poly),
        None => poly.coefficients().iter().fold(Ordering::Equal, |sign, c| sign.then(c.sign())),
    })
}

impl Point {
    fn sign(&mut self, poly: &Poly<Real>) -> Ordering {
        if let Some(&sign) = self.signs.get(poly) {
            return sign;
        }
        let mut sign = poly.leading().sign();
        for (root, sign_before) in crossings(poly).iter() {
            match self.alpha.cmp(root) {
                Ordering::Equal if !self.just_right => sign = Ordering::Equal,
                Ordering::Less => {
                    sign = *sign_before;
                    if self.next_root.as_ref().is_none_or(|next| root < next) {
                        self.next_root = Some(root.clone());
                    }
                }
                _ => continue,
            }
            break;
        }
        self.signs.insert(poly.clone(), sign);
        sign
    }
}

fn crossings(poly: &Poly<Real>) -> Crossings {
    let poly = poly.clone().primitive();
    CROSSINGS.with_borrow_mut(|known| {
        if known.len() > MAX_REMEMBERED {
            known.clear();
        }
        let with_signs = |poly: &Poly<Real>| {
            let signed = |root: Algebraic| {
                let sign = sign_just_left(poly, root.bounds().0);
                (root, sign)
            };
            Rc::new(Algebraic::roots(poly, &Real::one()).into_iter().map(signed).collect())
        };
        known.entry(poly).or_insert_with_key(with_signs).clone()
    })
}

fn sign_just_left(poly: &Poly<Real>, x: &Real) -> Ordering {
    let shifted = poly.shifted(x);
    let signs = shifted.coefficients().iter().enumerate();
    signs.fold(Ordering::Equal, |sign, (k, c)| {
        sign.then(if k % 2 == 0 { c.sign() } else { c.sign().reverse() })
    })
}
