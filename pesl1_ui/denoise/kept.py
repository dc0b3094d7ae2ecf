"""Results that the visitor has kept, to compare with what comes next."""

from functools import partial

import streamlit as st

from ..figures.notation import escaped
from ..figures.sections import Section
from ..view import state
from .settings import KEPT, RESULT
from .variant import Variant


def variants() -> dict[str, Variant]:
    """The kept variants by their letters."""
    return {letter: Variant.of(dict(state.get(param))) for letter, param in KEPT.items() if state.get(param)}


def can_overlay(kept: Variant, current: Variant) -> bool:
    return (kept.scene.signal, kept.scene.length) == (current.scene.signal, current.scene.length)


def legend_entry(letter: str, kept: Variant, current: Variant) -> str:
    """An SNR is shown only beside those that it can be compared with."""
    other = _other_noise(kept, current)
    return f"{letter}: in {other} noise" if other else f"{letter}: {kept.snr:.2f} dB"


def _other_noise(kept: Variant, current: Variant) -> str:
    """The kept noise's level and kind, as far as they differ from the current ones."""
    level = f"{kept.scene.noise:g} %" if kept.scene.noise != current.scene.noise else ""
    kind = kept.scene.kind if kept.scene.kind != current.scene.kind else ""
    return f"{level} {kind}".strip()


def _caveat(kept: Variant, current: Variant) -> str:
    if not can_overlay(kept, current):
        return " Not drawn, since it is of another signal."
    if _other_noise(kept, current):
        return " Its noise is not the current one, so the SNRs are not comparable."
    return ""


def keep_button(current: Variant, kept: dict[str, Variant]) -> None:
    """It is never disabled, since a change that is still on its way may give it something to keep."""
    same = next((letter for letter, variant in kept.items() if variant == current), None)
    st.button(
        f"Kept as {same}" if same else "Keep" if len(kept) < len(KEPT) else f"{len(KEPT)} kept",
        key="keep",
        icon=":material/push_pin:",
        help="Keep this result on the chart, to compare it with the next. Kept ones are listed under the charts.",
        on_click=_keep,
    )


def _keep() -> None:
    current, kept = Variant.current(), variants()
    free = [param for letter, param in KEPT.items() if letter not in kept]
    if current in kept.values():
        return
    if free:
        state.put(free[0], current.settings)
    else:
        st.toast(f"{len(KEPT)} results are kept already. Drop one under the charts, and keep this one then.")


def listing(current: Variant, kept: dict[str, Variant]) -> None:
    """Each variant's settings and SNR, with buttons to go back to it and to drop it."""
    for letter, variant in kept.items():
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            settings = f"{escaped(variant.describe())}; {variant.scene.describe()}."
            st.markdown(f"**{letter}: {variant.snr:.2f} dB.** {settings}{_caveat(variant, current)}")
            st.button(f"Go back to {letter}", on_click=_restore, args=[letter])
            st.button(f"Drop {letter}", on_click=partial(state.put, KEPT[letter], ()))


def _restore(letter: str) -> None:
    if variant := variants().get(letter):
        state.reset(RESULT)
        state.put_all(dict(variant.settings))


def section(kept: dict[str, Variant]) -> Section:
    """The same list for the report."""
    rows = [
        {
            "Kept": letter,
            "Method": variant.describe(),
            "Signal": variant.scene.describe(),
            "Output SNR": f"{variant.snr:.2f} dB",
        }
        for letter, variant in kept.items()
    ]
    return Section("Kept variants", "Those of this signal are drawn with the result.", table=rows)
