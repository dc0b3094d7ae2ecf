"""A visitor in a hurry. Each action uses the real page at once, and tells the model what was meant.

The hand waits only where a person must: for a control to be on the screen, and for a list that still shows an
earlier choice, since choosing what a list shows is no action.
"""

import re
from contextlib import suppress

import numpy as np
import pandas as pd
from playwright.sync_api import TimeoutError as TimedOut
from playwright.sync_api import expect

from pesl1_core import METHODS
from pesl1_core.experiments.questions import question
from pesl1_core.experiments.questions.forms import Calculation
from pesl1_ui.course.steps import STEPS
from tests.browser.model import DEFAULTS

TITLES = {
    "Denoise": "Watch noise leave a signal",
    "Lesson": "Denoising, step by step",
    "Geometry": "The ball and the cone",
    "Compare": "Compare the methods",
    "Table": "The note's Table 1, recomputed",
    "Your data": "Denoise your own measurements",
    "Teach": "Make the lesson your own",
}
SIGNALS = ("piece-regular", "blocks", "heavy-sine", "cusp", "doppler")
WAVELET_METHODS = ("pes-wavelet", "universal", "minimaxi", "three-sigma", "fdr")
STEP_KEYS = [step.key for step in STEPS]


def _table(rows, seed):
    time, noise = np.arange(rows), np.random.default_rng(seed).normal(0, 0.1, (2, rows))
    force, strain = np.sin(60 * time / rows) + noise
    return pd.DataFrame({"time": time, "force": 50 * force, "strain": strain / 50}).round(6)


# The long one is read and denoised in the server's queue of jobs.
FILES = {"short.csv": _table(400, 1), "other.csv": _table(500, 2), "long.csv": _table(9000, 3)}


def send_file(page, name):
    content = FILES[name].to_csv(index=False).encode()
    page.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": content}
    )


