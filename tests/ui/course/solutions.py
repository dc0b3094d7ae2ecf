"""Solutions to the notebook of exercises. The wheel does not carry them."""

import numpy as np
from scipy.fft import dct


def soft(w, theta):
    return np.sign(w) * np.maximum(np.abs(w) - theta, 0)


def haar_step(x):
    a, b = x[0::2], x[1::2]
    return (a + b) / np.sqrt(2), (a - b) / np.sqrt(2)


def haar_merge(low, detail):
    return np.column_stack([low + detail, low - detail]).ravel() / np.sqrt(2)


def project_ball(w, d):
    mu = np.sort(np.abs(w))[::-1]
    thetas = (mu.cumsum() - d) / np.arange(1, len(w) + 1)
    return soft(w, max(thetas[mu > thetas][-1], 0))


def two_steps(w):
    return project_ball(w, np.abs(w).sum() / (len(w) + 1))


def choose_level(x, sigma):
    change = dct(x, norm="ortho") ** 2 - 2 * sigma**2
    return min(range(1, 8), key=lambda level: change[len(x) // 2**level :].sum())


def pes_wavelet(x, level, shifts):
    def once(signal, splits):
        if splits == 0:
            return signal
        low, detail = haar_step(signal)
        return haar_merge(once(low, splits - 1), two_steps(detail))

    return np.mean([np.roll(once(np.roll(x, s), level), -s) for s in range(shifts)], axis=0)
