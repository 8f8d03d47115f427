# %% [markdown]
# # 6. Optimal foraging: why a hungry animal walks past food
#
# A shore crab is searching a rock for something to eat. It comes upon a barnacle, which is
# perfectly good food, touches it, and moves on. A week later, on the same rock, it eats every
# barnacle that it finds. The barnacles have not changed. What has?
#
# So far our predators have eaten whatever they met. Real ones choose, and natural selection should
# favour those that choose well. In this chapter we work out what the best choice is. The answer is
# a sharp and surprising rule, and it will drive the food web of chapters 13 to 15.
#
# **You will be able to**
#
# - rank prey by profitability, and compute the intake rate of a diet;
# - derive the zero-one rule, and test it on a simulated forager;
# - find the density at which the diet changes, and explain why the poorer prey's abundance plays
#   no part;
# - write a change of diet into a model.
#
# **You need** the disc equation of [chapter 2](02_holling_response.ipynb). **Time:** about 90
# minutes.

# %%
import numpy as np
import sympy as sp

import foodweb_kit as fw

# %% [markdown]
# ## What is a meal worth?
#
# Our crab has two kinds of prey: mussels, at density $x$, and barnacles, at density $z$. (The
# letters are those of Hiltemann's thesis, which keeps $y$ for the predator.) While it searches, it
# meets mussels at the rate $ax$ and barnacles at the rate $az$, where $a$ is the attack rate of
# chapter 2. Each kind of prey has a *food value* $\gamma$, and a *handling time* $h$ during which
# the crab cannot search. Our numbers are chosen for easy arithmetic, with time in minutes and
# $a = 0.1$.
#
# | | Food value | Handling time | Food per minute of handling |
# |:--|:--|:--|:--|
# | mussel | $\gamma_x = 1$ | $h_x = 0.5$ | 2 |
# | barnacle | $\gamma_z = 0.4$ | $h_z = 1$ | 0.4 |
#
# The last column, $\gamma/h$, is the prey's *profitability*. It is the rate at which the crab
# gains food while it is actually eating that prey. Mussels are the more profitable, so we call
# them the *preferred* prey, and barnacles the *alternative*.
#
# A crab that has found a mussel should always eat it, since nothing pays better than 2 a minute.
# The interesting decision comes when it finds a barnacle. Eating it gains 0.4, but costs a minute
# in which a mussel might have turned up.

# %% [markdown]
# ### Exercise 6.1
#
# Three more prey live on the shore. A limpet is worth 3 and takes 6 minutes to prise off. A
# sandhopper is worth 0.1 and takes 0.02 minutes. A periwinkle is worth 1.5 and takes 1 minute.
# Which should a crab be keenest on?
#
# - **a.** The limpet.
# - **b.** The sandhopper.
# - **c.** The periwinkle.

# %%
keenest = ...  # "a", "b" or "c"
fw.check("6.1", keenest)

# %% [markdown]
# <details><summary>Hint</summary>
#
# The crab has only so many minutes in its day. Which prey makes the best use of one?
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# keenest = "b"
# ```
#
# The profitabilities are 0.5, 5 and 1.5. The smallest meal is the best, because it costs almost no
# time. That does not mean that a crab could live on sandhoppers, which may be rare. It means that
# it should never pass one by.
#
# </details>

# %% [markdown]
# ## A simulated crab
#
# Before doing any algebra, let us try some strategies. This simulated crab searches until it meets
# something, which takes a random time. It eats every mussel. It eats a barnacle with probability
# $\delta$, so $\delta = 0$ is a specialist and $\delta = 1$ a generalist. Eaten prey are replaced,
# so the densities stay fixed.
#
# For speed, the function plays all the encounters at once, with one entry of an array for each. In
# sums, `True` counts as 1 and `False` as 0. It returns two running totals: the clock, and the food
# eaten.


# %%
def forage(x, z, delta, encounters, seed=0):
    dice = np.random.default_rng(seed)
    searching = dice.exponential(1 / (0.1 * (x + z)), encounters)  # waits with this average
    mussel = dice.random(encounters) < x / (x + z)  # True where it meets a mussel
    barnacle = ~mussel & (dice.random(encounters) < delta)  # not a mussel, and accepted
    handling = 0.5 * mussel + 1.0 * barnacle
    food = 1.0 * mussel + 0.4 * barnacle
    return np.cumsum(searching + handling), np.cumsum(food)


