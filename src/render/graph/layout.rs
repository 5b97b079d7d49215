//! Where a graph's parts stand, in points from the top left.
//!
//! Each distance from the start has a row of configurations, and under it a row for the rules of their steps. Lines
//! run only between rows and down the right margin, so none crosses any text.

use super::chart::{Border, Chart};
use crate::render::handout::Phrase;

/// Of type of 10 points. Each format narrows a line that this misjudges.
const LETTER: f32 = 5.6;
const LINE: f32 = 12.5;
/// The size of captions and rules, beside that of configurations.
pub const SMALL: f32 = 0.8;
const PADDING: f32 = 4.0;
const GAP: f32 = 12.0;
const LEAST_GUTTER: f32 = 14.0;
const LANE: f32 = 7.0;
const HEAD: f32 = 5.0;

pub type Point = (f32, f32);

#[derive(Clone, Copy, Default)]
pub struct Area {
    pub centre: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

pub struct Text<'a> {
    pub centre: Point,
    pub room: f32,
    pub is_small: bool,
    pub phrase: &'a Phrase,
}

#[derive(Default)]
pub struct Drawing<'a> {
    pub width: f32,
    pub height: f32,
    pub frames: Vec<(Area, Border)>,
    pub texts: Vec<Text<'a>>,
    pub lines: Vec<Vec<Point>>,
    /// Of the arrows, as triangles.
    pub heads: Vec<[Point; 3]>,
}

impl Area {
    fn around(small: &[Phrase], large: &[Phrase], padding: f32) -> Self {
        let widest = |lines: &[Phrase]| lines.iter().map(|it| it.width(false)).max().unwrap_or(0) as f32;
        let width = LETTER * widest(large).max(SMALL * widest(small)) + 2.0 * padding;
        let height = LINE * (large.len() as f32 + SMALL * small.len() as f32) + padding;
        Self { width, height, ..Self::default() }
    }

    pub fn left(&self) -> f32 {
        self.centre - self.width / 2.0
    }

    fn right(&self) -> f32 {
        self.centre + self.width / 2.0
    }

    fn bottom(&self) -> f32 {
        self.top + self.height
    }

    /// Where a line to `x` meets its top or bottom. Several lines fan out.
    fn towards(&self, x: f32) -> f32 {
        let offset = x - self.centre;
        self.centre + 0.4 * self.width * offset / (offset.abs() + self.width)
    }
}

pub fn draw<'a>(chart: &'a Chart) -> Drawing<'a> {
    let mut nodes: Vec<Area> =
        chart.nodes.iter().map(|it| Area::around(&it.caption, &it.lines, PADDING)).collect();
    let mut labels: Vec<Area> = chart.edges.iter().map(|it| Area::around(&it.label, &[], 1.0)).collect();
    place_across(chart, &mut nodes, &mut labels);
    let height = place_down(chart, &mut nodes, &mut labels);
    let margin = nodes.iter().chain(&labels).map(Area::right).fold(0.0, f32::max);
    let mut drawing = Drawing { width: margin + 1.0, height, ..Drawing::default() };
    for (index, (node, area)) in chart.nodes.iter().zip(&nodes).enumerate() {
        drawing.frames.push((*area, chart.border(index)));
        drawing.write(area, &node.caption, &node.lines);
    }
    // Steps back to one configuration share a lane.
    let mut lanes = Vec::new();
    for (edge, label) in chart.edges.iter().zip(&labels) {
        let (from, to, x) = (nodes[edge.from], nodes[edge.to], label.centre);
        drawing.write(label, &edge.label, &[]);
        drawing.lines.push(vec![(from.towards(x), from.bottom()), (x, label.top)]);
        if to.top > from.top {
            drawing.arrow(vec![(x, label.bottom()), (to.towards(x), to.top)]);
            continue;
        }
        let lane = lanes.iter().position(|it| *it == edge.to).unwrap_or_else(|| {
            lanes.push(edge.to);
            lanes.len() - 1
        });
        let (side, shift) = (margin + LANE * (lane + 1) as f32, 1.5 * (lane % 4) as f32);
        let (under, over, entry) =
            (label.bottom() + 2.0 + shift, to.top - HEAD - 2.5 - shift, to.right() - 4.0);
        let corners = [(x, under), (side, under), (side, over), (entry, over), (entry, to.top)];
        drawing.arrow([(x, label.bottom())].into_iter().chain(corners).collect());
        drawing.width = drawing.width.max(side + 1.0);
    }
    drawing
}

