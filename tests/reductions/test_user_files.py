"""What loading a user's file finds, and the misuses that it refuses."""

import pytest

from slotproof.problems import InputError
from slotproof.reductions import user_files

HEAD = "from slotproof.reductions import bipartite, function, rules\n"
SAME = "def reduction(g, k): return g, k\n"


def load(folder, text):
    (folder / "mine.py").write_text(HEAD + text)
    return user_files.load(folder / "mine.py").reductions


def test_a_python_name_may_be_used_again(tmp_path):
    text = "".join(f'@function("{name}", "clique", "clique")\n{SAME}' for name in "ab")
    text += "from slotproof.reductions import compose\nreduction = compose('c', reduction)\ndel reduction\n"
    assert list(load(tmp_path, text)) == ["a", "b", "c"]
    with pytest.raises(InputError, match="two reductions are called a"):
        load(tmp_path, 2 * f'@function("a", "clique", "clique")\n{SAME}')


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f'@function("a", "clique", "clique", gap=7)\n{SAME}', "the gap"),
        (f'@function("a", "clique", "sat", gap=(1, 2))\n{SAME}', "has no bound"),
        (f'@function("a", "clique", "clique", size={{"nodes": 3}})\n{SAME}', "size of nodes must be"),
        (f'@function("a", "clique", "sat", promise=[bipartite])\n{SAME}', "is not a graph"),
        (f'@function("a", "sat", "clique")\n{SAME}', "sat instance alone"),
        ('@function("a", "clique", "clique")\ndef a(g, k, more): pass', "of that and its bound"),
        (f'@function("a", "clique", "clique")\n{SAME}reduction.forward(lambda w: w)', "forward map must"),
        (
            '@rules("a", "clique", "clique")\ndef a(r):\n'
            "    u, v = r.source.nodes.variables(2)\n    r.source.edges(u, v) & u < v",
            "needs parentheses",
        ),
    ],
)
def test_a_misuse_is_bad_input_with_its_line(tmp_path, text, words):
    with pytest.raises(InputError, match=f"{words}.*mine.py, line"):
        load(tmp_path, text)