# %% [markdown]
# An explorer needs a model to hold its sliders. Ours is a rock pool with one crab in it, and we
# shall derive its equations in the next section. For now only its starting densities matter.
#
# **Predict first.** Two crabs feed for two hours, one a specialist and one a generalist. The
# generalist never refuses food. Can it ever end up with less?

# %%
pool = fw.Model(
    """
    D = 1 + a*(h_x*x + delta*h_z*z)
    dx/dt = -a*x/D
    dz/dt = -delta*a*z/D
    """,
    parameters={"a": 0.1, "h_x": 0.5, "h_z": 1, "gamma_x": 1, "gamma_z": 0.4, "delta": 1},
    initial={"x": 2, "z": 20},
    labels={"x": "mussels", "z": "barnacles", "h_z": "barnacle handling", "delta": "acceptance"},
)


# %%
def race(model, ax):
    for name, delta in [("specialist", 0), ("generalist", 1)]:
        clock, food = forage(model.initial["x"], model.initial["z"], delta, 1500)
        ax.step(clock[clock < 125], food[clock < 125], where="post", label=name)
    ax.set(xlabel="minutes", ylabel="food eaten (simulated)", xlim=(0, 120), ylim=(0, 140))
    ax.legend(loc="upper left", frameon=False)


fw.explore(pool, {"x": (0.5, 20), "z": (5, 60)}, views=[race], reading=False)

# %% [markdown]
# - With $x = 2$ the generalist wins. The specialist spends most of its time finding nothing.
# - With $x = 15$ the specialist wins easily. The generalist is forever busy with barnacles, and
#   has little time left in which to meet mussels.
# - Stay at $x = 15$, and add barnacles. The generalist does *worse*. More food on the rock has
#   made it hungrier.
#
# So refusing food can pay. Somewhere in between the two strategies must tie, but a two-hour race
# is too noisy to say where.

# %% [markdown]
# ## The intake rate of a diet
#
# The slope of each curve in the race is the crab's *intake rate*, which we call $I$. We find it by
# asking where the time goes, as Holling did. Follow the crab through one minute of pure searching,
# together with the handling that this leads to.
#
# - It eats $ax$ mussels and $\delta az$ barnacles, which are worth
#   $\gamma_x ax + \gamma_z\delta az$.
# - The time that passes is the minute itself plus the handling: $D = 1 + h_x ax + h_z\delta az$.
#
# Food divided by time is
#
# $$I = \frac{a\,(\gamma_x x + \delta\gamma_z z)}{1 + a\,(h_x x + \delta h_z z)}.$$
#
# With $\delta = 0$ this is the disc equation, multiplied by the value of a mussel. Notice that the
# two prey share one denominator: time spent on either is lost to both. The same bookkeeping says
# that the crab removes $ax/D$ mussels and $\delta az/D$ barnacles a minute, which are the
# equations of `pool`.
#
# Let us test the formula against a simulated crab with a very long day, among 20 barnacles.


# %%
def rate(x, z, delta, h_z=1):
    food = 0.1 * (1 * x + delta * 0.4 * z)
    time = 1 + 0.1 * (0.5 * x + delta * h_z * z)
    return food / time


print("mussels  delta  formula  simulated")
for mussels, accepted in [(2, 0), (2, 1), (15, 0), (15, 1)]:
    clock, food = forage(mussels, 20, accepted, 1_000_000)
    formula, simulated = rate(mussels, 20, accepted), food[-1] / clock[-1]
    print(f"{mussels:7} {accepted:6} {formula:8.2f} {simulated:10.2f}")

# %% [markdown]
# ### Exercise 6.2
#
# A generalist crab lives among 15 mussels and 20 barnacles. What fraction of its time does it
# spend searching?

# %%
searching = ...
fw.check("6.2", searching)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Each minute of searching takes $D$ minutes in all.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# searching = 1 / (1 + 0.1 * (0.5 * 15 + 1 * 20))
# ```
#
# It searches for only 27% of the time, and spends over half of its day opening barnacles. A
# specialist on the same rock searches for 57% of the time, and so meets more than twice as many
# mussels.
#
# </details>

