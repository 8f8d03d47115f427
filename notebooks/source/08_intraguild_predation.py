# %% [markdown]
# # 8. Intraguild predation: eating your rival leaves a narrow window
#
# Two kinds of insect hunt aphids on the same plants. The smaller is better at finding aphids. The
# larger has another way to make a living: it eats the smaller. Can a species survive beside a
# neighbour that is both its rival and its predator?
#
# Species that use the same resource form a *guild*, so this is called *intraguild predation*. We
# follow a master's thesis by McCluskey, which works out every equilibrium of one such model by
# hand. SymPy will let us retrace its long calculations in a few lines, and then go a step beyond
# them.
#
# **You will be able to**
#
# - remove a parameter that a model does not need;
# - derive the conditions for coexistence from two invasion rates;
# - analyse an equilibrium with a zero eigenvalue, on its centre manifold;
# - tell a transcritical bifurcation from a pitchfork;
# - rule out cycles with Dulac's criterion.
#
# **You need** [chapter 3](03_stability.ipynb) for trace and determinant,
# [chapter 4](04_bifurcations.ipynb) for bifurcations, and [chapter 7](07_isle_royale.ipynb) for
# invasion rates and zero eigenvalues. **Time:** about two hours; a good place to pause is after
# exercise 8.2.

# %%
import numpy as np
import sympy as sp

import foodweb_kit as fw

# %% [markdown]
# ## Six parameters, or five?
#
# A resource arrives at a steady rate $\beta$, and all of it is eaten at once. The prey $x$ search
# for it with skill $s$, and the predators $y$ with skill $c$. Each animal's share is its own skill
# divided by the total effort, $sx + cy$. Predators also eat prey, at the rate $\gamma xy$. The
# death rates are $\delta$ for the prey and $\sigma$ for the predators. These are the letters that
# the thesis settles on, and they have nothing to do with those of chapters 6 and 7.
#
# $$\frac{dx}{dt} = x\left(\frac{\beta s}{sx + cy} - \gamma y - \delta\right), \qquad \frac{dy}{dt} = y\left(\frac{\beta c}{sx + cy} + \gamma x - \sigma\right).$$
#
# Double both skills and nothing changes, because the same food is shared in the same proportions.
# Only the ratio $\alpha = c/s$ can matter. Put $c = \alpha s$ into the two shares, and $s$ should
# drop out.

# %%
x, y, c, s = sp.symbols("x y c s")
alpha, beta, gamma, delta, sigma = sp.symbols("alpha beta gamma delta sigma")

effort = s * x + c * y
prey_share = (beta * s / effort).subs(c, alpha * s)
predator_share = (beta * c / effort).subs(c, alpha * s)
sp.Tuple(sp.cancel(prey_share), sp.cancel(predator_share))

# %% [markdown]
# It does. This saves algebra, and it also tells a field worker something: no count of the two
# populations could ever reveal $c$ and $s$ separately. Here is the model with its five parameters.

# %%
guild = fw.models.intraguild()
guild

# %% [markdown]
# The values of $\alpha$, $\beta$, $\delta$ and $\sigma$ are printed under the thesis's figures.
# The predation rate $\gamma$ is given only as below, at or above a threshold, so the values
# between the thresholds and beyond them are our choice, as are all starts. Nothing is fitted to
# data.
#
# With $\alpha = 0.5$ a predator is half as good at finding the resource as its prey. Notice also
# that the shares are undefined when both species are absent. The origin is not an equilibrium of
# this model.

# %% [markdown]
# ## A window of coexistence
#
# **Predict first.** If predators hardly ever catch prey, who wins? If they catch them easily, the
# prey will become scarce. Will the predators then starve, as they would in the pond of chapter 3?

# %%
views = ["phase", "time", ("bifurcation", "y")]
fw.explore(guild, {"gamma": (0.005, 0.035)}, views, until=600, presets={})

# %% [markdown]
# - At $\gamma = 0.01$ the predators die out. They are poor competitors, and catch too few prey to
#   make up for it.
# - At $\gamma = 0.02$ the species coexist, with $x = 2$ and $y = 3.5$.
# - At $\gamma = 0.03$ the *prey* die out, and the predators thrive on the resource alone. A
#   specialist predator declines with its prey, and so spares the last few. This one does not.
#
# Click in the phase plane to try other starts. Every orbit moves quickly into the gap between the
# nullclines, and then slowly along it. To see why, call the two rates $f = dx/dt$ and $g = dy/dt$,
# and add them.

