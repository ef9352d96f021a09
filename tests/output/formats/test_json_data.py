import json

from hypothesis import given
from hypothesis import strategies as st

from exactpc.output.formats.json_data import to_json

keys = st.sampled_from(["value", "entries", 'é"'])
values = st.recursive(
    st.none() | st.integers() | keys,
    lambda inner: st.lists(inner) | st.tuples(inner) | st.dictionaries(keys | st.integers(), inner),
    max_leaves=12,
)


@given(st.dictionaries(keys, values))
def test_writing_in_pieces_gives_the_standard_text(data):
    assert to_json(data) == json.dumps(data) + "\n"
