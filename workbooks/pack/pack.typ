// How the pack looks. All that it says comes from pack.json as strings, which Typst never reads as markup.

#let doc = json("pack.json")
#let flow-scale = float(sys.inputs.scale)
// A trial is only to learn how well the pages that run on are filled.
#let trial = sys.inputs.trial == "true"

#let navy = rgb("#1F3864")
#let grey = rgb("#5F6672")
#let pale = rgb("#E9EFF8")
#let hair = 0.4pt + rgb("#D9DEE6")
#let small = 8.5pt
#let margins = (x: 40pt, top: 54pt, bottom: 52pt)
#let page-height = if doc.paper == "a4" { 841.89pt } else { 792pt }
#let room = page-height - margins.top - margins.bottom

#let cut(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most - 1).join() + "…" } else { words }
}

#set document(title: doc.title, date: none)
#set text(font: ("Source Sans Pro", "Noto Sans CJK JP"), size: 9.5pt, top-edge: 0.75em, bottom-edge: -0.2em, overhang: false, ligatures: false, kerning: false)
#set par(leading: 0.3em, spacing: 0pt)
#set block(spacing: 0pt)
// A long run without spaces may break anywhere, so that it never leaves its column.
#show regex("[!-~\p{Latin}\p{Cyrillic}\p{Greek}]{21,}"): run => run.text.clusters().map(box).join()
#set page(
  paper: if doc.paper == "a4" { "a4" } else { "us-letter" },
  margin: margins,
  header: context if here().page() > 1 {
    set text(small, fill: grey)
    grid(columns: (1fr, auto), column-gutter: 12pt, cut(doc.title, 90), doc.as_of)
  },
  footer: context {
    set text(small, fill: grey)
    let place = "Page " + str(here().page()) + " of " + str(counter(page).final().first())
    grid(columns: (1fr, auto), column-gutter: 12pt, cut(doc.source.replace("\n", " "), 160), place)
  },
)
#show heading.where(level: 1): it => block(
  above: 20pt, below: 6pt, sticky: true, width: 100%, inset: (bottom: 3pt), stroke: (bottom: 0.8pt + navy),
  text(14pt, weight: "semibold", fill: navy, it.body),
)
#show heading.where(level: 2): it => block(
  above: 11pt, below: 3pt, sticky: true, text(10.5pt, weight: "semibold", fill: navy, it.body),
)

#let reached = context [#metadata((here().page(), (here().position().y - margins.top) / room))<reached>]

#let printed-table(part, scale) = {
  set text(small)
  let count = part.widths.len()
  let sides = part.alignments.map(word => (left: left, right: right, center: center).at(word))
  let cell(each, noted) = table.cell(
    fill: if each.fill != none { rgb(each.fill) },
    stroke: (bottom: if noted { none } else { hair }) + if each.rule { (top: 0.7pt + navy) } else { (:) },
    text(
      fill: if each.colour != none { rgb(each.colour) } else { black },
      weight: if each.bold { "semibold" } else { "regular" },
      each.text,
    ) + if trial and not part.whole { reached },
  )
  let under(words) = table.cell(colspan: count, align: left, stroke: (bottom: hair), inset: (top: 0pt, left: 12pt), text(fill: grey, words))
  block(above: 4pt, below: 8pt, breakable: not part.whole, table(
    columns: part.widths.map(width => width * 1pt),
    align: (x, _) => sides.at(x) + top,
    stroke: none,
    inset: (x: 3.5pt, y: 2.3pt * calc.max(scale, 1)),
    ..if part.header != none {
      (table.header(..part.header.enumerate().map(((x, title)) => table.cell(
        fill: pale, align: sides.at(x) + bottom, text(fill: navy, weight: "semibold", title),
      ))),)
    },
    ..for row in part.rows {
      row.cells.map(each => cell(each, row.note != "")) + if row.note != "" { (under(row.note),) } else { () }
    },
    ..if part.more != "" { (table.cell(colspan: count, align: left, text(fill: grey, part.more)),) },
  ))
}

#let tiles(part) = block(above: 8pt, below: 8pt, breakable: false, grid(
  columns: (1fr,) * calc.min(part.tiles.len(), 3),
  gutter: 5pt,
  fill: pale,
  inset: 6pt,
  ..part.tiles.map(((caption, figure, beside)) => stack(
    spacing: 3pt,
    text(small, fill: grey, caption),
    text(15pt, weight: "semibold", fill: navy, figure),
    text(small, fill: grey, beside),
  )),
))

#let chart(part, body) = block(above: 9pt, below: 8pt, breakable: false, width: 100%, {
  block(below: 3pt, text(9.5pt, weight: "semibold", fill: navy, part.title))
  set text(small, fill: grey)
  if part.key.len() > 0 {
    block(below: 3pt, part.key.map(each => box(
      box(width: 6pt, height: 6pt, fill: rgb(each.colour)) + h(3pt) + cut(each.text, 40),
    )).join(h(9pt, weak: true) + " "))
  }
  body
})

#let bars(part, scale) = chart(part, grid(
  columns: (part.left * 1pt, 1fr),
  align: horizon,
  inset: (x, _) => (y: 1.6pt * scale, right: if x == 0 { 4pt } else { 0pt }),
  ..for row in part.rows {
    (text(fill: black, row.label), stack(..row.bars.map(bar => box(width: 100%, height: 9.5pt * calc.clamp(scale, 1, 1.5), {
      let (zero, length) = (part.zero * 1pt, bar.length * 1pt)
      place(horizon, dx: zero + calc.min(length, 0pt), rect(width: calc.abs(length), height: 82%, fill: rgb(bar.colour)))
      if length < 0pt {
        place(horizon, box(width: zero + length - 2pt, align(right, bar.text)))
      } else {
        place(horizon, dx: zero + length + 2pt, bar.text)
      }
    }))))
  },
))