# %%
f, g = guild.equations["x"], guild.equations["y"]
sp.simplify(f + g)

# %% [markdown]
# Predation has cancelled, since it only moves biomass from one species to the other. The total
# $x + y$ gains the supply $\beta$ and loses the deaths $\delta x + \sigma y$. So it can neither
# explode nor vanish, and every equilibrium lies on the *budget line*
#
# $$\delta x + \sigma y = \beta.$$
#
# The budget is balanced within a few lifetimes, which brings the orbit close to this line. The
# slow part is the struggle over who gets what share, which moves the orbit along it.

# %% [markdown]
# ## The two thresholds
#
# The ends of the budget line are the prey alone, $E_1 = (\beta/\delta, 0)$, and the predators
# alone, $E_2 = (0, \beta/\sigma)$. At each end the resident recovers from a disturbance at its own
# death rate, so one eigenvalue is $-\delta$ or $-\sigma$. The other is the invasion rate of the
# absent species. Here is the Jacobian at $E_1$ and at $E_2$.

# %%
prey_alone, predators_alone = {x: beta / delta, y: 0}, {x: 0, y: beta / sigma}
J = guild.jacobian
at_ends = [sp.expand(J.subs(end)) for end in (prey_alone, predators_alone)]
sp.Tuple(*at_ends)

# %% [markdown]
# Each matrix has a zero in one corner, so its eigenvalues are on the diagonal. They are real, so
# neither end can be a focus. Read the bottom right entry of the first. A rare predator gains
# $\alpha\delta$ from the resource and $\beta\gamma/\delta$ from eating prey, and loses $\sigma$.
# We solve for the predation rate at which each invasion rate is zero.

# %%
(gamma_0,) = sp.solve(at_ends[0][1, 1], gamma)
(gamma_3,) = sp.solve(at_ends[1][0, 0], gamma)
values = guild.parameters
print(f"gamma_0 = {gamma_0.subs(values):.6f}, gamma_3 = {gamma_3.subs(values):.3f}")
sp.Tuple(sp.factor(gamma_0), sp.factor(gamma_3))

# %% [markdown]
# Both thresholds contain the same combination, which we shall call $k = \sigma - \alpha\delta$:
#
# $$\gamma_0 = \frac{\delta k}{\beta}, \qquad \gamma_3 = \frac{\sigma k}{\alpha\beta}.$$
#
# This $k$ is the predator's *shortfall*: the rate at which it would decline among the prey if it
# never ate one. If $k > 0$, the prey are the better competitors. Predators can then invade when
# $\gamma > \gamma_0$, and prey can invade when $\gamma < \gamma_3$. In between, each can invade
# the other.
#
# The subscripts 0 and 3 are the thesis's. Its $\gamma_1$ and $\gamma_2$ mark where the trace is
# zero at $E_1$ and at $E_2$. That happens only while the point is a saddle, and a saddle stays a
# saddle whatever its trace, so nothing bifurcates there.

# %% [markdown]
# ### Exercise 8.1
#
# The predators become hardier, so that $\sigma$ falls from 0.2 to 0.1. For which predation rates
# can the two species now coexist?
#
# - **a.** A window at smaller $\gamma$ than before.
# - **b.** None: the predators always win.
# - **c.** None: the prey always win.

# %%
hardier = ...  # "a", "b" or "c"
fw.check("8.1", hardier)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Work out $k$. What are the signs of $\gamma_0$ and $\gamma_3$?
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# hardier = "b"
# ```
#
# Now $k = -0.025$, and both thresholds are negative. The predators would win the contest for the
# resource even without eating their rivals. Simulate `guild.at(sigma=0.1)` to see it. Coexistence
# needs a trade-off: **the prey must be the better competitor**.
#
# </details>

# %% [markdown]
# ### Inside the window
#
# For the coexistence point $E^*$, set both growth rates per head to zero. We write $\sigma$ as
# $k + \alpha\delta$ where that makes the result shorter.

