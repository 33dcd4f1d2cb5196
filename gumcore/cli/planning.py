"""The options of `gumcore eval` that help to plan a measurement."""

from typing import Annotated

import typer

TargetU = Annotated[
    list[str] | None,
    typer.Option(
        "--target-u",
        metavar="[NAME=]VALUE",
        help='Say how large each u may be, for the result to have this one: "20 nm".',
    ),
]
Indices = Annotated[
    bool, typer.Option("--indices", help="Add Sobol's indices: each input's share by Monte Carlo.")
]
