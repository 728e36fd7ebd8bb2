"""Opens a lidar scan, and reads only the variables that a wind needs: INPUT OUTPUT."""
import sys

import netCDF4
import numpy as np
from serve import serve

NAMES = ['base_time', 'time', 'azimuth', 'elevation', 'range', 'radial_velocity', 'intensity', 'lat', 'lon', 'alt']


def read():
    with netCDF4.Dataset(sys.argv[1]) as file:
        return {name: file[name][:] for name in NAMES}


def save(scan, path):
    np.concatenate([int(scan['base_time']) + np.asarray(scan['time']), np.ravel(scan['radial_velocity'].data)]).tofile(path)


serve(read, save)
