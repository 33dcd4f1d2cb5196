"""Describes what programs and stored files rely on, for whichever gumcore is imported.

To record a release, put the files to be kept in RELEASE/stored, and run in its checkout:

    python tests/promises/surface.py tests/promises/RELEASE
"""

import dataclasses
import inspect
import json
import re
import sys
import typing
from pathlib import Path

import typer.main
from typer.testing import CliRunner

import gumcore
from gumcore.cli import app

SHIPPED = Path(gumcore.__file__).parents[1] / "budgets"

# They fill the parts of the JSON that no earlier release recorded, whose own commands stay in its
# folder. {stored} and {shipped} are folders.
COMMANDS = [
    "eval|{stored}/budget-1.yaml|--gum-only",
    "eval|{stored}/block.yaml|--each|{stored}/blocks.csv|--gum-only|--cmc|Q[30 nm, 0.2e-6 L]",
    "eval|{stored}/block.yaml|--target-u|15 nm|--indices|--trials|1e6|--seed|1",
    "compare|{stored}/comparison-1.yaml",
    "compare|{stored}/comparison-1.yaml|--reference|weighted-mean|--u-reference|reported"
    "|--doe|leave-one-out",
    "audit|{stored}/report.docx",
]
BUDGETS = ["imported.yaml"]  # stored ones that no command reads
# The draws of a seed may change, and so may what rests on them.
_SAMPLED = re.compile(
    r"monte_carlo|validation|alternatives|\.trials|worst_excess|unrounded|^points\.\d+\.U"
)


def functions():
    """For each public function, its parameters: their names, kinds and defaults."""
    public = {name: getattr(gumcore, name) for name in gumcore.__all__}
    return {
        name: [
            [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
            for p in inspect.signature(function).parameters.values()
        ]
        for name, function in public.items()
        if inspect.isfunction(function)
    }


def attributes():
    """Every attribute that can be reached from a public result, such as Result.outputs.gum.u."""
    results = [gumcore.Result, gumcore.Sweep, gumcore.Comparison, gumcore.Audit, gumcore.Capability]
    results += [gumcore.ResultSet, typing.get_type_hints(gumcore.verify)["return"]]
    return sorted({path for kind in results for path in _attributes_of(kind, kind.__name__)})


def _attributes_of(kind, path):
    if not dataclasses.is_dataclass(kind):
        for argument in typing.get_args(kind):
            yield from _attributes_of(argument, path)
        return
    hints = typing.get_type_hints(kind)
    for name in {*hints, *dir(kind)}:
        if not name.startswith("_"):
            yield f"{path}.{name}"
            yield from _attributes_of(hints.get(name), f"{path}.{name}")


def flags():
    """Each option of each command, with whether it takes a value, and whether it repeats."""
    root = typer.main.get_command(app)
    described = set()
    for name, command in {"": root, **root.commands}.items():
        for parameter in command.params:
            takes = (
                "switch"
                if getattr(parameter, "is_flag", False)
                else "values"
                if parameter.multiple
                else "value"
            )
            spellings = parameter.opts if parameter.param_type_name == "option" else ["ARGUMENT"]
            described |= {f"{name} {spelling} {takes}".strip() for spelling in spellings}
    return sorted(described)


def file_keys():
    """The keys of both kinds of file, by the path to them."""
    return sorted(
        {
            path
            for kind in ("budget", "comparison")
            for schema in [gumcore.schema(kind)]
            for path in _keys_of(schema, schema["$defs"], kind)
        }
    )


def _keys_of(schema, definitions, path):
    if not isinstance(schema, dict):
        return
    if "$ref" in schema:
        schema = definitions[schema["$ref"].rpartition("/")[2]]
    for key, inner in schema.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from _keys_of(inner, definitions, f"{path}.{key}")
    yield from (f"{path}={choice}" for choice in schema.get("enum", ()))
    for inner in (
        *schema.get("anyOf", ()),
        schema.get("items"),
        schema.get("additionalProperties"),
    ):
        yield from _keys_of(inner, definitions, path)


def leaves(document, path=""):
    """Each plain value of a JSON document, by its path."""
    if isinstance(document, dict | list) and document:
        items = document.items() if isinstance(document, dict) else enumerate(document)
        for key, item in items:
            yield from leaves(item, f"{path}.{key}".lstrip("."))
    else:
        yield path, document


def _is_figure(value):
    return isinstance(value, int | float)  # a verdict counts as one


def _rounded(figure):
    return float(f"{figure:.10g}") if isinstance(figure, float) else figure


def answer(command, stored):
    """A command's exit status, the keys of its JSON, and the figures that no trial decides."""
    arguments = [part.format(stored=stored, shipped=SHIPPED) for part in command.split("|")]
    run = CliRunner().invoke(app, [*arguments, "--json"], catch_exceptions=False)
    values = dict(leaves(json.loads(run.stdout)))
    return {
        "status": run.exit_code,
        "keys": sorted({re.sub(r"\.\d+(?=\.|$)", "", path) for path in values}),
        "figures": {
            path: _rounded(value)
            for path, value in values.items()
            if (_is_figure(value) or path.endswith(("statement", "unit")))
            and not _SAMPLED.search(path)
        },
    }


def figures_of_file(path):
    """The results of a budget or a comparison, and the number of its warnings."""
    if path.parent.name == "comparisons":
        result = gumcore.compare(path, trials=10**4, seed=1)
        figures = {
            f"{m.name} {m.loop or ''}".strip(): [
                m.reference,
                m.u_reference,
                *(lab.En for lab in m.labs),
            ]
            for m in result.measurands
        }
    else:
        result = gumcore.evaluate(gumcore.load(path), monte_carlo=False)
        figures = {
            f"{name} {output.unit}".strip(): [gum.value, gum.u, gum.U, gum.u_second_order]
            for name, output in result.outputs.items()
            if (gum := output.gum)
        }
    rounded = {name: [_rounded(figure) for figure in row] for name, row in figures.items()}
    return {"figures": rounded, "warnings": len(result.warnings)}


def record(folder):
    earlier = [path for path in folder.parent.glob("*/shipped.json") if path.parent != folder]
    held = {SHIPPED / name for path in earlier for name in json.loads(path.read_text("utf-8"))}
    shipped = sorted(set(SHIPPED.rglob("*.yaml")) - held)
    parts = {
        "interface": {
            "functions": functions(),
            "names": gumcore.__all__,
            "sections": gumcore.sections.__all__,
            "attributes": attributes(),
            "flags": flags(),
            "file_keys": file_keys(),
        },
        "commands": {command: answer(command, folder / "stored") for command in COMMANDS},
        "stored": {name: figures_of_file(folder / "stored" / name) for name in BUDGETS},
        "shipped": {p.relative_to(SHIPPED).as_posix(): figures_of_file(p) for p in shipped},
    }
    for name, part in parts.items():
        lines = (
            f"{json.dumps(key, ensure_ascii=False)}: {json.dumps(value, ensure_ascii=False)}"
            for key, value in part.items()
        )
        (folder / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
