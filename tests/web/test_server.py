"""No one is let in, nothing outside the folder is touched, and nothing is lost."""

import codecs
import json
import os
import re
import socket
import stat

import psutil
import pytest
from PIL import Image

from gumcore import limits
from gumcore.examples import all_examples
from gumcore.web.guard import Keys
from tests.helpers import BUDGETS, call_command, text_of

BUDGET = text_of("y = x", x="value: 1, u: 0.1")


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:9", "Origin": "http://localhost:9"}, 200),
        ({"Host": "lab.example"}, 400),
        ({"Host": "127.0.0.1.lab.example"}, 400),
        ({"Origin": "http://lab.example"}, 403),
        ({"Origin": "http://127.0.0.1:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Authorization": None}, 403),
        ({"Authorization": "token µ"}, 403),
    ],
)
@pytest.mark.parametrize(
    ("path", "body"), [("/", None), ("/static/main.js", None), ("/internal/files", {})]
)
def test_who_is_let_in(server, path, body, headers, status):
    assert server.request(path, body, **headers).status == status


def test_the_token_in_the_address_becomes_a_cookie(server):
    assert not server.request("/?token=wrong", Authorization=None).getheader("Set-Cookie")
    cookie = server.request(f"/?token={server.token}", Authorization=None).getheader("Set-Cookie")
    assert "HttpOnly" in cookie
    assert server.request("/", Authorization=None, Cookie=cookie.split(";")[0]).status == 200


def test_a_ticket_serves_once():
    keys = Keys()
    ticket = keys.ticket()
    assert (keys.accept(ticket), keys.accept(ticket), keys.accept("")) == (True, False, False)


def test_it_listens_on_loopback_only(server):
    sockets = [own for child in psutil.Process().children() for own in child.net_connections()]
    assert [
        s.laddr.ip for s in sockets if s.status == "LISTEN" and s.laddr.port == server.port
    ] == ["127.0.0.1"]


