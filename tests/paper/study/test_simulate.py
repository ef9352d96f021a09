import csv
import json
import os
import shutil
import signal
from pathlib import Path

import mpmath
import numpy as np
import pytest
from distributed import Client, LocalCluster
from draws import DATA

import exactpc as pc
from exactpc.paper.study import chunks, statistics
from exactpc.paper.study import study as running
from exactpc.paper.study.generator import chunk_matrices
from exactpc.paper.study.result import Study, select

SMALL = {"sizes": [3, 5], "alphas": [1, 2, 4], "profiles": 950, "seed": 3}


@pytest.fixture(scope="module")
def small():
    return pc.simulate(**SMALL)


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr(Study, "figures", lambda self: {})


def test_the_default_study_gives_the_independently_found_figures():
    study = pc.simulate()
    expected = {
        ("greedy", "LBN"): [1.7, 1.9, 2.1, 2.3, 2.4],
        ("greedy", "LBR"): [2.3, 2.6, 2.8, 3.1, 3.3],
        ("bubble", "LBN"): [2.6, 3.3, 3.9, 4.7, 5.1],
        ("bubble", "LBR"): [4, 5, 6, 7, 8],
    }
    for (method, strategy), steps in expected.items():
        rows = select(study.tables["steps"], method=method, strategy=strategy)
        assert [row["value"] for row in rows] == pytest.approx(steps, abs=0.15)
        assert sum(row["observations"] for row in rows) == 102_500
    assert [row["value"] for row in study.tables["arsi"]][::4] == pytest.approx([0.22, 0.18], abs=0.015)
    for method, span in (("greedy", [0.07, 0.16]), ("bubble", [0.12, 0.20])):
        excess = [row["value"] for row in select(study.tables["excess"], method=method)]
        assert [min(excess), max(excess)] == pytest.approx(span, abs=0.01)


def test_the_tables_match_single_runs():
    study = pc.simulate([4], [1, 3], 30, profile_draw="integers", arsi_bound="largest")
    matrices = [pc.multiplicative(rows) for rows in chunk_matrices(study.settings, study.settings.chunk(4, 0))]
    bounds = [max(float(M.to_numpy().max()), 1.0000001) for M in matrices]
    results = [pc.promote(M, 3, "greedy", bound=bound) for M, bound in zip(matrices, bounds, strict=True)]
    steps = np.array([len(result.steps) for result in results])
    indices = [pc.consistency_index(M) for M in matrices]

    def row(name, **about):
        (found,) = select(study.tables[name], method="greedy", strategy="LBN", **about)
        return found

    by_profile = steps.reshape(30, 2).mean(axis=1)
    error = 2.0452 * by_profile.std(ddof=1) / 30**0.5  # Student's t for 29 degrees of freedom
    assert [row("steps")["value"], row("steps")["high"]] == pytest.approx(
        [steps.mean(), steps.mean() + error], abs=1e-4
    )
    assert row("steps_ci_correlation")["value"] == pytest.approx(np.corrcoef(indices, steps)[0, 1])
    assert row("steps_by_ci", ci_from=0)["value"] == pytest.approx(steps[np.array(indices) < 0.01].mean())
    second = [result.steps[1] for result in results if len(result.steps) > 1]
    assert row("distance_by_step", step=2)["value"] == pytest.approx(np.mean([float(step.distance) for step in second]))
    assert row("arsi_by_step", step=2)["value"] == pytest.approx(np.mean([float(step.arsi) for step in second]))


def test_intervals_cover_the_truth_when_observations_are_clustered():
    generator, covered = np.random.default_rng(0), np.zeros(2)
    for _ in range(400):
        x = generator.normal(size=(80, 1)) + generator.normal(size=(80, 20))
        y = x + 2**0.5 * generator.normal(size=(80, 1))
        totals = [values.sum(axis=1) for values in (np.ones_like(x), x, y, x * x, x * y, y * y)]
        found = statistics.mean(statistics.moments(*totals[:2])), statistics.correlation(statistics.moments(*totals))
        covered += [e.low <= truth <= e.high for e, truth in zip(found, (0, 0.5**0.5), strict=True)]
    assert covered / 400 == pytest.approx([0.95, 0.95], abs=0.035)


def test_local_processes_give_identical_results(small):
    assert pc.simulate(**SMALL, jobs=3) == small != pc.simulate(**SMALL | {"seed": 4})