# %% [markdown]
# ## All or nothing: the zero-one rule
#
# We have compared only the two extremes. Perhaps the best crab is a moderate one, which takes some
# barnacles and leaves others. The curve below is the formula, and each dot is a simulated crab
# with its own $\delta$.
#
# **Predict first.** For some density of mussels, will the curve have a peak in the middle?


# %%
def intake_against_acceptance(model, ax):
    mussels, barnacles = model.initial.values()
    grid, tried = np.linspace(0, 1, 50), np.linspace(0, 1, 6)
    days = [forage(mussels, barnacles, d, 20_000, seed) for seed, d in enumerate(tried)]
    ax.plot(grid, rate(mussels, barnacles, grid), color="black", label="formula")
    ax.plot(tried, [food[-1] / clock[-1] for clock, food in days], "o", label="simulated")
    ax.set(xlabel="chance of eating a barnacle, δ", ylabel="intake rate I", ylim=(0, 0.8))
    ax.legend(loc="lower right", frameon=False)


fw.explore(pool, {"x": (0.5, 12), "z": (5, 60)}, views=[intake_against_acceptance], reading=False)

# %% [markdown]
# It never has. At $x = 2$ the curve rises all the way, and at $x = 10$ it falls all the way. At
# $x = 5$ it is perfectly flat, however many barnacles there are. The slope against $\delta$ shows
# why.

# %%
x, z, a, h_x, h_z, gamma_x, gamma_z, delta = sp.symbols("x z a h_x h_z gamma_x gamma_z delta")
intake = a * (gamma_x * x + delta * gamma_z * z) / (1 + a * (h_x * x + delta * h_z * z))
sp.factor(intake.diff(delta))

# %% [markdown]
# The denominator is a square, and the factor $-az$ is always negative. So the sign is decided by
# the remaining bracket, and **$\delta$ is not in it**. If a few barnacles help, more help more, and
# the best choice is $\delta = 1$. If a few hurt, the best is $\delta = 0$. This is the *zero-one
# rule*: a kind of prey should be either always eaten or always ignored.
#
# Barnacles help when the bracket is negative. Rearranged, that says to eat them when
#
# $$\underbrace{\frac{\gamma_z}{h_z}}_{\text{profitability of a barnacle}} \;>\; \underbrace{\frac{a\gamma_x x}{1 + ah_x x}}_{\text{intake from mussels alone}}.$$
#
# Put yourself in the crab's place, with a barnacle in your claw. You can spend the next minute
# eating it, and gain at the rate on the left. Or you can drop it, go back to hunting mussels, and
# gain on average at the rate on the right. Choose whichever is larger. An economist would call the
# right-hand side the *opportunity cost*.

# %% [markdown]
# ## The threshold density
#
# The intake from mussels rises with their density, so there is one density $x^*$ at which the two
# sides are equal. The star here marks a threshold, and not an equilibrium.

# %%
(x_star,) = sp.solve(sp.Eq(gamma_z / h_z, intake.subs(delta, 0)), x)
print(f"for our crab the threshold is {x_star.subs(pool.parameters):.1f}")
x_star

# %% [markdown]
# Below $x^* = 5$ the crab should eat everything, and above it only mussels. The denominator is
# positive because mussels are the more profitable prey. The next explorer draws the intake of both
# diets against the density of mussels. The best crab follows whichever curve is higher.
#
# **Predict first.** If barnacles become ten times as common, which way does the crossing point
# move? What if they become easier to open?


# %%
def two_diets(model, ax):
    mussels, barnacles = np.linspace(0, 20, 100), model.initial["z"]
    handling = model.parameters["h_z"]
    ax.plot(mussels, rate(mussels, barnacles, 0, handling), label="specialist")
    ax.plot(mussels, rate(mussels, barnacles, 1, handling), label="generalist")
    ax.axhline(0.4 / handling, color="grey", ls=":", label="a barnacle's profitability")
    ax.set(xlabel="mussels x", ylabel="intake rate I", xlim=(0, 20), ylim=(0, 1.5))
    ax.legend(loc="upper left", frameon=False)


