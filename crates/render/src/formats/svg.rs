//! Drawings as SVG.

use crate::figures::chart;
use crate::figures::drawing::{
    Anchor, Area, Drawing, FONT_SIZE, Ink, Mark, PAGE_WIDTH, Plate, Point, Sample, Shape,
};
use crate::figures::figure::{Figure, GAP};
use crate::prose::block::{Block, Cell, Line, prose, sentence};
use crate::prose::entry::Entry;
use crate::prose::typeset::{Medium, escaped, is_symbol, unicode};
use crate::prose::{proof, standings};
use itertools::Itertools;

const MARGIN: f64 = 14.0;

/// Shapes carry their light colours as attributes, for programs that read no style sheets.
pub(crate) const DARK_STYLE: &str = "@media (prefers-color-scheme:dark){\
    .plain{color:#e6e6e3}.faint{color:#44484d}.soft{color:#a3a9b0}.shaded{fill:#33373c}.found{color:#ff9466}.reference{color:#6cb6ff}.paper{fill:#16181b}}";

fn paint(ink: Ink) -> &'static str {
    match ink {
        Ink::Plain => r##"class="plain" color="#1c1e21""##,
        Ink::Faint => r##"class="faint" color="#d5d8dc""##,
        Ink::Soft => r##"class="soft" color="#5b6168""##,
        Ink::Found => r##"class="found" color="#c2410c""##,
        Ink::Reference => r##"class="reference" color="#1d5fbf""##,
    }
}

