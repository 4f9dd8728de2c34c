//! Lower bounds on whole intervals of α.
//!
//! The check of a witness branches only on signs of polynomials in α. Run just right of a point, it
//! therefore holds up to the next root of any of them. It is run again at that root, and so on.

use crate::format::{Certificate, Claim, Span, Witness};
use crate::game::Game;
use crate::lower::one_alpha;
use crate::model::assignments::total;
use crate::model::setting::Version;
use crate::reading::ends::{Ends, MAX_STEPS, tidy};
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, Rejection, ensure, reject};
use distortion_control::poll;
use distortion_exact::{Algebraic, Field, Germ, Ratio, Real, at_point, right_of};

/// Checks that `witness` forces `ratio`, a function of α, at the point that the caller has set with
/// [`right_of`] or [`at_point`]. Of `certificate` only the game is read.
pub fn witness_holds(certificate: &Certificate, witness: &Witness, ratio: &str) -> Result<(), Rejection> {
    forced_ratio(&Game::of(certificate)?, witness, ratio).map(drop)
}

/// The right end of the largest open interval that starts at `from` and on which
/// [`witness_holds`]; `None` is infinity. It is an error if there is no such interval.
pub fn span_reach(
    certificate: &Certificate,
    witness: &Witness,
    ratio: &str,
    from: &Algebraic,
) -> Result<Option<Algebraic>, Rejection> {
    let game = Game::of(certificate)?;
    ensure!(*from >= Real::one().into(), Spans, "alpha must be at least 1");
    match first_failure(from, None, || forced_ratio(&game, witness, ratio).map(drop))? {
        Some((end, rejection)) if end == *from || rejection.is_too_large() => Err(rejection),
        failure => Ok(failure.map(|(end, _)| end)),
    }
}

pub fn verify(game: &Game, claim: &Claim, spans: &[Span]) -> Checked<String> {
    ensure!(game.setting.has_alpha(), Field, "a curve needs `app`, or an inequality with `alpha`");
    ensure!(
        claim.against != "table" || game.version >= Version::Five,
        Field,
        "a curve of a table rule needs version 5"
    );
    let bound = Numbers::constants().ratio(&claim.bound)?;
    let ends: Vec<Ends> =
        spans.iter().map(|span| Ends::read(&span.from, &span.to)).collect::<Checked<_>>()?;
    for (index, pair) in ends.windows(2).enumerate() {
        let joined = pair[0].to.as_ref() == Some(&pair[1].from) && pair[0].is_point() != pair[1].is_point();
        ensure!(joined, Spans, "spans {index} and {} are not a point and an interval that meet", index + 1);
    }
    for (index, (span, ends)) in spans.iter().zip(&ends).enumerate() {
        let holds = || {
            let ratio = forced_ratio(game, &span.witness, &span.ratio)?;
            ensure!(is_at_least(&ratio, &bound)?, BelowBound, "the ratio {ratio} is below the bound {bound}");
            Ok(())
        };
        let failure = match ends.is_point() {
            true => at_point(&ends.from, holds).err(),
            false => first_failure(&ends.from, ends.to.as_ref(), holds)?.map(|(_, rejection)| rejection),
        };
        if let Some(rejection) = failure {
            return Err(rejection.within(format_args!("span {index}")));
        }
    }
    Ok(theorem(game, &bound, spans, &ends))
}

fn forced_ratio(game: &Game, witness: &Witness, ratio: &str) -> Checked<Ratio<Germ>> {
    let numbers = Numbers::functions();
    let ratio = numbers.ratio(ratio)?;
    one_alpha::check(game, &Germ::variable(), (&ratio, &[]), witness, &numbers)?;
    Ok(ratio)
}

/// The first point between `from` and `to` at which, or just right of which, `holds` fails.
fn first_failure(
    from: &Algebraic,
    to: Option<&Algebraic>,
    holds: impl Fn() -> Checked,
) -> Checked<Option<(Algebraic, Rejection)>> {
    let mut point = from.clone();
    for _ in 0..MAX_STEPS {
        poll();
        match right_of(&point, &holds) {
            (Err(rejection), _) => return Ok(Some((point, rejection))),
            (Ok(()), Some(root)) if to.is_none_or(|to| root < *to) => point = root,
            (Ok(()), _) => return Ok(None),
        }
        if let Err(rejection) = at_point(&point, &holds) {
            return Ok(Some((point, rejection)));
        }
    }
    reject!(TooLarge, "a span has over {MAX_STEPS} points at which a comparison changes")
}

/// Compares with a + b√d through squares, since roots are counted for rational polynomials only.
fn is_at_least(ratio: &Ratio<Germ>, bound: &Ratio<Real>) -> Checked<bool> {
    let (Some(ratio), Some(bound)) = (ratio.finite(), bound.finite()) else { return Ok(ratio.is_infinite()) };
    let rational = Numbers::constants().plain(&bound.to_string().replace("sqrt", "0*sqrt"))?;
    let (excess, surd) = (ratio.minus(&Germ::from_real(rational.clone())), bound.minus(&rational));
    let by_size = || excess.times(&excess).cmp(&Germ::from_real(surd.times(&surd)));
    Ok(match surd.is_positive() {
        true => excess.is_positive() && by_size().is_ge(),
        false => !excess.is_negative() || by_size().is_le(),
    })
}

fn theorem(game: &Game, bound: &Ratio<Real>, spans: &[Span], ends: &[Ends]) -> String {
    let pieces = spans.iter().zip(ends).map(|(span, ends)| match ends.is_point() {
        true => format!("{} at alpha = {}", tidy(&span.ratio), tidy(&span.from)),
        false => format!("{} for {} < alpha < {}", tidy(&span.ratio), tidy(&span.from), tidy(&span.to)),
    });
    let counts = |span: &Span| span.witness.agents.iter().map(|group| group.count).collect::<Vec<u64>>();
    let agents = spans.iter().map(|span| total(&counts(span))).max().unwrap_or(0);
    let empty = match spans.iter().flat_map(|span| &span.witness.facilities).any(|x| x.capacity == Some(0)) {
        _ if game.setting.problem.winner => "",
        true => ", some of them empty",
        false => ", none of them empty",
    };
    format!(
        "{}, {} has ratio in {} at least {}, all of which are at least {bound}, with at most n = {agents} \
         {} and f = {} {}{empty}.",
        game.setting_at(None),
        game.against,
        game.objective(),
        pieces.collect::<Vec<_>>().join(", "),
        game.setting.problem.agents(),
        game.setting.facilities,
        game.setting.problem.facilities()
    )
}
