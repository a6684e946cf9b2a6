import zipfile

import pytest
from typer.testing import CliRunner

from rohm_tools.cli import app


class Analyser:
    """Makes up a capture edge by edge, with none of the code under test."""

    def __init__(self, folder):
        self.folder = folder
        self.now_ns = 0
        self.edges = []

    def set(self, wait_ns=0, **levels):
        self.edges += [(self.now_ns, name, int(level)) for name, level in levels.items()]
        self.now_ns += wait_ns

    def wait(self, ms):
        self.now_ns += round(ms * 1e6)

    def i2c(self, *transfers, low_ns=1500, high_ns=1000, hasty=False):
        """Each is hex bytes and "/" for a repeated START; a byte ending in "-" gets no ACK.

        A hasty controller puts a STOP or a repeated START in the ninth clock, where SDA lets it.
        """
        for transfer in transfers:
            self.set(3000, SDA=1, SCL=1)
            for part in transfer.split("/"):
                self.set(1000, SDA=0)
                for byte in part.split():
                    self.bits(f"{int(byte[:2], 16):08b}{int('-' in byte)}", low_ns, high_ns)
                restarts = part != transfer.split("/")[-1]
                if not (hasty and restarts == part.endswith("-")):
                    self.bits(str(int(restarts)), low_ns, high_ns)
            self.set(3000, SDA=1)

    def bits(self, bits, low_ns=1500, high_ns=1000):
        for bit in bits:
            self.set(150, SCL=0)
            self.set(low_ns - 150, SDA=bit)
            self.set(high_ns, SCL=1)

    def spi(self, data, answer="", half_ns=1000, mode=0):
        answer = bytes.fromhex(answer).rjust(len(bytes.fromhex(data)), b"\0")
        for out, back in zip(bytes.fromhex(data), answer, strict=True):
            for place in range(7, -1, -1):
                self.set(half_ns, SCK=mode, MOSI=out >> place & 1, MISO=back >> place & 1)
                self.set(half_ns, SCK=not mode)
        self.set(1000, SCK=0, MISO=0)

    def pwm(self, name, period_ns, high_ns, periods):
        for _ in range(periods):
            self.set(high_ns, **{name: 1})
            self.set(period_ns - high_ns, **{name: 0})

    def cut(self, ns):
        """Have the capture begin this late."""
        self.edges = [(max(time, ns), name, level) for time, name, level in self.edges]

    def _samples(self, sample_ns):
        names = list(dict.fromkeys(name for _, name, _ in self.edges))
        samples = {}
        for time, name, level in sorted(self.edges, key=lambda edge: edge[0]):
            samples.setdefault(int(-(-time // sample_ns)), {})[names.index(name)] = level
        samples[int(self.now_ns // sample_ns) + 2] = {}
        return names, samples

    def vcd(self, sample_ns=10):
        """In the form of Saleae's export, which does not give the sample rate."""
        names, samples = self._samples(sample_ns)
        lines = ["$timescale 1 ns $end", "$scope module top $end"]
        lines += [f"$var wire 1 {chr(33 + n)} {name} $end" for n, name in enumerate(names)]
        lines += ["$upscope $end", "$enddefinitions $end"]
        for sample, levels in samples.items():
            lines += [f"#{round(sample * sample_ns)}"]
            lines += [f"{level}{chr(33 + n)}" for n, level in levels.items()]
        path = self.folder / "capture.vcd"
        path.write_text("\n".join(lines) + "\n")
        return path

    def sr(self, width=1, piece=97, without=None, edit=str):
        """At 4 MHz, on the top channels, in many small pieces."""
        names, samples = self._samples(250)
        first, word, data = 8 * width - len(names), 0, b""
        for sample in range(max(samples)):
            for n, level in samples.get(sample, {}).items():
                word = word & ~(1 << first + n) | level << first + n
            data += word.to_bytes(width, "little")
        probes = "".join(f"probe{first + n + 1}={name}\n" for n, name in enumerate(names))
        path = self.folder / "capture.sr"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as session:
            settings = f"capturefile=logic-1\nsamplerate=4 MHz\n{probes}unitsize={width}\n"
            session.writestr("metadata", edit(f"[device 1]\n{settings}"))
            for number, start in enumerate(range(0, len(data), piece * width), 1):
                if number != without:
                    session.writestr(f"logic-1-{number}", data[start : start + piece * width])
        return path


@pytest.fixture
def analyser(tmp_path):
    return Analyser(tmp_path)


@pytest.fixture
def rohm():
    return lambda *words: CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def replay(rohm, tmp_path):
    def replay(capture, pinmap, *options):
        (path := tmp_path / "pinmap.py").write_text(pinmap)
        return rohm("replay", capture, "--board", path, *options)

    return replay
