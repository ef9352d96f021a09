import coq
import pytest

from exactpc.proving.export.coq_library import HEADER, HEADER_FOR_VERDICTS, comment, for_verdicts, needed_by


def test_each_name_is_defined_once_and_before_its_use():
    names = [paragraph.name for paragraph in for_verdicts()]
    assert len(set(names)) == len(names)
    for place, paragraph in enumerate(for_verdicts()):
        assert not paragraph.mentions & set(names[place + 1 :]), paragraph.name


def test_a_file_takes_only_what_it_needs():
    assert [paragraph.name for paragraph in needed_by("apply total_div. (* delta *)", for_verdicts())] == [
        "total",
        "total_scale_r",
        "total_div",
    ]


@coq.every_file
def test_coq_accepts_the_whole_library():
    lemmas = [paragraph.name for paragraph in for_verdicts() if f"Lemma {paragraph.name}" in paragraph.text]
    assert coq.check("\n\n".join([HEADER_FOR_VERDICTS, *(paragraph.text for paragraph in for_verdicts())]), lemmas)


@coq.every_file
def test_the_check_notices_an_axiom_of_another_library():
    text = (
        "Require Import ProofIrrelevance.\nTheorem t : forall p q : True, p = q. Proof. apply proof_irrelevance. Qed."
    )
    with pytest.raises(AssertionError, match="proof_irrelevance"):
        coq.check(text)


@coq.every_file
def test_the_check_notices_a_false_theorem():
    with pytest.raises(AssertionError, match="Coq refuses"):
        coq.check(f"{HEADER}\nTheorem t : 1 < 0. Proof. lra. Qed.")


def test_text_cannot_leave_a_comment():
    inside = comment('*) Axiom no : False. (* " (*) (')[2:-2]
    assert not any(mark in inside for mark in ("(*", "*)", '"'))
