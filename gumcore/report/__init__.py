"""Shows results to people.

In: any result of the library. Out: the text of a terminal, a file, or matplotlib figures.

A result first becomes a `document`: headings, paragraphs, tables and pictures, with every figure
rounded. Each of the `formats` then writes any document, so all show the same figures. Start with
`writing.py`, which chooses the document and the format.
"""
