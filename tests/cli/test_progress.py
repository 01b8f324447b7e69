"""What a long command shows while it works."""

import io

from rich.console import Console

from nirkh_cli import terminal


def shown(monkeypatch, *, on_a_terminal, seconds_a_line):
    console = Console(file=io.StringIO(), force_terminal=on_a_terminal, markup=False, _environ={"TERM": "xterm"})
    monkeypatch.setattr(terminal, "errors", console)
    monkeypatch.setattr(terminal, "_SECONDS_A_LINE", seconds_a_line)
    with terminal.Status() as status:
        status.show("Reading [bold].csv", 0.5)
    return console.file.getvalue()


def test_a_terminal_gets_a_bar_with_the_text_as_it_is(monkeypatch):
    text = shown(monkeypatch, on_a_terminal=True, seconds_a_line=3600)
    assert "Reading [bold].csv" in text
    assert "━" in text


def test_a_log_gets_plain_lines_and_only_now_and_then(monkeypatch):
    assert shown(monkeypatch, on_a_terminal=False, seconds_a_line=0) == "Reading [bold].csv\n"
    assert shown(monkeypatch, on_a_terminal=False, seconds_a_line=3600) == ""
