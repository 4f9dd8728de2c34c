//! Cycles and paths through distinct things.

use distortion_exact::Order;

/// An agent's facility under the rule, and under the best assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub assigned: usize,
    pub best: usize,
}

/// Every directed cycle through at least two of the numbers below `count`, as its steps in the
/// order of their targets. Shorter cycles come first.
pub fn cycles(count: usize) -> Vec<Vec<Move>> {
    let steps = |path: &Vec<usize>| {
        let step = |k: usize| Move { assigned: path[k], best: path[(k + 1) % path.len()] };
        let mut steps: Vec<Move> = (0..path.len()).map(step).collect();
        steps.order_by_key(|step| step.best);
        steps
    };
    // Each cycle is written from its least member.
    let paths = (2..=count).flat_map(|length| {
        sequences(length, count, |path, next| {
            path.first().is_none_or(|&first| first < next) && !path.contains(&next)
        })
    });
    paths.map(|path| steps(&path)).collect()
}

/// Every directed path through at least two of the numbers below `count`, in the same form.
pub fn paths(count: usize) -> Vec<Vec<Move>> {
    let steps = |path: Vec<usize>| {
        let mut steps: Vec<Move> =
            path.windows(2).map(|pair| Move { assigned: pair[0], best: pair[1] }).collect();
        steps.order_by_key(|step| step.best);
        steps
    };
    (2..=count)
        .flat_map(|length| sequences(length, count, |path, next| !path.contains(&next)))
        .map(steps)
        .collect()
}

/// The facility at which `moves` end, if they are a path. The rule has left a seat empty there.
pub fn end(moves: &[Move]) -> Option<usize> {
    moves.iter().map(|step| step.best).find(|&x| moves.iter().all(|step| step.assigned != x))
}

/// In a trade, this stands for the empty seat at the end of a path.
pub const EMPTY: usize = usize::MAX;

/// The facility of an agent's seat, or of [`EMPTY`].
pub fn seat(moves: &[Move], agent: usize) -> usize {
    moves.get(agent).map(|step| step.assigned).or(end(moves)).expect("only a path has an empty seat")
}

/// In lexicographic order, the sets of `size` numbers below `count`.
pub fn subsets(size: usize, count: usize) -> Vec<Vec<usize>> {
    sequences(size, count, |start, next| start.last().is_none_or(|&last| last < next))
}

/// In lexicographic order, the sequences of numbers below `count` in which each may follow those
/// before it.
pub fn sequences(
    length: usize,
    count: usize,
    may_follow: impl Fn(&[usize], usize) -> bool,
) -> Vec<Vec<usize>> {
    (0..length).fold(vec![Vec::new()], |shorter, _| {
        let pairs = shorter.iter().flat_map(|start| (0..count).map(move |next| (start, next)));
        pairs
            .filter(|(start, next)| may_follow(start, *next))
            .map(|(start, next)| [start, &[next][..]].concat())
            .collect()
    })
}
