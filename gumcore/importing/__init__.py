"""Another tool's file goes in, and the texts of budget files come out, with notes on what differs.

Start at `conversion.import_file`. `recognition.kind_of` tells whose a file is. `nist` and `suncal`
each fill a `draft.Draft`, with the equations that `expressions` respells, and `writing` turns that
into text. Nothing in a file is ever run. Import the module that you need: this one loads none.
"""
