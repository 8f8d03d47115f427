"""How a model shows itself in a notebook."""

import foodweb_kit as fw


def test_typesetting_keeps_the_order_typed_and_labels_stay_text():
    model = fw.Model(
        "x_1' = beta*x_1*(1 - x_1/K) - 2e-5", {"beta": 1, "K": 2}, labels={"K": "<b>a</b> $|"}
    )
    page = model._repr_markdown_()
    assert r"\beta\,x_{1}\,\left(1 - \frac{x_{1}}{K}\right) - 2\times 10^{-5}" in page
    assert "<b>" not in page
    assert "&#36;" in page
