"""Runs each example of docs/python.md that shows its output."""
from __future__ import annotations

import contextlib
import io
import re
import unittest

import local_mip as lm
from support import PYTHON_FOLDER


class DocsTest(unittest.TestCase):
    def test_each_modelling_example_prints_what_the_page_says(self) -> None:
        page = (PYTHON_FOLDER.parent / "docs/python.md").read_text(encoding="utf-8")
        chapter = page.split("\n## Modelling\n")[1].split("\n## ")[0]
        for section in chapter.split("\n### "):
            ((code, expected),) = re.findall(r"```python\n(.*?)```\n```text\n(.*?)```", section, re.DOTALL)
            with self.subTest(section.split("\n")[0]), contextlib.redirect_stdout(io.StringIO()) as output:
                exec(code, {"lm": lm})
                self.assertEqual(output.getvalue(), expected)
