import pytest
from typed import HASTINGS_POWELL, LV

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


def test_a_species_can_keep_its_colour_in_a_smaller_model():
    green = fw.colours(HASTINGS_POWELL)[2]
    pair = fw.Model("y' = -y*z; z' = y*z - z", {}, {"y": 2, "z": 1}, colours={"z": green})
    lines = fw.plot(fw.simulate(pair.at(y=3), 1)).lines
    assert [line.get_color() for line in lines] == [fw.colours(LV)[0], green]
    with pytest.raises(fw.ModelError, match="`w` is not a species"):
        fw.Model("z' = -z", colours={"w": "red"})
    with pytest.raises(fw.ModelError, match="'grean' is not a colour"):
        fw.colours(fw.Model("z' = -z", colours={"z": "grean"}))
