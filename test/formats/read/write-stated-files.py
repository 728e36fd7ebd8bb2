"""Writes files that state what their numbers mean, and ARM's profiler files after its published headers.
It runs after write-files.py, whose names it uses."""

# Signs, zones, scales and fills.
own.assign(velocities=(grid, -velocities, {"standard_name": "radial_velocity_of_scatterers_towards_instrument"})).to_netcdf("velocities-towards.nc")
own.assign(velocities=(grid, -velocities, {"positive": "down"})).to_netcdf("velocities-down.nc")
own.assign(velocities=(grid, -velocities)).assign_attrs(positive_velocities="towards the radar").to_netcdf("velocities-global.nc")
own.assign(velocities=(grid, velocities, {**away, "comment": "Positive is toward the radar"})).to_netcdf("two-signs.nc")
own.assign_coords(time=("dwell", time + np.timedelta64(9, "h"))).assign_attrs(time_zone="Asia/Tokyo").to_netcdf("velocities-tokyo.nc")
own.assign_coords(time=("dwell", [0] * 5, {"units": "seconds since 2026-03-15 13:30:00 CET"})).to_netcdf("velocities-cet.nc")
own.assign_coords(time=("dwell", time, {"long_name": "Local time"})).to_netcdf("local.nc")
own.assign(snr=(grid, 10 ** (snr / 10), {"units": "linear"})).to_netcdf("linear-snr.nc")
xr.concat([own, own], "dwell").to_netcdf("velocities-twice.nc")
own.assign(nyquist_velocity=("dwell", [1250] * 5, {"units": "cm/s"})).to_netcdf("nyquist.nc")
arm.assign(radial_velocity=(fields, velocities, {"nyquist_velocity": 12.5}), lat=("time", 40.25 + 1e-5 * np.arange(-2, 3))).to_netcdf("nyquist-rays.nc")
plain.assign(spectra=(cube, 10 * np.log10(spectra), {"units": "arbitrary dB"})).to_netcdf("spectra-arbitrary.nc")
plain.assign(spectra=(cube, 10 * np.log10(spectra), {"long_name": "Spectral power (dB)"})).to_netcdf("spectra-named-db.nc")
plain.assign_attrs(sample_interval="4 ms").to_netcdf("spectra-unit-in-text.nc")
plain.assign_attrs(sample_interval=4, sample_interval_units="ms").to_netcdf("spectra-unit-beside.nc")
backward.assign_coords(radial_velocity=("bin", axis[::-1], {"units": "m/s"})).to_netcdf("spectra-auxiliary.nc")
plain.assign_coords(speed=("bin", -axis, {"units": "m/s", "positive": "toward"})).to_netcdf("spectra-axis-toward.nc")
unshifted = plain.assign(spectra=(cube, np.fft.ifftshift(spectra, -1))).rename_dims(bin="frequency")
unshifted.assign_coords(frequency=np.fft.fftfreq(len(axis), 0.004)).assign_attrs(frequency=299792458 / 0.227).to_netcdf("spectra-fft-order.nc")
np.savez("decibels.npz", spectra=10 * np.log10(spectra), units="dB", **members, **radar)
np.savez("toward.npz", velocities=-velocities, comment="positive toward the radar", **members)
with netCDF4.Dataset("fills.nc", "w", format="NETCDF3_CLASSIC") as file:
    file.createDimension("gate", 3)
    file.setncatts({"time": "2026-03-15T12:30:00Z", "azimuth": 0, "elevation": 90, "range": [100, 200, 300]})
    file.createVariable("velocities", "i2", "gate")[:2] = [1, 2]
    unsigned = file.createVariable("snr", "i1", "gate")
    unsigned[:] = np.array([1, 200, 255], "u1").view("i1")
    unsigned.setncatts({"_Unsigned": "true", "valid_range": np.array([2, 250], "u1").view("i1")})

# As pandas turns a table into a dataset.
frame = own.to_dataframe().reset_index()
frame.drop(columns=["dwell", "gate"]).to_xarray().assign_attrs(site).to_netcdf("velocities-rows.nc")
frame.set_index(["dwell", "gate"]).to_xarray().assign_attrs(site).to_netcdf("velocities-repeated.nc")