#let plane(part, scale) = chart(part, {
  let height = part.height * scale * 1pt
  let (west, east) = (part.left * 1pt, part.right * 1pt)
  let at((x, up)) = (x * 1pt, (1 - up) * height)
  v(6pt)
  block(width: 100%, height: height + 14pt, {
    for (up, words, is-zero) in part.up {
      let y = (1 - up) * height
      place(line(start: (west, y), end: (east, y), stroke: if is-zero { 0.5pt + grey } else { hair }))
      place(dy: y - 4pt, box(width: west - 3pt, align(right, words)))
    }
    for (x, words) in part.across {
      place(line(start: (x * 1pt, height), end: (x * 1pt, height + 3pt), stroke: 0.5pt + grey))
      place(dx: x * 1pt - 40pt, dy: height + 5pt, box(width: 80pt, align(center, words)))
    }
    for shape in part.shapes {
      let (colour, points) = (rgb(shape.colour), shape.points.map(at))
      if shape.kind == "line" {
        let stroke = (paint: colour, thickness: 1.2pt, join: "round", cap: "round")
        place(curve(stroke: stroke, curve.move(points.first()), ..points.map(curve.line)))
      } else if shape.kind == "area" {
        place(polygon(fill: colour.transparentize(15%), ..points))
      } else if shape.kind == "dots" {
        for (x, y) in points { place(dx: x - 1.6pt, dy: y - 1.6pt, circle(radius: 1.6pt, fill: colour)) }
      } else {
        let (zero, width) = ((1 - shape.zero) * height, shape.width * 1pt)
        for (x, y) in points {
          place(dx: x - width / 2, dy: calc.min(y, zero), rect(width: width, height: calc.abs(y - zero), fill: colour))
        }
      }
    }
    for end in part.ends {
      place(dx: east + 4pt, dy: (1 - end.up) * height - 4pt, text(fill: rgb(end.colour), end.text))
    }
  })
  if part.across_title != "" { block(above: 2pt, width: 100%, align(center, part.across_title)) }
})

#let run(parts, scale, marked: false) = for (place, part) in parts.enumerate() {
  // Words stay with the table or the chart that they introduce.
  let introduces = parts.slice(place + 1).any(each => "text" not in each)
  let mark = if marked { reached }
  let words(size, colour, gap) = block(above: gap, below: gap, sticky: introduces, text(size, fill: colour, part.text) + mark)
  if part.kind == "heading" { heading(level: 2, outlined: false, part.text) }
  else if part.kind == "lead" { words(11pt, black, 5pt) }
  else if part.kind == "guide" { words(small, grey, 3pt) }
  else if part.kind in ("status", "footnote") { words(small, rgb("#8A5200"), 3pt) }
  else if "text" in part { words(small, black, 3pt) }
  else {
    let last = parts.len() > place + 1 and parts.at(place + 1).kind == "footnote"
    block(sticky: last and part.at("whole", default: true), above: if part.kind == "table" { 4pt } else { 10pt }, below: 8pt, {
      if part.kind == "table" { printed-table(part, scale) }
      else if part.kind == "tiles" { tiles(part) }
      else if part.kind == "bars" { bars(part, scale) }
      else if part.kind == "plane" { plane(part, scale) }
      else {
        let whole = part.sides.flatten().all(each => each.at("whole", default: true))
        block(breakable: not whole, grid(
          columns: part.widths.map(width => width * 1pt), column-gutter: 1fr, ..part.sides.map(side => run(side, scale)),
        ))
      }
      mark
    })
  }
}

#let opening = {
  grid(
    columns: (1fr, auto), column-gutter: 14pt, align: horizon,
    stack(spacing: 4pt, text(19pt, weight: "semibold", fill: navy, doc.title), text(10.5pt, fill: grey, doc.as_of)),
    if doc.logo != none {
      context {
        let size = measure(image(doc.logo, height: 40pt))
        if size.width > 150pt { image(doc.logo, width: 150pt, alt: "Logo") } else { image(doc.logo, height: 40pt, alt: "Logo") }
      }
    },
  )
  if doc.alert != "" {
    block(above: 8pt, text(fill: rgb("#C0392B"), weight: "semibold", "These figures may be wrong. " + doc.alert))
  }
}

#for (place, section) in doc.sections.enumerate() {
  let body(scale) = {
    if place == 0 { opening }
    heading(level: 1, section.title)
    run(section.parts, scale, marked: trial and not section.own_page)
  }
  if not section.own_page { body(flow-scale) } else if not trial {
    // Its charts take the height that the rest leaves.
    pagebreak(weak: true)
    context {
      let (low, high) = (doc.least_scale, 1.6)
      let (least, most) = (low, high).map(scale => measure(body(scale), width: doc.width * 1pt).height)
      let share = if most > least { (room - 8pt - least) / (most - least) } else { 1 }
      body(low + (high - low) * calc.clamp(share, 0, 1))
      // If even the least is too much, as with a very long comment, what follows fills the second page.
      if least <= room { pagebreak(weak: true) }
    }
  } else { pagebreak(weak: true) }
}
