"""Detects recorded frames with the dense model: python3 detect_dense.py JOB.json (needs NumPy).

The job names a waveform at its defaults, the paths, and cases that each have a folder with sent.bits, received.cf32 and
biased.cf32. For each case this prints the bit errors of an exact, unbiased LMMSE detector; the noise that the model
leaves in the samples, over the stated one; and the energy of biased.cf32's distance from the exact estimate, over that
estimate's own error.
"""

import json
import sys
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
import model  # noqa: E402

L, P = 128, 192
AFBM = dict(afbm_tuned=dict(c1_P=8 / (2 * P)),
            afbm_printed=dict(c1_L=1 / (np.pi * L**2), c1_P=1 / (np.pi * P**2), c2_L=5 / (2 * P), c2_P=5 / (2 * P)))


def columns(name):
    """The signal of each symbol's real part and of its imaginary part, in turn."""
    b = model.afbm(**AFBM[name]) if name in AFBM else getattr(model, name)()
    if name != "fbmc":
        return np.kron(b, [1, 1j])
    return b @ np.transpose([model.stagger(unit.view(complex), L) for unit in np.eye(b.shape[1])])


def levels(width):
    """An axis's level for each word of its bits, after TS 38.211 section 5.1."""
    words = (np.arange(2**width)[:, None] >> np.arange(width)[::-1]) & 1
    level = np.zeros(len(words))
    for k in reversed(range(width)):
        level = (1 - 2 * words[:, k]) * (2 ** (width - 1 - k) - level)
    return words, level / np.sqrt(2 * np.mean(level**2))


job = json.loads(Path(sys.argv[1]).read_text())
paths = [(complex(*path["gain"]), path["delay"], path["doppler"]) for path in job["paths"]]
a = model.dd_channel(columns(job["waveform"]), paths, 256, max(delay for _, delay, _ in paths))
a = np.stack([a.real, a.imag], axis=1).reshape(-1, a.shape[1])
eigenvalues, vectors = np.linalg.eigh(a.T @ a)
found = []
for case in job["cases"]:
    folder, variance, width = Path(case["folder"]), 10 ** (-case["snr_db"] / 10), int(np.log2(case["order"])) // 2
    words, level = levels(width)
    bits = np.unpackbits(np.fromfile(folder / "sent.bits", "u1")).reshape(-1, width, 2).transpose(0, 2, 1).reshape(-1, width)
    x = level[bits @ 2 ** np.arange(width)[::-1]].reshape(-1, a.shape[1])
    y = np.fromfile(folder / "received.cf32", "<f4").reshape(-1, len(a))
    biased = (y @ a @ vectors / (eigenvalues + variance)) @ vectors.T
    exact = biased / (vectors**2 @ (eigenvalues / (eigenvalues + variance)))
    decided = words[np.abs(exact.reshape(-1, 1) - level).argmin(axis=1)]
    ours = np.fromfile(folder / "biased.cf32", "<f4").reshape(exact.shape)
    found.append(dict(bit_errors=int(np.sum(decided != bits)),
                      noise=2 * np.mean((y - x @ a.T) ** 2) / variance,
                      distance=np.sum((ours - biased) ** 2) / np.sum((biased - x) ** 2)))
print(json.dumps(found))
