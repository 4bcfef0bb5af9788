"""A PyPSA network for one day: what each tonne of CO2 less costs."""

import numpy as np
import pypsa
import scalarize

hours = np.arange(24)
network = pypsa.Network(snapshots=hours)
network.add("Bus", "town")
network.add("Load", "homes", bus="town", p_set=100 + 30 * np.sin(hours / 4))
sun = np.maximum(0, np.sin((hours - 6) * np.pi / 12))
growing = {"bus": "town", "p_nom_extendable": True}
network.add("Generator", "coal", capital_cost=200, marginal_cost=25, **growing)
network.add("Generator", "gas", capital_cost=150, marginal_cost=55, **growing)
network.add("Generator", "solar", capital_cost=500, p_max_pu=sun, **growing)
network.add(
    "StorageUnit", "battery", capital_cost=400, max_hours=6, cyclic_state_of_charge=True, **growing
)

model = network.optimize.create_model(include_objective_constant=False)
output = model["Generator-p"]
co2 = 0.9 * output.loc[:, "coal"].sum() + 0.36 * output.loc[:, "gas"].sum()
front = scalarize.optimize(model, {"cost": model.objective, "co2": co2}, gap=0.02)
print(front.guarantee)

choice = front.pick()
front.write_back(choice)
network.optimize.assign_solution()
print(f"The balanced plan costs {choice.point[0]:.0f} and emits {choice.point[1]:.0f} t:")
print(network.generators.p_nom_opt.round())