/// The configurations at each distance, and their steps.
fn layers<'a>(chart: &'a Chart) -> impl Iterator<Item = (Vec<usize>, Vec<usize>)> + 'a {
    (0..=chart.nodes.last().map_or(0, |last| last.layer)).map(|layer| {
        let is_in = |node: usize| chart.nodes[node].layer == layer;
        let nodes = (0..chart.nodes.len()).filter(|node| is_in(*node));
        (nodes.collect(), (0..chart.edges.len()).filter(|edge| is_in(chart.edges[*edge].from)).collect())
    })
}

/// A configuration stands under those that lead to it, and a rule between the two that it joins.
fn place_across(chart: &Chart, nodes: &mut [Area], labels: &mut [Area]) {
    let layer = |node: usize| chart.nodes[node].layer;
    for (row, _) in layers(chart) {
        for &node in &row {
            let entering = chart.edges.iter().filter(|it| it.to == node && layer(it.from) < layer(node));
            let above: Vec<f32> = entering.map(|edge| nodes[edge.from].centre).collect();
            nodes[node].centre = above.iter().sum::<f32>() / above.len().max(1) as f32;
        }
        spread(row, nodes);
    }
    for (_, row) in layers(chart) {
        for &index in &row {
            let (from, to) = (chart.edges[index].from, chart.edges[index].to);
            let goal = if layer(to) > layer(from) { nodes[to].centre } else { nodes[from].right() };
            labels[index].centre = (nodes[from].centre + goal) / 2.0;
        }
        spread(row, labels);
    }
    let left = nodes.iter().chain(&*labels).map(Area::left).fold(f32::MAX, f32::min) - 1.0;
    nodes.iter_mut().chain(labels).for_each(|area| area.centre -= left);
}

/// Moves the areas of a row apart, as little as will do: neighbours that touch move as one, by their mean wish.
fn spread(mut row: Vec<usize>, areas: &mut [Area]) {
    row.sort_by(|a, b| areas[*a].centre.total_cmp(&areas[*b].centre));
    let (mut packed, mut groups) = (0.0, Vec::<(f32, usize)>::new());
    for &index in &row {
        let area = &mut areas[index];
        let place = packed + area.width / 2.0;
        let (mut sum, mut count) = (area.centre - place, 1);
        (area.centre, packed) = (place, packed + area.width + GAP);
        while let Some(last) = groups.pop_if(|last| last.0 / last.1 as f32 > sum / count as f32) {
            (sum, count) = (sum + last.0, count + last.1);
        }
        groups.push((sum, count));
    }
    let shifts = groups.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f32, count));
    row.into_iter().zip(shifts).for_each(|(index, shift)| areas[index].centre += shift);
}

/// Gives the whole height. Rows are further apart where the lines between them go far sideways.
fn place_down(chart: &Chart, nodes: &mut [Area], labels: &mut [Area]) -> f32 {
    let mut top = LEAST_GUTTER;
    for (row, steps) in layers(chart) {
        let sideways =
            steps.iter().map(|it| &chart.edges[*it]).map(|it| nodes[it.from].centre - nodes[it.to].centre);
        let gutter = LEAST_GUTTER + sideways.map(f32::abs).fold(0.0, f32::max) / 16.0;
        for (row, areas) in [(row, &mut *nodes), (steps, &mut *labels)] {
            let height = row.iter().map(|it| areas[*it].height).fold(0.0, f32::max);
            row.iter().for_each(|it| (areas[*it].top, areas[*it].height) = (top, height));
            top += if row.is_empty() { 0.0 } else { height + gutter };
        }
    }
    top
}

impl<'a> Drawing<'a> {
    fn write(&mut self, area: &Area, small: &'a [Phrase], large: &'a [Phrase]) {
        let mut top = area.top + (area.height - Area::around(small, large, 0.0).height) / 2.0;
        for (phrase, is_small) in small.iter().map(|it| (it, true)).chain(large.iter().map(|it| (it, false)))
        {
            let height = if is_small { SMALL * LINE } else { LINE };
            let centre = (area.centre, top + height / 2.0);
            self.texts.push(Text { centre, room: area.width - 2.0, is_small, phrase });
            top += height;
        }
    }

    fn arrow(&mut self, points: Vec<Point>) {
        if let [.., from, tip] = points[..] {
            let scale = HEAD / (tip.0 - from.0).hypot(tip.1 - from.1);
            let (x, y) = ((tip.0 - from.0) * scale, (tip.1 - from.1) * scale);
            let wing = |side: f32| (tip.0 - x + side * y, tip.1 - y - side * x);
            self.heads.push([tip, wing(0.4), wing(-0.4)]);
        }
        self.lines.push(points);
    }
}
