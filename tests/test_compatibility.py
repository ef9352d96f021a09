"""What a program could use in the last release is still there."""

import json
import pickle

import pytest
from draws import DATA
from surface import surface

import exactpc as pc

RELEASED = json.loads((DATA / "released-surface.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def present():
    return surface()


def test_classes_keep_their_members(present):
    for name, members in RELEASED["classes"].items():
        assert set(members) <= set(present["classes"][name]), name


def test_functions_keep_their_parameters(present):
    for name, old in RELEASED["functions"].items():
        new = present["functions"][name]
        positional = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
        assert new[: len(positional)] == positional, name
        assert all(parameter in new for parameter in old), name
        assert all("_empty" not in default for *_, default in (p for p in new if p not in old)), name


def test_commands_keep_their_options(present):
    for name, options in RELEASED["options"].items():
        for flag, choices in options.items():
            assert set(choices) <= set(present["options"][name][flag]), (name, flag)


def test_results_can_be_sent_to_another_process():
    promotion = pc.promote(pc.sample("house"), "Age", "greedy")
    for result in (promotion, promotion.steps[0], promotion.matrix):
        assert pickle.loads(pickle.dumps(result)) == result
