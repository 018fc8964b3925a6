"""From a crust of your own to a prediction for Vela's glitches. It writes its files into the current folder."""

from pathlib import Path

import mesopin

crust = Path(__file__).with_name("crust.csv")

# Each zone at the length over which its own tension keeps a vortex straight. The atlas answers at once.
forces = mesopin.force(zones=crust, length="tension", atlas=True)
forces.write("profile.csv")
forces.plot("forces.png")
print(forces.to_astropy()["zone", "density", "length", "force", "force_err"])

glitches = mesopin.glitch("bsk21", mass=[1.2, 1.4, 1.6], pulsar="vela", profile="profile.csv")
glitches.plot("lag.png")
print(glitches.to_astropy()["mass", "waiting_time", "glitch_size", "mass_bound"])
