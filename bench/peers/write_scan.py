"""Writes a compressed scan of eight rays, with as many variables and attributes as ARM's Doppler lidars have: OUTPUT."""
import sys

import netCDF4
import numpy as np

RAYS, GATES = 8, 1000
random = np.random.default_rng(1)
azimuth = 45.0 * np.arange(RAYS)
grid = ('time', 'range')

with netCDF4.Dataset(sys.argv[1], 'w') as file:
    file.createDimension('time', None)
    file.createDimension('range', GATES)
    file.setncatts({f'setting_{i}': f'value {i}' for i in range(40)} | {'site_id': 'bench', 'comment': 'A made-up scan.'})

    def add(name, kind, axes, values, units, **attributes):
        variable = file.createVariable(name, kind, axes, zlib=bool(axes))
        variable.setncatts({'long_name': name.replace('_', ' '), 'units': units, **attributes})
        variable[...] = values

    bounded = {'valid_min': np.float32(-20), 'valid_max': np.float32(20), 'missing_value': np.float32(-9999)}
    add('base_time', 'i4', (), 1772323200, 'seconds since 1970-1-1 0:00:00 0:00')
    for name in ['time', 'time_offset']:
        add(name, 'f8', ('time',), 43200 + 6 * np.arange(RAYS), 'seconds since 2026-03-01 00:00:00 0:00')
    add('qc_time', 'i4', ('time',), np.zeros(RAYS), '1', **{f'bit_{i}_description': 'A check.' for i in range(12)})
    add('range', 'f4', ('range',), 15 + 30 * np.arange(GATES), 'm')
    add('azimuth', 'f4', ('time',), azimuth, 'degrees')
    add('elevation', 'f4', ('time',), np.full(RAYS, 60), 'degrees')
    add('radial_velocity', 'f4', grid, 5 * np.sin(np.radians(azimuth))[:, None] + random.normal(size=(RAYS, GATES)), 'm/s', **bounded)
    add('qc_radial_velocity', 'i4', grid, np.zeros((RAYS, GATES)), '1')
    add('intensity', 'f4', grid, 1.01 + random.random((RAYS, GATES)), '1', missing_value=np.float32(-9999))
    add('attenuated_backscatter', 'f4', grid, 1e-6 * random.random((RAYS, GATES)), '1/(m sr)')
    for name, value, units in [('lat', 36.6, 'degree_N'), ('lon', -97.5, 'degree_E'), ('alt', 317, 'm')]:
        add(name, 'f4', (), value, units)
