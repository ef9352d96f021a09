import pickle

import exactpc as pc
from exactpc.support.progress import counter


def test_a_public_function_shows_its_count(capsys):
    pc.find_counterexample(lambda A: True, 2, tries=3, progress=True)
    assert capsys.readouterr().err == "1 tries\n"


def test_work_within_counted_work_is_silent(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    with counter("rivals", None, 2) as outer:
        with counter("cases", None, 1) as inner:
            inner(1)
        outer(2)
    assert capsys.readouterr().err.split() == ["2", "of", "2", "rivals"]


def test_public_functions_can_be_sent_to_another_process():
    for function in (pc.prove, pc.find_counterexample, pc.verify, pc.simulate):
        assert pickle.loads(pickle.dumps(function)) is function
