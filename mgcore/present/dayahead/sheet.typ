// The plan for the wall. `content` is made by sheet.py.
#let data = json(bytes(sys.inputs.content))
#let muted = rgb("#5A6672")

#set document(title: data.title)
#set page(paper: "a4", margin: 14mm, footer: text(8pt, muted, data.footer))
#set text(font: ("Liberation Sans", "Arial", "Helvetica", "Libertinus Serif"), size: 10pt)
#show " kW": "\u{a0}kW"

#let listing(part, size, first, inset) = {
  set text(size)
  table(
    columns: (first,) + (if first == auto { 1fr } else { auto },) * (part.headings.len() - 1),
    align: (column, _) => if column == 0 { left + horizon } else { right + horizon },
    stroke: (_, row) => (bottom: if row == 0 { 0.8pt } else { 0.4pt + luma(190) }),
    inset: (x: if part.headings.len() > 10 { 1.5pt } else { 4pt }, y: inset),
    table.header(..part.headings.map(heading => text(if part.headings.len() > 10 { 6pt } else { 8pt }, strong(heading)))),
    ..part.rows.flatten(),
  )
  block(above: 5pt, text(8pt, muted, part.note))
}

#let sheet = {
  block(below: 8pt, text(12pt, muted, data.name))
  [#text(22pt, strong(data.title)) #h(1fr) #text(14pt, data.fuel)]
  if data.warnings.len() > 0 {
    block(stroke: 1pt + rgb("#D55E00"), inset: 6pt, width: 100%, data.warnings.join(" "))
  }
  listing(data.instructions, 12pt, 1fr, 5pt)
  image(bytes(data.chart), format: "svg", width: 100%)
  listing(data.hours, 9pt, auto, 3.2pt)
}

// A day with many orders shrinks to fit, as a second page would not reach the wall.
#layout(room => {
  let whole = block(width: room.width, sheet)
  let fit = calc.min(1, 0.99 * room.height / measure(whole).height)
  align(center, scale(fit * 100%, reflow: true, align(left, whole)))
})
