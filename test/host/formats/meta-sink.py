"""Writes the samples n(1 + j)/128 through GNU Radio's File Meta Sink, in segments of 10 and with a tag."""
import numpy as np
import pmt
from gnuradio import blocks, gr

tags = [gr.tag_utils.python_to_tag((15, pmt.intern("rx_freq"), pmt.from_double(433e6), pmt.intern("radio")))]
ramp = np.arange(35)
for place, detached in ("inline", False), ("detached", True):
    for name, size, kind, source in (
        ("floats", 8, blocks.GR_FILE_FLOAT, blocks.vector_source_c(ramp * (1 + 1j) / 128, False, 1, tags)),
        ("shorts", 4, blocks.GR_FILE_SHORT, blocks.vector_source_s(np.repeat(256 * ramp, 2).tolist(), False, 2, tags)),
    ):
        sink = blocks.file_meta_sink(size, f"{place}-{name}.dat", 48000, 1, kind, True, 10, pmt.make_dict(), detached)
        graph = gr.top_block()
        graph.connect(source, sink)
        graph.run()
        sink.close()
