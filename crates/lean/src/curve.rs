//! A lower bound against every deterministic algorithm, at every α of a curve.
//!
//! Each piece is divided into regions on which no comparison of its proof changes. The kernel checks each region.

use crate::answers::Answers;
use crate::definitions::{Definitions, list};
use crate::library::Part;
use crate::lower::{define, few_answers, reports};
use crate::numbers::{argument, expression, fraction};
use crate::refusal::{Refusal, unsupported};
use crate::statement::{Claim, Space, proof_opening};
use crate::theorem::Theorem;
use distortion_check::format::Span;
use distortion_check::parts::{Game, Numbers, Profile};
use distortion_exact::{Algebraic, Eps, Field, Germ, Place, Poly, Ratio, Real, sweep};
use distortion_results::value::{Stretch, Value};
use itertools::Itertools;

const MAX_REGIONS: usize = 60;

/// One α, or an open interval.
struct Region {
    from: Real,
    /// `None` is infinity.
    to: Option<Real>,
    /// The arguments of `Curve.Claim` after the region, and the names of its reports and its answers.
    data: [String; 3],
}

/// A line of the statement.
struct Piece {
    conditions: Vec<String>,
    /// The top and the bottom of its function, with whole coefficients.
    bound: [Poly<Real>; 2],
    regions: Vec<Region>,
}

fn quadratic(alpha: &Algebraic) -> Result<Real, Refusal> {
    alpha.to_real().map_or_else(
        || unsupported(format!("its proof changes at alpha = {alpha}, which is no square root")),
        Ok,
    )
}

fn whole(poly: &Poly<Real>) -> String {
    list(poly.coefficients())
}

/// Such as `3 * α ^ 2 - 1`.
fn in_alpha(poly: &Poly<Real>) -> String {
    let text = poly.text("α", true).replace('*', " * ").replace('^', " ^ ").replace('+', " + ");
    let (first, rest) = text.split_at(usize::from(text.starts_with('-')));
    format!("{first}{}", rest.replace('-', " - "))
}

/// With every number times one positive function, so that all are polynomials with whole coefficients.
fn integral(mut all: Vec<Answers<Germ>>) -> Vec<Answers<Germ>> {
    let mut scaled = all.iter().flat_map(Answers::coefficients).cloned().collect_vec();
    Germ::make_integral(&mut scaled);
    let mut scaled = scaled.into_iter();
    for value in all.iter_mut().flat_map(|own| own.distances.iter_mut().flatten().chain(&mut own.positions)) {
        *value = Eps::from_poly(Poly::new(scaled.by_ref().take(value.poly().coefficients().len()).collect()));
    }
    all
}

/// At the current point of a sweep.
fn region_data(
    game: &Game,
    span: &Span,
    bound: &[Poly<Real>; 2],
    data: &mut Definitions,
) -> Result<[String; 3], Refusal> {
    let (setting, numbers, f) = (&game.setting, Numbers::functions(), game.setting.facilities);
    let [top, bottom] = bound.clone().map(Germ::from);
    if !bottom.is_positive() {
        return unsupported("the denominator of a piece is not positive");
    }
    let ratio = top.over(&bottom);
    // Where the slope keeps its sign, the ratio meets the curve's least value only at an end.
    ratio.derivative().sign();
    let profile = Profile::read(setting, &span.witness, &numbers)?;
    let all = integral(few_answers(
        game,
        (&Germ::variable(), &Ratio::from(ratio)),
        &profile,
        &span.witness,
        &numbers,
    )?);
    let polynomial =
        |value: &Eps<Germ>| list(value.poly().coefficients().iter().flat_map(Germ::as_poly).map(whole));
    let names =
        all.iter().map(|answers| define(answers, &profile, "Curve.", &polynomial, data)).collect_vec();
    let gaps = match setting.dist {
        true => format!(
            "some {}",
            list(all[0].distances[..f].iter().map(|row| list(row[..f].iter().map(polynomial))))
        ),
        false => "none".into(),
    };
    let claim = format!(
        "{}, {}, some ⟨[0, 1], [1]⟩, ⟨{}, {}⟩, {}.get, {gaps}",
        Space::new(setting.line, setting.order),
        setting.ord,
        whole(&bound[0]),
        whole(&bound[1]),
        list(&profile.capacities)
    );
    let reports = data.name(
        &format!("Fin {} → Report {f}", profile.agents()),
        format!("List.get {}", list(reports(&profile))),
    );
    Ok([claim, reports, data.long_list(&format!("Curve.Answers {f}"), &names)])
}

