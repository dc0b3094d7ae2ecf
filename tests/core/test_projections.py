import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pesl1_core import project_epigraph, project_l1_ball, project_two_step
from pesl1_core.projections import project_rows


def vectors():
    """Gaussian and heavy-tailed vectors, and whole numbers for ties and zeros."""
    rng = np.random.default_rng(0)
    for size in (1, 2, 3, 10, 60):
        yield rng.normal(size=size)
        yield rng.standard_t(2, size=size)
        yield rng.integers(-2, 3, size=size).astype(float)
    yield from (np.zeros(4), np.array([2.0, -2.0, 2.0]))


each_vector = pytest.mark.parametrize("w", list(vectors()))
TIGHT = {"solver": "CLARABEL", "tol_gap_abs": 1e-12, "tol_gap_rel": 1e-12, "tol_feas": 1e-12}


@pytest.fixture
def cp():
    return pytest.importorskip("cvxpy")


@each_vector
@pytest.mark.parametrize("share", [0.01, 0.4, 1.5])
def test_ball_agrees_with_a_convex_solver(w, share, cp):
    radius, u = share * np.abs(w).sum(), cp.Variable(w.size)
    cp.Problem(cp.Minimize(cp.sum_squares(u - w)), [cp.norm1(u) <= radius]).solve(**TIGHT)
    assert_allclose(project_l1_ball(w, radius).point, u.value, atol=1e-5)


@each_vector
@pytest.mark.parametrize("slope", [0.1, 1.0, 4.0])
def test_epigraph_agrees_with_a_convex_solver(w, slope, cp):
    u, z = cp.Variable(w.size), cp.Variable()
    cp.Problem(cp.Minimize(cp.sum_squares(u - w) + z**2), [slope * cp.norm1(u) <= z]).solve(**TIGHT)
    ours = project_epigraph(w, slope)
    assert_allclose(ours.point, u.value, atol=1e-5)
    assert slope * ours.radius == pytest.approx(z.value, abs=1e-5)
    assert ours.threshold == pytest.approx(slope**2 * ours.radius)


@each_vector
def test_two_step_follows_the_note(w, cp):
    signs = np.where(w >= 0, 1.0, -1.0)
    on_plane = w - signs * (signs @ w) / (w.size + 1)
    radius, u = signs @ on_plane, cp.Variable(w.size)
    cp.Problem(cp.Minimize(cp.sum_squares(u - w)), [cp.norm1(u) <= radius]).solve(**TIGHT)
    flipped = (on_plane * signs < 0).any()
    assert_allclose(project_two_step(w).point, u.value if flipped else on_plane, atol=1e-5)
    assert project_two_step(w).radius == pytest.approx(radius)


@each_vector
@pytest.mark.parametrize("radius", [0.0, 0.3, 2.0, 1e300])
def test_ball_projection_is_feasible_and_idempotent(w, radius):
    point = project_l1_ball(w, radius).point
    assert np.abs(point).sum() == pytest.approx(min(radius, np.abs(w).sum()))
    assert_allclose(project_l1_ball(point, radius).point, point, atol=1e-13)


@each_vector
@pytest.mark.parametrize("scale", [1e-300, -3.0, 1e300])
def test_projections_are_scale_equivariant(w, scale):
    ball = project_l1_ball(scale * w, abs(scale)).point
    assert_allclose(ball / scale, project_l1_ball(w, 1).point, atol=1e-12)
    for project in (project_two_step, project_epigraph):
        assert_allclose(project(scale * w).point / scale, project(w).point, atol=1e-12)


def test_worked_examples():
    assert_allclose(project_two_step([3, 2]).point, [4 / 3, 1 / 3])
    assert_allclose(project_epigraph([3, 2]).point, [4 / 3, 1 / 3])
    assert_allclose(project_two_step([3, 0.2]).point, [16 / 15, 0])
    assert_allclose(project_epigraph([3, 0.2]).point, [1.5, 0])


def test_a_point_inside_is_left_alone():
    for result in (project_l1_ball([1, -2], 5), project_epigraph([1, -2], 0)):
        assert_array_equal(result.point, [1, -2])
        assert result.threshold == 0


@pytest.mark.parametrize(("name", "project"), [("two-step", project_two_step), ("exact", project_epigraph)])
def test_rows_are_projected_like_single_vectors(name, project):
    rows = np.random.default_rng(1).standard_t(3, size=(20, 50))
    rows[3] = 0
    kept, dense = project_rows(rows, name), np.zeros_like(rows)
    dense[kept.row, kept.column] = kept.value
    assert_allclose(dense, [project(row).point for row in rows], atol=1e-12)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: project_l1_ball([1], -1), "radius"),
        (lambda: project_l1_ball([np.nan], 1), "NaN"),
        (lambda: project_two_step([[1, 2]]), "one-dimensional"),
        (lambda: project_two_step([]), "empty"),
        (lambda: project_epigraph([1], -1), "slope"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
