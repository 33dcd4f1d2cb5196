"""The workbench in the browser. It edits files as text, calls the library, and shows reports.

A `Draft` comes in: the text of a file, as the browser holds it. The HTML of a form, or of a
result, goes out. Start at `routes`, which lists what the page can ask.

- An edit of a field goes through `edits` and `splicing` into the text, and `pages` makes the form.
- `runs` evaluates a draft. What that means for a budget, a comparison, an audit or a claim is
  in `tasks`.
- `sheets` shows a table as it is read, and takes corrections to it.
- `server` starts the workbench, `guard` admits requests, and `folder` reads and saves files.
  `file_routes` has the requests that start, rename, delete and restore one.
"""
