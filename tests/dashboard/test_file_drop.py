import base64

import pytest

from closepass_dashboard.widgets.file_drop import FileDrop


@pytest.fixture
def drop():
    taken, answers = [], []
    widget = FileDrop("Open", taken.extend, most_bytes=10)
    return lambda pieces: answers.append(widget.receive(pieces)), taken, answers


def piece(content):
    return {"data": base64.b64encode(content).decode()}


def test_pieces_are_joined_and_a_name_is_only_a_label(drop):
    send, taken, answers = drop
    send([{"start": True}, {"name": "../folder\\a.cdm", "size": 6}, piece(b"abc")])
    send([piece(b"def"), {"name": "empty", "size": 0}, {"end": True}])
    assert (taken, answers) == ([("a.cdm", b"abcdef"), ("empty", b"")], [None, None])


@pytest.mark.parametrize(
    "pieces", [[{"name": "big", "size": 11}], [{"name": "big", "size": 1}, piece(b"x" * 11)]]
)
def test_the_server_enforces_the_limit_whatever_size_was_declared(drop, pieces):
    send, taken, answers = drop
    send([{"start": True}, *pieces, {"end": True}])
    assert taken == []
    assert "big" in answers[0]
    send([{"start": True}, {"name": "small", "size": 1}, piece(b"x"), {"end": True}])
    assert taken == [("small", b"x")]
