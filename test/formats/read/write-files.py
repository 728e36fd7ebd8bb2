"""Writes the sample observation, given as JSON on standard input, as xarray and NumPy save it."""
import json
import sys
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr

sample = json.load(sys.stdin)
dwells = sample["velocities"]["dwells"]
time = np.array([dwell["time"].rstrip("Z") for dwell in dwells], "datetime64[ns]")
azimuth, elevation, ranges, velocities, snr = (
    np.array([dwell[name] for dwell in dwells], float) for name in ["azimuth", "elevation", "ranges", "velocities", "snr"]
)
spectra = np.array([dwell["spectra"] for dwell in sample["spectra"]["dwells"]])
axis = np.array(sample["binVelocities"])
radar = {"wavelength": 0.227, "sample_interval": 0.004, "coherent_integrations": 80}
site = {f"site_{name}": value for name, value in sample["velocities"]["site"].items()}
beams = {"time": ("dwell", time), "azimuth": ("dwell", azimuth), "elevation": ("dwell", elevation)}
grid = ("dwell", "gate")
gates = {**beams, "range": (grid, ranges)}
packed = {"dtype": "int16", "scale_factor": 0.01, "add_offset": 3.0, "_FillValue": -32768}
holed = velocities.copy()
holed[0, 1] = np.nan

# Our layout.
own = xr.Dataset({"velocities": (grid, velocities), "snr": (grid, snr)}, gates, site)
own.to_netcdf("velocities.nc")
for kind in ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF4_CLASSIC"]:
    own.to_netcdf(f"velocities-{kind}.nc", format=kind, unlimited_dims=["dwell"])
own.to_netcdf("velocities-scipy.nc", engine="scipy")
own.assign(velocities=own.velocities.T).to_netcdf("velocities-transposed.nc")
own.transpose().to_netcdf("velocities-all-transposed.nc")
toward = {"standard_name": "radial_velocity_of_scatterers_toward_instrument"}
own.assign(velocities=(grid, -velocities, toward)).to_netcdf("velocities-toward.nc")
own.assign(velocities=(grid, -velocities, {"long_name": "Velocity toward the radar"})).to_netcdf("velocities-long-name.nc")
own.assign(velocities=(grid, -velocities, {"comment": "Negative values are\naway."})).to_netcdf("velocities-comment.nc")
own.assign(velocities=(grid, velocities, {"long_name": "Velocity toward/away"})).to_netcdf("velocities-either.nc")
own.assign_coords(range=(grid, ranges / 1000, {"units": "km"})).to_netcdf("velocities-km.nc")
many = {f"note_{i}": i for i in range(20)}
gapped = own.assign(velocities=(grid, holed, many), mode=("dwell", ["löw"] * 5)).assign_attrs(site_name="Zürich")
gapped.to_netcdf("packed.nc", encoding={"velocities": {**packed, "zlib": True, "shuffle": True}, "mode": {"dtype": "S1"}})
gapped.to_netcdf("packed-classic.nc", format="NETCDF3_CLASSIC", encoding={"velocities": packed}, unlimited_dims=["dwell"])
gapped.to_netcdf("checksummed.nc", encoding={"velocities": {"fletcher32": True}})

cube = (*grid, "bin")
xr.Dataset({"spectra": (cube, spectra)}, gates, {**site, **radar}).to_netcdf("spectra.nc", encoding={"spectra": {"zlib": True}})
plain = xr.Dataset({"spectra": (cube, spectra)}, gates, {**site, **radar})
plain.transpose().to_netcdf("spectra-transposed.nc")
backward = plain.isel(bin=slice(None, None, -1))
backward.assign_coords(bin=("bin", axis[::-1], {"units": "m s-1"})).to_netcdf("spectra-coordinate.nc")
backward.assign_coords(doppler_frequency=("bin", -2 * axis[::-1] / radar["wavelength"])).to_netcdf("spectra-hertz.nc")
xr.Dataset(
    {"spectra": (cube, 10 * np.log10(spectra[..., ::-1]), {"units": "dB"}), "wavelength": ((), 227, {"units": "mm"})},
    {**gates, "doppler_velocity": ("bin", axis[::-1])},
    {"coherent_integrations": 80},
).to_netcdf("spectra-db.nc")
xr.Dataset(
    {"velocities": (("time", "beam", "gate"), [velocities + 1, velocities])},
    {"time": time[0] - np.array([60, 0], "timedelta64[s]"), "range": (("beam", "gate"), ranges), "azimuth": ("beam", azimuth), "elevation": ("beam", elevation)},
).to_netcdf("time-and-beam.nc")
iq = np.arange(5 * 8 * 16 * 2, dtype="int16").reshape(5, 8, 16, 2) - 600
xr.Dataset({"iq": ((*grid, "sample", "part"), iq)}, gates, radar).to_netcdf("iq.nc")
xr.load_dataset("iq.nc").transpose().to_netcdf("iq-transposed.nc")