fn piece(game: &Game, spans: &[Span], stretch: &Stretch, data: &mut Definitions) -> Result<Piece, Refusal> {
    let Stretch { value: Value { alpha, up_to, ratio }, has_ends } = stretch;
    let end = |text: &str| text.parse::<Algebraic>().ok();
    let from = alpha.as_ref().and_then(|alpha| end(&alpha.text)).expect("a piece starts at a number");
    let (to, has_ends) =
        up_to.as_ref().map_or((Some(from.clone()), [true; 2]), |to| (end(&to.text), *has_ends));
    let Some((top, bottom)) =
        Numbers::functions().ratio(ratio).ok().and_then(|own| own.finite()).map(|own| own.parts())
    else {
        return unsupported(format!("its piece {ratio} is no quotient of polynomials"));
    };
    let inside = if up_to.is_some() { from.fraction_before(to.as_ref()) } else { quadratic(&from)? };
    let sign = Real::int(if bottom.at(&inside).is_negative() { -1 } else { 1 });
    let (bound, mut regions) = ([top.scaled(&sign), bottom.scaled(&sign)], Vec::new());
    for span in spans {
        let (start, stop) = (end(&span.from).expect("a span starts at a number"), end(&span.to));
        let is_within =
            start >= from && to.as_ref().is_none_or(|to| stop.as_ref().is_some_and(|stop| stop <= to));
        let is_left_out = |alpha: &Algebraic| match span.from == span.to {
            true => !has_ends[0] && *alpha == from || !has_ends[1] && Some(alpha) == to.as_ref(),
            false => *alpha == start || Some(alpha) == stop.as_ref(),
        };
        let work = |alpha: &Algebraic, is_between: bool| {
            (is_within && (is_between || !is_left_out(alpha))).then(|| region_data(game, span, &bound, data))
        };
        for (place, own) in sweep(&start, stop.as_ref(), work) {
            let Some(data) = own.transpose()? else { continue };
            let (from, to) = match place {
                Place::At(alpha) => (quadratic(&alpha)?, Some(quadratic(&alpha)?)),
                Place::Between(from, to) => (quadratic(&from)?, to.as_ref().map(quadratic).transpose()?),
            };
            regions.push(Region { from, to, data });
            if regions.len() > MAX_REGIONS {
                return unsupported(format!("the proof of a piece has over {MAX_REGIONS} regions"));
            }
        }
    }
    let [after, before] = has_ends.map(|is_closed| if is_closed { '≤' } else { '<' });
    let (from, to) = (expression(&quadratic(&from)?), to.as_ref().map(quadratic).transpose()?);
    let conditions = match up_to {
        None => vec![format!("α = {from}")],
        Some(_) => [format!("{from} {after} α")]
            .into_iter()
            .chain(to.map(|to| format!("α {before} {}", expression(&to))))
            .collect(),
    };
    Ok(Piece { conditions, bound, regions })
}

impl Region {
    fn condition(&self) -> String {
        match &self.to {
            Some(to) if *to == self.from => format!("α = {}", expression(to)),
            Some(to) => format!("({} < α ∧ α < {})", expression(&self.from), expression(to)),
            None => format!("{} < α", expression(&self.from)),
        }
    }

    /// The `Region`, and why α lies in it if `h` is its condition.
    fn spelled(&self, radicand: u32) -> [String; 2] {
        let (kind, ends) = match &self.to {
            Some(to) if *to == self.from => ("point", vec![to]),
            Some(to) => ("between", vec![&self.from, to]),
            None => ("above", vec![&self.from]),
        };
        let are_so = ends.iter().map(|_| "(by numbers)").join(" ");
        let named =
            ends.iter().zip(["a", "b"]).map(|(end, name)| format!("({name} := {})", fraction(end))).join(" ");
        [
            format!(".{kind} {radicand} {}", ends.iter().map(|end| fraction(end)).join(" ")),
            format!("Region.has_{kind} {named} root {are_so} h"),
        ]
    }
}

