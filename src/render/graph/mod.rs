//! The graph of every run. `chart` words it, `layout` places it, and each format has a file.

mod chart;
mod dot;
mod layout;
mod paper;
mod svg;

use std::io::{self, Write};

pub use chart::{Chart, Medium};

use super::document::Document;
use super::latex::Latex;
use super::survey::Survey;
use super::typst::Typst;

const MOST_EDGES: usize = 1_000;

impl<'a> Chart<'a> {
    /// With the nearest configurations, as many as the medium has room for.
    pub fn new(survey: &'a Survey<'a>, medium: Medium, document: &Document) -> Self {
        let mut chart = Self::untrimmed(survey, medium, document);
        while chart.nodes.len() > 1 && !chart.fits() {
            chart.nodes.pop();
            chart.edges.retain(|edge| edge.from.max(edge.to) < chart.nodes.len());
        }
        chart
    }

    fn fits(&self) -> bool {
        self.edges.len() <= MOST_EDGES && (!self.medium.is_paged() || paper::is_legible(&layout::draw(self)))
    }

    pub fn write(&self, out: &mut dyn Write, document: &Document) -> io::Result<()> {
        match self.medium {
            Medium::Dot => dot::write(out, self, document.look.ascii),
            Medium::Latex => paper::set(&mut Latex::new(out).with_drawings(), self, document),
            Medium::Typst => paper::set(&mut Typst::new(out, &document.about.arrow), self, document),
            Medium::Html => svg::write_page(out, self, document),
        }
    }
}
