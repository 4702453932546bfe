"""Follow docs/tutorial.md as a reader would, and see what it says they will."""

import re
import shlex
import shutil

import pytest

from harness import CHECKOUT, salmonrun

PAGE = (CHECKOUT / "docs" / "tutorial.md").read_text("utf-8")
STEP = re.compile(
    r"""
    Copy\s(?:the\sfiles\sin\s|the\sfolder\s)?`(?P<source>[^`]+)`\sto\s`(?P<copy>[^`]+)`
    | Save\sthis\sas\s`(?P<saved>[^`]+)`:\s+```\w+\n(?P<text>.*?)```
    | In\s`(?P<edited>[^`]+)`,\schange\s`(?P<old>[^`]+)`\sto\s`(?P<new>[^`]+)`
    | begins:\s+```csv\n(?P<top>.*?)```
    | ```console\n(?P<command>[^\n]+)\n```\s+```text\n(?P<shown>.*?)```
    """,
    re.VERBOSE | re.DOTALL,
)


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def run(command, shown, folder):
    """The lines that the page shows must be printed, in that order."""
    program, *arguments = shlex.split(command)
    assert program == "salmonrun"
    result = salmonrun(*arguments, cwd=folder)
    printed = result.stdout + result.stderr
    assert result.returncode == shown.startswith("error:"), printed
    rest = iter(lines(printed))
    for line in lines(shown):
        pattern = ".*".join(map(re.escape, line.split("...")))
        assert any(re.fullmatch(pattern, each) for each in rest), f"{line}\nis not in\n{printed}"
    return printed


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    shutil.copytree(CHECKOUT / "examples", folder / "examples")
    printed = []
    for step in STEP.finditer(PAGE):
        if step["source"] and (folder / step["source"]).is_dir():
            shutil.copytree(folder / step["source"], folder / step["copy"], dirs_exist_ok=True)
        elif step["source"]:
            shutil.copy(folder / step["source"], folder / step["copy"])
        elif step["saved"]:
            (folder / step["saved"]).parent.mkdir(parents=True, exist_ok=True)
            (folder / step["saved"]).write_text(step["text"], encoding="utf-8")
        elif step["edited"]:
            before, after = (folder / step["edited"]).read_text("utf-8").split(step["old"])
            (folder / step["edited"]).write_text(before + step["new"] + after, encoding="utf-8")
        elif step["top"]:
            sheet = min(folder.glob("bear-creek/*.csv"))
            assert sheet.read_text("utf-8").startswith(step["top"])
        else:
            printed.append(
                (step["command"].split()[1], run(step["command"], step["shown"], folder))
            )
    return printed


def test_every_block_of_the_page_is_followed(outputs):
    assert "```" not in STEP.sub("", PAGE)
    commands = [command for command, _ in outputs]
    assert commands == ["map", "check", "build", "explain", "query", "build", "diff", "query"]


def test_the_new_season_leaves_the_old_one_alone(outputs):
    assert "2023" not in dict(outputs)["diff"]


def test_the_builds_give_no_warning_that_the_page_does_not_explain(outputs):
    assert all("Warnings: 0." in printed for command, printed in outputs if command == "build")
