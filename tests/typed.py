"""Models from the papers, typed as a student would type them."""

import foodweb_kit as fw

LV = fw.Model("N' = N - N*P\nP' = N*P - P", initial={"N": 10, "P": 1})
RM = fw.Model(
    "N' = N*(1 - N/K) - N*P/(1+N)\nP' = 0.5*N*P/(1+N) - 0.1*P", {"K": 10}, {"N": 1, "P": 1}
)
BILLINGS = fw.Model(
    """
    x' = x*(1 - x) - x*y
    y' = y*(1 - y) + x*y - y*z - beta*y
    z' = z*(1 - z) + y*z - gamma*z
    """,
    {"beta": 0, "gamma": 0},
    dict.fromkeys("xyz", 0.5),
)
MCCLUSKEY = fw.Model(
    """
    x' = x*(beta/(x + alpha*y) - gamma*y - delta)
    y' = y*(alpha*beta/(x + alpha*y) + gamma*x - sigma)
    """,
    {"alpha": 0.5, "beta": 1.2, "delta": 0.25, "sigma": 0.2, "gamma": 0.02},
    {"x": 2, "y": 2},
)
SLOW_FAST = fw.Model(
    "x' = x*(1 - x - y/(beta + x))/zeta\ny' = y*(x/(beta + x) - delta)",
    {"zeta": 0.1, "beta": 0.5, "delta": 0.2},
    {"x": 0.5, "y": 0.5},
)
DISJOINT = fw.Model(
    """
    x' = x*(1 - x - mu*z/(beta_x + x))/zeta
    y' = y*(1 - y - z/(beta_y + y))
    z' = epsilon*z*(sigma*x/(beta_x + x) + y/(beta_y + y) - delta)
    """,
    {"zeta": 0.2, "epsilon": 0.3, "beta_x": 0.3, "beta_y": 0.25}
    | {"delta": 1.25, "mu": 0.9, "sigma": 1.5},
    {"x": 0.5, "y": 0.5, "z": 0.2},
)
HASTINGS_POWELL = fw.Model(
    """
    F1 = 5*x/(1 + b1*x)
    F2 = 0.1*y/(1 + 2*y)
    x' = x*(1 - x) - F1*y
    y' = F1*y - F2*z - 0.4*y
    z' = F2*z - 0.01*z
    """,
    {"b1": 3},
    {"x": 0.8, "y": 0.2, "z": 8},
)
PANJA = fw.Model(
    """
    h = (1 - p)*y/(0.1 + (1 - p)*y)
    x' = x*(1 - x - 3.5*y^2) + gamma*x*z
    y' = 4*y*(1 - y - 0.25*x^2) - h*z
    z' = z*(3.7*h - 2.8)
    """,
    {"p": 0.48, "gamma": 0.5},
    {"x": 0.2, "y": 0.6, "z": 0.2},
)
_PHUC = """
    h = (1 - p)*y/(v1 + (1 - p)*y)
    x' = x*(1 - x + gamma12*y^2) - gamma13*x*z
    y' = r1*y*(1 - y + gamma21*x^2) - h*z
    z' = r2*z*(1 - gamma31*z) + z*(v3*h - v2)
"""
_NAMES = ["r1", "r2", "p", "gamma12", "gamma21", "gamma13", "gamma31", "v1", "v2", "v3"]
PHUC = {
    name: fw.Model(_PHUC, dict(zip(_NAMES, values, strict=True)), dict.fromkeys("xyz", 0.5))
    for name, values in {
        "5.1": (0.404, 0.903, 0.182, 0.639, 0.283, 0.301, 0.110, 0.645, 0.175, 0.145),
        "5.2": (0.978, 0.613, 0.326, 0.245, 0.015, 0.920, 0.696, 0.523, 0.951, 0.570),
        "5.3": (0.102, 0.763, 0.271, 0.182, 0.301, 0.109, 0.198, 0.983, 0.186, 0.113),
        "5.4": (0.978, 0.310, 0.843, 0.002, 0.407, 0.859, 0.446, 0.872, 0.201, 0.959),
        "5.5": (0.635, 0.742, 0.853, 0.142, 0.002, 0.148, 0.215, 0.090, 0.891, 0.980),
    }.items()
}


def one(rate, start=1):
    """A model of the single species N."""
    return fw.Model(f"N' = {rate}", initial={"N": start})