class Hand:
    def __init__(self, tab, model, rng, server):
        self.tab, self.page, self.model, self.rng, self.server = tab, tab.page, model, rng, server
        self.files, self.ordered = [], []  # the downloads that have come, and the view that each should be of
        self.page.on("download", lambda download: self.files.append(download))
        self.rest()

    def act(self):
        """Do one thing that the page offers, and return its name."""
        actions = {self.follow_menu: 2, self.reload: 0.5, self.restart: 0.15, **self._on_this_page()}
        # The first entry is a spare: Back leaves the app if the entries after it are still on their way.
        actions |= {self.back: 2} if self.model.place > 1 else {}
        actions |= {self.forward: 2} if self.model.place < len(self.model.history) - 1 else {}
        (action,) = self.rng.choices(list(actions), list(actions.values()))
        if action not in (self.back, self.forward, self.reload):
            self._wait_for_the_page()
        action()
        self.passed.append(self.model.view)
        return action.__name__

    def _on_this_page(self):
        shared = {self.new_noise: 3, self.choose_signal: 1, self.press_keys: 1, self.drag_noise: 1}
        if self.model.page == "Your data":
            with_a_file = {self.toggle_spikes: 2, self.choose_column: 2, self.type_sigma: 2, self.download: 2}
            return {self.upload: 3} | (
                with_a_file | {self.paste_nothing: 1} if self.model.shows_a_file else {}
            )
        return {
            "Denoise": shared | {self.choose_method: 1, self.drag_theta: 3, self.keep: 2, self.download: 2},
            "Compare": shared | {self.open_a_cell: 2},
            "Lesson": {self.next_step: 3, self.previous_step: 1, self.answer: 4},
            "Geometry": {self.type_a_point: 2, self.choose_a_preset: 2},
            "Table": {self.new_noise: 1},
            "Teach": {self.tick_a_step: 5, self.move_a_step: 4},
        }[self.model.page]

    def rest(self):
        """Wait for the page. `passed` holds the views since then, any of which it may be showing."""
        self.tab.settle()
        self.passed, self.is_lost = [self.model.view], False

    def _wait_for_the_page(self):
        self.page.wait_for_function(
            """title => document.querySelector('h1')?.innerText.trim() === title
                && !document.querySelector('[data-leaving]')""",
            arg=TITLES[self.model.page],
            timeout=90_000,
        )

    def _button(self, name):
        return self.page.get_by_role("button", name=name).first

    def _choose(self, label, key, value, text):
        if any(view.get(key, DEFAULTS.get(key)) == value for view in self.passed):
            self.rest()
        box = self.page.get_by_role("combobox", name=re.compile(f"{label}$"))
        option = self.page.get_by_role("option", name=text, exact=True)
        for _ in range(10):  # an open list closes again while its surroundings move
            box.click()
            with suppress(TimedOut):
                option.click(timeout=1500)
                return
        raise AssertionError(f"{text} could not be chosen")

    def _other(self, key, values):
        return self.rng.choice([value for value in values if value != self.model[key]])

    # Between views

    def follow_menu(self):
        weights = {"Denoise": 4, "Lesson": 3, "Geometry": 1, "Compare": 2, "Table": 0.5, "Your data": 4}
        weights["Teach"] = 1.5
        weights.pop(self.model.page)
        (name,) = self.rng.choices(list(weights), list(weights.values()))
        self.page.locator(".st-key-menu").get_by_role("link", name=name).click()
        self.model.follow_menu(name)

    def back(self, entries=-1):
        self.page.evaluate(f"history.go({entries})")
        self.page.wait_for_timeout(120)  # nobody presses it again sooner
        self.model.travel(entries)
        self.is_lost = True

    def forward(self):
        self.rest()  # the button is disabled while Back waits for earlier intents
        self.back(+1)

    def reload(self):
        self._before_the_server_forgets()
        self.page.reload()
        self.page.locator("h1").wait_for(timeout=90_000)
        self.is_lost = True

    def restart(self):
        self._before_the_server_forgets()
        self.server.restart()
        self.tab.wait_until_back(settle=False)

    def _before_the_server_forgets(self):
        """A file, and what is still to be done with one, ends with the visit."""
        if any(view.get("file") for view in self.passed):
            self.rest()
        self.wait_for_downloads()
        self.model.held_file = ""

    def wait_for_downloads(self):
        for _ in range(600):
            if len(self.files) >= len(self.ordered):
                return [each.path() for each in self.files]
            self.page.wait_for_timeout(100)
        raise AssertionError(f"{len(self.files)} of {len(self.ordered)} downloads came")

    # The shared settings

    def new_noise(self):
        for _ in range(self.rng.choice([1, 1, 4])):
            self._button("New noise").click()
            self.model.change(seed=self.model["seed"] + 1)

    def choose_signal(self):
        signal = self._other("signal", SIGNALS)
        self._choose("Signal", "signal", signal, signal)
        self.model.change(signal=signal)

    def press_keys(self):
        """A key moves a slider on from what it shows, which is known unless the history has moved."""
        if self.is_lost:
            self.rest()
        slider, count = self.tab.slider("Noise level"), self.rng.randint(1, 3)
        step, key = (1, "ArrowRight") if self.model["noise"] < 50 else (-1, "ArrowLeft")
        for _ in range(count):
            slider.press(key)
            slider.blur()  # or the time between the keys would decide whether they are one entry in the history
            self.model.change(noise=self.model["noise"] + step)

    def drag_noise(self):
        slider, mouse = self.tab.slider("Noise level"), self.page.mouse
        slider.evaluate("input => input.addEventListener('input', () => (window.dragged = input.value))")
        slider.hover()
        box = slider.bounding_box()
        mouse.down()
        mouse.move(box["x"] + self.rng.uniform(0.1, 0.4) * box["width"], box["y"] + 5, steps=4)
        mouse.up()
        self.model.change(noise=int(self.page.evaluate("window.dragged")))

    # Denoise and Compare

    def choose_method(self):
        method = self._other("method", WAVELET_METHODS)
        self._choose("Method", "method", method, METHODS[method].label)
        self.model.choose_method(method)

    def drag_theta(self):
        grip, mouse = self.tab.slider("Threshold θ of band w1"), self.page.mouse
        for _ in range(10):  # a redraw may move it from under the pointer
            grip.hover()
            mouse.down()
            if grip.evaluate("grip => grip.parentElement.hasPointerCapture(1)"):
                break
            mouse.up()
        box = grip.bounding_box()
        for down in (-20, 30, 280):
            mouse.move(box["x"], box["y"] + down, steps=2)
        mouse.up()
        self.model.drag_theta_to_zero()

    def keep(self):
        self.page.locator(".st-key-keep button:visible").click()
        self.model.keep()

    def download(self):
        self._button("Download CSV").click()
        self.ordered.append((self.model.page, self.model.view))

    def open_a_cell(self):
        wavelet, level = self.rng.choice(["db2", "sym4"]), self.rng.choice([3, 4])
        plot = self.page.locator('[data-name="map"] .js-plotly-plot:has(.hm)')
        x, y = plot.evaluate(
            "({_fullLayout: {xaxis, yaxis}}, [x, y]) => [xaxis._offset + xaxis.d2p(x), yaxis._offset + yaxis.d2p(y)]",
            [level, wavelet],
        )
        plot.hover(position={"x": x, "y": y})
        expect(
            plot.locator(".hovertext")
        ).to_be_visible()  # Plotly takes a click only on what it has seen hovered
        self.page.mouse.down()
        self.page.mouse.up()
        self.model.arrive("Denoise", self.model.shared() | {"wavelet": wavelet, "level": level})

    # Lesson and Geometry

    def next_step(self, offset=1):
        if 0 <= (place := STEP_KEYS.index(self.model["step"]) + offset) < len(STEP_KEYS):
            if (
                offset < 0 or place == len(STEP_KEYS) - 1
            ):  # the button may be disabled in a view that was passed
                self.rest()
            self.page.locator(f".st-key-{'next' if offset > 0 else 'previous'}-top button").click()
            self.model.change(step=STEP_KEYS[place])

    def previous_step(self):
        self.next_step(-1)

    def answer(self):
        step = self.model["step"]
        if not isinstance(asked := question(step, 0), Calculation):
            return
        if len({view.get("step") for view in self.passed}) > 1:  # one reads a question before answering it
            self.rest()
        for is_right in self.rng.choice([[True], [False, True], [False] * 3]):
            field = self.page.locator(f".st-key-step-{step} .st-key-question input")
            field.fill(asked.solution if is_right else str(self.rng.randint(10_000, 99_999)))
            field.press("Enter")
            self.model.answer(is_right)

    def type_a_point(self):
        w = f"{self.rng.randint(4, 60)},{self.rng.randint(-60, 60)}"
        field = self.page.get_by_role("textbox", name="Point w")
        field.fill(w)
        field.press("Enter")
        self.model.change(w=w)

    def choose_a_preset(self):
        name, w = self.rng.choice([("No flip", "3,2"), ("On an axis", "3,0")])
        self._button(name).click()
        self.model.change(w=w)

    # Teach

    def tick_a_step(self):
        """A box goes to the opposite of what it showed, as a switch does."""
        box = self.page.locator(f".st-key-tick-{(step := self.rng.choice(STEP_KEYS))}")
        box.locator("label").click()
        self.model.tick(step, box.locator("input").is_checked(), STEP_KEYS)

    def move_a_step(self):
        if steps := self.model.chosen_steps():
            step, (way, offset) = self.rng.choice(steps), self.rng.choice([("up", -1), ("down", 1)])
            self.page.locator(f".st-key-{way}-{step} button").dispatch_event("click")  # its row may be moving
            self.model.move(step, offset)

    # Your data

    def upload(self):
        if len({view.get("file") for view in self.passed}) > 1 or self.model.held_file:
            # Choosing a file takes longer than the uploader needs to empty itself.
            expect(self.page.get_by_test_id("stFileChip")).to_have_count(0, timeout=90_000)
        name = self.rng.choices(list(FILES), [2, 2, 1])[0]
        send_file(self.page, name)
        self.model.upload(name)

    def toggle_spikes(self):
        """A switch goes to the opposite of what it showed, which may be an earlier view's setting."""
        switch = self.page.locator(".st-key-spikes")
        switch.get_by_text("Remove spikes").click()
        self.model.change(spikes=int(switch.locator("input").is_checked()))

    def choose_column(self):
        number = self._other("column", [2, 3])
        self._choose("Column on show", "column", number, f"{number}: {('force', 'strain')[number - 2]}")
        self.model.change(column=number)

    def type_sigma(self):
        sigma = self.rng.randint(1000, 9999) / (1e3 if self.model["column"] == 2 else 1e6)
        self._button("More settings").click()
        field = self.page.get_by_role("spinbutton", name="Noise level σ")
        field.fill(str(sigma))
        field.press("Enter")
        self._close_the_popover()
        self.model.change(columns=(self.model["columns"] or {}) | {self.model["column"]: sigma})

    def paste_nothing(self):
        expect(self.page.get_by_test_id("stFileChip")).to_have_count(0, timeout=90_000)
        self._button("Paste").click()
        self._button("Use these numbers").click()
        self._close_the_popover()

    def _close_the_popover(self):
        self.page.locator("h1").click()
        expect(self.page.get_by_test_id("stPopoverBody")).to_be_hidden()
