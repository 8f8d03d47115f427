import gc
import weakref

import pytest

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


def test_forgotten_explorers_are_collected():
    figure = weakref.ref(fw.explore(POND).figure)
    gc.collect()
    gc.collect()
    assert figure() is None
