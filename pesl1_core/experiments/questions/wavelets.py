"""Questions on the SNR, the wavelet transform and thresholding."""

import numpy as np
from numpy.random import Generator

from ...signals import snr
from ...thresholds import shrink
from ...transform import band_span, decompose, reconstruct
from ..bases import energy, haar_bands, keep_largest
from ..notation import added, listed, number, written
from .forms import Calculation, MultipleChoice

_WHOLE_NORMS = ((1, 2, 2), (2, 3, 6), (2, 4, 4), (1, 4, 8), (4, 4, 7), (3, 6, 6))  # 1² + 2² + 2² = 3², …
_PLACES = ("first", "second", "third", "fourth")


def signal_to_noise(rng: Generator) -> Calculation:
    ratio, size = rng.choice([4, 5, 10, 20, 50, 100]), rng.integers(1, 3)
    clean = ratio * size * rng.permutation([3, 4])
    error = size * rng.permutation([3, 4]) * rng.permutation([1, -1])
    estimate, norms = clean - error, f"{5 * ratio * size}/{5 * size}"
    score = snr(clean, estimate)
    return Calculation(
        f"A clean signal of two samples is v = {written(clean)}, and a denoiser returns {written(estimate)}. "
        "What is the SNR of this estimate? You may take log₁₀ 2 as 0.3.",
        "SNR",
        score,
        {
            "That is 10 log₁₀ of the ratio. The 10 goes with energies, which are squared norms; a ratio of norms "
            "takes 20.": score / 2,
            "That is 20 log₁₀ of a ratio of energies. A norm is the root of the sum of squares.": 2 * score,
            "The ratio is upside down. The signal goes on top, so that a smaller error scores higher.": -score,
            "That is the ratio of the norms. Now turn it into decibels.": ratio,
            "That is the natural logarithm. Decibels use base 10.": 20 * np.log(ratio),
        },
        "Subtract the estimate from v to get the error. Then find both norms, as in Pythagoras' theorem.",
        f"The error is {written(error)}, with the norm {5 * size}, and ‖v‖ = {5 * ratio * size}. So the SNR is "
        f"20 log₁₀({norms}) = 20 log₁₀ {ratio} = {number(score)} dB. Twice the error would cost 6 dB.",
        unit="dB",
    )


def two_haar_splits(rng: Generator) -> Calculation:
    x = rng.integers(1, 10, 4)
    low, detail = (round(band[0], 9) for band in haar_bands(x, 2)[:2])
    left, right = x[:2].sum(), x[2:].sum()
    return Calculation(
        f"Split the samples {written(x)} twice with the Haar transform. The second split gives one detail, w₂. "
        "What is it?",
        "w₂",
        detail,
        {
            "You halved at each split. Divide by √2, which keeps the sum of squares.": detail / 2,
            "The division is missing. Each of the two splits divides by √2.": 2 * detail,
            "You divided by √2 once, but there are two splits.": np.sqrt(2) * detail,
            "The sign is wrong: a detail is the first of its pair less the second.": -detail,
            "That is the low value x₂, which comes from the sum. The detail comes from the difference.": low,
            "You split the details again. It is the low band that is split.": float(x @ [1, -1, -1, 1]) / 2,
        },
        "The first split gives two low values, one for each pair. Leave the √2 standing, and split those two.",
        f"The first split gives the low band ({left}/√2, {right}/√2). The second takes their difference over √2: "
        f"w₂ = ({left} − {right})/2 = {number(detail)}. So w₂ compares the left half with the right half.",
    )


def one_coefficient(rng: Generator) -> Calculation:
    x, k = rng.integers(0, 10, 12), int(rng.integers(1, 3))
    signs, coefficients = np.array([1, 1, -1, -1]), haar_bands(x, 2)[1].round(9)
    under, answer = x[4 * k : 4 * k + 4], coefficients[k]
    by_ones, by_twos = (x[start : start + 4] @ signs / 2 for start in (k, 2 * k))
    return Calculation(
        "Haar's wavelet of band 2 is (1, 1, −1, −1)/2. For the coefficient w₂[0] it lies over the first four "
        f"samples of x = {written(x)}. What is w₂[{k}]?",
        f"w₂[{k}]",
        answer,
        {
            "You moved the wavelet by single samples. In band 2 it moves in steps of 2² = 4.": by_ones,
            "You moved the wavelet in steps of 2, as in band 1. In band 2 a step is 2² = 4.": by_twos,
            "The wavelet's values are ±1/2, not ±1.": 2 * answer,
            "The sign is wrong: the wavelet is positive first, and then negative.": -answer,
            "The wavelet's second half is negative, so those two products are subtracted.": under.sum() / 2,
        },
        f"Move the wavelet on by {k} × 4 samples. Multiply it by the four samples under it, and add up.",
        f"Moved on by {4 * k} samples, the wavelet lies over {written(under)}. So w₂[{k}] = "
        f"({added(under * signs)})/2 = {number(answer)}. Four equal samples would have given 0.",
    )