pub fn theorem(game: &Game, claim: &Claim, spans: &[Span]) -> Result<Theorem, Refusal> {
    let Some(floor) = claim.bound.finite() else { return unsupported("it is infinite everywhere") };
    let mut data = Definitions::default();
    let stretches = Stretch::closed(&Value::of_spans(spans).or_else(unsupported)?);
    let pieces: Vec<Piece> =
        stretches.iter().map(|stretch| piece(game, spans, stretch, &mut data)).try_collect()?;
    let regions = || pieces.iter().flat_map(|piece| &piece.regions);
    let ends = regions().flat_map(|region| [&region.from].into_iter().chain(&region.to));
    let Ok(radicand) = ends.chain([&floor]).filter_map(Real::radicand).unique().at_most_one() else {
        return unsupported(
            "it needs two different square roots; certify a part of it, with --from and --to",
        );
    };
    let (setting, root) = (&game.setting, radicand.unwrap_or(0));
    let least =
        u8::from(spans.iter().flat_map(|span| &span.witness.facilities).all(|x| x.capacity != Some(0)));
    let space = Space::new(setting.line, setting.order);
    let forces = |bound: String| {
        format!(
            "Forces {space} {} {} {} {least} α {}",
            setting.dist,
            setting.ord,
            setting.facilities,
            argument(bound)
        )
    };
    let function = |Piece { bound: [top, bottom], .. }: &Piece| [top, bottom].map(in_alpha);
    let of_piece = |piece: &Piece| match function(piece) {
        [top, bottom] if bottom == "1" => forces(top),
        parts => forces(parts.map(argument).join(" / ")),
    };
    let (first, last) = (&pieces[0].conditions[0], &pieces[pieces.len() - 1].conditions);
    let whole = match last.last().and_then(|own| own.strip_prefix("α ")) {
        Some(end) => vec![first.clone(), format!("α {}", end.replace('=', "≤"))],
        None => vec![first.clone()],
    };
    let whole = whole
        .into_iter()
        .map(|own| own.strip_prefix("α = ").map_or(own.clone(), |end| format!("{end} ≤ α")))
        .collect_vec();
    let lines = pieces
        .iter()
        .map(|piece| (&piece.conditions, of_piece(piece)))
        .chain([(&whole, forces(expression(&floor)))]);
    let lines =
        lines.map(|(conditions, claim)| format!("  ({} → {claim})", conditions.join(" → "))).join(" ∧\n");
    let statement = format!("{}  ∀ α : K,\n{lines}\n", claim.opening(radicand));

    let mut lemmas = String::new();
    let in_pieces = pieces.iter().flat_map(|piece| piece.regions.iter().map(move |region| (piece, region)));
    for (k, (piece, region)) in in_pieces.enumerate() {
        let ([spelled, has], [claim, reports, answers], [top, bottom]) =
            (region.spelled(root), &region.data, function(piece));
        let undivided = if bottom == "1" { "Curve.undivided <| " } else { "" };
        lemmas += &format!(
            "noncomputable def claim{k} : Curve.Claim {} := ⟨{spelled}, {claim}⟩\n\
             theorem tested{k} : claim{k}.test {reports} {answers} {} {least} := by decide +kernel\n\
             theorem region{k} {{s α : K}} (root : Surd.IsRoot s {root}) (h : {}) :\n    {} ∧ {} :=\n  \
             {undivided}Curve.forces claim{k} _ _ (s := s) (u := {}) (top := {top}) (bottom := {bottom}) tested{k} ({has}) (by numbers) rfl\n    \
             (by simp only [claim{k}]; coefficients) (by simp only [claim{k}]; coefficients)\n\n",
            setting.facilities,
            fraction(&floor),
            region.condition(),
            of_piece(piece),
            forces(expression(&floor)),
            expression(&floor),
        );
    }
    let by_regions = |conditions: &[String], numbers: std::ops::Range<usize>, side: usize| {
        let cases = regions().skip(numbers.start).take(numbers.len()).map(Region::condition).join(" ∨ ");
        let (patterns, each) = (
            numbers.clone().map(|_| "h").join(" | "),
            numbers.map(|k| format!("\n    · exact (region{k} root h).{side}")),
        );
        format!(
            "  · intro{}\n    obtain {patterns} : {cases} := by grind{}\n",
            " _".repeat(conditions.len()),
            each.collect::<String>()
        )
    };
    let (mut steps, mut next) = (String::new(), 0);
    for piece in &pieces {
        steps += &by_regions(&piece.conditions, next..next + piece.regions.len(), 1);
        next += piece.regions.len();
    }
    let proof = format!(
        "{}\n{lemmas}{}  intro α\n  refine ⟨{}⟩\n{steps}{}",
        data.source,
        proof_opening(radicand),
        vec!["?_"; pieces.len() + 1].join(", "),
        by_regions(&whole, 0..next, 2)
    );
    Ok(Theorem {
        parts: vec![Part::Game, Part::Forces, Part::Surds, Part::Polynomials, Part::Curves],
        statement,
        proof,
    })
}
