import pytest
from typed import HASTINGS_POWELL, LV

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


@pytest.mark.parametrize(
    ("model", "reading"),
    [
        (LV, "coexistence: centre"),
        (HASTINGS_POWELL, "no stable equilibrium"),
        (POND.at(K=0.5), "N alone: stable node"),
        (fw.Model("N' = N*(1 - N) - 0.3", initial={"N": 1}), "no equilibrium; N reached 0"),
        (fw.Model("N' = cos(t)", initial={"N": 2}), "at t = 40: N = 2.75"),  # 2 + sin(40)
        (fw.Model("x' = 1 - x\ny' = x - y"), "coexistence: stable node"),
    ],
)
def test_any_model_explores_with_no_arguments(model, reading):
    explorer = fw.explore(model)
    assert explorer.error is None
    assert reading in repr(explorer)
    assert explorer._repr_mimebundle_()[0]["image/png"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sliders": {"k": (0, 1)}}, "did you mean `K`"),
        ({"sliders": {"K": 3}}, r"\(low, high\)"),
        ({"sliders": {"N": (-1, 1)}}, "density"),
        ({"views": ["phaze"]}, "did you mean `phase`"),
        ({"views": []}, "1 to 6"),
        ({"views": [lambda a, b, c: None]}, "asks for `c`"),
        ({"presets": {"rich": {"Q": 1}}}, "`Q`"),
    ],
)
def test_bad_requests(arguments, message):
    with pytest.raises(fw.ModelError, match=message):
        fw.explore(POND, **arguments)
