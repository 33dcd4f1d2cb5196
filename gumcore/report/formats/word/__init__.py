"""A Word file, in which people can go on working.

Its look lies in styles (`styles.xml`), Word numbers its sections (`numbering.xml`), the numbers of
its tables and figures are fields, and its equations are Word's own. Start with `file.py`, which
puts the file together. `markup`, `tables` and `equations` give the XML of its parts.
"""
