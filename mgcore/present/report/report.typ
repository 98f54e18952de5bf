// The layout of the PDF report. Everything in `report` is plain text, from pdf.py.
#let report = json(bytes(sys.inputs.report))
#let (accent, muted, rule) = (rgb("#0B6E5F"), rgb("#5A6672"), rgb("#E3E7EB"))

#set document(title: report.title)
#set text(
  font: ("Liberation Sans", "Arial", "Helvetica", "Libertinus Serif"),
  size: 10pt, fill: rgb("#1F2933"), hyphenate: false, ligatures: false, lang: report.language,
)
#set page(paper: "a4", margin: (x: 20mm, y: 18mm), footer: context text(8pt, muted, grid(
  columns: (1fr, auto), report.title,
  report.page_of.replace("{page}", str(counter(page).get().first()))
    .replace("{pages}", str(counter(page).final().first())),
)))
#show heading: it => block(above: 22pt, below: 10pt, sticky: true, text(15pt, accent, it.body))

#let note(words) = if words != "" { block(above: 6pt, text(8.5pt, muted, words)) }
#let caption(words) = block(above: 15pt, below: 7pt, sticky: true, strong(words))

#let stats(items) = {
  let across = if items.len() <= 5 { items.len() } else { 4 }
  let longest = calc.max(..items.map(it => it.value.clusters().len()))
  let value-size = if across > 3 and longest > 11 { 9.5pt } else { 13pt }
  grid(
    columns: (1fr,) * across, inset: 6pt, stroke: 0.7pt + rule,
    ..items.map(it => stack(
      spacing: 6pt, text(8.5pt, it.label), text(value-size, strong(it.value)), text(7.5pt, muted, it.note),
    )),
  )
}

#let cells(it) = {
  let count = it.headings.len()
  set text(if count > 9 { 6.5pt } else if count > 6 or it.narrow { 7.5pt } else { 9pt })
  let figures = it.right.slice(1).all(right => right)
  table(
    columns: if it.narrow { (1fr, 1fr) } else if count > 9 { (auto,) * count }
      else if count > 6 { (auto,) + (1fr,) * (count - 1) }
      else if figures { (1fr,) + (auto,) * (count - 1) } else { (1fr,) * count },
    align: (x, y) => (if it.right.at(x) and not it.narrow { right } else { left })
      + (if y == 0 and not it.narrow { bottom } else { top }),
    inset: (x: if count > 6 or it.narrow { 3pt } else { 7pt }, y: if it.narrow { 2.6pt } else { 4pt }),
    stroke: (x, y) => (bottom: 0.5pt + if y == 0 and not it.narrow { muted } else { rule }),
    ..if it.narrow { () } else { (table.header(..it.headings.map(strong)),) },
    ..it.rows.flatten(),
  )
}

#let draw(it) = if it.kind == "text" { par(it.text) } else if it.kind == "stats" {
  stats(it.items)
} else if it.kind == "figure" {
  block(breakable: false, above: 15pt, {
    caption(it.title)
    image(it.file, width: 100%, alt: it.title)
    note(it.note)
  })
} else {
  block(breakable: it.narrow or it.rows.len() > 16, above: 15pt, {
    caption(it.title)
    cells(it)
    note(it.note)
  })
}

#let is-narrow(it) = it.at("narrow", default: false)
#let body(section, size) = {
  block(sticky: true, text(size, section.lead))
  for it in section.blocks.filter(it => not is-narrow(it)) { draw(it) }
  let narrow = section.blocks.filter(is-narrow)
  if narrow != () { v(8pt); columns(2, for it in narrow { draw(it) }) }
}

#text(24pt, accent, strong(report.title))
#note(report.byline)
#v(8pt)
#body(report.summary, 14pt)
#for warning in report.warnings {
  block(stroke: (left: 2.5pt + rgb("#E69F00")), inset: (left: 8pt, y: 2pt), text(9pt, warning))
}
#v(4pt)
#note(report.small_print)
#v(1fr)
#text(9pt, outline(title: none))
#pagebreak()

#for section in report.sections {
  heading(section.title)
  body(section, 11pt)
}