fn stroke(ink: Ink, path: &str) -> String {
    let style = match ink {
        Ink::Soft | Ink::Faint => "",
        Ink::Plain => r#" stroke-width="1.3""#,
        Ink::Found => r#" stroke-width="1.5""#,
        Ink::Reference => r#" stroke-width="1.5" stroke-dasharray="5 4""#,
    };
    format!(r#"<path {} d="{path}" fill="none" stroke="currentColor"{style}/>"#, paint(ink))
}

fn points(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ")
}

fn rectangle(Area { centre: (x, y), half }: &Area, style: &str) -> String {
    let (left, top, width, height) = (x - half.0, y - half.1, 2.0 * half.0, 2.0 * half.1);
    format!(r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" {style}/>"#)
}

/// With its symbols in italics.
fn text(line: &[Cell]) -> String {
    let set = |cell: &Cell| {
        let (text, has_symbols) = (
            unicode(std::slice::from_ref(cell)),
            match cell {
                Cell::Name(name) => is_symbol(name),
                other => matches!(other, Cell::Math(_) | Cell::Agents(..)),
            },
        );
        let runs = text.chars().chunk_by(|c| has_symbols && c.is_alphabetic());
        let run = |(is_letters, run): (bool, String)| match is_letters && run.chars().count() == 1 {
            true => format!(r#"<tspan font-style="italic">{}</tspan>"#, escaped(&run)),
            false => escaped(&run),
        };
        runs.into_iter().map(|(is_letters, chars)| run((is_letters, chars.collect()))).collect::<String>()
    };
    line.iter().map(set).collect::<String>().trim_end().into()
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Path(ink, path) => stroke(*ink, &format!("M{}", points(path))),
        Shape::Arrow(ink, curve @ [.., (from_x, from_y), (x, y)]) => {
            let length = (x - from_x).hypot(y - from_y);
            let (dx, dy) = ((x - from_x) / length, (y - from_y) / length);
            let corner = |back: f64, aside: f64| (x - back * dx - aside * dy, y - back * dy + aside * dx);
            let tip = points(&[corner(-1.5, 0.0), corner(6.0, 2.9), corner(6.0, -2.9)]);
            let line = stroke(*ink, &format!("M{} C{}", points(&curve[..1]), points(&curve[1..])));
            format!(r#"{line}<path {} d="M{tip}z" fill="currentColor"/>"#, paint(*ink))
        }
        Shape::Mark(ink, mark, (x, y)) => {
            let hollow = r##"class="paper" fill="#fff" stroke="currentColor" stroke-width="1.5""##;
            let square = Area { centre: (*x, *y), half: (4.8, 4.8) };
            let inner = match mark {
                Mark::Dot => format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.6" fill="currentColor"/>"#),
                Mark::Square => rectangle(&square, r#"fill="currentColor""#),
                Mark::HollowSquare => rectangle(&square, hollow),
            };
            format!("<g {}>{inner}</g>", paint(*ink))
        }
        Shape::Plate(plate, area) => rectangle(
            area,
            match plate {
                Plate::Box => r##"class="shaded" fill="#e8eaed" stroke="currentColor" stroke-width="1.3""##,
                Plate::Pill => r##"class="paper" fill="#fff" stroke="currentColor" rx="11.5""##,
                Plate::Blank => r##"class="paper" fill="#fff""##,
            },
        ),
        Shape::Heading((x, y), line) => {
            format!(r#"<text x="{x:.1}" y="{y:.1}" font-weight="bold">{}</text>"#, text(line))
        }
        Shape::Label(anchor, (x, y), line) => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, text(line))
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
         {} fill=\"currentColor\" font-family=\"'Times New Roman', Times, serif\" font-size=\"{FONT_SIZE}\">\n\
         <title>{}</title>\n{body}</svg>\n",
        paint(Ink::Plain),
        escaped(title)
    )
}

/// For a page that has [`DARK_STYLE`]. It may shrink, but only while its text stays legible.
pub(crate) fn inline(drawing: &Drawing, title: &str) -> String {
    let least = format!("style=\"min-width:{:.0}px\"", drawing.width * 0.62);
    root(&least, (drawing.width + 2.0, drawing.height + 2.0), title, &group(drawing, (1.0, 1.0)))
}

/// Every chart and witness over its caption, one below the other.
pub(crate) fn sheet(entries: &[Entry]) -> Option<String> {
    let charts = chart::families(entries).into_iter().filter_map(|family| {
        Some(captioned(chart::draw(&family, Medium::Screen)?, [chart::caption(&family)]))
    });
    let witnesses = entries.iter().flat_map(|entry| {
        entry.shown_witnesses.iter().map(|shown_witness| {
            let (rows, key) = match shown_witness.is_long {
                true => Default::default(),
                false => {
                    let Figure { rows, key, .. } = Figure::of(shown_witness, Medium::Screen);
                    (rows, key)
                }
            };
            let picture =
                Drawing::stacked(Medium::Screen, rows.into_iter().map(|(row, _)| row).collect(), GAP);
            let outsider = entry
                .outsider
                .iter()
                .flat_map(|_| prose("; by the file's word, {} returns it", [Cell::Words(entry.opponent())]));
            let standing = [entry.standing(), outsider.collect()].concat();
            captioned(
                picture,
                [
                    sentence("{} {}", [proof::caption(entry, shown_witness), key]),
                    sentence("({})", [standing]),
                ],
            )
        })
    });
    let elections = entries.iter().zip(1..).filter_map(|(entry, number)| {
        let (float, blocks) = standings::of(entry, number, Medium::Screen)?;
        let said = blocks
            .into_iter()
            .filter_map(|block| if let Block::Paragraph(line) = block { Some(line) } else { None });
        Some(captioned(float.drawing, [float.caption].into_iter().chain(said)))
    });
    let parts =
        Some(elections.chain(charts).chain(witnesses).collect_vec()).filter(|parts| !parts.is_empty())?;
    let whole = Drawing::stacked(Medium::Screen, parts, 2.5 * GAP);
    let body = format!(
        "<style>{DARK_STYLE}</style>\n<rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}",
        group(&whole, (MARGIN, MARGIN))
    );
    let size = (whole.width + 2.0 * MARGIN, whole.height + 2.0 * MARGIN);
    Some(root("xmlns=\"http://www.w3.org/2000/svg\"", size, "Worst-case ratios and their witnesses", &body))
}

fn captioned(picture: Drawing, paragraphs: impl IntoIterator<Item = Line>) -> Drawing {
    let mut caption = Drawing::new(Medium::Screen);
    paragraphs
        .into_iter()
        .for_each(|line| caption.add_text(Sample::Nothing, &line, picture.width.max(PAGE_WIDTH)));
    Drawing::stacked(Medium::Screen, vec![picture, caption], GAP * 0.75)
}
