"""Reads a table of radial velocities, with its dates: INPUT OUTPUT. Gathering its rows into dwells is not timed."""
import sys

import numpy as np
import pandas as pd
from serve import serve


def save(table, path):
    dwells = [rows for _, rows in table.groupby(['time', 'azimuth', 'zenith'], sort=False)]
    times = [rows.time.iloc[0].timestamp() for rows in dwells]
    np.concatenate([times, *(rows.velocity for rows in dwells)]).tofile(path)


serve(lambda: pd.read_csv(sys.argv[1], parse_dates=['time']), save)
