import pickle

import pytest

import exactpc as pc


@pytest.mark.parametrize("name", ["leader", "gaps"])
def test_an_audit_pickles_after_it_is_displayed(name):
    audit = pc.audit(pc.sample(name))
    shown = repr(audit), audit._repr_markdown_(), audit.priorities
    copy = pickle.loads(pickle.dumps(audit))
    assert (repr(copy), copy._repr_markdown_(), copy.priorities) == shown
