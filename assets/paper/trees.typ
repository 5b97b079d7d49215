#let infer(label, conclusion, ..premises) = (label: label, conclusion: conclusion, premises: premises.pos())
// Gives a tree's parts as (x, level, content), its width, and where its conclusion starts and ends.
#let arrange(tree) = {
  if type(tree) == content {
    let width = measure(tree).width
    return (parts: ((0pt, 0, tree),), width: width, start: 0pt, end: width)
  }
  let (parts, above, start, end) = ((), 0pt, 0pt, 0pt)
  for (index, premise) in tree.premises.map(arrange).enumerate() {
    if index == 0 { start = premise.start } else { above += 1.5em.to-absolute() }
    parts += premise.parts.map(((x, level, part)) => (x + above, level + 1, part))
    end = above + premise.end
    above += premise.width
  }
  let (width, label) = (measure(tree.conclusion).width, small(tree.label))
  let length = calc.max(width, end - start)
  let from = (start + end - length) / 2
  let (shift, inset) = (calc.max(0pt, -from), (start + end - width) / 2)
  parts.push((inset, 0, tree.conclusion))
  parts.push((from, 0.68, line(length: length, stroke: 0.4pt)))
  parts.push((from + length + 3pt, 0.55, label))
  (
    parts: parts.map(((x, level, part)) => (x + shift, level, part)),
    width: shift + calc.max(above, from + length + 3pt + measure(label).width),
    start: shift + inset,
    end: shift + inset + width,
  )
}
#let fitted(tree) = layout(room => {
  let (parts, width, ..) = arrange(tree)
  let height = 1.7em * calc.max(..parts.map(part => part.at(1))) + 0.7em
  let drawn = box(width: width, height: height, for (x, level, part) in parts {
    place(bottom + left, dx: x, dy: -1.7em * level, box(width: measure(part).width + 1pt, part))
  })
  scale(calc.min(1, room.width / width) * 100%, reflow: true, drawn)
})
#let derivation(name: none, tree) = block(spacing: 2.2em, width: 100%, breakable: false, align(center,
  if name == none { fitted(tree) } else {
    grid(columns: 2, column-gutter: 1em, align: horizon, [#name \=], fitted(tree))
  },
))
#let state-rule(name, rule, condition, meaning) = block(spacing: 1.4em, breakable: false, grid(
  columns: (8em, 1fr), row-gutter: 0.8em, align: horizon,
  narrowed(7.5em, name), [#box(baseline: if type(rule) == content { 0pt } else { 0.85em }, fitted(rule)) #h(2em) #box(condition)],
  [], small(meaning),
))
