"""Reads /metrics."""

import re

SAMPLE = re.compile(r"^(\w+)(?:\{(.*)\})? (\S+)$", re.M)
LABEL = re.compile(r'(\w+)="((?:[^"\\]|\\.)*)"')


class Scrape:
    """`Scrape(daemon).value("ledsignd_link_up", link="main")`."""

    def __init__(self, daemon):
        answer = daemon.get("/metrics")
        assert answer.status == 200, answer.text
        self.text = answer.text
        self.samples = [(name, dict(LABEL.findall(labels)), float(value))
                        for name, labels, value in SAMPLE.findall(self.text)]

    def series(self, name, **labels):
        """The labels and value of each sample that has these labels, among others."""
        return [(own, value) for each, own, value in self.samples
                if each == name and labels.items() <= own.items()]

    def value(self, name, **labels):
        """Their sum, which is 0 if there are none."""
        return sum(value for _, value in self.series(name, **labels))
