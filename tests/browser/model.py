"""What a tab should show after a series of actions, in a few lines and without the app's own code.

A view is a page and its settings, by their URL keys. A setting at its default is left out. Two have no such key:
`zeroed` says that w1's θ was dragged to 0 and from which view, and `columns` holds the σ of each column.
"""

from dataclasses import dataclass, field

SHARED = {"signal": "piece-regular", "noise": 10, "method": "pes-wavelet", "seed": 0}
DEFAULTS = SHARED | {"step": "noise", "column": 2, "w": "3,0.2", "spikes": 0, "same_shifts": 0}
DEFAULTS["steps"] = "noise,filter-bank,threshold,ball,epigraph,two-steps,level,results"  # on Teach
KEPT = ("keep_a", "keep_b", "keep_c", "keep_d")


@dataclass
class Model:
    history: list
    place: int = 0
    last_views: dict = field(default_factory=dict)
    held_file: str = ""  # the one that the server has
    solved: set = field(default_factory=set)
    wrong_answers: dict = field(default_factory=dict)

    @property
    def page(self):
        return self.history[self.place][0]

    @property
    def view(self):
        return self.history[self.place][1]

    def __getitem__(self, key):
        return self.view.get(key, DEFAULTS.get(key))

    @property
    def shows_a_file(self):
        return self["file"] == self.held_file

    def arrive(self, page, view):
        view = {key: value for key, value in view.items() if value not in (None, DEFAULTS.get(key))}
        if (page, view) != (self.page, self.view):
            self.history[self.place + 1 :] = [(page, view)]
            self.travel(+1)

    def travel(self, entries):
        self.last_views[self.page] = self.view
        self.place += entries

    def change(self, **settings):
        self.arrive(self.page, self.view | settings)

    def shared(self):
        return {key: self[key] for key in SHARED}

    def follow_menu(self, page):
        last = dict(self.last_views.get(page, {}))
        if page == "Denoise" and any(last.get(key, SHARED[key]) != self[key] for key in ("signal", "method")):
            last |= dict.fromkeys(["level", "wavelet", "zeroed"])
        self.arrive(page, last | self.shared())

    def choose_method(self, method):
        by_hand = dict.fromkeys(["wavelet", "zeroed"]) if self["method"] == "manual" else {}
        self.change(method=method, **by_hand)

    def drag_theta_to_zero(self):
        self.change(method="manual", zeroed=self["zeroed"] or repr(sorted(self.result().items())), band=1)

    def result(self):
        return {key: value for key, value in self.view.items() if key not in (*KEPT, "band")}

    def keep(self):
        free, result = [key for key in KEPT if not self[key]], self.shared() | self.result()
        if free and result not in [self[key] for key in KEPT]:
            self.change(**{free[0]: result})

    def upload(self, name):
        self.held_file = name
        if name != self["file"]:
            self.change(file=name, spikes=None, column=None, columns=None)

    def sigma(self):
        return dict(self["columns"] or {}).get(self["column"])

    def chosen_steps(self):
        return [step for step in self["steps"].split(",") if step]

    def tick(self, step, is_on, whole_lesson):
        steps, earlier = self.chosen_steps(), whole_lesson[: whole_lesson.index(step)]
        if is_on and step not in steps:
            steps.insert(max([0] + [n for n, each in enumerate(steps, 1) if each in earlier]), step)
        self.change(steps=",".join(each for each in steps if is_on or each != step))

    def move(self, step, offset):
        steps = self.chosen_steps()
        if 0 <= (place := steps.index(step)) + offset < len(steps):
            steps[place], steps[place + offset] = steps[place + offset], step
        self.change(steps=",".join(steps))

    def answer(self, is_right):
        step = self["step"]
        if not is_right:
            self.wrong_answers[step] = self.wrong_answers.get(step, 0) + 1
        elif self.wrong_answers.get(step, 0) < 3:  # after three, the worked answer is on the screen
            self.solved.add(step)
