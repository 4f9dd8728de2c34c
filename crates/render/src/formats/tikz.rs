//! Drawings as TikZ, with no library beyond its core.

use crate::figures::drawing::{Anchor, Area, Drawing, Ink, Mark, Plate, Point, Shape};
use crate::prose::typeset::tex;
use itertools::Itertools;

/// One pixel is 0.7pt, so that the 9pt font is no larger than the one that the layout assumes.
pub(crate) fn picture(drawing: &Drawing) -> String {
    format!(
        "\\begin{{tikzpicture}}[x=0.7pt, y=-0.7pt, >=stealth, inner sep=0pt, font=\\normalfont\\fontsize{{9}}{{11}}\\selectfont]\n\
         \x20 \\useasboundingbox (0,0) rectangle {};\n{}\n\\end{{tikzpicture}}",
        point(&(drawing.width, drawing.height)),
        drawing.shapes.iter().map(command).join("\n")
    )
}

fn style(ink: Ink) -> &'static str {
    match ink {
        Ink::Plain => "black, semithick",
        Ink::Soft => "black!65",
        Ink::Faint => "black!20",
        Ink::Found => "red!75!black, thick",
        Ink::Reference => "blue!70!black, thick, dashed",
    }
}

fn point((x, y): &Point) -> String {
    format!("({x:.1},{y:.1})")
}

fn command(shape: &Shape) -> String {
    match shape {
        Shape::Path(ink, path) => {
            let lines = path.chunks(6).map(|points| points.iter().map(point).join(" -- ")).join("\n    -- ");
            format!("  \\draw[{}] {lines};", style(*ink))
        }
        Shape::Arrow(ink, curve) => {
            let [start, first, second, end] = curve.each_ref().map(point);
            format!("  \\draw[->, {}] {start} .. controls {first} and {second} .. {end};", style(*ink))
        }
        Shape::Mark(ink, mark, at) => {
            let (fill, outline) = match mark {
                Mark::Dot => ("fill", "circle (2.1pt)"),
                Mark::Square => ("fill", "+(-4.2,-4.2) rectangle +(4.2,4.2)"),
                Mark::HollowSquare => ("fill=white", "+(-4.2,-4.2) rectangle +(4.2,4.2)"),
            };
            format!("  \\draw[{}, {fill}] {} {outline};", style(*ink), point(at))
        }
        Shape::Plate(plate, Area { centre: (x, y), half }) => {
            let style = match plate {
                Plate::Box => "draw, semithick, fill=black!10",
                Plate::Pill => "draw, fill=white, rounded corners=7.5pt",
                Plate::Blank => "fill=white",
            };
            format!(
                "  \\path[{style}] {} rectangle {};",
                point(&(x - half.0, y - half.1)),
                point(&(x + half.0, y + half.1))
            )
        }
        Shape::Heading(at, line) => {
            format!("  \\node[anchor=base west] at {} {{\\textbf{{{}}}}};", point(at), tex(line))
        }
        Shape::Label(anchor, at, line) => {
            let anchor = match anchor {
                Anchor::Start => "base west",
                Anchor::Middle => "base",
                Anchor::End => "base east",
            };
            format!("  \\node[anchor={anchor}] at {} {{{}}};", point(at), tex(line))
        }
    }
}
