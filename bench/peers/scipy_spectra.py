"""Averaged periodograms of int16 IQ in single precision: fft|welch GATES SAMPLES BINS HOP INPUT OUTPUT.

`fft` is the quickest way that we found, with one batched transform; `welch` is the usual call.
"""
import sys

import numpy as np
import scipy.fft
import scipy.signal
from serve import serve

gates, samples, bins, hop = map(int, sys.argv[2:6])
iq = np.fromfile(sys.argv[6], np.int16).reshape(gates, 2 * samples)
window = (np.sin(np.pi * np.arange(bins) / bins) ** 2 / np.sqrt(0.375 * bins)).astype(np.float32).repeat(2)


def centred():
    series = iq.astype(np.float32).view(np.complex64)
    series -= series.mean(1, keepdims=True)
    return series


def welch():
    _, power = scipy.signal.welch(centred(), nperseg=bins, noverlap=bins - hop, detrend=False, return_onesided=False)
    return scipy.fft.fftshift(power, 1).astype(np.float32)


def fft():
    values = centred().view(np.float32)
    segments = np.lib.stride_tricks.sliding_window_view(values, 2 * bins, 1)[:, ::2 * hop] * window
    parts = scipy.fft.fft(segments.view(np.complex64), overwrite_x=True).view(np.float32)
    squares = np.einsum('gsk,gsk->gk', parts, parts)
    return scipy.fft.fftshift(squares[:, ::2] + squares[:, 1::2], 1) / np.float32(parts.shape[1])


serve({'fft': fft, 'welch': welch}[sys.argv[1]], np.ndarray.tofile)
