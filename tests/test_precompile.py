"""`precompile` reaches every kernel, and a first run answers the same without it."""

import doctest
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import ecc_sym as ecc
from ecc_sym import precompiling
from ecc_sym.cli import main
from ecc_sym.kernels import cache
from ecc_sym.kernels.dispatch import running
from ecc_sym.precompiling.exercises import EXERCISES
from kernel_calls import entry_points, recorded

README = Path(__file__).parents[1] / "README.md"


def plain(value):
    if isinstance(value, np.ndarray):
        return str(value.dtype), value.tolist()
    return [*map(plain, value)] if isinstance(value, list | tuple) else value


def test_the_exercises_reach_every_kernel_and_answer_alike_uncompiled():
    with running("uncompiled"), recorded() as calls:
        answers = {name: plain(exercise()) for name, exercise in EXERCISES.items()}
    # A kernel listed here needs an exercise in ecc_sym/precompiling/exercises.py.
    assert entry_points() - {name for name, _ in calls} - {"arithmetic.powers"} == set()
    with running("compiled"):
        assert answers == {name: plain(exercise()) for name, exercise in EXERCISES.items()}


@pytest.mark.parametrize(
    "q", [2, 3, 4, 5, 13, *(pytest.param(q, marks=pytest.mark.slow) for q in (8, 9))]
)
def test_canonical_forms_and_generators_are_the_same_uncompiled(q):
    def answers(mode):
        with running(mode):
            codes = [ecc.families.random(n, k, q, seed=n) for n, k in ((5, 2), (7, 3), (70, 2))]
            codes.append(ecc.families.simplex(3 if q < 4 else 2, q))
            return [
                (code.canonical_form(kind), code.automorphism_group(kind).generators)
                for code in codes
                for kind in ("permutation", "monomial", "semilinear")
            ]

    assert answers("uncompiled") == answers("compiled")


def run(script, folder):
    """Standard output and standard error of a process whose cache is in this folder."""
    env = os.environ | {"NUMBA_CACHE_DIR": str(folder), "ECC_SYM_KERNELS": "auto"}
    done = subprocess.run([sys.executable, "-c", script], env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout, done.stderr


def test_the_first_example_of_the_readme_compiles_nothing(tmp_path):
    first = README.read_text(encoding="utf-8").split("```python\n")[1].split("```")[0]
    assert run(doctest.script_from_examples(first), tmp_path) == ("", "")
    assert not list(tmp_path.rglob("*.nbc"))


def test_processes_fill_the_cache_and_a_second_call_finds_it_full(tmp_path):
    script = """
import ecc_sym as ecc
from ecc_sym import precompiling
from ecc_sym.kernels.elimination import reduce_rows
precompiling.EXERCISES = {q: lambda q=q: ecc.LinearCode(["110", "101"], q).dual() for q in (2, 3)}
ecc.precompile(workers=2)
print(sum(reduce_rows.stats.cache_hits.values()), len(reduce_rows.signatures))
"""
    assert run(script, tmp_path) == ("0 0\n", "")
    kept = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.nbc")}
    assert len(kept) >= 2
    assert run(script, tmp_path) == ("1 1\n", "")
    assert kept == {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.nbc")}


@pytest.mark.slow
def test_after_precompile_no_example_of_the_manual_meets_the_compiler(tmp_path):
    run("import ecc_sym; ecc_sym.precompile()", tmp_path)
    kept = set(tmp_path.glob("kernels*/*.nbc"))  # galois keeps its own beside them
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "ECC_SYM_KERNELS": "compiled"}
    command = [sys.executable, "-m", "pytest", "-q", "README.md", "docs", "src"]
    subprocess.run(command, env=env, cwd=README.parent, check=True)
    assert kept and set(tmp_path.glob("kernels*/*.nbc")) == kept


def test_the_command_names_the_folder_or_says_that_there_is_none(monkeypatch, capsys):
    monkeypatch.setattr(precompiling, "EXERCISES", {})
    assert main(["precompile"]) == 0
    assert str(cache.folder()) in capsys.readouterr().out
    monkeypatch.setattr(cache, "folder", lambda: None)
    assert main(["precompile"]) == 2
    assert "NUMBA_CACHE_DIR" in capsys.readouterr().err


def test_bad_options_are_refused():
    with pytest.raises(ecc.InputError, match="workers"):
        ecc.precompile(workers=0)
    with pytest.raises(ecc.SearchLimitError, match="did not finish"):
        ecc.precompile(timeout=0)
