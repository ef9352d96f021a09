import coq
import pytest

from exactpc.proving.export.coq_library import HEADER, comment, needed_by, paragraphs, self_contained


def test_each_name_is_defined_once_and_before_its_use():
    names = [paragraph.name for paragraph in paragraphs()]
    assert len(set(names)) == len(names)
    for place, paragraph in enumerate(paragraphs()):
        assert not paragraph.mentions & set(names[place + 1 :]), paragraph.name


def test_a_file_takes_only_what_it_needs():
    assert [paragraph.name for paragraph in needed_by("apply total_div. (* delta *)")] == [
        "total",
        "total_scale_r",
        "total_div",
    ]


@coq.every_file
def test_coq_accepts_the_whole_library():
    lemmas = [paragraph.name for paragraph in paragraphs() if f"Lemma {paragraph.name}" in paragraph.text]
    assert coq.check(self_contained(f"Check ({', '.join(lemmas)})."), lemmas)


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
