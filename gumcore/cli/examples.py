"""gumcore examples"""

from typing import Annotated

import typer

from gumcore.cli import console


def examples(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The one to copy.")] = None,
    destination: Annotated[
        str, typer.Argument(metavar="[TO]", help="A folder or a file name.", show_default=False)
    ] = ".",
    as_json: console.JsonFlag = False,
) -> None:
    """List the shipped budgets and comparisons, or copy one as a starting point."""
    from gumcore.examples import all_examples, find_example
    from gumcore.report.document import Column, Paragraph, Table, TableRow

    if name is not None:
        example = find_example(name)
        copy = example.copy_to(destination)
        if as_json:
            console.print_json({"file": str(copy)})
        else:
            console.print_document(
                [Paragraph(f'Wrote {copy}. Try: gumcore {example.command} "{copy}"')]
            )
    elif as_json:
        console.print_json(
            {
                "examples": [
                    {"name": e.name, "title": e.title, "command": e.command} for e in all_examples()
                ]
            }
        )
    else:
        rows = [TableRow([example.name, example.title]) for example in all_examples()]
        table = Table([Column("Name"), Column("Title")], rows)
        console.print_document([table, Paragraph('"gumcore examples NAME" copies one.', "faint")])
