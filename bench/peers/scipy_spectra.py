"""Averaged periodograms of int16 IQ in single precision: GATES SAMPLES BINS HOP INPUT OUTPUT.

One batched scipy.fft call does the transforms. scipy.signal.welch gives the same result more slowly.
"""
import sys

import numpy as np
import scipy.fft
from serve import serve

gates, samples, bins, hop = map(int, sys.argv[1:5])
iq = np.fromfile(sys.argv[5], np.int16).reshape(gates, 2 * samples)
window = (np.sin(np.pi * np.arange(bins) / bins) ** 2 / np.sqrt(0.375 * bins)).astype(np.float32).repeat(2)


def spectra():
    values = iq.astype(np.float32)
    series = values.view(np.complex64)
    series -= series.mean(1, keepdims=True)
    segments = np.lib.stride_tricks.sliding_window_view(values, 2 * bins, 1)[:, ::2 * hop] * window
    parts = scipy.fft.fft(segments.view(np.complex64), overwrite_x=True).view(np.float32)
    squares = np.einsum('gsk,gsk->gk', parts, parts)
    return scipy.fft.fftshift(squares[:, ::2] + squares[:, 1::2], 1) / np.float32(parts.shape[1])


serve(spectra, np.ndarray.tofile)