def error_of_keeping_two(rng: Generator) -> Calculation:
    small = rng.choice(_WHOLE_NORMS) * rng.permutation([1, 1, -1])
    large = rng.choice(np.arange(9, 16), 2, replace=False) * [1, -1]
    coefficients = rng.permutation([*small, *large])
    dropped = coefficients - keep_largest(coefficients, 2)
    answer, by_value = np.sqrt(energy(dropped)), np.sqrt(energy(np.sort(coefficients)[:3]))
    return Calculation(
        f"In an orthonormal transform, a signal has the coefficients {written(coefficients)}. You may keep two, "
        "and rebuild the signal from them. How small can the norm of the error be?",
        "Norm of the error",
        answer,
        {
            "That is the sum of squares. The norm is its root.": answer**2,
            "Errors in different coefficients add as squares, not as sizes.": np.abs(small).sum(),
            f"You dropped {number(large[1])}. It is the size of a coefficient that counts, not its sign.": by_value,
            "That is the norm of what you keep. The error is what you drop.": np.sqrt(energy(large)),
        },
        "Keep the two of greatest size. The transform keeps the sum of squares, so you need not transform back.",
        f"Keep {number(large[0])} and {number(large[1])}. The error is what was dropped, so its norm is "
        f"√({added(small**2)}) = {number(answer)}. The sparser the signal, the less is dropped.",
    )


def band_of_a_tone(rng: Generator) -> MultipleChoice:
    level, rate = 4, int(rng.choice([320, 640, 800, 1600, 3200, 8000]))
    hertz = rate / (2 * np.pi)
    spans = {f"Detail band {j}": hertz * np.array(band_span(j)) for j in range(1, level + 1)}
    spans["The low band"] = np.array([0, rate / 2 ** (level + 1)])
    tone = round(rate / 2 * rng.choice([0.7, 0.75]) / 2 ** rng.integers(1, level + 1))
    answer = next(name for name, (low, high) in spans.items() if low < tone < high)
    ranges = [f"{number(low)} to {number(high)} Hz" for low, high in spans.values()]
    return MultipleChoice(
        f"A signal has {rate} samples a second, and a filter bank splits it to L = {level}. Which band gets most "
        f"of a steady tone of {tone} Hz?",
        {
            name: f"That band lies {'above' if low > tone else 'below'} the tone. The fastest frequency, π, is half "
            "the sampling rate, and each band is an octave lower than the one before."
            for name, (low, _) in spans.items()
        },
        answer,
        f"π stands for {rate // 2} Hz, so detail band 1 holds {ranges[0]}. Halve that for each further band.",
        f"π stands for half the sampling rate, {rate // 2} Hz. The detail bands hold {', '.join(ranges[:-1])}, and "
        f"the low band {ranges[-1]}. So the answer for {tone} Hz is {answer.lower()}.",
    )


def thresholded_entry(rng: Generator) -> Calculation:
    theta, place = int(rng.integers(2, 6)), int(rng.integers(4))
    mode, other = ("soft", "hard") if rng.random() < 0.8 else ("hard", "soft")
    entry = -float(theta + rng.integers(1, 7))
    w = np.insert(rng.permutation([theta + 3.0, -1.0, theta - 0.5]), place, entry)
    after = shrink(w, theta, mode)
    rules = {"soft": "pulls the survivors towards zero by θ", "hard": "leaves the survivors as they are"}
    return Calculation(
        f"Apply a {mode} threshold of θ = {theta} to the band {written(w)}. What becomes of its "
        f"{_PLACES[place]} entry?",
        f"The {_PLACES[place]} entry",
        after[place],
        {
            f"That is what the {other} rule gives: it {rules[other]}.": shrink(w, theta, other)[place],
            "The size is right, but the sign is lost. A survivor keeps its sign.": -after[place],
            "Subtracting θ took this negative entry further from zero. No rule does that.": entry - theta,
            "A negative entry can survive too. Compare its size with θ, whatever its sign.": 0,
            "That clips the entry at −θ. A threshold removes what is small, not what is large.": -theta,
        },
        f"Is the entry's size above θ? If so it survives, and the {mode} rule {rules[mode]}.",
        f"Its size, {number(-entry)}, is above θ = {theta}, so it survives, and the {mode} rule {rules[mode]}. "
        f"That gives {number(after[place])}. The whole band becomes {written(after)}.",
    )


def average_of_two_shifts(rng: Generator) -> Calculation:
    x = 2 * rng.choice(10, 4, replace=False)
    bands = decompose(x[None].astype(float), "haar", 1, 2, "periodic")
    bands.details[0].fill(0.0)
    answer = round(reconstruct(bands)[0, 1], 9)
    plain, shifted = x[:2].mean(), x[1:3].mean()
    not_back = (plain + x[[0, 3]].mean()) / 2
    return Calculation(
        "A crude denoiser makes one Haar split and drops the details. So it replaces both samples of each pair by "
        f"their mean. Run it on x = {written(x)} with the shifts 0 and 1, shift back, and average. What is the "
        "estimate of the second sample?",
        "The second sample",
        answer,
        {
            "That is the copy without a shift. In the other copy this sample has another partner.": plain,
            "That is the shifted copy alone. Average it with the copy that was not shifted.": shifted,
            "That is the sum of the two copies. Take their mean.": 2 * answer,
            "The second sample is in a pair in both copies, so it counts twice.": x[:3].mean(),
            "Shift the second copy back before you average, so that the samples line up.": not_back,
        },
        "Without a shift, the second sample is paired with the first. After a shift by one, who is its partner?",
        f"Without a shift it is in the pair ({listed(x[:2])}), with the mean {number(plain)}. Shifted, it is in "
        f"({listed(x[1:3])}), with the mean {number(shifted)}. Their average is {number(answer)}. Now both "
        "neighbours count alike, wherever the signal starts.",
    )