# %%
k = sp.Symbol("k")
with_k = {sigma: k + alpha * delta}
(inside,) = sp.solve([sp.cancel(f / x), sp.cancel(g / y)], [x, y], dict=True)
x_star, y_star = inside[x].subs(with_k), inside[y].subs(with_k)
sp.Tuple(sp.expand(sp.factor(x_star)), sp.expand(sp.factor(y_star)))

# %% [markdown]
# The thesis puts these in a form that shows their signs, and does the same for the trace and the
# determinant:
#
# $$x^* = \frac{\alpha\beta}{\gamma k}(\gamma_3 - \gamma), \qquad y^* = \frac{\beta}{\gamma k}(\gamma - \gamma_0),$$
#
# $$\text{trace} = -\frac{\alpha\beta^2\gamma}{k^3}\big[\alpha(\gamma - \gamma_0) + (\gamma_3 - \gamma)\big], \qquad \det = \frac{\alpha\beta^2}{k^2}(\gamma_3 - \gamma)(\gamma - \gamma_0).$$
#
# Finding such forms takes skill. Checking them takes one subtraction each.

# %%
above, below, shortfall = gamma - gamma_0, gamma_3 - gamma, sigma - alpha * delta
middle = J.subs(inside).applyfunc(sp.factor)  # the Jacobian at E*, each entry tidied
differences = [
    inside[x] - alpha * beta * below / (gamma * shortfall),
    inside[y] - beta * above / (gamma * shortfall),
    middle.trace() + alpha * beta**2 * gamma * (alpha * above + below) / shortfall**3,
    middle.det() - alpha * beta**2 * below * above / shortfall**2,
]
[sp.cancel(difference) for difference in differences]

# %% [markdown]
# All four are right. Inside the window every bracket is positive. So both densities are positive,
# the trace is negative and the determinant is positive: **whenever the coexistence point exists,
# it is stable**. For $k > 0$ we have the whole story.
#
# | Predation rate | Prey alone, $E_1$ | Both, $E^*$ | Predators alone, $E_2$ |
# |:--|:--|:--|:--|
# | $\gamma < \gamma_0$ | stable node | not positive | saddle |
# | $\gamma_0 < \gamma < \gamma_3$ | saddle | stable | saddle |
# | $\gamma > \gamma_3$ | saddle | not positive | stable node |

# %% [markdown]
# ### Exercise 8.2
#
# How wide is the window? Find the ratio $\gamma_3/\gamma_0$. Could the thresholds ever come in the
# opposite order with $k > 0$, so that both ends were stable at once?

# %%
window_ratio = ...  # in terms of alpha, delta and sigma
fw.check("8.2", window_ratio)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Divide the two formulas. Then compare the result with 1, using $k > 0$.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# window_ratio = sp.cancel(gamma_3 / gamma_0)  # sigma/(alpha*delta)
# ```
#
# The ratio is $\sigma/(\alpha\delta)$, which is 1.6 here. It exceeds 1 exactly when $k > 0$. So
# the order never reverses, and this model has no bistability. The greater the prey's advantage as
# a competitor, the wider the window.
#
# </details>

# %% [markdown]
# ## The thesis's six portraits
#
# Here are its figures 4.1 to 4.3, in order of rising $\gamma$. The yellow band is the budget line.
# The fourth panel starts each orbit on an axis, which is the only way to reach either saddle. Each
# panel is one call of `fw.phase_plane`; the cell that arranges them is folded away.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the six portraits.
mixed = [{"x": a, "y": b} for a, b in [(0.3, 0.3), (0.3, 7.5), (7, 0.5), (7, 4), (4, 7.5)]]
on_axes = [{"x": 7.5, "y": 0}, {"x": 0, "y": 2}, {"x": 0, "y": 7.8}]
rows = [
    {"prey_wins": "4.1a: below γ₀", "lower_threshold": "4.1b: at γ₀"},
    {"coexistence": "4.2a: in the window", "saddles": "4.2b: the same, from the axes"},
    {"upper_threshold": "4.3b: at γ₃", "predator_wins": "4.3a: above γ₃"},
]
for row in rows:
    panels = fw.axes("Phase portraits " + " and ".join(row.values()), columns=2)
    for ax, (preset, title) in zip(panels, row.items(), strict=True):
        starts = on_axes if preset == "saddles" else mixed
        model = fw.models.intraguild(preset)
        fw.phase_plane(model, ax, until=2000, starts=starts, xlim=(0, 8), ylim=(0, 8), flow=False)
        ax.plot([4.8, 0], [0, 6], color="#F0E442", lw=9, alpha=0.5, zorder=0)
        ax.set_title(title, pad=22)

