import socket
from contextlib import closing

import pytest

from rohm_tools.pico.port import SocketPort

PATIENCE_S = 30


@pytest.fixture
def port():
    with closing(SocketPort()) as port:
        yield port


def dial(port):
    host, number = port.url.removeprefix("socket://").split(":")
    assert host == "127.0.0.1"
    return socket.create_connection((host, int(number)), PATIENCE_S)


def test_clients_take_turns_and_their_last_keys_arrive(port):
    for turn in (b"first", b"second", b"third"):
        with dial(port) as client:
            port.exchange(b"said to nobody", PATIENCE_S)
            port.exchange(turn, 0)
            assert client.recv(100) == turn
            client.sendall(b"\x02")
        assert port.exchange(b"", PATIENCE_S) == b"\x02"
        assert port.exchange(b"", PATIENCE_S) == b""


def test_a_second_client_is_turned_away(port):
    with dial(port) as first, dial(port) as second:
        port.exchange(b"", PATIENCE_S)
        port.exchange(b"", PATIENCE_S)
        assert second.recv(100) == b""
        port.exchange(b"still here", 0)
        assert first.recv(100) == b"still here"
