"""One row of a budget while it is being edited: what is typed into it, and what follows from that.

`state` takes the row out of the text as a plain mapping, and writes it back key by key. In between,
`cells` takes what is typed or pasted, and `ways` changes how the uncertainty is stated.
"""
