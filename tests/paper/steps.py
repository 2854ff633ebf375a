"""Each problem's working: one line to each value that is written down, whether or not a blank asks for it.

A line is ``name | the unit that it is written in | formula``. Formulas are in SI, so ``d_p / mm`` is a number of
millimetres. They may use the givens, earlier lines, ``fits`` and ``printouts``. ``x`` holds the exact givens, for
what the computer works out. The unit ``voidage`` is a pure number that some habits keep to more figures.
"""

from typing import NamedTuple


class Step(NamedTuple):
    name: str
    unit: str
    formula: str


def rows(table):
    return [[cell.strip() for cell in line.split("|")] for line in table.splitlines() if line.strip()]


def _station(name, pressure):
    return f"""
    P_{name}   | psia    | {pressure}
    V_{name}   | ft/s    | Q_std / A * P_std / P_{name}
    rho_{name} | lb/ft^3 | rho_std * P_{name} / P_std
    """


def _pellet_friction(name):
    return f"""
    Fr_{name}     | | V_{name}**2 / (g * D)
    lambda_{name} | | 0.082 * mu**-0.3 * Fr_{name}**-0.86 * Fr_s**0.25 * (D / d_p)**0.1
    """


def _mean_state(name, drop):
    return f"""
    A_@      | m^2    | pi * D_@**2 / 4
    mu_@     |        | w_s_@ / w_g_@
    rho_m_@  | kg/m^3 | rho_0 * sqrt((P_0 + {drop}) / P_0)
    V_m_@    | m/s    | w_g_@ / (rho_m_@ * A_@)
    Fr_@     |        | V_m_@**2 / (g * D_@)
    ref_@    | Pa     | mu_@ * L_@ / D_@ * rho_m_@ * V_m_@**2 / 2
    """.replace("@", name)


def _route_terms(name):
    return """
    Re_@           | | rho_m_@ * V_m_@ * D_@ / eta
    lambda_F_@     | | darcy(blasius, Re_@, 0)
    lambda_gas_@   | | lambda_F_@ / mu_@
    lambda_lift_@  | | 2 * H_@ / (phi * Fr_@ * L_@)
    lambda_bends_@ | | B_sum_@ * (1 + mu_@) / mu_@ * D_@ / L_@
    x_@            | | rho_m_@ / rho_0
    lambda_acc_@   | | (1 + 2 * mu_@ * phi) / mu_@ * D_@ / L_@ * x_@
    """.replace("@", name)


