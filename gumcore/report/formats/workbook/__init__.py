"""An XLSX workbook, whose numbers are unrounded and only shown rounded.

Start with `file.py`, which writes the prose on the first sheet and gives each table a sheet of its
own. `numbers` puts one number in each cell, `tables` lays a table out, and `sheet` is the only
part that hands a text to XlsxWriter.
"""