fw.explore(pool, {"z": (1, 200), "h_z": (0.45, 2)}, views=[two_diets], reading=False)

# %% [markdown]
# As you add barnacles, the generalist's curve swings round, but **the crossing point does not
# move**. The curve turns on it like a seesaw, and flattens towards the dotted line. Only the
# quality of the barnacles shifts the threshold: halve their handling time, to $h_z = 0.5$, and it
# moves from 5 to about 13.
#
# Why should their abundance not matter? Because the decision is made with a barnacle already in
# hand. The search for it is over, and how long that took is beside the point. What matters is what
# else the crab could be doing, and that depends on the mussels. There is a second way to see it.
# The generalist's intake is an average of the specialist's intake and the barnacles'
# profitability, weighted by time. More barnacles change the weights, but averaging with something
# smaller can never give something larger.
#
# This is the theory's boldest prediction. A poor prey stays off the menu even if it carpets the
# shore, and it comes on to the menu through no change of its own. So we can say what had changed
# on the crab's rock in that week: the mussels had grown scarce.

# %% [markdown]
# ### Exercise 6.3
#
# Murky water halves the crab's attack rate, to $a = 0.05$, for both prey alike. What is the
# threshold now? Before you calculate, decide whether the crab should become more choosy or less.

# %%
murky_threshold = ...
fw.check("6.3", murky_threshold)

# %% [markdown]
# <details><summary>Hint</summary>
#
# `x_star.subs(...)` takes a dict of values, such as `pool.at(a=0.05).parameters`.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# murky_threshold = x_star.subs(pool.at(a=0.05).parameters)
# ```
#
# It doubles, to 10. What counts is how often the crab *meets* mussels, $ax$. Murky water is as
# good as a shortage, and the crab should become less choosy.
#
# </details>

# %% [markdown]
# ### Exercise 6.4
#
# With more than two kinds of prey, the same argument gives a recipe. Rank them by profitability.
# Start with the best, and add each in turn for as long as its profitability is higher than the
# intake rate of the diet so far.
#
# Write a function that returns the intake rate of the best diet. It is given a list, in no
# particular order, with three numbers for each prey: how many are met in a minute of searching,
# the food value and the handling time. Our rock with 2 mussels and 20 barnacles is
# `[(0.2, 1, 0.5), (2, 0.4, 1)]`, and should give 0.32.


# %%
def best_intake(prey):
    return ...


fw.check("6.4", best_intake)

# %% [markdown]
# <details><summary>Hint</summary>
#
# `sorted(prey, key=lambda p: -p[1] / p[2])` ranks them: `lambda` makes a small function, here
# minus the profitability, to sort by. Keep two running totals for one minute of searching: the
# food, which starts at 0, and the time, which starts at 1.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# def best_intake(prey):
#     food, time = 0, 1
#     for met, value, handling in sorted(prey, key=lambda p: -p[1] / p[2]):
#         if value / handling > food / time:
#             food, time = food + met * value, time + met * handling
#     return food / time
# ```
#
# Ten kinds of prey allow over a thousand diets, but only ten need be looked at. The richer the
# habitat, the sooner the list stops: animals should be choosy in good times and eat anything in
# bad.
#
# </details>

# %% [markdown]
# ## A diet that changes as the crab eats
#
# Until now the densities have been held fixed. But in a small pool, between two tides, the crab
# eats the mussels down, and sooner or later it will cross its own threshold. We can put the rule
# into the model by making $\delta$ a *switch*, with the words `if` and `else`.
#
# **Predict first.** The pool starts with 15 mussels and 20 barnacles. When the crab starts on the
# barnacles, will the remaining mussels be eaten faster than before, or more slowly?

# %%
tide = fw.Model(
    """
    x_star = gamma_z/(a*(h_z*gamma_x - h_x*gamma_z))
    delta = 1 if x <= x_star else 0
    D = 1 + a*(h_x*x + delta*h_z*z)
    dx/dt = -a*x/D
    dz/dt = -delta*a*z/D
    """,
    parameters={"a": 0.1, "h_x": 0.5, "h_z": 1, "gamma_x": 1, "gamma_z": 0.4},
    initial={"x": 15, "z": 20},
    labels={"x": "mussels", "z": "barnacles"},
)
fw.explore(tide, {"x": (2, 25), "z": (0, 60)}, views=["time"], until=60, reading=False)

