"""The workbench in the browser. It edits files as text, calls the library, and shows reports."""