# Vertically pointing radars, and other kinds of file.
profiles = {"time": time[:1], "range": [100.0, 200.0]}
falling = {"mean_doppler_velocity": (("time", "range"), [[-1.0, -2.0]])}
xr.Dataset(falling, profiles, {"title": "Ka-band zenith radar"}).to_netcdf("zenith.nc")
xr.Dataset({**falling, "zenith_angle": 0.02}, profiles).to_netcdf("zenith-angle.nc")
xr.Dataset({**falling, "elevation": 75}, profiles).to_netcdf("no-azimuth.nc")
xr.Dataset(attrs={"Conventions": "ODIM_H5/V2_2"}).to_netcdf("odim.h5")


def write_arm(name, stream, variables, times=time):
    described = {key: (dims, np.asarray(values, "f4"), {"units": unit}) for key, (dims, values, unit) in variables.items()}
    attributes = {"dod_version": f"1320rwp{stream}-a0-1.0", "site_id": "54321"}
    file = xr.Dataset({**described, "lat": 40.25, "lon": 116.5, "alt": 33}, {"time": times}, attributes)
    file.to_netcdf(name, format="NETCDF3_CLASSIC", encoding={key: {"missing_value": -9999, "_FillValue": None} for key in described})


def padded(values):
    """With the two unused gates that the files have room for."""
    return np.concatenate([values, np.full_like(values[:, :2], np.nan)], 1)


heights = ranges * np.sin(np.radians(elevation))[:, None] / 1000
records = ("time", "range_gate")
each = lambda value, unit: ("time", np.broadcast_to(value, 5), unit)
settings = {"nheight": each(8, "count"), "ncoh": each(80, "count"), "ipp": each(50, "us"), "plen": each(700, "ns"), "nspc": each(20, "count")}
angles = {"azimuth": each(azimuth, "deg"), "elevation": each(elevation, "deg")}
spaced = {"rgf": each(0.3, "km"), "rgs": each(120, "m")}
power = {"spc_amp": ((*records, "bins"), padded(spectra), "V^2")}
write_arm("arm-spectra.nc", "windspec", {**power, **settings, **angles, "height_t": (records, padded(heights), "km")})
write_arm("arm-precip.nc", "precipspec", {**power, **settings, **spaced})
write_arm("arm-no-angles.nc", "windspec", {**power, **settings, **spaced})
shares = {"mdf": (records, padded(-velocities / 14.2 * 1e4), "m/s; 100*%, see comment"), "snr": (records, padded(100 * snr), "dB*100")}
write_arm("arm-moments.nc", "windmom", {**shares, **settings, **angles, **spaced, "oband": each(14.2, "m/s")})
for name, sign in [("arm-consensus.nc", -1), ("arm-consensus-away.nc", 1)]:
    block = ("time", "range_gate", "power")
    column = lambda values, unit: (block, np.asarray(values)[None, :, None], unit)
    consensus = {"height_p": (block[1:], heights[0][:, None], "km"), "avgint": ("time", [25], "minutes"), "oband": (("time", "power"), [[14.2]], "m/s")}
    consensus |= {"u_wind": column(5 + 5 * heights[0], "m/s"), "v_wind": column(-7 + 2.5 * heights[0], "m/s")}
    for i in range(5):
        consensus |= {f"vel{i}": column(sign * velocities[i], "m/s"), f"snr{i}": column(snr[i], "dB")}
        consensus |= {f"azimuth{i}": ("time", [azimuth[i]], "deg"), f"elevation{i}": ("time", [elevation[i]], "deg")}
    write_arm(name, "windcon", consensus, time[:1])
xr.Dataset(
    {
        "mean_radial_velocity": (records, velocities, {"units": "m/s", "comment": "Negative values are downward, towards the instrument"}),
        "snr": (records, snr),
        "beam_flag": ("time", [1, 2, 3, 4, 5]),
        "mode_flag": ("time", [1] * 5),
        "azimuth": ("beams", azimuth),
        "elevation": ("beams", elevation),
        "height": (("modes", "beams", "range_gate"), heights[None], {"units": "km"}),
        "nyquist_velocity": ("modes", [14.2]),
    },
    {"time": time},
    site,
).to_netcdf("arm-flagged.nc")
