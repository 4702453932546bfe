"""The arguments as they are treated on Windows."""

import sys

from salmonrun.cli import app
from salmonrun.cli.arguments import expand_paths


def test_paths_are_expanded_and_text_is_left_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, "home")
    for name in ("b [2].csv", "a.csv", "b 2.csv"):
        (tmp_path / name).touch()
    assert expand_paths(["?.csv", "b [2]*", "~/in"]) == ["a.csv", "b [2].csv", "home/in"]
    text = ["select *, $$a$$, $HOME from t where a like '%HOME%%'", "--ignore-column", "a*", ""]
    assert expand_paths(text) == text


def test_typer_is_handed_the_arguments_so_that_it_expands_none(monkeypatch):
    calls = []
    monkeypatch.setattr(app, "app", lambda *arguments, **options: calls.append(arguments))
    monkeypatch.setattr(app, "_prepare_process", lambda: None)
    monkeypatch.setattr(sys, "argv", ["salmonrun", "query", "select '$HOME'"])
    app.main()
    assert calls == [(["query", "select '$HOME'"],)]
