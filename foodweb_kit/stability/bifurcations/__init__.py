"""Bifurcation diagrams: branches of equilibria and cycles, and where they change.

Start with `bifurcations.py`, which calls the two searches and returns a `diagram.Diagram`.

    equilibrium_branches     finds every branch of equilibria
      equilibrium_seeds        the equilibria from which branches start
      equilibrium_curve        the equations of one branch
      eigenvalue_crossings     where along it stability changes, and whether that is a Hopf point
      hopf                     whether a Hopf point is supercritical or subcritical
      branch_switching         the other branch at a transcritical point or pitchfork
    cycle_branches           finds the branches of cycles
      cycle_seeds              first cycles, at Hopf points and period doublings
      trial_orbits             first cycles that no bifurcation in the range leads to
      cycle_path               the cycles met along one branch
      multiplier_crossings     where along it stability changes
      cycle_ends, homoclinic   why it stops
    same_point               whether two results are one bifurcation
    diagram_notes            where the diagram is incomplete or unsure
    two_parameters           curves of bifurcations in a plane, for `regimes`
"""
