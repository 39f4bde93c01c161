"""The slider-crank with clearance and a stiff wrist, in SI units, for every contender."""

import math

CRANK, ROD = 0.05, 0.12
CRANK_MASS, ROD_MASS, SLIDER_MASS, ROD_INERTIA = 0.3, 0.21, 0.14, 0.00025
BEARING, CLEARANCE = 0.01, 0.0005
YOUNGS_MODULUS, POISSON_RATIO, RESTITUTION = 207e9, 0.3, 0.9
SPRING, SPEED, GRAVITY = 1000.0, 5000 * math.tau / 60, 9.81
WINDOW = 0.024, 0.036

PIN = BEARING - CLEARANCE
CONTACT_STIFFNESS = 2 / 3 * YOUNGS_MODULUS / (1 - POISSON_RATIO**2) * math.sqrt(BEARING * PIN / CLEARANCE)
DAMPING = 0.75 * (1 - RESTITUTION**2)
SLOWEST_IMPACT = 0.01
PEAKS = "slider_acceleration", "rod_angular_acceleration", "torque", "contact_force"
