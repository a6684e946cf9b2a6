"""A local TCP socket in the place of a serial port: one client at a time, any number in turn."""

import select
import socket

_CHUNK_BYTES = 65536


class SocketPort:
    def __init__(self) -> None:
        self._server = socket.create_server(("127.0.0.1", 0))
        self._server.setblocking(False)
        self._client: socket.socket | None = None
        self._unsent = bytearray()
        self.url = f"socket://127.0.0.1:{self._server.getsockname()[1]}"

    def exchange(self, outgoing: bytes, timeout_s: float) -> bytes:
        """Pass `outgoing` to the client, if any; return what it sends within `timeout_s`."""
        if self._client:
            self._write(self._client, outgoing)
        sockets = [self._server, self._client] if self._client else [self._server]
        ready, _, _ = select.select(sockets, [], [], timeout_s)
        # The client comes first: one that has just left must not make the port look busy.
        if self._client and self._client in ready:
            return self._read(self._client)
        if self._server in ready:
            self._accept()
        return b""

    def close(self) -> None:
        self._hang_up()
        self._server.close()

    def _accept(self) -> None:
        try:
            client, _ = self._server.accept()
        except OSError:
            return
        if self._client:
            client.close()
            return
        client.setblocking(False)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._client = client

    def _write(self, client: socket.socket, data: bytes) -> None:
        self._unsent += data
        try:
            if self._unsent:
                del self._unsent[: client.send(self._unsent)]
        except BlockingIOError:
            pass
        except OSError:
            # Reading finds that the client has left, after the last keys that it sent.
            self._unsent.clear()

    def _read(self, client: socket.socket) -> bytes:
        try:
            data = client.recv(_CHUNK_BYTES)
        except OSError:
            data = b""
        if not data:
            self._hang_up()
        return data

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
        self._client = None
        self._unsent.clear()