_TABLES = {
    "start": """
    A     | ft^2     | pi * D**2 / 4
    W     | lbf      | m * g
    P     | psia     | P_a + P_gauge
    rho_g | lb/ft^3  | P * M / (R * T)
    Q_act | ft^3/min | Q_std * P_std / P * T / T_std
    V     | ft/s     | Q_act / A
    q     | psi      | rho_g * V**2 / 2
    """,
    "particle": """
    A            | m^2        | pi * D**2 / 4
    superficial  | m/s        | w_g / (rho_g * A)
    flux         | kg/(m^2*s) | w_s / A
    loading      |            | w_s / w_g
    voidage      | voidage    | 1 - flux / (rho_p * V_p)
    interstitial | m/s        | superficial / voidage
    slip         | m/s        | interstitial - V_p
    excess       | kg/m^3     | rho_p - rho_g
    U_dust       | m/s        | g * d_dust**2 * excess / (18 * eta)
    Re_dust      |            | rho_g * U_dust * d_dust / eta
    Ar_sand      |            | g * d_sand**3 * rho_g * excess / eta**2
    Re_sand      |            | (4 * Ar_sand / (3 * 18.5))**(1 / 1.4)
    U_sand       | m/s        | Re_sand * eta / (rho_g * d_sand)
    U_grit       | m/s        | sqrt(4 * g * d_grit * excess / (3 * 0.44 * rho_g))
    d_max        | mm         | 3 * 0.44 * rho_g * interstitial**2 / (4 * g * excess)
    """,
    "saltation": """
    delta_value |      | 1440 * d_p + 1.96
    chi_value   |      | 1100 * d_p + 2.5
    A           | m^2  | pi * D**2 / 4
    feed        | m/s  | w_s / (A * rho_g)
    fall        | m/s  | sqrt(g * D)
    bracket     |      | feed * 10**delta_value * fall**chi_value
    V_limit     | m/s  | bracket**(1 / (chi_value + 1))
    V_now       | m/s  | w_g / (rho_g * A)
    margin      |      | V_now / V_limit
    least_air   | kg/h | 1.5 * V_limit * rho_g * A
    """,
    "choking": """
    A            | m^2        | pi * D**2 / 4
    flux         | kg/(m^2*s) | w_s / A
    V_continuity | m/s        | trial * (U_t + flux / (rho_p * (1 - trial)))
    factor       |            | 2250 * D / rho_g**0.77
    V_p_fit      | m/s        | sqrt(factor * (trial**-4.7 - 1))
    V_punwani    | m/s        | trial * (U_t + V_p_fit)
    voidage      | voidage    | choking_voidage(flux / rho_p, factor)
    V_choke      | m/s        | voidage * (U_t + flux / (rho_p * (1 - voidage)))
    V_level      | m/s        | rizk(w_s, d_p, D, rho_g)
    V_design     | m/s        | 1.5 * max(V_level, V_choke)
    V_choke_shot | m/s        | choking(flux, rho_shot, D, rho_g, U_shot)
    V_level_shot | m/s        | rizk(w_s, d_shot, D, rho_g)
    """,
    "momentum": """
    A           | m^2        | pi * D**2 / 4
    G           | kg/(m^2*s) | w_s / A
    voidage     | voidage    | 1 - G / (rho_p * V_p)
    air         | kg/m^3     | voidage * rho_g
    sugar       | kg/m^3     | (1 - voidage) * rho_p
    dP_friction | Pa         | (F_gw + F_pw) * L
    rise        | m          | L * sin(theta)
    dP_lift     | Pa         | (air + sugar) * g * rise
    V_i         | m/s        | V / voidage
    dP_accel    | Pa         | air * V_i**2 / 2 + sugar * V_p**2 / 2
    dP_line     | Pa         | dP_friction + dP_lift + dP_accel
    dP_full     | Pa         | dP_line + G * V_p / 2
    """,
    "friction": """
    F_gas       | Pa/m       | 2 * f * rho_g * V**2 / D
    A           | m^2        | pi * D**2 / 4
    flux        | kg/(m^2*s) | w_s / A
    F_pw_v      | Pa/m       | 0.057 * flux * sqrt(g / D)
    V_p_v       | m/s        | V - U_t
    epsilon_v   | voidage    | 1 - flux / (rho_p * V_p_v)
    rho_mix_v   | kg/m^3     | epsilon_v * rho_g + (1 - epsilon_v) * rho_p
    dP_v        | Pa         | (F_gas + F_pw_v + rho_mix_v * g) * L
    phi         |            | hinkle_lecture(d_p, rho_p)
    V_p_h       | m/s        | phi * V
    epsilon_h   | voidage    | 1 - flux / (rho_p * V_p_h)
    V_i         | m/s        | V / epsilon_h
    U_slip_h    | m/s        | V_i - V_p_h
    Re_p_h      |            | rho_g * U_slip_h * d_p / eta
    C_D_h       |            | 18.5 * Re_p_h**-0.6
    f_p_h       |            | 3 / 8 * rho_g / rho_p * D / d_p * C_D_h * (U_slip_h / V_p_h)**2
    F_pw_h      | Pa/m       | 2 * f_p_h * (1 - epsilon_h) * rho_p * V_p_h**2 / D
    dP_h        | Pa         | (F_gas + F_pw_h) * L
    C_US        |            | C_H * ft**0.3 * (lb / ft**3)**0.5
    phi_handout |            | hinkle_handout(d_p, rho_p)
    """,
    "sizing": """
    A          | m^2        | pi * D**2 / 4
    G          | kg/(m^2*s) | w_s / A
    V_salt     | m/s        | rizk(w_s, d_p, D, rho_g)
    V_ch       | m/s        | choking(G, rho_p, D, rho_g, U_t)
    V_air      | m/s        | margin * max(V_salt, V_ch)
    F_gw       | Pa/m       | 2 * f * rho_g * V_air**2 / D
    phi        |            | hinkle_lecture(d_p, rho_p)
    V_p_h      | m/s        | phi * V_air
    epsilon_h  | voidage    | 1 - G / (rho_p * V_p_h)
    U_slip     | m/s        | V_air / epsilon_h - V_p_h
    Re_p_h     |            | rho_g * U_slip * d_p / eta
    C_D        |            | 18.5 * Re_p_h**-0.6
    f_p_h      |            | 3 / 8 * rho_g / rho_p * D / d_p * C_D * (U_slip / V_p_h)**2
    F_pw_h     | Pa/m       | 2 * f_p_h * (1 - epsilon_h) * rho_p * V_p_h**2 / D
    dP_h       | Pa         | (F_gw + F_pw_h) * L_h
    V_p_v      | m/s        | V_air - U_t
    epsilon_v  | voidage    | 1 - G / (rho_p * V_p_v)
    rho_mix_v  | kg/m^3     | epsilon_v * rho_g + (1 - epsilon_v) * rho_p
    F_pw_v     | Pa/m       | 0.057 * G * sqrt(g / D)
    dP_v       | Pa         | (F_gw + F_pw_v + rho_mix_v * g) * L_v
    dP_bends   | Pa         | N_bends * 7.5 * dP_v / L_v
    dP_restart | Pa         | G * V_p_h
    dP_accel   | Pa         | rho_g * V_air**2 / (2 * epsilon_h) + (1 - epsilon_h) * rho_p * V_p_h**2 / 2
    dP_line    | Pa         | dP_h + dP_v + dP_bends + dP_accel
    D_least    | mm         | D * sqrt(dP_line / dP_rating)
    D_pipe     | mm         | smallest_bore(x)
    V_pipe     | m/s        | margin * rizk(w_s, d_p, D_pipe, rho_g)
    dP_pipe    | Pa         | sand_drop(x, D_pipe, V_pipe)
    V_feed     | m/s        | V_pipe * P_a / (P_a + dP_pipe)
    """,
    "hdpe": f"""
    A              | ft^2    | pi * D**2 / 4
    rho_std        | lb/ft^3 | P_std * M / (R * T)
    cyclone        | psi     | dP_cyclone
    {_station("b", "P_a + cyclone")}
    Re             |         | rho_b * V_b * D / eta
    f              |         | darcy(churchill, Re, k / D) / 4
    w_g            | lb/h    | rho_std * Q_std
    mu             |         | w_s / w_g
    Fr_s           |         | U_t**2 / (g * d_p)
    {_pellet_friction("b")}
    dP_bc          | psi     | (4 * f + lambda_b * mu) * L_bc / D * rho_b * V_b**2 / 2
    {_station("c", "P_b + dP_bc")}
    B_cd           |         | 0.5
    dP_cd          | psi     | B_cd * (1 + mu) * rho_c * V_c**2 / 2
    {_station("d", "P_c + dP_cd")}
    {_pellet_friction("d")}
    velocity_ratio |         | hinkle_handout(d_p, rho_p)
    Vp_d           | ft/s    | velocity_ratio * V_d
    voidage_d      | voidage | 1 - w_s / (A * rho_p * Vp_d)
    rho_mix_d      | lb/ft^3 | voidage_d * rho_d + (1 - voidage_d) * rho_p
    wall           | psi     | (4 * f + lambda_d * mu) * L_de / D * rho_d * V_d**2 / 2
    weight         | psi     | rho_mix_d * g * L_de
    dP_de          | psi     | wall + weight
    {_station("e", "P_d + dP_de")}
    dP_ef          | psi     | B_cd * (1 + mu) * rho_e * V_e**2 / 2
    {_station("f", "P_e + dP_ef")}
    {_pellet_friction("f")}
    dP_fg          | psi     | (4 * f + lambda_f * mu) * L_fg / D * rho_f * V_f**2 / 2
    {_station("g_prime", "P_f + dP_fg")}
    dP_accel       | psi     | rho_g_prime * V_g_prime**2 / 2 * (1 + 2 * mu * velocity_ratio)
    P_g            | psia    | P_g_prime + dP_accel
    dP_blower      | psi     | P_g - (P_a - dP_intake)
    delta          |         | 1.44 * d_p / mm + 1.96
    chi            |         | 1.1 * d_p / mm + 2.5
    feed           | ft/s    | w_s / (A * rho_std * P_a / P_std)
    fall           | ft/s    | sqrt(g * D)
    V_salt         | ft/s    | (feed * 10**delta * fall**chi)**(1 / (chi + 1))
    V_min          | ft/s    | Q_std / A * P_std / P_g
    """,
    "vacuum": """
    A            | ft^2        | pi * D**2 / 4
    mu           |             | w_s / (rho_0 * V_0 * A)
    G            | lb/(ft^2*s) | w_s / A
    dP_gas_1     | psi         | 4 * f * L / D * rho_0 * V_0**2 / 2
    dP_solids_1  | psi         | K * mu * dP_gas_1
    dP_accel_1   | psi         | G * phi * V_0
    dP_1         | psi         | dP_gas_1 + dP_solids_1 + dP_accel_1
    P_1          | psia        | P_0 - dP_1
    rho_1        | lb/ft^3     | rho_0 * P_1 / P_0
    V_1          | ft/s        | V_0 * P_0 / P_1
    dP_accel_2   | psi         | G * phi * (V_1 - V_0)
    dP_gas_2     | psi         | 4 * f * L / D * rho_1 * V_1**2 / 2
    dP_2         | psi         | dP_gas_2 * (1 + K * mu) + dP_accel_2
    P_2          | psia        | P_1 - dP_2
    P_run        | psia        | march(round(L_run / L) - 2, P_2, V_1, G * phi)
    dP_run       | psi         | P_0 - P_run
    L_eq         | ft          | max(40 * D, 20 * ft)
    V_foot       | ft/s        | vacuum_line(x).V_foot
    dP_lift      | psi         | G / (phi * V_foot) * g * L
    Gamma_0      | psi/ft      | (dP_gas_1 + dP_solids_1) / L
    L_max        | ft          | P_0 / (2 * Gamma_0)
    dP_fine      | psi         | vacuum_line(x, fine=True).drop
    P_last       | psia        | P_20 - dP_20
    mu_used      |             | solids_19 / (K_stated * gas_19)
    rho_used     | lb/ft^3     | rho_0 * mu_stated / mu_used
    M_used       | g/mol       | rho_used * R * T / P_0
    gas_total    | psi         | vacuum_line(x).gas
    solids_total | psi         | vacuum_line(x).solids
    total        | psi         | vacuum_line(x).drop
    other_total  | psi         | total - gas_total - solids_total
    K_first      |             | (dP_test - other_total - gas_total) / (mu * gas_total)
    K_test       |             | fitted_multiplier(x)
    """,
    "air-lift": """
    P_published | kPa      | air_lift(x, published=True).P_in
    A           | m^2      | pi * D**2 / 4
    stay        | s        | air_lift(x, published=True).stay
    Vp_top      | m/s      | air_lift(x, published=True).Vp_top
    V_foot      | m/s      | air_lift(x, published=True).V_foot
    V_top       | m/s      | air_lift(x, published=True).V_top
    dP_rest     | kPa      | air_lift(x, published=True).rest
    dP_weight   | kPa      | w_s * stay * g / A
    dP_accel    | kPa      | (w_s * (Vp_top - Vp_in) + w_g * (V_top - V_foot)) / A
    gap         | kPa      | P_published - P_out - (dP_weight + dP_accel + dP_rest)
    P_in        | kPa      | air_lift(x, published=False).P_in
    ratio       |          | P_in / P_out
    W           | kW       | P_out / rho_out * w_g * n / (n - 1) * (ratio**((n - 1) / n) - 1)
    e           | J/(kg*m) | W / (w_s * H)
    """,
    "scale-up": f"""
    {_mean_state("rig", "dP_rig")}
    lambda_tot_rig   |       | dP_rig / ref_rig
    {_route_terms("rig")}
    lambda_s_rig     |       | lambda_tot_rig - lambda_gas_rig - lambda_lift_rig - lambda_bends_rig - lambda_acc_rig
    {_mean_state("plant", "dP_guess")}
    lambda_s_plant   |       | a * Fr_plant**b
    {_route_terms("plant")}
    lambda_tot_plant | | lambda_s_plant + lambda_gas_plant + lambda_lift_plant + lambda_bends_plant + lambda_acc_plant
    dP_plant         | bar   | lambda_tot_plant * ref_plant
    settled          | kPa   | settled_drop(x)
    ratio            |       | (P_0 + settled) / P_0
    E                | kWh/t | 3.5 / mu_plant * P_0 / rho_0 * (ratio**(2 / 7) - 1)
    """,
    "dense-phase": """
    rate       | 1/m    | 4 * mu_w * K / D_plug
    scale      | Pa     | mu_w * rho_b * g / rate
    dP_long    | bar    | scale * (exp(rate * L_plug) - 1)
    dP_cut     | bar    | N * scale * (exp(rate * L_plug / N) - 1)
    difference | g/cm^3 | rho_powder - rho_g
    d_AB       | um     | 225 / (difference / 1000) * um
    d_BD       | um     | sqrt(1e6 / (difference / 1000)) * um
    rho_m      | kg/m^3 | 1 / (C_w / rho_p + (1 - C_w) / rho_l)
    C_v        |        | C_w * rho_m / rho_p
    A          | m^2    | pi * D**2 / 4
    flow       | m^3/s  | w_s / (C_w * rho_m)
    V_m        | m/s    | flow / A
    eta_B      | Pa*s   | (tau_2 - tau_1) / (gamma_2 - gamma_1)
    tau_y      | Pa     | tau_1 - eta_B * gamma_1
    dP_restart | bar    | 4 * tau_y * L / D
    s          |        | rho_p / rho_l
    weight     |        | 8.8 * (0.4 * (s - 1) / 0.66)**0.55
    V_dep      | m/s    | weight * D**0.7 * (d_p / mm)**1.75 / ((d_p / mm)**2 + 0.11 * D**0.7)
    wall       | bar    | 4 * f * L / D * rho_m * V_m**2 / 2
    lift       | bar    | rho_m * g * H
    dP_pump    | bar    | wall + lift
    """,
    "capstone": """
    phi_old        |     | hinkle_lecture(x.d_p, x.rho_p)
    phi_new        |     | hinkle_handout(x.d_p, x.rho_p)
    friction_ratio |     | ((1 - phi_new)**2 / phi_new) / ((1 - phi_old)**2 / phi_old)
    segments       | psi | by_segments(x).drop
    balance        | psi | by_balance(x, hinkle_lecture)
    zenz           | psi | by_zenz(x)
    dP_swapped     | psi | by_balance(x, hinkle_handout)
    share          |     | (balance - dP_swapped) / (balance - segments)
    gas            | psi | by_segments(x).gas
    solids         | psi | by_segments(x).solids
    mu             |     | by_segments(x).mu
    K_implied      |     | solids / (mu * gas)
    dP_wider       | psi | by_segments(x, widening=1.05).drop
    S_D            |     | (dP_wider / segments - 1) / 0.05
    shortfall      |     | 1 / worst_ratio - 1
    dP_order       | psi | (1 + allowance) * max(segments, balance, zenz) + dP_intake
    """,
}
STEPS = {problem: [Step(*row) for row in rows(table)] for problem, table in _TABLES.items()}

# Many answers to these are right, and they are found by trial. The student takes the key's.
DESIGN_CHOICES = {"w_sift", "D_new", "D_riser", "w_new", "C_fit", "D_future", "V_new", "w_g_new", "Q_new"}
