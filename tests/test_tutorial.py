import re
import shlex

from tests.helpers import ROOT, run_command


def test_the_tutorial_runs_and_prints_what_it_says(tmp_path):
    steps = re.findall(
        r"```sh\n(.*?)```\n(.*?)(?=```|\Z)", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.S
    )
    assert len(steps) == 7
    for commands, prose in steps:
        runs = [run_command(*shlex.split(line)[1:], cwd=tmp_path) for line in commands.splitlines()]
        assert runs[-1].returncode == ("exit status is 1" in prose), runs[-1].stderr
        for quotation in (code for code in prose.split("`")[1::2] if " " in code):
            assert quotation in " ".join(runs[-1].stdout.split())
        for name in re.findall(r"(?:-o|--kcdb) (\S+)", commands):
            assert (tmp_path / name).stat().st_size > 100
