"""Every block of Python in the docs runs, and so does the example."""

import re
import runpy

import pytest


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_docs_run(checkout, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (checkout / page).read_text(), re.DOTALL)
    assert blocks
    names = {}
    for block in blocks:
        exec(compile(block, page, "exec"), names)


def test_an_own_milp_solver_agrees_with_the_built_in_one(checkout):
    import scalarize

    example = runpy.run_path(str(checkout / "crates/scalarize-py/examples/own_milp_solver.py"))
    model = example["fleet"]()
    built_in = scalarize.milp(model, {"cost": model.cost, "co2": model.co2}, factor=1)
    assert example["whole_front"]().points.tolist() == built_in.points.tolist()
    assert len(built_in) > 3


@pytest.mark.filterwarnings("ignore")
def test_a_pypsa_network_gives_cost_against_co2(checkout):
    example = runpy.run_path(str(checkout / "crates/scalarize-py/examples/pypsa_cost_and_co2.py"))
    front, network = example["front"], example["network"]
    assert front.status == "reached" and front.verify()
    energy = network.generators_t.p.sum()
    assert 0.9 * energy["coal"] + 0.36 * energy["gas"] == pytest.approx(example["choice"].point[1])
    network.optimize()
    cheapest, dearest = front.points[[0, -1], 0]
    assert -1e-6 * cheapest <= cheapest - network.objective <= 0.03 * (dearest - cheapest)
