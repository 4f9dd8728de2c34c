//! Drawings as SVG.

use crate::block::{Cell, Line, prose};
use crate::drawing::{Anchor, Drawing, FONT_SIZE, Ink, Mark, Point, Shape};
use crate::entry::Entry;
use crate::exhibit::Exhibit;
use crate::scene::is_assigned;
use crate::typeset::{Medium, escaped, unicode};
use crate::{chart, number_line};
use distortion_exact::Ratio;
use itertools::Itertools;

const MARGIN: f64 = 14.0;

/// Shapes carry their light colours as attributes, for programs that read no style sheets.
pub(crate) const DARK_STYLE: &str = "@media (prefers-color-scheme:dark){\
    .plain{color:#e6e6e3}.faint{color:#44484d}.found{color:#ff9466}.reference{color:#6cb6ff}.paper{fill:#16181b}}";

fn paint(ink: Ink) -> &'static str {
    match ink {
        Ink::Plain => r##"class="plain" color="#1c1e21""##,
        Ink::Faint => r##"class="faint" color="#d5d8dc""##,
        Ink::Found => r##"class="found" color="#c2410c""##,
        Ink::Reference => r##"class="reference" color="#1d5fbf""##,
    }
}

fn stroke(ink: Ink, path: &str) -> String {
    let style = match ink {
        Ink::Plain | Ink::Faint => "",
        Ink::Found => r#" stroke-width="1.8""#,
        Ink::Reference => r#" stroke-width="1.8" stroke-dasharray="5 4""#,
    };
    format!(r#"<path {} d="{path}" fill="none" stroke="currentColor"{style}/>"#, paint(ink))
}

fn points(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ")
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Path(ink, path) => stroke(*ink, &format!("M{}", points(path))),
        Shape::Arrow(ink, curve @ [.., (from_x, from_y), (x, y)]) => {
            let length = (x - from_x).hypot(y - from_y);
            let (dx, dy) = ((x - from_x) / length, (y - from_y) / length);
            let corner = |back: f64, aside: f64| (x - back * dx - aside * dy, y - back * dy + aside * dx);
            let tip = points(&[corner(-1.5, 0.0), corner(7.0, 3.4), corner(7.0, -3.4)]);
            let line = stroke(*ink, &format!("M{} C{}", points(&curve[..1]), points(&curve[1..])));
            format!(r#"{line}<path {} d="M{tip}z" fill="currentColor"/>"#, paint(*ink))
        }
        Shape::Mark(ink, mark, (x, y)) => {
            let hollow = r##"class="paper" fill="#fff" stroke="currentColor" stroke-width="1.5""##;
            let inner = match mark {
                Mark::Square => format!(
                    r#"<rect x="{:.1}" y="{:.1}" width="13" height="13" {hollow}/>"#,
                    x - 6.5,
                    y - 6.5
                ),
                Mark::Dot => format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.8" fill="currentColor"/>"#),
                Mark::Ring => format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.8" {hollow}/>"#),
            };
            format!("<g {}>{inner}</g>", paint(*ink))
        }
        Shape::Label(anchor, (x, y), line) => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            format!(
                r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#,
                escaped(&unicode(line))
            )
        }
    }
}

fn group(drawing: &Drawing, (x, y): Point) -> String {
    format!(
        "<g transform=\"translate({x:.0},{y:.0})\">\n{}\n</g>\n",
        drawing.shapes.iter().map(element).join("\n")
    )
}

fn root(attributes: &str, (width, height): Point, title: &str, body: &str) -> String {
    format!(
        "<svg {attributes} width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" \
         {} fill=\"currentColor\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\">\n\
         <title>{}</title>\n{body}</svg>\n",
        paint(Ink::Plain),
        escaped(title)
    )
}

/// For a page that has [`DARK_STYLE`]. It may shrink, but only while its text stays legible.
pub(crate) fn inline(drawing: &Drawing, title: &str) -> String {
    let least = format!("style=\"min-width:{:.0}px\"", drawing.width * 0.62);
    root(&least, (drawing.width + 2.0, drawing.height), title, &group(drawing, (1.0, 0.0)))
}

/// Every chart and witness under its caption, one below the other.
pub(crate) fn sheet(entries: &[Entry]) -> Option<String> {
    let mut drawings = Vec::new();
    for family in chart::families(entries) {
        drawings.extend(
            chart::draw(&family, Medium::Screen)
                .into_iter()
                .flat_map(|chart| [caption([family[0].setting()]), chart]),
        );
    }
    for entry in entries {
        drawings.extend(entry.exhibits.iter().flat_map(|exhibit| witness(entry, exhibit)));
    }
    let width = drawings.iter().map(|drawing| drawing.width).reduce(f64::max)? + 2.0 * MARGIN;
    let mut body = format!(
        "<style>{DARK_STYLE}</style>\n<rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    let mut height = MARGIN;
    for drawing in &drawings {
        body += &group(drawing, (MARGIN, height));
        height += drawing.height + MARGIN;
    }
    Some(root(
        "xmlns=\"http://www.w3.org/2000/svg\"",
        (width, height),
        "Worst-case ratios and their witnesses",
        &body,
    ))
}

fn caption(lines: impl IntoIterator<Item = Line>) -> Drawing {
    let mut drawing = Drawing::new(Medium::Screen, 0.0, 0.0);
    lines.into_iter().for_each(|line| drawing.add_line(line));
    drawing
}

fn witness(entry: &Entry, Exhibit { scene, ratio, .. }: &Exhibit) -> Vec<Drawing> {
    let mut claim = prose("ratio {}", [Cell::math(ratio)]);
    let alpha = scene.profile.setting.approval_factor();
    claim.extend(
        alpha.into_iter().flat_map(|alpha| prose(" at {}", [Cell::Math(format!("alpha = {alpha}"))])),
    );
    claim.extend(prose(": ", []).into_iter().chain(entry.standing()));
    let mut drawings = vec![caption([entry.setting(), claim])];
    for (weight, placement) in &scene.placements {
        let mut drawing =
            number_line::draw(&scene.profile.names, placement, Medium::Screen).unwrap_or_else(|| {
                let mut tables = Drawing::new(Medium::Screen, 0.0, 0.0);
                tables.add_table(scene.distance_table(placement));
                tables.add_table(scene.agent_table(placement));
                tables
            });
        let best = placement.best(scene.objective);
        let mut line =
            weight.iter().flat_map(|weight| prose("weight {}; ", [Cell::math(weight)])).collect_vec();
        line.extend(match scene.paid(placement) {
            Some(paid) => {
                let kind = Cell::words(if is_assigned(placement) { "cost" } else { "expected cost" });
                let numbers =
                    [kind, Cell::math(&paid), Cell::math(&best), Cell::math(Ratio::limit(&paid, &best))];
                let verb = if paid.has_eps() || best.has_eps() { "tends to " } else { "" };
                prose(&format!("{{}} {{}}, best {{}}, ratio {verb}{{}}"), numbers)
            }
            None => prose("best cost {}", [Cell::math(best)]),
        });
        drawing.add_line(line);
        drawings.push(drawing);
    }
    drawings
}
