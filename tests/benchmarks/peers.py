"""The peers' side of the benchmarks. It runs in their own environment."""

import sys
import time
from itertools import combinations
from pathlib import Path


def validate_with_frictionless(names):
    from frictionless import Resource, Schema

    schema = Schema.from_descriptor("schema.json")
    assert all(Resource(name, schema=schema).validate().valid for name in names)


def exhaustive(x, u):
    """From the largest size down, stopping at the first size with a subset that passes."""
    for size in range(len(x), 1, -1):
        least = float("inf")
        for subset in map(list, combinations(range(len(x)), size)):
            values, w = x[subset], u[subset] ** -2
            least = min(least, w @ (values - w @ values / w.sum()) ** 2)
        if least <= chdtri(size - 1, 0.05):
            return size
    return 0


def by_mcmc(is_laplace):
    """The same hierarchical model by NumPyro's NUTS. Prints the seconds of the first point, which include compiling,
    and the median of the others; then each point's value, u and U(d)."""
    import jax
    import numpy as np
    import numpyro
    from numpyro import distributions as dist
    from numpyro.infer import MCMC, NUTS

    def model(x, u, dof, tau_scale, sigma_scale):
        mu = numpyro.sample("mu", dist.ImproperUniform(dist.constraints.real, (), ()))
        tau = numpyro.sample("tau", dist.HalfCauchy(tau_scale))
        with numpyro.plate("laboratories", len(x)):
            sigma = numpyro.sample("sigma", dist.HalfCauchy(sigma_scale))
            numpyro.sample("u2", dist.Gamma(dof / 2, dof / 2 / sigma**2), obs=u**2)
            # Normal effects are integrated out, as is best for the sampler. Laplace ones are normal given a variance.
            share = numpyro.sample("share", dist.Exponential(1.0)) if is_laplace else 1
            numpyro.sample("x", dist.Normal(mu, (share * tau**2 + sigma**2) ** 0.5), obs=x)

    arrays, rng, seconds, figures = np.load(Path("arrays.npz")), np.random.default_rng(1), [], []
    # 20 000 draws leave about 1 % of noise in U(d).
    sampler = MCMC(NUTS(model), num_warmup=1000, num_samples=20_000, progress_bar=False, jit_model_args=True)
    for x, u, dof in zip(arrays["x"], arrays["u"], arrays["dof"], strict=True):
        start = time.perf_counter()
        sampler.run(jax.random.PRNGKey(1), x, u, dof, 1.4826 * np.median(np.abs(x - np.median(x))), np.median(u))
        mu, tau, sigma = (np.asarray(sampler.get_samples()[name]) for name in ("mu", "tau", "sigma"))
        effects = rng.laplace(0, 0.5**0.5, sigma.shape) if is_laplace else rng.normal(size=sigma.shape)
        d = (mu - mu.mean())[:, None] + tau[:, None] * effects + rng.normal(0, sigma)
        figures.append([mu.mean(), mu.std(), *np.quantile(np.abs(d), 0.95, axis=0)])
        seconds.append(time.perf_counter() - start)
    print(seconds[0], np.median(seconds[1:]), *np.ravel(figures))


if __name__ == "__main__" and sys.argv[1] == "frictionless":
    validate_with_frictionless(sys.argv[2:])
elif __name__ == "__main__" and sys.argv[1].startswith("bayes"):
    by_mcmc(sys.argv[1] == "bayes_laplace")
elif __name__ == "__main__":
    import numpy as np
    from scipy.special import chdtri
    from statsmodels.stats.meta_analysis import combine_effects

    arrays = np.load(Path("arrays.npz"))
    points = list(zip(arrays["x"], arrays["u"], strict=True))
    start = time.perf_counter()
    for x, u in points:
        exhaustive(x, u) if sys.argv[1] == "exhaustive" else combine_effects(x, u**2, method_re=sys.argv[1])
    print(time.perf_counter() - start)
