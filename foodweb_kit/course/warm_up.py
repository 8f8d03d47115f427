"""Fill the caches of compiled code and fonts, so that the first chapter starts quickly."""

from foodweb_kit import cycle, explore, models, simulate


def main() -> None:
    """Use each compiled loop once, and draw."""
    model = models.rosenzweig_macarthur()
    simulate(model, 1, method="lsoda")
    simulate(model, 1, method="euler", step=0.5)
    cycle(model.at(K=3))
    cycle(models.diet_switch())
    explore(model)


if __name__ == "__main__":
    main()
