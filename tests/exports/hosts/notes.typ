#set page(paper: "a4", margin: 2cm)
#let step = [OwnStep]
#let kw(first, second) = first + second
#let id = [OwnName]

FRAGMENT
And once more:

FRAGMENT
#step, #kw("Own", "Keyword"), #id.
