//! A stored curve. Its pieces, breakpoints and best α must follow from checked spans.

use super::again;
use super::error::{LoadError, Loaded};
use distortion_check::format::{Certificate, Kind, Span};
use distortion_exact::Algebraic;
use distortion_results::audited::{Audited, StatedSearch};
use distortion_results::curve::{CurvePoint, CurveResult, Piece};
use distortion_results::outline::Outline;
use distortion_results::statement::Statement;
use distortion_results::value::Value;
use distortion_results::verified::Verified;
use itertools::Itertools;

pub fn audited(file: &str, curve: &CurveResult) -> Loaded<Audited> {
    let search = StatedSearch {
        coverage: curve.coverage,
        agents: curve.game.agents,
        min_capacity: curve.min_capacity,
    };
    let spans = if curve.spans.is_empty() { derived_again(curve)? } else { curve.spans.clone() };
    if !spans.iter().all(|span| search.has(&span.witness)) {
        return Err(LoadError::altered("a witness does not fit its `agents` and `min_capacity`"));
    }
    // Each span is checked against its own ratio, whatever the bound.
    let certificate = Certificate { spans, ..curve.game.claim(Kind::Curve, "1") };
    let checked = match Verified::check_in_either_format(&certificate) {
        Ok(verified) => Ok(verified),
        // Spans that the engine has just made are sound enough to be outlined.
        Err(rejection) if rejection.is_too_large() && curve.spans.is_empty() => Err(rejection.to_string()),
        Err(rejection) if rejection.is_too_large() => {
            return audited(file, &CurveResult { spans: Vec::new(), ..curve.clone() });
        }
        Err(rejection) => return Err(LoadError::rejected("its `spans`", &rejection)),
    };
    let outline = Outline::of(&certificate.spans)?;
    let best = outline.best().point;
    let piece = |piece: &Piece| format!("{} from {} to {}", piece.ratio, piece.from, piece.to);
    let point = |point: &CurvePoint| {
        format!("{} {} alpha = {}", point.ratio, if point.attained { "at" } else { "towards" }, point.alpha)
    };
    compare("pieces", curve.pieces.iter().map(piece), outline.pieces().iter().map(piece))?;
    compare("breakpoints", curve.breakpoints.iter().map(point), outline.breakpoints().iter().map(point))?;
    compare("best", [point(&curve.best)].into_iter(), [point(&best)].into_iter())?;
    let entry = match checked {
        Ok(verified) => Audited::new(file, Statement::of(verified)?),
        Err(why) => Audited::new(file, Statement::unchecked(&certificate, why)?),
    };
    Ok(Audited {
        rule_name: curve.rule_name.clone(),
        search: Some(search),
        best: Some((
            Value { alpha: Some(best.alpha), up_to: None, ratio: best.ratio.to_string() },
            best.attained,
        )),
        published: curve.published.clone().map(|bound| bound.validated()).transpose()?,
        ..entry
    })
}

fn derived_again(curve: &CurveResult) -> Loaded<Vec<Span>> {
    let (Some(first), Some(last)) = (curve.pieces.first(), curve.pieces.last()) else {
        return Err(LoadError::altered("it has no `pieces`"));
    };
    let end = |text: &str| text.parse::<Algebraic>().map_err(|cause| format!("alpha {text:?}: {cause}"));
    let (from, to) =
        (end(&first.from.text)?, last.to.approx.is_finite().then(|| end(&last.to.text)).transpose()?);
    again::spans(&curve.game, curve.min_capacity, &from, to.as_ref())
}

fn compare(
    key: &str,
    stated: impl Iterator<Item = String>,
    shown: impl Iterator<Item = String>,
) -> Loaded<()> {
    let mut pairs =
        stated.zip_longest(shown).map(|pair| pair.or("nothing more".into(), "nothing more".into()));
    pairs.find(|(stated, shown)| stated != shown).map_or(Ok(()), |(stated, shown)| {
        Err(LoadError::altered(format!(
            "`{key}` states {}, but the witnesses show {shown}",
            stated.escape_debug()
        )))
    })
}
