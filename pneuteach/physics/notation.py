"""The symbols that the whole book shares. A symbol that only one topic needs lives in that topic's module.

V is a velocity along the pipe and U a velocity relative to the gas. Subscript g is the gas, s the stream of solids
and p a particle.
"""

from pneuteach.variable import Variable

# The state of the gas differs by only a per cent or so from one station to the next, so it is marked more tightly.
# Half a per cent still passes any right value rounded to three figures.
_STATE = 0.005

g = Variable("g", "gravity", "g", "acceleration of gravity", "m/s^2", "ft/s^2", constant=9.80665)
R = Variable("R", "gas_constant", "R", "gas constant", "J/(mol*K)", "psi*ft^3/(lbmol*degR)", constant=8.314462618)

# The pipe
D = Variable("D", "pipe_diameter", "D", "pipe diameter", "mm", "in", role="pipe diameter")
A = Variable("A", "pipe_area", "A", "cross-section of the pipe", "m^2", "ft^2", tolerance=_STATE, role="pipe area")
L = Variable("L", "length", "L", "length", "m", "ft")
H = L.like("H", "rise", "H", "height gained", domain="zero or more", role="rise")
k = Variable("k", "roughness", "k", "roughness of the wall", "mm", "ft", "zero or more")
theta = Variable("theta", "inclination", r"\theta", "angle above the horizontal", "deg", domain="zero or more")

# The gas
P = Variable("P", "pressure", "P", "absolute pressure", "kPa", "psia", tolerance=_STATE, role="absolute pressure")
dP = Variable(
    "dP", "pressure_drop", r"\Delta P", "pressure drop", "Pa", "psi", "zero or more", role="pressure difference"
)
T = Variable(
    "T", "temperature", "T", "absolute temperature", "K", "degR", tolerance=_STATE, role="absolute temperature"
)
M = Variable("M", "molar_mass", "M", "molar mass of the gas", "g/mol", "lb/lbmol")
rho_g = Variable(
    "rho_g", "gas_density", r"\rho_g", "gas density", "kg/m^3", "lb/ft^3", tolerance=_STATE, role="gas density"
)
eta = Variable("eta", "viscosity", r"\eta", "viscosity of the gas", "Pa*s", "cP")
w_g = Variable("w_g", "gas_rate", "w_g", "mass rate of gas", "kg/s", "lb/h")
V = Variable("V", "gas_velocity", "V", "gas velocity", "m/s", "ft/s", tolerance=_STATE, role="gas velocity")
V_i = V.like("V_i", "interstitial_velocity", "V_i", "gas velocity between the particles")
P_0 = P.like("P_0", "ambient_pressure", "P_0", "ambient pressure")
rho_0 = rho_g.like("rho_0", "ambient_density", r"\rho_0", "gas density at ambient pressure")
P_std = P.like("P_std", "standard_pressure", r"P_\mathrm{std}", "standard pressure", role="standard pressure")
rho_std = rho_g.like(
    "rho_std", "standard_density", r"\rho_\mathrm{std}", "gas density at standard conditions", role="standard density"
)
Q_std = Variable(
    "Q_std",
    "standard_flow",
    r"Q_\mathrm{std}",
    "gas flow at standard conditions",
    "m^3/h",
    "SCFM",
    role="standard flow",
)

# The solids
w_s = Variable("w_s", "solids_rate", "w_s", "mass rate of solids", "kg/s", "lb/h")
G = Variable("G", "solids_flux", "G", "solids flux", "kg/(m^2*s)", "lb/(ft^2*s)", "zero or more")
d_p = Variable("d_p", "particle_diameter", "d_p", "particle diameter", "mm", role="particle diameter")
rho_p = Variable(
    "rho_p", "particle_density", r"\rho_p", "particle density", "kg/m^3", "lb/ft^3", role="particle density"
)
rho_mix = rho_p.like(
    "rho_mix", "mixture_density", r"\rho_\mathrm{mix}", "density of the suspension", role="mixture density"
)
V_p = Variable("V_p", "particle_velocity", "V_p", "particle velocity", "m/s", "ft/s")
U_t = V_p.like("U_t", "terminal_velocity", "U_t", "terminal velocity of a particle")
U_slip = V_p.like("U_slip", "slip_velocity", r"U_\mathrm{slip}", "slip velocity")
V_salt = V_p.like("V_salt", "saltation_velocity", r"V_\mathrm{salt}", "saltation velocity")
V_ch = V_p.like("V_ch", "choking_velocity", r"V_\mathrm{ch}", "choking velocity")

# Pure numbers
mu = Variable("mu", "loading", r"\mu", "loading (solids per unit mass of gas)", role="loading")
epsilon = Variable("epsilon", "voidage", r"\varepsilon", "voidage", domain="between 0 and 1", near_one=True)
phi = Variable(
    "phi",
    "velocity_ratio",
    r"\varphi",
    "ratio of particle to gas velocity",
    domain="between 0 and 1",
    role="velocity ratio",
)
Re = Variable("Re", "reynolds_number", r"\mathrm{Re}", "Reynolds number of the pipe")
Re_p = Variable("Re_p", "particle_reynolds_number", r"\mathrm{Re}_p", "Reynolds number of a particle")
Fr = Variable("Fr", "froude_number", r"\mathrm{Fr}", "Froude number", role="Froude number")
f = Variable("f", "fanning_factor", "f", "Fanning friction factor", role="Fanning factor")
lambda_z = Variable(
    "lambda_z", "solids_friction_coefficient", r"\lambda", "friction factor of the solids", role="solids friction"
)
f_p = Variable("f_p", "solids_friction_factor", "f_p", "friction factor of the particles")
C_D = Variable("C_D", "drag_coefficient", "C_D", "drag coefficient")
