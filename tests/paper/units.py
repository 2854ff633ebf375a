"""Unit factors. The sums are done in SI, and a unit only decides where a written value is rounded."""

FT, INCH, LB, GRAVITY = 0.3048, 0.0254, 0.45359237, 9.80665
PSI = LB * GRAVITY / INCH**2

# The SI unit of each kind of quantity, and the size of the lessons' units in it.
KINDS = {
    "": {},
    "m": {"km": 1e3, "mm": 1e-3, "um": 1e-6, "ft": FT, "in": INCH},
    "m^2": {"ft^2": FT**2},
    "s": {},
    "1/s": {},
    "1/m": {},
    "rad": {"deg": 0.017453292519943295},
    "kg": {"lb": LB},
    "N": {"lbf": LB * GRAVITY},
    "m/s": {"ft/s": FT},
    "kg/s": {"kg/h": 1 / 3600, "t/h": 1 / 3.6, "lb/h": LB / 3600},
    "m^3/s": {"m^3/h": 1 / 3600, "ft^3/min": FT**3 / 60, "SCFM": FT**3 / 60},
    "kg/m^3": {"g/cm^3": 1e3, "lb/ft^3": LB / FT**3},
    "kg/(m^2*s)": {"lb/(ft^2*s)": LB / FT**2},
    "Pa": {"kPa": 1e3, "mbar": 100, "bar": 1e5, "psi": PSI, "psia": PSI, "inH2O": 25.4 * GRAVITY},
    "Pa/m": {"psi/ft": PSI / FT},
    "Pa*s": {"cP": 1e-3},
    "kg/mol": {"g/mol": 1e-3, "lb/lbmol": 1e-3},
    "W": {"kW": 1e3},
    "J/kg": {"kWh/t": 3600},
    "J/(kg*m)": {},
}
SIZE = {unit: size for si, others in KINDS.items() for unit, size in {si: 1, **others}.items()}
SI = {unit: si for si, others in KINDS.items() for unit in (si, *others)}


def to_si(value, unit, ice_point=273.15):
    if unit == "degF":
        return (value - 32) / 1.8 + ice_point
    if unit == "degC":
        return value + ice_point
    return value * SIZE[unit]
