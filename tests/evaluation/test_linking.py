import numpy as np
import pytest

from validator import evaluation as ev

NAN = np.nan


def textbook(x, u, link_d, link_u, rho):
    """Sutton's equations as printed, with the whole covariance matrix and an explicit inverse."""
    artefacts, labs = x.shape
    rows = [(lab, a, x[a, lab], u[a, lab]) for a in range(artefacts) for lab in range(labs) if not np.isnan(x[a, lab])]
    rows += [(lab, None, link_d[lab], link_u[lab]) for lab in range(labs) if not np.isnan(link_d[lab])]
    design = np.array(
        [[n == lab for n in range(labs)] + [n == a for n in range(artefacts)] for lab, a, _, _ in rows], dtype=float
    )
    y = np.array([row[2] for row in rows])
    weight = np.linalg.inv([[a[3] * b[3] * (1 if a is b else rho * (a[0] == b[0])) for a in rows] for b in rows])
    cov = np.linalg.inv(design.T @ weight @ design)
    beta = cov @ design.T @ weight @ y
    return beta, cov, (y - design @ beta) @ weight @ (y - design @ beta), len(y) - len(beta)


@pytest.mark.parametrize("seed", range(20))
def test_gls_against_the_textbook_equations(seed):
    rng = np.random.default_rng(seed)
    artefacts, labs = rng.integers(2, 5), rng.integers(3, 9)
    u, link_u = rng.uniform(0.5, 2, (artefacts, labs)), rng.uniform(0.5, 2, labs)
    x = rng.normal(0, u) + rng.uniform(-50, 50, (artefacts, 1))
    x[1:, 2:][rng.random((artefacts - 1, labs - 2)) < 0.3] = NAN
    link_d = np.where(np.arange(labs) < rng.integers(1, 4), rng.normal(0, link_u), NAN)
    beta, cov, chi2, dof = textbook(x, u, link_d, link_u, 0.7)
    fit = ev.linked_gls([x], [u], link_d, link_u, correlation=0.7)
    np.testing.assert_allclose([*fit.d[0], *fit.value[0], fit.chi2[0], fit.dof[0]], [*beta, chi2, dof], atol=1e-9)
    np.testing.assert_allclose([*fit.u_d[0], *fit.u[0]], np.sqrt(np.diag(cov)))
    assert fit.pairwise()[1][0, 0, 2] ** 2 == pytest.approx(cov[0, 0] + cov[2, 2] - 2 * cov[0, 2])


def test_gls_with_one_artefact_and_one_link_is_the_single_link():
    rng = np.random.default_rng(1)
    x, u = rng.normal(180, 1, (20, 4)), rng.uniform(0.5, 2, (20, 4))
    x = (x + 180) % 360 - 180
    link_d, link_u = np.where(np.arange(4) == 1, rng.normal(0, 1, (20, 1)), NAN), rng.uniform(0.5, 2, (20, 4))
    single = ev.linked_single(x, u, link_d, link_u, 0.6 * u[:, 1] * link_u[:, 1], period=360)
    gls = ev.linked_gls(x[:, None], u[:, None], link_d, link_u, correlation=0.6, period=360)
    np.testing.assert_allclose([gls.d, gls.u_d], [single.d, single.u_d], atol=1e-9)
    np.testing.assert_allclose([gls.value[:, 0], gls.u[:, 0]], [single.value, single.u])
    others = ~np.eye(4, dtype=bool)
    np.testing.assert_allclose(
        np.array(gls.pairwise())[:, :, others], np.array(single.pairwise())[:, :, others], atol=1e-9
    )
    assert np.abs(single.d).max() < 10