# Other people's layouts.
away = {"standard_name": "radial_velocity_of_scatterers_away_from_instrument", "units": "meters per second"}
rays = {"time": time, "azimuth": ("time", azimuth), "elevation": ("time", elevation)}
fields = ("time", "gate")
arm = xr.Dataset(
    {"radial_velocity": (fields, velocities), "intensity": (fields, 1 + 10 ** (snr / 10)), "lat": 40.25, "lon": 116.5, "alt": 33},
    {**rays, "range": (fields, ranges)},
    {"site_id": "54321"},
)
arm.to_netcdf("arm.nc", format="NETCDF3_CLASSIC", unlimited_dims=["time"])
xr.Dataset(
    {
        "DBZ": (("time", "range"), np.zeros((5, 3))),
        "raw": (("time", "range"), [[9, 1, 2]] * 5, {"units": "m/s"}),
        "folded_out": (("time", "range"), [[9, 3, -9999]] * 5, {**away, "missing_value": -9999}),
        "antenna_transition": ("time", [0, 0, 1, 0, 0]),
        "nyquist_velocity": ("time", [10] * 5),
        "latitude": 40.25,
    },
    {**rays, "azimuth": ("time", [10, 20, 30, 40, np.nan]), "range": [0, 100, 200], "frequency": [3e9]},
).to_netcdf("cfradial.nc")
xr.Dataset(
    {"VEL": ("n_points", np.arange(7.0)), "ray_start_index": ("time", [0, 2, 3, 4, 5]), "ray_n_gates": ("time", [2, 1, 1, 1, 2])},
    {**rays, "range": [100, 200]},
).to_netcdf("ragged.nc")
xr.Dataset({"latitude": 40.25}).to_netcdf("sweeps.nc")
xr.Dataset(
    {"radial_wind_speed": (fields, velocities), "cnr": (fields, snr), "radial_wind_speed_status": (fields, 1 * np.isfinite(holed))},
    {**rays, "range": (fields, ranges)},
).to_netcdf("sweeps.nc", mode="a", group="Sweep_1")
for i in range(5):
    xr.Dataset(
        {
            "power_spectral_density": (("range", "doppler_velocity"), 10 * np.log10(spectra[i, :, ::-1])),
            "time": ((), 45000.0, {"units": "seconds since 2026-03-15 00:00:00 +00:00"}),
            "beam_pointing_azimuth_angle": azimuth[i],
            "beam_pointing_zenith_angle": 90 - elevation[i],
            "number_of_coherent_integrations": 80,
            "data_weighting_window_index": np.int8(1),
        },
        {"range": ranges[i], "doppler_velocity": axis[::-1]},
    ).to_netcdf(f"mst-{i}.nc", format="NETCDF3_CLASSIC")
xr.Dataset({name: ("time", azimuth) for name in ["pres", "rh", "u_wind", "v_wind"]}, {"time": time}).to_netcdf("sonde.nc")
xr.Dataset({"temperature": ("time", azimuth)}, {"time": time}).to_netcdf("other.nc")
with netCDF4.Dataset("huge.nc", "w") as huge:
    for name, length in [("dwell", 100_000), ("gate", 5000), ("bin", 4096)]:
        huge.createDimension(name, length)
    huge.createVariable("spectra", "f4", cube, chunksizes=(1, 1, 4096))

# NumPy.
np.save("spectra.npy", spectra)
np.save("spectra-fortran.npy", np.asfortranarray(spectra.astype(">f4")))
np.save("bins-first.npy", spectra.transpose(0, 2, 1))
np.save("complex.npy", np.asfortranarray(iq[..., 0] + 1j * iq[..., 1], "complex64"))
np.save("objects.npy", np.array([{}]))
np.savez("bare.npz", spectra)
members = dict(time=time, azimuth=azimuth, elevation=elevation, ranges=ranges, notes=np.array([{}]), **site)
np.savez("velocities.npz", velocities=velocities, snr=snr, mode="löw", **members)
np.savez_compressed("spectra.npz", spectra=spectra, **{**members, "time": time.astype(str)}, **radar)
np.savez("long.npz", iq=np.tile(iq, (1, 1, 64, 1)), **members, **radar)

exec((Path(__file__).parent / "write-stated-files.py").read_text())
