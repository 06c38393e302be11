"""The source keeps the conventions that make it readable."""

import ast
from collections import Counter

from support.data import ROOT

CLASSES = [
    node
    for layer in ("spec", "impl", "proofs_check", "coverspec")
    for path in (ROOT / layer).rglob("*.py")
    if path.resolve().relative_to(ROOT).parts[0] == layer  # and not behind a symbolic link
    for node in ast.parse(path.read_bytes()).body
    if isinstance(node, ast.ClassDef)
]


def test_no_two_classes_share_a_name():
    names = Counter(node.name for node in CLASSES)
    assert len(names) > 100 and [name for name, count in names.items() if count > 1] == []


def test_every_public_class_says_what_it_is():
    public = (node for node in CLASSES if not node.name.startswith("_"))
    assert [node.name for node in public if not ast.get_docstring(node)] == []