# %% [markdown]
# The attracting point sets out from $(4.8, 0)$, travels up the budget line, and arrives at
# $(0, 6)$. In the two panels at a threshold the table has no entry, and the dot is open because
# linearisation has no verdict. Yet the orbits still seem to reach it.

# %% [markdown]
# ## On the threshold: the centre manifold
#
# At $\gamma = \gamma_0$ the eigenvalues at $E_1$ are $-\delta$ and 0. We met this situation on
# Isle Royale. The fast direction dies away, and leaves the orbit on a curve along which it creeps.
# That curve is called the *centre manifold*. It passes through the point in the direction of the
# zero eigenvalue's eigenvector, and the flow along it decides whether the point attracts.
#
# Here that eigenvector lies along the budget line. A small step along it leaves both rates almost
# zero, and so their sum, $\beta - \delta x - \sigma y$, must stay zero too. So we put
# $x = (\beta - \sigma y)/\delta$ into the predators' equation, and expand it in powers of $y$, as
# a Taylor series. The true curve bends away from the line by an amount of order $y^2$. Since
# $dy/dt$ already has a factor $y$, that changes only the cubic term.

# %%
along_line = g.subs(x, (beta - sigma * y) / delta)
slope = along_line.diff(y).subs(y, 0)
bend = along_line.diff(y, 2).subs(y, 0) / 2  # half the second derivative

bend = sp.factor(bend.subs(gamma, gamma_0).subs(with_k))
sp.Tuple(sp.expand(slope), bend)

# %% [markdown]
# The first is the coefficient of $y$, the invasion rate, which is zero at the threshold. The
# second is the coefficient of $y^2$ there. It agrees with the one that the thesis reaches by two
# changes of variable. So on the threshold
#
# $$\frac{dy}{dt} \approx -\frac{k^2}{\beta}\,y^2, \qquad\text{and after a long time}\qquad y \approx \frac{\beta}{k^2 t}.$$
#
# On logarithmic axes that is a straight line of slope $-1$. We compare it with full runs at the
# threshold, and a little to either side.

# %%
coefficient = float(bend.subs(k, shortfall).subs(values))
print(f"dy/dt = {coefficient:.7f} y^2, so y is about {-1 / coefficient:.0f}/t")

times = np.geomspace(10, 1e5, 200)  # evenly spaced on a logarithmic axis
factors = {"1% above γ₀": 1.01, "at γ₀": 1, "1% below γ₀": 0.99}
runs = {
    name: fw.simulate(guild.at(gamma=factor * 0.015625), 1e5, times=times)
    for name, factor in factors.items()
}

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the three runs and the prediction on logarithmic axes.
ax = fw.axes("At the threshold the predators fall like 1/t; to either side they settle or crash.")
for name, run in runs.items():
    ax.loglog(run.t, run["y"], label=name, lw=2.5)
ax.loglog(times, -1 / (coefficient * times), "k--", lw=1.2, label="predicted at γ₀")
ax.set(xlabel="time", ylabel="predators y", ylim=(1e-3, 10))
legend = ax.legend(frameon=False)

# %% [markdown]
# From about $t = 1000$ the run at the threshold lies on the predicted line. Notice how long the
# three runs stay together. A predator lives for about $1/\sigma = 5$ time units, and it takes
# hundreds of lifetimes to tell a doomed population from a safe one.
#
# The rate $-y^2$ is negative on *both* sides of zero. Positive densities creep in, as to a node,
# while negative ones would be driven away, as from a saddle. The thesis therefore calls the point
# a *saddle-node*. That names the shape of one equilibrium. It does not mean that a saddle-node
# bifurcation, the fold of chapter 4, happens here.

# %% [markdown]
# ### Exercise 8.3
#
# Do the same at the other end. At $\gamma = \gamma_3$ the prey obey $dx/dt \approx a x^2$ near
# $E_2$. Find $a$.

