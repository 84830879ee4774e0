from hypothesis import given
from hypothesis import strategies as st

from stackdbg.languages import Region
from stackdbg.tui.panes.memory.address_space import AddressSpace


@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(1, 4)), min_size=1, max_size=6),
    st.integers(0, 30),
    st.integers(-30, 30),
)
def test_it_walks_the_cells_as_if_there_were_no_gaps(shapes, at, cells):
    regions, every = [], []
    for gap, size in shapes:
        start = (every[-1] + 1 if every else 0) + gap
        regions.append(Region("block", start, size))
        every += range(start, start + size)
    space, at = AddressSpace(regions), at % len(every)
    assert space.moved(every[at], cells) == every[max(0, min(at + cells, len(every) - 1))]
    walked = [address for _, run in space.runs(every[at], abs(cells)) for address in run]
    assert walked == every[at : at + abs(cells)]


def test_a_million_regions_are_not_all_read():
    looked_at = []

    class Heap:
        def __len__(self):
            return 1_000_000

        def __getitem__(self, index):
            looked_at.append(index)
            return Region("block", 10 * index, 2)

    space = AddressSpace(Heap())
    assert space.moved(5_000_005, 3) == 5_000_020
    assert [run for _, run in space.runs(9_999_990, 9)] == [range(9_999_990, 9_999_992)]
    assert len(looked_at) < 100
