#let drawing(width, height, factor, parts) = block(width: 100%, breakable: false, align(center,
  scale(factor, reflow: true, box(width: width, height: height, parts)),
))
#let frame((x, y), (width, height), stroke) = place(top + left, dx: x, dy: y,
  rect(width: width, height: height, radius: 3pt, stroke: stroke),
)
#let route(..points) = for (start, end) in points.pos().windows(2) {
  place(top + left, line(start: start, end: end, stroke: 0.4pt))
}
#let head(..points) = place(top + left, polygon(fill: black, ..points))
#let words((x, y), room, body) = place(top + left, dx: x - room / 2, dy: y - 6pt,
  box(width: room, height: 12pt, align(center + horizon, narrowed(room, body))),
)
