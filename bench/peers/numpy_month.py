"""A folder of observation files to one netCDF file, by the textbook chain: SCENES FOLDER OUTPUT."""
import sys
from pathlib import Path

import numpy as np
from netCDF4 import Dataset

scenes, folder, output = sys.argv[1:]
sys.dont_write_bytecode = True
sys.path.insert(0, scenes)
import textbook  # noqa: E402

files = sorted(Path(folder).iterdir())
heights = np.round(textbook.geometry(textbook.read(files[0])[-1][0])[0])
winds = np.full((6, len(files), len(heights)), np.nan)
for time, path in enumerate(files):
    for height, wind, error in textbook.beam_swinging(textbook.read(path)):
        winds[:, time, np.abs(heights - height).argmin()] = [*wind, *error]

with Dataset(output, 'w') as result:
    result.createDimension('time', len(files))
    result.createDimension('height', len(heights))
    for name, values in zip(['u', 'v', 'w', 'uError', 'vError', 'wError'], winds):
        result.createVariable(name, 'f4', ('time', 'height'))[:] = values
