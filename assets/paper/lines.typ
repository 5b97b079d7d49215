#let kw = strong
#let id = emph
#let small = text.with(size: 0.8em)
#let aside = block.with(above: 1.2em, below: 0.8em)
#let hanging(label, body) = block(spacing: 0.8em, grid(
  columns: (5.5em, 1fr), align(right, box(width: 11em, label) + h(0.35em)), body,
))
#let program-line(indent, body) = block(spacing: 0.6em, inset: (left: 1em + 0.5em * indent), body)
#let narrowed(room, body) = context {
  let width = measure(body).width + 0.1pt
  box(scale(calc.min(1, room.to-absolute() / width) * 100%, reflow: true, box(width: width, body)))
}
#let step(number, configuration, rules) = hanging(
  [#text(size: 0.7em, str(number)) #h(0.7em) #box(width: 1.3em, align(left, if number > 0 { narrowed(1.3em)[⇛] }))],
  [#configuration #h(1.5em) #h(1fr) #box(small(rules))],
)
#let where(name, meaning) = hanging([#name \=], meaning)
