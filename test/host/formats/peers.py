"""Writes MAT-files with SciPy and SigMF archives with Python's own modules, and doubles what chirpflow has written."""

import glob
import json
import tarfile
import zipfile

import numpy as np
from scipy.io import loadmat, savemat

for path in glob.glob("ours-*.mat"):
    found = loadmat(path)
    savemat(path.replace("ours", "scipy"), dict(x=2.0 * found["x"], fs=found["fs"]), do_compression=True)

ramp = np.arange(20000) * (1 - 2j)
savemat("nested.mat", dict(note="a", rx=dict(iq=ramp, sample_rate=8000)), do_compression=True)

ramp.astype("<c8").tofile("a.sigmf-data")
with open("a.sigmf-meta", "w") as file:
    json.dump({"global": {"core:datatype": "cf32_le", "core:sample_rate": 8000}}, file)
folder = "long" * 30
for name, format in dict(ustar=tarfile.USTAR_FORMAT, gnu=tarfile.GNU_FORMAT, pax=tarfile.PAX_FORMAT).items():
    for ending, mode in {"sigmf": "w", "sigmf.gz": "w:gz"}.items():
        with tarfile.open(f"{name}.{ending}", mode, format=format) as archive:
            for part in "data", "meta":
                archive.add(f"a.sigmf-{part}", f"{folder}/é.sigmf-{part}")
for name, method in dict(stored=zipfile.ZIP_STORED, deflated=zipfile.ZIP_DEFLATED, wide=zipfile.ZIP_DEFLATED).items():
    if name == "wide":
        zipfile.ZIP64_LIMIT = 10
    with zipfile.ZipFile(f"{name}.sigmf.zip", "w", method) as archive:
        for part in "data", "meta":
            archive.write(f"a.sigmf-{part}", f"a/a.sigmf-{part}")