# %%
prey_coefficient = ...  # in terms of alpha, beta and k
fw.check("8.3", prey_coefficient)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Solve the budget line for $y$, and put that into `f`. The coefficient of $x^2$ is half the second
# derivative at $x = 0$.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# on_line = f.subs(y, (beta - delta * x) / sigma).subs(gamma, gamma_3)
# prey_coefficient = sp.factor((on_line.diff(x, 2) / 2).subs(x, 0).subs(with_k))
# ```
#
# It is $-k^2/(\alpha^2\beta)$, as in the thesis's theorem 3.2.3. With $\alpha = 0.5$ that is four
# times the coefficient at the other end, so the prey fade like $53/t$.
#
# </details>

# %% [markdown]
# ## Transcritical, or pitchfork?
#
# The thesis closes by remarking that the meeting of $E^*$ with each end looks like a pitchfork
# bifurcation, with the rest hidden at negative densities. In a *pitchfork*, one branch splits into
# three. Its simplest equation is $dy/dt = \mu y - y^3$, where $\mu$ is the distance past the
# threshold, and the new branches are $y = \pm\sqrt{\mu}$. The simplest transcritical equation is
# $dy/dt = \mu y - y^2$, with a single new branch, $y = \mu$.
#
# Algebra does not mind negative densities, so we can look at the hidden part. On the left below is
# our formula for $y^*$, carried on below $\gamma_0$, with the branch $y = 0$. Negative densities
# are shaded, and unstable branches dashed.

# %% jupyter={"source_hidden": true} tags=["hide-input"]
# Draw the branches of this model beside those of a pitchfork.
left, right = fw.axes("Two branches cross in this model; in a pitchfork, one becomes three.", 2)
branch = sp.lambdify(gamma, inside[y].subs({p: v for p, v in values.items() if p != "gamma"}))
before, after = np.linspace(0.012, 0.015625), np.linspace(0.015625, 0.02)
left.plot(before, 0 * before, "k", after, branch(after), "k")
left.plot(after, 0 * after, "k--", before, branch(before), "k--")
left.set(xlabel="predation rate γ", ylabel="predators y", title="this model")
left.set_xticks([0.012, 0.016, 0.02])
mu = np.linspace(0, 1, 200)
right.plot(-mu, 0 * mu, "k", mu, np.sqrt(mu), "k", mu, -np.sqrt(mu), "k", mu, 0 * mu, "k--")
right.set(xlabel="μ", ylabel="y", title="a pitchfork")
for ax in (left, right):
    ax.axhspan(ax.get_ylim()[0], 0, color="grey", alpha=0.15)
    ax.margins(y=0)

# %% [markdown]
# Above the shading the two pictures are much alike, so the guess was a natural one. Below it they
# differ. Our model has just two branches, which cross and exchange stability. A pitchfork needs
# the coefficient of $y^2$ to vanish, and the thesis's own theorems show that it never does while
# $k > 0$. `fw.bifurcations` agrees.

# %%
fw.bifurcations(guild, "gamma", (0.002, 0.05))

# %% [markdown]
# ## Enrichment removes the prey
#
# A gardener cannot change $\gamma$, but can easily change the supply of aphids. The thresholds
# depend on $\beta$ too, so let us hold $\gamma$ at 0.02 and enrich the habitat.
#
# **Predict first.** The prey are the better competitors for the resource. Does more of it help
# them?

# %%
views = [("bifurcation", "x"), ("bifurcation", "y"), "time"]
fw.explore(guild, {"beta": (0.5, 2)}, views, until=600, presets={})

# %%
fw.bifurcations(guild, "beta", (0.5, 2))

# %% [markdown]
# - Below $\beta = 0.9375$ there are too few prey to support predators, and more food means more
#   prey.
# - Inside the window, more food means *fewer* prey. It feeds the predators, who then eat more of
#   them.
# - Above $\beta = 1.5$ the prey are gone.
#
# In the pond, enrichment endangered the prey through violent cycles. Here it removes them with no
# cycle at all. The model predicts an order along a gradient of richness: prey in poor habitats,
# both species in middling ones, and predators in rich ones.
#
# **Predict first.** On a map of $\beta$ and $\gamma$ together, what shape is the region of
# coexistence? Click on the map to try a habitat.

# %%
ranges = {"beta": (0.5, 2.5), "gamma": (0.005, 0.04)}
outcomes = fw.regimes(guild, ranges, points=40)
fw.explore(guild, ranges, [outcomes, ("time", {"ylim": (0, 13)})], until=600, presets={})

