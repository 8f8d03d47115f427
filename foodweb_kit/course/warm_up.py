"""Fill the caches of compiled code and fonts, so that the first chapter starts quickly."""

from foodweb_kit import cycle, equilibria, explore, models, simulate


def use_every_loop() -> None:
    """Call each compiled loop, in every way that the package does."""
    model = models.rosenzweig_macarthur()
    simulate(model, 1, method="lsoda")
    simulate(model, 1, method="euler", step=0.5)
    equilibria(model)
    cycle(model.at(K=3))
    switching = models.diet_switch()
    simulate(switching, 1, method="lsoda")
    cycle(switching)


def main() -> None:
    """Compile, and draw."""
    use_every_loop()
    explore(models.rosenzweig_macarthur())


if __name__ == "__main__":
    main()
