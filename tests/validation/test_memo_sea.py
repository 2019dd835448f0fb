"""Wang (1988), Table 2."""

import numpy as np
import pytest

import shipwave as sw


@pytest.mark.parametrize(
    ("sea_state", "printed"),
    [
        (2, [1.229, 1.433, 1.635, 1.922, 2.774]),
        (5, [0.611, 0.717, 0.819, 0.965, 1.409]),
        (8, [0.349, 0.410, 0.468, 0.551, 0.806]),
    ],
)
def test_table_2(sea_state, printed):
    np.testing.assert_allclose(np.unique(sw.Sea.from_state(sea_state).omega), printed, rtol=0.016)