# %%
for barnacles in [5, 20, 60]:
    run = fw.simulate(tide.at(z=barnacles), 60)
    print(
        f"{barnacles:2} barnacles: the diet changes at t = {run.switches[0].time:.2f},",
        f"and {run.final['x']:.2f} mussels are left after an hour",
    )

# %% [markdown]
# The shading marks the time in which the crab is a generalist. It begins at $t = 15.99$ whatever
# the number of barnacles, as the rule says. But look at the corner in the mussels' curve. Once the
# crab is busy with barnacles, it has less time to search, and the mussels are eaten more slowly.
# So the barnacles have no say in *when* the diet changes, and a large say in what happens
# afterwards. They shelter the mussels just when the mussels are rare, much as a type III response
# would.
#
# Now imagine that the mussels breed. Above the threshold they are eaten quickly, and may decline.
# Below it they are sheltered, and may increase. Both sides then push them back to $x^*$, where no
# diet is better than any other. What does the crab do there? [Chapter 13](13_switching_diet.ipynb)
# finds out.

# %% [markdown]
# ### Exercise 6.5
#
# Find the time of the change by hand, as a formula. The mussels start at $x_0$, above the
# threshold $x^*$, which you should write as `x_s`. Until the change they obey
# $dx/dt = -ax/(1 + ah_x x)$.

# %%
x_0, x_s = sp.symbols("x_0 x_s")  # the start, and the threshold
change_time = ...  # in terms of x_0, x_s, a and h_x; the logarithm is sp.log
fw.check("6.5", change_time)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Turn the equation upside down: $dt/dx = -1/(ax) - h_x$. Integrate from $x_0$ down to $x^*$.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# change_time = sp.log(x_0 / x_s) / a + h_x * (x_0 - x_s)
# ```
#
# The first term is the time spent searching, and the second the time spent handling. For our pool
# they are 10.99 and 5 minutes, which add up to the time that the simulation found.
#
# </details>

# %% [markdown]
# ## What the rule leaves out
#
# Our crab knows the density of mussels exactly, recognises prey at a touch, meets them one at a
# time, and cares only about its average intake. A real animal has to estimate the density from its
# recent luck. Near the threshold it will sometimes guess high and sometimes low, so that an
# observer sees a smooth change of diet in place of a step.

# %% [markdown]
# ### Exercise 6.6
#
# Does that matter to the crab? At $x = 6$, with 20 barnacles, it should be a specialist. What
# percentage of its best intake does it lose by being a generalist?

# %%
percent_lost = ...
fw.check("6.6", percent_lost)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Compare `rate(6, 20, 1)` with `rate(6, 20, 0)`.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# percent_lost = 100 * (1 - rate(6, 20, 1) / rate(6, 20, 0))
# ```
#
# About 8%. The loss is zero at the threshold and grows with the distance from it: at $x = 15$ it
# is nearly 30%. Mistakes are cheapest just where they are hardest to avoid, so we should expect
# animals to follow the rule well far from the threshold, and loosely near it.
#
# </details>

# %% [markdown]
# ## Takeaways
#
# - Prey are ranked by profitability, food value over handling time, and not by size or abundance.
# - A kind of prey should be always eaten or always ignored: eaten if its profitability exceeds the
#   intake rate from better prey.
# - The diet widens when the *preferred* prey fall below a threshold. The abundance of the
#   alternative prey does not enter.
# - Once in the diet, the alternative prey take up time, and so shelter the preferred prey.

# %% [markdown]
# ## References
#
# - S. Hiltemann, *Dynamical Systems: Connected Predator-Prey Systems* (MSc thesis, Leiden, 2010),
#   sections 4.1 to 4.4, derives the intake rates and the threshold. It starts from energy values
#   $E$ and encounter rates $\lambda$, and converts them to the $\gamma$ and $ax$ used here. The
#   crab and its numbers are our own illustration.
#
# **Next:** you now have all the tools. In [chapter 7](07_isle_royale.ipynb) we turn them on the
# first of five research papers.
