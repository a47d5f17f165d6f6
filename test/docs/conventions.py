"""Prints, as JSON, what GNU Radio gives for each comparison in docs/conventions.md."""

import json

import numpy as np
from gnuradio import analog, blocks, channels, digital, fft, gr
from gnuradio.filter import firdes


def take(items, *chain):
    """The chain's first items, with a complex sample as two floats."""
    size = chain[-1].output_signature().sizeof_stream_item(0)
    sink, dtype = (blocks.vector_sink_c(), np.complex64) if size == 8 else (blocks.vector_sink_f(), np.float32)
    graph = gr.top_block()
    graph.connect(*chain, blocks.head(size, items), sink)
    graph.run()
    return np.array(sink.data(), dtype).view(np.float32).tolist()


def dft(forward):
    source = blocks.vector_source_c([complex(n, 1) for n in range(8)], False, 8)
    return take(8, source, fft.fft_vcc(8, forward, [], False), blocks.vector_to_stream(8, 8))


def power(*chain):
    return float(np.sum(np.square(take(50_000, *chain)))) / 50_000


WAVES = {"cosine": "COS", "sine": "SIN", "square": "SQR", "triangle": "TRI", "sawtooth": "SAW"}
SOURCES = {"real": analog.sig_source_f, "complex": analog.sig_source_c}
NOISES = {"gaussian": analog.GR_GAUSSIAN, "uniform": analog.GR_UNIFORM}
bpsk = digital.constellation_bpsk()

found = {
    # Sample rate 32, frequency 1, amplitude 3, no offset and phase 0.1, so that no sample falls on a jump.
    "waves": {
        f"{output} {name}": take(64, source(32, getattr(analog, f"GR_{wave}_WAVE"), 1, 3, 0, 0.1))
        for name, wave in WAVES.items()
        for output, source in SOURCES.items()
    },
    "noise": {name: power(analog.noise_source_c(kind, 2, 1)) for name, kind in NOISES.items()},
    "channel_noise": power(blocks.vector_source_c([0], True), channels.channel_model(0.5, 0, 1, [1], 1)),
    "offset": take(16, blocks.vector_source_c([1], True), channels.channel_model(0, 0.05, 1, [1], 1)),
    "fft": dft(True),
    "ifft": dft(False),
    "root_raised_cosine": firdes.root_raised_cosine(1, 4, 1, 0.35, 65),
    "low_pass": firdes.low_pass(3, 1, 0.1, 0.02),
    "bpsk": [point.real for point in bpsk.points()],
    "llr": [bpsk.calc_soft_dec(point, 1)[0] for point in bpsk.points()],
}
print(json.dumps(found))