@pytest.mark.parametrize("artefacts", [1, 2])
def test_d_is_within_its_expanded_uncertainty_95_times_in_100(artefacts):
    rng, rho = np.random.default_rng(2), 0.7
    u = rng.uniform(0.5, 2, (1500, artefacts + 1, 5))
    errors = u * (rho**0.5 * rng.normal(size=(1500, 1, 5)) + (1 - rho) ** 0.5 * rng.normal(size=u.shape))
    x, link_d = errors[:, :-1] - 27, np.where(np.arange(5) < artefacts, errors[:, -1], NAN)
    if artefacts == 1:
        fit = ev.linked_single(x[:, 0], u[:, 0], link_d, u[:, -1], rho * u[:, 0, 0] * u[:, -1, 0])
    else:
        fit = ev.linked_gls(x, u[:, :-1], link_d, u[:, -1], correlation=rho, include=np.arange(5) < 4)
        assert 0.035 < (fit.p < 0.05).mean() < 0.065
    for share in (np.abs(fit.d) <= 2 * fit.u_d).mean(axis=0):
        assert 0.935 < share < 0.975


def test_an_excluded_laboratory_moves_no_one_else():
    x, u, link = np.array([[[1.0, 1.2, 9], [2.0, 2.1, 9]]]), 0.1, [0.05, NAN, NAN]
    without = ev.linked_gls(x[:, :, :2], u, link[:2], 0.1, correlation=0.5)
    fit = ev.linked_gls(x, u, link, 0.1, correlation=0.5, include=[True, True, False])
    np.testing.assert_allclose(
        [*fit.d[0, :2], *fit.value[0], fit.chi2[0]], [*without.d[0], *without.value[0], without.chi2[0]]
    )
    assert (fit.d[0, 2], fit.in_reference[0].tolist()) == (pytest.approx(9 - fit.value[0].mean()), [True, True, False])


def test_what_cannot_be_linked_is_nan_and_the_rest_is_evaluated():
    x = np.array([[[1.0, 1.2, NAN], [NAN, NAN, 5]]] * 2)
    fit = ev.linked_gls(x, 0.1, [[0, NAN, NAN], [NAN] * 3], 0.1)
    np.testing.assert_allclose(fit.d, [[0, 0.2, NAN], [NAN] * 3], atol=1e-12)
    assert ev.linked_gls(np.ones((1, 2, 2)), 0.1, [0, NAN], 0.1, correlation=-0.9).impossible.all()
    assert np.isnan(ev.linked_single([[1, 2]] * 2, 0.1, [0, NAN], 0.1, [0.011, 0.01]).value).tolist() == [True, False]


def test_both_ways_of_fitting_agree_with_a_link_correlation_of_its_own_and_an_absent_link():
    rng = np.random.default_rng(1)
    x, u = rng.normal(size=(1, 3, 4)), rng.uniform(0.5, 2, (1, 3, 4))
    x[0, :, 3] = NAN
    arguments, options = ([0.1, NAN, 0.3, 5], 1.5), {"correlation": 0.5, "link_correlation": [0.1, NAN, NAN, NAN]}
    blocks = ev.linked_gls(x, u, *arguments, **options)
    whole = ev.linked_gls(x, ev.Covariance(u, added=1e-6), *arguments, **options)
    np.testing.assert_allclose([whole.d, whole.u_d, whole.en(3)], [blocks.d, blocks.u_d, blocks.d / 3 / blocks.u_d])
    assert (np.isnan(blocks.d[0, 3]), blocks.dof[0], whole.chi2[0]) == (True, 5, pytest.approx(blocks.chi2[0]))


def test_each_point_has_its_own_link_and_d_stays_within_half_a_turn():
    x, link = [[10, 185], [10, 185]], [[10, NAN], [NAN, 2]]
    single = ev.linked_single(x, [1, 2], link, 3, 0, period=360)
    gls = ev.linked_gls(np.array(x)[:, None], [1, 2], link, 3, period=360)
    np.testing.assert_allclose([single.d, gls.d], [[[10, -175], [-173, 2]]] * 2)
    assert (single.u**2).tolist() == pytest.approx([10, 13])
    assert np.isnan(gls.chi2).all()
