//! A graph as a page with one picture in it, and no script.

use std::io::{self, Write};

use super::chart::{Border, Chart};
use super::layout::{Area, Drawing, Point, SMALL, Text, draw};
use crate::render::document::Document;
use crate::render::html::{self, escaped};

/// Pixels to a point of the layout.
const ZOOM: f32 = 1.5;
/// Type of this size, in a font of fixed width, is as wide as the layout expects.
const TYPE_SIZE: f32 = 9.2;

pub fn write_page(out: &mut dyn Write, chart: &Chart, document: &Document) -> io::Result<()> {
    html::write_page(out, &format!("{} · every run", document.title), |out| {
        chart.remarks().iter().try_for_each(|remark| writeln!(out, "<p>{}</p>", escaped(remark)))?;
        write_picture(out, &draw(chart))?;
        html::write_definitions(out, chart.definitions())
    })
}

fn write_picture(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    let Drawing { width, height, .. } = drawing;
    let listed = |points: &[Point]| points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect::<String>();
    writeln!(
        out,
        "<div class=\"graph formula\"><svg width=\"{:.0}\" viewBox=\"0 0 {width:.1} {height:.1}\">",
        width * ZOOM
    )?;
    for (area @ Area { top, width, height, .. }, border) in &drawing.frames {
        let class = match border {
            Border::Plain => "",
            Border::Heavy => " class=\"end\"",
            Border::Dashed => " class=\"open\"",
        };
        let place = format!("x=\"{:.1}\" y=\"{top:.1}\"", area.left());
        writeln!(out, "<rect{class} {place} width=\"{width:.1}\" height=\"{height:.1}\" rx=\"3\"/>")?;
    }
    drawing.lines.iter().try_for_each(|it| writeln!(out, "<polyline points=\"{}\"/>", listed(it)))?;
    drawing.heads.iter().try_for_each(|it| writeln!(out, "<polygon points=\"{}\"/>", listed(it)))?;
    for &Text { centre: (x, y), is_small, phrase, .. } in &drawing.texts {
        let (class, size) = if is_small { (" class=\"small\"", SMALL * TYPE_SIZE) } else { ("", TYPE_SIZE) };
        let text = escaped(&phrase.text(false));
        writeln!(out, "<text{class} x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.1}\">{text}</text>")?;
    }
    writeln!(out, "</svg></div>")
}
