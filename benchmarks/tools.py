"""Each tool samples the inputs, applies the model, and finds the mean, u and shortest interval.

A tool is set up first, and that is not timed. What it returns is: given the number of trials, that
gives u and the width of the interval for the first output. The other tools all get NumPy's sort for
the interval, which is quicker than their own ways.
"""

import math

import numpy as np
from cases import BUDGETS


def _figures(outputs, probability):
    figures = []
    for values in outputs:
        values = np.require(values, requirements="CW")
        values.sort()  # all in place, since fresh memory is slow
        inside = round(probability * len(values))
        width = (values[inside:] - values[:-inside]).min()
        values -= values.mean()
        figures.append((math.sqrt(np.einsum("i,i", values, values) / (len(values) - 1)), width))
    return figures[0]


def with_gumcore(case, threads):
    import gumcore

    budget = gumcore.load(BUDGETS / f"{case.budget}.yaml")

    def run(trials):
        result = gumcore.evaluate(budget, trials=trials, seed=1, threads=threads)
        sampled = next(iter(result.outputs.values())).monte_carlo
        return sampled.u, sampled.shortest_interval[1] - sampled.shortest_interval[0]

    return run


def with_numpy(case):
    def draw(random, n, kind, centre, scale, more=None):
        if kind == "normal":
            return random.normal(centre, scale, n)
        if kind == "uniform":
            return random.uniform(centre - scale, centre + scale, n)
        if kind == "t":
            return centre + scale * random.standard_t(more, n)
        if kind == "arcsine":
            return centre + scale * np.sin(random.uniform(-np.pi / 2, np.pi / 2, n))
        return centre + random.uniform(scale - more, scale + more, n) * random.uniform(-1, 1, n)

    def run(trials, block=16_384):
        """In blocks that stay in the cache, which is quicker than whole arrays."""
        random, outputs = np.random.default_rng(1), None
        for start in range(0, trials, block):
            n = min(block, trials - start)
            values = case.model(*(draw(random, n, *each) for each in case.inputs.values()))
            outputs = np.empty((len(values), trials)) if outputs is None else outputs
            outputs[:, start : start + n] = values
        return _figures(outputs, case.probability)

    return run


def with_metrolopy(case):
    import metrolopy as m

    kinds = {
        "normal": m.NormalDist,
        "t": m.TDist,
        "uniform": m.UniformDist,
        "arcsine": m.ArcSinDist,
        "curvilinear": m.CurvlinearTrapDist,
    }
    outputs = case.model(*(m.gummy(kinds[kind](*rest)) for kind, *rest in case.inputs.values()))

    def run(trials):
        m.gummy.simulate(outputs, trials)
        return _figures((each.simdata for each in outputs), case.probability)

    return run


def with_suncal(case):
    import suncal

    count = len(case.model(*(centre for _, centre, *_ in case.inputs.values())))
    names = [f"y{index}" for index in range(count)]

    def function(**inputs):
        outputs = case.model(*(inputs[name] for name in case.inputs))
        return tuple(outputs) if count > 1 else outputs[0]

    model = suncal.ModelCallable(function, names=names, argnames=list(case.inputs))
    for name, (kind, centre, scale, *more) in case.inputs.items():
        if kind == "t":
            keys = {"std": scale * math.sqrt(more[0] / (more[0] - 2)), "df": more[0]}
        else:
            keys = {"std" if kind == "normal" else "a": scale, **dict(zip("d", more, strict=False))}
        model.var(name).measure(centre).typeb(dist=kind.replace("curvilinear", "curvtrap"), **keys)

    def run(trials):
        samples = model.monte_carlo(samples=trials).samples
        return _figures((np.asarray(samples[name]) for name in names), case.probability)

    return run


def with_openturns(case):
    import openturns as ot

    def draw(n, kind, centre, scale, more=None):
        if kind == "curvilinear":  # which it lacks, so it is a product of two uniform variates
            return centre + draw(n, "uniform", scale, more) * draw(n, "uniform", 0, 1)
        if kind in ("normal", "t"):
            law = ot.Normal(centre, scale) if kind == "normal" else ot.Student(more, centre, scale)
        else:
            law = (ot.Uniform if kind == "uniform" else ot.Arcsine)(centre - scale, centre + scale)
        return np.array(law.getSample(n)).ravel()

    def run(trials):
        inputs = (draw(trials, *each) for each in case.inputs.values())
        return _figures(case.model(*inputs), case.probability)

    return run


def by_gtc(case):
    """The law of propagation at first order."""
    import GTC

    def standard(kind, centre, scale, more=0):
        variance = {
            "uniform": 1 / 3,
            "arcsine": 1 / 2,
            "curvilinear": 1 / 3 + (more / scale) ** 2 / 9,
        }
        return GTC.ureal(centre, scale * math.sqrt(variance.get(kind, 1)))

    def run(_):
        outputs = case.model(*(standard(*each) for each in case.inputs.values()))
        return [each.u for each in outputs][0], None  # noqa: RUF015 (all are to be computed)

    return run


def by_gumcores_law(case):
    """With its second-order terms and its budget table."""
    import gumcore

    budget = gumcore.load(BUDGETS / f"{case.budget}.yaml")
    return lambda _: (
        next(iter(gumcore.evaluate(budget, monte_carlo=False).outputs.values())).gum.u,
        None,
    )


OURS = {
    "gumcore, one thread": lambda case: with_gumcore(case, 1),
    "gumcore, all threads": lambda case: with_gumcore(case, None),
}
OTHERS = {
    "NumPy": with_numpy,
    "MetroloPy": with_metrolopy,
    "Suncal": with_suncal,
    "OpenTURNS": with_openturns,
}
LAWS = {"gumcore's GUM": by_gumcores_law, "GTC": by_gtc}
