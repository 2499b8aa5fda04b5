"""From what people hand in to rows of cells. Nothing here knows what the rows are about.

`sources.load` takes a path, an open file or a DataFrame. `parts.parts_of` finds its sheets or its
members, each of which gives a `Table`. What is done on the way goes into a `Report`.
"""
