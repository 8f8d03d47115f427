"""The widget libraries still have each private part that we use, and it still means the same."""

import ast
from types import SimpleNamespace

import ipywidgets
from ipykernel.kernelbase import Kernel
from ipykernel.zmqshell import ZMQInteractiveShell
from pictured import gone, syntax_trees

from foodweb_kit.explorer import widgets_private

GATEWAYS = (
    "compiler/numba_private.py",
    "figures/matplotlib_private.py",
    "explorer/widgets_private.py",
)
# Parts that are undocumented or easily mistaken for ours, though the rule below would pass them.
GUARDED = {"isDefault_majloc", "isDefault_majfmt", "do_3d_projection", "get_parent", "_esm", "_css"}


def message(library, attribute):
    return gone(library, attribute, widgets_private)


def test_the_script_and_styles_are_sent_to_the_page():
    state = widgets_private.PictureInBrowser().get_state()
    assert "export default { render }" in state.get("_esm", ""), message("anywidget", "_esm")
    assert ".fw-picture" in state.get("_css", ""), message("anywidget", "_css")


def test_a_class_is_given_as_add_class_would_give_it():
    complaint = message("ipywidgets", "_dom_classes")
    assert ipywidgets.HTML().has_trait("_dom_classes"), complaint
    ours = ipywidgets.HTML(**widgets_private.css_class("fw-code"))
    theirs = ipywidgets.HTML().add_class("fw-code")
    assert ours.get_state("_dom_classes") == theirs.get_state("_dom_classes"), complaint


def test_a_move_in_the_browser_is_told_from_one_in_python():
    complaint = message("ipywidgets", "_property_lock")
    slider = ipywidgets.FloatSlider()
    assert hasattr(slider, "_property_lock"), complaint
    seen = []
    slider.observe(lambda _: seen.append(widgets_private.set_by_browser(slider)), "value")
    slider.value = 1
    slider.set_state({"value": 2})
    assert seen == [False, True], complaint


def test_a_disconnected_widget_can_still_show_itself():
    slider = ipywidgets.FloatSlider()
    widgets_private.disconnect(slider)
    assert slider.comm is None, message("ipywidgets", "comm")
    assert callable(slider._repr_mimebundle_), message("ipywidgets", "_repr_mimebundle_")


def test_the_kernel_says_which_cell_is_running(monkeypatch):
    assert hasattr(ZMQInteractiveShell, "kernel"), message("ipykernel", "get_ipython().kernel")
    assert hasattr(Kernel, "get_parent"), message("ipykernel", "Kernel.get_parent")
    assert widgets_private.running_cell() is None
    request = {"header": {"msg_id": "run"}, "content": {"code": "fw.explore(model)"}}
    shell = SimpleNamespace(kernel=SimpleNamespace(get_parent=lambda: request))
    monkeypatch.setattr(widgets_private, "get_ipython", lambda: shell)
    assert widgets_private.running_cell() == ("fw.explore(model)", "run")
    request["metadata"] = {"cellId": "cell"}
    assert widgets_private.running_cell() == ("cell", "run")


def names_defined(tree):
    """Functions, variables, fields and attributes of `self` that a module defines."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            owner = ast.unparse(node.value)
            if owner == "self":
                yield node.attr


def names_touched(tree):
    """Attributes and keywords that a module uses."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            yield node.attr
        elif isinstance(node, ast.keyword) and node.arg:
            yield node.arg


def test_no_other_module_touches_a_private_part_of_a_library():
    # A private name that the package defines nowhere must belong to a library.
    trees = {path: tree for path, tree in syntax_trees().items() if path not in GATEWAYS}
    ours = {name for tree in trees.values() for name in names_defined(tree)}
    strays = set()
    for path, tree in trees.items():
        if not path.startswith(("figures/", "explorer/")):
            continue
        for name in names_touched(tree):
            private = name.startswith("_") and not name.startswith("__")
            if name in GUARDED or (private and name not in ours):
                strays.add(f"{path}: {name}")
    assert not strays, f"Move these into one of {GATEWAYS}."