# %% [markdown]
# It is a band between two hyperbolas, $\beta\gamma = \delta k$ and
# $\beta\gamma = \sigma k/\alpha$. Only the product matters: doubling the supply has the same
# effect on who survives as doubling the predation rate. Compare $\beta = 1$, $\gamma = 0.024$ with
# $\beta = 2$, $\gamma = 0.012$. The species end in the same proportions, at twice the densities.

# %% [markdown]
# ### Exercise 8.4
#
# The small insect is the better killer of aphids, and a grower wants to keep it in a rich
# greenhouse with $\beta = 2$. She can trap the large one, which raises $\sigma$. With the other
# values as in `guild`, above what $\sigma$ can the prey persist? Give three decimals.

# %%
least_sigma = ...
fw.check("8.4", least_sigma)

# %% [markdown]
# <details><summary>Hint</summary>
#
# The prey persist when $\gamma < \gamma_3$. Solve that for $\sigma$, or let `fw.bifurcations` vary
# `"sigma"`. There are two crossings, and you want the one at which the prey appear.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# diagram = fw.bifurcations(guild.at(beta=2), "sigma", (0.15, 0.4))
# least_sigma = min(point.value for point in diagram.points)
# ```
#
# It is 0.217, the positive root of $\sigma(\sigma - \alpha\delta) = \alpha\beta\gamma$. Raising
# the predators' death rate by less than a tenth lets the prey back in. Above 0.285 the predators
# are lost instead.
#
# </details>

# %% [markdown]
# ## No cycles, for any parameters
#
# The thesis proves *local* stability. But chapter 4 showed a stable point with a large cycle round
# it. Could one be hiding here? No number of simulations can exclude it. A short argument can.
#
# Think of the flow in the phase plane as a moving fluid. With $dx/dt = f$ and $dy/dt = g$,
# the *divergence* $\partial f/\partial x + \partial g/\partial y$ is the rate at which a small
# patch of fluid grows in area. It is the trace of the Jacobian. Now suppose that there is a cycle.
# No fluid crosses it, so the area inside stays the same. That is impossible if every patch is
# shrinking.
#
# The divergence of our model is not negative everywhere. But we may multiply both rates by any
# positive function $B(x, y)$. That changes the speed along the orbits and leaves their shapes
# alone, so a cycle remains a cycle. This gives **Dulac's criterion**: if the divergence of
# $(Bf, Bg)$ has one sign throughout a region without holes, no cycle lies in that region. For
# populations, $B = 1/(xy)$ is the first thing to try.

# %%
divergence = (f / (x * y)).diff(x) + (g / (x * y)).diff(y)
sp.factor(divergence)

# %% [markdown]
# This is negative for all positive densities and parameters. There are no cycles, and so no Hopf
# bifurcations.
#
# Now put the pieces together. The budget keeps every orbit bounded and away from the origin. A
# saddle at either end can be reached only along its axis. By the Poincaré-Bendixson theorem, an
# orbit with both species must then end at a cycle or at the one remaining equilibrium, and there
# is no cycle. So the stable point in each row of our table attracts **every** start with both
# species. The local result is a global one.
#
# Damped swings are still allowed. With the printed values the coexistence point is a node, but
# here is a guild, of our own choosing, in which it is a focus.

# %%
fw.equilibria(guild.at(alpha=1, beta=1, gamma=0.5, delta=0.1, sigma=1))

# %% [markdown]
# ### Exercise 8.5
#
# A method that proved too much would be worthless. Try the same $B$ on a pond that *does* cycle:
#
# $$\frac{dx}{dt} = x\left(1 - \frac{x}{4}\right) - \frac{xy}{1 + x}, \qquad \frac{dy}{dt} = \frac{xy}{1 + x} - 0.4\,y.$$
#
# Find the divergence of $(Bf, Bg)$. Which term spoils the argument?

# %%
pond_divergence = ...  # in terms of x and y
fw.check("8.5", pond_divergence)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Divide each rate by $xy$ before you differentiate. The predators' part then has no $y$ in it.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# eaten = x * y / (1 + x)
# growth = [x * (1 - x / 4) - eaten, eaten - sp.Rational(2, 5) * y]
# pond_divergence = (growth[0] / (x * y)).diff(x) + (growth[1] / (x * y)).diff(y)
# ```
#
# It equals $1/(1 + x)^2 - 1/(4y)$, which takes both signs. Crowding gives the negative term.
# Handling time gives the positive one, since each prey animal is safer in a crowd. A change of
# sign does not prove that there is a cycle; it only leaves room for one.
#
# </details>