def test_a_port_in_use_and_a_missing_folder_are_said(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = call_command("serve", "--no-browser", "--port", taken.getsockname()[1], tmp_path)
    assert (run.returncode, "port cannot be used" in run.stderr) == (2, True)
    run = call_command("serve", "--no-browser", tmp_path / "none")
    assert (run.returncode, "folder cannot be opened" in run.stderr) == (2, True)


@pytest.fixture
def outside(server):
    secret = server.folder.parent / "secret.yaml"
    secret.write_text(BUDGET)
    (server.folder / "link.yaml").symlink_to(secret)
    (server.folder / "door").symlink_to(secret.parent)
    return secret


@pytest.mark.parametrize(
    "path", ["../secret.yaml", "link.yaml", "door/secret.yaml", "../secre.yaml"]
)
def test_nothing_outside_is_read_or_written(server, outside, path):
    comparison = "gumcore: 1\nresults: [{lab: A, value: 1, u: 1}, {lab: B, value: 1, u: 1}]\n"
    drafts = [
        ("budget", text_of("z = w", w=f"from: {{budget: {path}}}")),
        ("compare", f"gumcore: 1\nresults: {path}"),
        ("compare", comparison + f"participants: {{A: {{budget: {path}}}}}"),
        ("compare", comparison + f"link: {{parent: {path}, r: 0}}"),
    ]
    replies = [
        server.ask("open", path=path),
        server.ask("save", path=path, text="", digest=""),
        server.ask("budget/new", table=path, taken=[]),
        server.ask("audit/run", options={"files": path}),
        server.ask("cmc/run", options={"budget": path}),
        *(server.ask(f"{task}/run", path="own.yaml", text=text) for task, text in drafts),
    ]
    assert [reply for reply in replies if "outside the folder" not in json.dumps(reply)] == []
    assert server.ask("digests", paths=[path]) == {path: ""}
    assert not re.search(r"link\.yaml|secret", server.ask("files")["html"])
    assert (outside.read_text(), len(list(outside.parent.iterdir()))) == (BUDGET, 2)


@pytest.mark.parametrize(
    "name", ["../a.csv", "..%5Ca.csv", "numpy.py", ".a.csv", "a%00.csv", "a" * 300 + ".csv"]
)
def test_an_upload_must_have_the_plain_name_of_a_table(server, name):
    assert server.request(f"/internal/upload?name={name}", b"x").status == 422
    assert not list(server.folder.iterdir())


def test_an_upload_replaces_nothing_and_has_a_limit(server):
    replies = [server.request("/internal/upload?name=a.csv", body) for body in (b"1", b"2", b"1")]
    assert [json.load(reply)["path"] for reply in replies] == ["a.csv", "a-2.csv", "a.csv"]
    large = server.request(
        "/internal/upload?name=b.csv", b"", Content_Length=str(limits.TABLE_BYTES + 1)
    )
    assert (large.status, str(limits.TABLE_BYTES).encode() in large.read()) == (413, True)


def test_a_report_takes_its_logo_only_from_the_folder(server, tmp_path):
    def word_report(logo):
        text = f"{BUDGET}report: {{logo: {logo}}}"
        run = server.ask("budget/run", path="b.yaml", text=text)["run"]
        body = {"suffix": ".docx", "is_saved": True}
        return server.request(f"/internal/runs/{run}/report", body).read()

    for folder in (server.folder, tmp_path):
        Image.new("RGB", (9, 3)).save(folder / "logo.png")
    assert word_report("logo.png").startswith(b"PK")
    assert b"outside the folder" in word_report(
        os.path.relpath(tmp_path / "logo.png", server.folder)
    )


def test_a_save_keeps_line_ends_and_permissions_and_asks_about_a_change(server):
    path = server.folder / "b.yaml"
    path.write_bytes(codecs.BOM_UTF8 + BUDGET.replace("\n", "\r\n").encode())
    path.chmod(0o640)
    stored, file = path.read_bytes(), server.ask("open", path="b.yaml")
    server.ask("save", **file | {"text": file["text"].replace("0.1", "0.2")})
    assert server.request("/internal/save", file).status == 409
    assert server.request("/internal/save", file | {"digest": ""}).status == 409
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (
        stored.replace(b"0.1", b"0.2"),
        0o640,
    )
    path.chmod(0o440)
    assert "read-only" in server.ask("save", **server.ask("open", path="b.yaml"))["message"]
    assert list(server.folder.iterdir()) == [path]


def test_every_example_opens_in_its_form(server):
    for example in all_examples():
        copy = server.ask("example", name=example.name)
        file = server.ask("open", path=copy["path"])
        form = server.ask(f"{copy['task']}/form", draft=file)
        assert (form["text"], 'aria-label="Title"' in form["html"]) == (file["text"], True)
    assert server.ask("example", name="polygon")["path"] == "polygon/polygon.yaml"


@pytest.mark.parametrize(
    "value",
    ["", "x", "[]", "{}", "[[a]]", "[{a: []}]", "{a: [{}]}", "{x: {components: x, from: []}}"],
)
def test_a_file_of_any_shape_has_a_form_and_a_message(server, value):
    keys = {
        "budget": "model inputs parameters outputs correlations coverage",
        "compare": "results table decisions reference",
    }
    for task, key in [(name, key) for name in keys for key in keys[name].split()]:
        text = f"gumcore: 1\n{key}: {value}"
        draft = {"path": "a.yaml", "text": text}
        assert server.ask(f"{task}/form", draft=draft)["text"] == text
        outcome = server.ask(f"{task}/run", **draft)
        assert "fault" not in str(outcome)
        assert outcome.get("advice") or outcome.get("problem") or outcome["problems"]


def test_a_run_stops_when_no_one_listens(server):
    text = (BUDGETS / "polygon.yaml").read_text("utf-8")
    draft = {"path": "p.yaml", "text": text, "options": {"trials": "1e9"}}
    (process,) = [own for own in psutil.Process().children() if "serve" in own.cmdline()]
    with server.request("/internal/budget/run", draft) as news:
        while not json.loads(news.readline())["progress"][0]:
            pass
        assert "html" in server.ask("files")
    # A billion of these trials would keep every core busy for much longer.
    assert any(process.cpu_percent(0.25) < 20 for _ in range(40))
