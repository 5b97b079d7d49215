#set page(paper: "a4", margin: 2cm, numbering: "1")
#set text(size: 10pt, font: ("New Computer Modern", "New Computer Modern Math", "Libertinus Serif"))
#show heading: set block(above: 1.6em, below: 1em)