# %% [markdown]
# ## Check the paper
#
# The thesis's theorems about this model all hold, and we have confirmed the formulas on which they
# rest. A few side remarks and intermediate lines deserve a second look. We read a machine
# transcription, so a slip may not be the author's own.

# %% [markdown]
# ### Exercise 8.6
#
# Test each claim, given here in our words, and mark it `True` or `False`.
#
# - **a.** (Theorem 3.1.3) When the prey-only point is stable it is a node, and never a focus.
# - **b.** (Equation 3.1.9) At the prey-only point,
#   $\text{trace}^2 - 4\det = [\alpha\delta^2 + \beta\gamma + \delta(\sigma - \delta)]^2/\delta^2$.
# - **c.** (Section 4.1) With $\alpha = 1$ the system is symmetric. Take this to mean that, given
#   equal death rates, neither species has an advantage.
# - **d.** (Section 4.1) As $\gamma$ crosses the window, $E^*$ travels along a straight line from
#   $E_1$ to $E_2$.
# - **e.** (Lemma 3.0.1) In any model of two variables, an equilibrium with a positive determinant
#   and a trace of zero is stable.

# %%
claims = {"a": ..., "b": ..., "c": ..., "d": ..., "e": ...}
fw.check("8.6", claims)

# %% [markdown]
# <details><summary>Hint</summary>
#
# For b, use `at_ends[0]`, or try the numbers of `guild.at(gamma=0.01)`. For c, look at
# `fw.equilibria(guild.at(alpha=1, sigma=0.25))`. For e, think about the equation for the amplitude
# of a swing in chapter 4, exactly at a Hopf point.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# claims = {"a": True, "b": False, "c": False, "d": True, "e": False}
# ```
#
# - **a.** The Jacobian is triangular, so its eigenvalues are real.
# - **b.** The last bracket should be $\delta - \sigma$. At $\gamma = 0.01$ the true value
#   is 0.0497 and the formula gives 0.0151. It is a square either way, so claim a survives.
#   Equation 3.2.10, for $E_2$, has a similar slip: $-\delta\sigma$ should be $+\delta\sigma$.
# - **c.** The resource is then shared evenly, and in that sense there is symmetry. But one species
#   still eats the other. With equal death rates $k = 0$, and the predators win at every $\gamma$.
# - **d.** It is the budget line. The speed along it is not constant, though: the position is
#   linear in $1/\gamma$. Halfway through the window $x^*$ is 1.85, and not 2.4.
# - **e.** That holds for linear systems only. Take $du/dt = -v + u(u^2 + v^2)$ and
#   $dv/dt = u + v(u^2 + v^2)$. At the origin the determinant is 1 and the trace 0, but the
#   distance $R$ from it obeys $dR/dt = R^3$, and grows. None of the thesis's results uses this
#   case.
#
# </details>

# %% [markdown]
# ## Takeaways
#
# - An intraguild prey persists only if it is the better competitor, and predation is not too
#   strong. The predator, being then the worse competitor, persists only if predation is strong
#   enough.
# - The two invasion rates give the edges of that window. Both edges are transcritical
#   bifurcations.
# - At a zero eigenvalue, the quadratic term on the centre manifold decides stability, unless it
#   vanishes too. It gives a creep like $1/t$.
# - Enrichment acts like stronger predation, and can remove the prey.
# - Dulac's criterion rules out cycles for all parameters at once. It works only in the plane.

# %% [markdown]
# ## References
#
# - C. McCluskey, *Local Stability Analysis on the Predator-Prey Model with Intraguild Predation*,
#   MSc thesis, Ryerson University (2020). Our portraits follow its captions. The sections on
#   enrichment and on cycles are additions.
# - R. D. Holt and G. A. Polis, *A Theoretical Framework for Intraguild Predation* (1997): the
#   source of the model, as given in McCluskey.
#
# **Next:** so far every meeting has harmed somebody. [Chapter 9](09_mutualism_and_refuge.ipynb)
# lets species help each other, and gives the prey a place to hide.
