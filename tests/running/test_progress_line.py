import pickle

import exactpc as pc
from exactpc.proving import search


def test_a_public_function_shows_its_count(capsys):
    pc.find_counterexample(lambda A: True, 2, tries=3, progress=True)
    assert capsys.readouterr().err == "1 tries\n"


def test_the_mathematics_alone_prints_nothing(capsys):
    search.find_counterexample(lambda A: True, 2, tries=3, progress=True)
    assert capsys.readouterr() == ("", "")


def test_public_functions_can_be_sent_to_another_process():
    for function in (pc.prove, pc.find_counterexample, pc.verify, pc.simulate):
        assert pickle.loads(pickle.dumps(function)) is function