def test_dask_gives_identical_results_though_a_worker_is_lost(small):
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster, set_as_default=False) as client:
        victims = [min(client.run(os.getpid).values())]

        def lose_a_worker(done):
            if victims:
                os.kill(victims.pop(), signal.SIGKILL)

        assert pc.simulate(**SMALL, scheduler=cluster.scheduler_address, progress=lose_a_worker) == small
        assert not victims


def test_an_interrupted_study_resumes(small, tmp_path, monkeypatch, no_figures):
    def interrupt(done):
        if done >= 2000:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pc.simulate(**SMALL, out=tmp_path, progress=interrupt)
    stored = sorted((tmp_path / "chunks").iterdir())
    assert (len(stored), list(tmp_path.glob("*.csv"))) == (7, [])
    stored[0].write_text("{")
    computed = []
    monkeypatch.setattr(running, "chunk_sums", lambda *task: computed.append(task) or chunks.chunk_sums(*task))
    assert pc.simulate(**SMALL, out=tmp_path) == small
    assert len(computed) == 20 - 6
    with pytest.raises(pc.FileError, match="'seed' is 3 there, and 4 now"):
        pc.simulate(**SMALL | {"seed": 4}, out=tmp_path)


def test_a_folder_of_format_1_still_resumes(tmp_path, monkeypatch, no_figures):
    expected = pc.simulate([3], [2], 5).tables["steps"]
    folder = shutil.copytree(DATA / "saved" / "format-1-study", tmp_path / "study")
    monkeypatch.setattr(running, "chunk_sums", None)
    assert pc.simulate([3], [2], 5, out=folder).tables["steps"] == expected


def test_other_files_are_not_overwritten(tmp_path):
    (tmp_path / "steps.csv").write_text("mine")
    for out in (tmp_path, tmp_path / "steps.csv"):
        with pytest.raises(pc.FileError):
            pc.simulate(**SMALL, out=out)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_the_command_writes_tables_and_figures(run):
    options = ["--sizes", "2:4", "--alphas", "1,2:3:0.5", "--profiles", 12, "--out", "study", "--recheck", 9]
    data = json.loads(run("simulate", *options, "--format", "json").stdout)
    assert (data["matrices"], data["recheck"]) == (3 * 4 * 12, {"runs": 54, "mismatches": []})
    assert json.loads(Path("study/settings.json").read_text())["alphas"] == [1, 2, 2.5, 3]
    assert len(list(Path("study").glob("*.png"))) == 6
    rows = select(
        list(csv.DictReader(Path("study/steps.csv").read_text().splitlines())), method="bubble", strategy="LBR"
    )
    assert [float(row["value"]) for row in rows] == [1, 2, 3]


def test_the_recheck_can_fail(run, monkeypatch):
    monkeypatch.setattr("exactpc.paper.study.kernels.TIE_TOLERANCE", 0.3)
    assert "DIFFER" in run("simulate", "--sizes", 5, "--profiles", 2, "--recheck", 9, status=1).stdout


@pytest.mark.parametrize(
    "options",
    [
        "--sizes 1",
        "--sizes 5,5",
        "--sizes 9:5",
        "--sizes 4.5",
        "--sizes 999",
        "--sizes x",
        "--alphas 0.5",
        "--alphas 1:5:0",
        "--alphas 1:5:0.000001",
        "--alphas nan",
        "--profiles 1",
        "--seed -1",
        "--jobs 0",
        "--recheck -1",
        "--jobs 2 --scheduler tcp://127.0.0.1:8786",
        "--scheduler nonsense://",
    ],
)
def test_bad_settings_stop_it_before_any_work(run, options):
    assert run("simulate", *options.split(), "--out", "study", status=2).stderr.startswith("Error: ")
    assert not Path("study").exists()


def test_too_few_profiles_decide_nothing():
    assert pc.simulate([5], [1, 1.5], 5, seed=1).conclusions["steps-ignore-ci"].verdict == "undecided"


@pytest.mark.parametrize("profiles", [2, 3, 4, 5, 6, 7, 31])
def test_an_interval_from_few_profiles_has_students_width(profiles):
    values, freedom = np.arange(profiles) ** 2.0, profiles - 1
    estimate = statistics.mean(statistics.moments(np.ones(profiles), values))
    t = estimate.error * profiles**0.5 / values.std(ddof=1)
    tails = mpmath.betainc(freedom / 2, 0.5, 0, freedom / (freedom + t * t), regularized=True)
    assert tails == pytest.approx(0.05, abs=5e-6 if freedom <= 4 else 2e-4)
