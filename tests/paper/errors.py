"""Wrong methods, as edits to the steps.

A line is ``name | problem | steps | old | new``: in each of those steps, ``old`` becomes ``new``. With no ``old``, the
whole formula does. A line with no name is the method above it, made in another problem.
"""

from typing import NamedTuple

from paper.steps import STEPS, rows

_TABLE = """
diameter taken for radius        | start       | A             | / 4 |
                                 | saltation   | A             | / 4 |
                                 | vacuum      | A             | / 4 |
sea-level ambient pressure       | start       | P             | P_a | P_std
gauge pressure for absolute      | start       | P             | P_a + |
flow not corrected for heat      | start       | Q_act         | * T / T_std |
standard flow for actual         | start       | V             | Q_act | Q_std
density at standard temperature  | start       | rho_g         | R * T | R * T_std
standard state at 0 degC         | start       | Q_act         | T_std | 273.15
                                 | hdpe        | rho_std       | R * T | R * 273.15
nitrogen's molar mass for air    | start       | rho_g         | M | 0.028
                                 | hdpe        | rho_std       | M | 0.028
half left out of dynamic pressure | start      | q             | / 2 |
                                 | hdpe        | dP_cd dP_ef   | / 2 |
                                 | dense-phase | wall          | / 2 |
loading over the whole stream    | particle    | loading       | w_g | (w_g + w_s)
                                 | hdpe        | mu            | w_g | (w_g + w_s)
voidage from the gas's velocity  | particle    | voidage       | V_p | superficial
                                 | momentum    | voidage       | V_p | V
                                 | friction    | epsilon_v     | V_p_v | V
                                 | sizing      | epsilon_h     | V_p_h | V_air
                                 | hdpe        | voidage_d     | Vp_d | V_d
voidage multiplies the velocity  | particle    | interstitial  | / | *
slip from the superficial velocity | particle  | slip          | interstitial | superficial
                                 | friction    | U_slip_h      | V_i | V
                                 | sizing      | U_slip        | / epsilon_h |
Stokes' law for sand             | particle    | U_sand        | | g * d_sand**2 * excess / (18 * eta)
4/3 left out of the force balance | particle   | Re_sand       | 4 * Ar_sand / (3 * 18.5) | Ar_sand / 18.5
drag coefficient of 0.4          | particle    | U_grit d_max  | 0.44 | 0.4
hovering in the superficial velocity | particle | d_max        | interstitial | superficial
hovering in the slip             | particle    | d_max         | interstitial | slip
g taken as 10                    | particle    | U_dust Ar_sand U_grit | g * d_ | 10 * d_
                                 | momentum    | dP_lift       | * g * | * 10 *
Rizk's root without the 1        | saltation   | V_limit       | (chi_value + 1) | chi_value
                                 | hdpe        | V_salt        | (chi + 1) | chi
Rizk's slopes swapped            | saltation   | chi_value     | 1100 | 1440
Rizk without the gas density     | saltation   | feed          | * rho_g |
least air without the margin     | saltation   | least_air     | 1.5 * |
standard density for local       | saltation   | V_now least_air | rho_g | 1.225
                                 | hdpe        | dP_bc         | rho_b | rho_std
                                 | vacuum      | dP_gas_2      | rho_1 | rho_0
                                 | scale-up    | V_m_rig       | rho_m_rig | rho_0
margin as an excess              | saltation   | margin        | V_now | (V_now - V_limit)
interstitial choking velocity    | choking     | V_choke       | voidage * (U_t | (U_t
interstitial trial velocities    | choking     | V_continuity V_punwani | trial * (U_t | (U_t
Punwani without the power of density | choking | factor        | **0.77 |
choking at the trial voidage     | choking     | V_choke       | voidage | trial
terminal velocity left out       | choking     | V_choke       | U_t + |
                                 | friction    | V_p_v         | - U_t |
                                 | sizing      | V_p_v         | - U_t |
margin on the lower limit        | choking     | V_design      | max | min
                                 | sizing      | V_air         | max | min
sand's density for the shot      | choking     | V_choke_shot  | rho_shot | rho_p
sand's size for the shot         | choking     | V_level_shot  | d_shot | d_p
cosine for sine                  | momentum    | rise          | sin | cos
lift over the whole length       | momentum    | rise          | * sin(theta) |
air's weight left out            | momentum    | dP_lift       | air + |
                                 | friction    | rho_mix_v     | epsilon_v * rho_g + |
                                 | sizing      | rho_mix_v     | epsilon_v * rho_g + |
                                 | hdpe        | rho_mix_d     | voidage_d * rho_d + |
air's acceleration left out      | momentum    | dP_accel      | air * V_i**2 / 2 + |
                                 | sizing      | dP_accel      | rho_g * V_air**2 / (2 * epsilon_h) + |
                                 | hdpe        | dP_accel      | 1 + 2 | 2
                                 | air-lift    | dP_accel      | + w_g * (V_top - V_foot) |
solids accelerated to the air's speed | momentum | dP_accel    | V_p | V
                                 | hdpe        | dP_accel      | * velocity_ratio |
                                 | vacuum      | dP_accel_1    | * phi |
                                 | sizing      | dP_restart    | V_p_h | V_air
full momentum added to the half  | momentum    | dP_full       | / 2 |
air's friction left out          | momentum    | dP_friction   | F_gw + |
                                 | friction    | dP_h          | F_gas + |
                                 | sizing      | dP_h          | F_gw + |
                                 | vacuum      | Gamma_0       | dP_gas_1 + |
Fanning's factor taken for Darcy's | friction  | F_gas         | 2 * f | f / 2
                                 | hdpe        | dP_bc wall dP_fg | 4 * f | f
                                 | vacuum      | dP_gas_1 dP_gas_2 | 4 * f | f
                                 | dense-phase | wall          | 4 * f | f
the other Hinkle constant        | friction    | phi           | lecture | handout
                                 | sizing      | phi           | lecture | handout
                                 | hdpe        | velocity_ratio | handout | lecture
riser's voidage in level pipe    | friction    | F_pw_h        | epsilon_h | epsilon_v
level pipe's voidage in the riser | sizing     | rho_mix_v     | epsilon_v | epsilon_h
Reynolds number from terminal velocity | friction | Re_p_h     | U_slip_h | U_t
slip over the air's velocity     | friction    | f_p_h         | / V_p_h | / V
Newton's drag out of its range   | friction    | C_D_h         | | 0.44
riser without its weight         | friction    | dP_v          | + rho_mix_v * g |
                                 | hdpe        | dP_de         | + weight |
                                 | dense-phase | dP_pump       | + lift |
total without the acceleration   | sizing      | dP_line       | + dP_accel |
                                 | momentum    | dP_line       | + dP_accel |
total without the risers         | sizing      | dP_line       | + dP_v |
bends as 7.5 whole risers        | sizing      | dP_bends      | / L_v |
bends as level pipe              | sizing      | dP_bends      | dP_v / L_v | dP_h / L_h
trial pipe's velocity kept       | sizing      | V_pipe        | D_pipe | D
feed velocity from the rating    | sizing      | V_feed        | dP_pipe | dP_rating
equipment's drop left out        | hdpe        | P_b           | + cyclone |
                                 | vacuum      | dP_fine       | .drop | .drop - dP_collector
cyclone's drop subtracted        | hdpe        | P_b           | + | -
standard velocity at b           | hdpe        | V_b           | * P_std / P_b |
smooth pipe's friction           | hdpe        | f             | k / D | 0
loading from the local density   | hdpe        | w_g           | rho_std | rho_b
particle's Froude number on the bore | hdpe    | Fr_s          | d_p | D
bend without the air             | hdpe        | dP_cd dP_ef   | (1 + mu) | mu
                                 | scale-up    | lambda_bends_rig | * (1 + mu_rig) / mu_rig |
density at d copied from c       | hdpe        | rho_d         | | rho_c
pellets' velocity from station c | hdpe        | Vp_d          | V_d | V_c
first friction factor kept       | hdpe        | lambda_d lambda_f | | lambda_b
second bend copied from the first | hdpe       | dP_ef         | | dP_cd
second bend at station d         | hdpe        | dP_ef         | rho_e * V_e | rho_d * V_d
feed pipe at station e           | hdpe        | dP_fg         | rho_f * V_f | rho_e * V_e
acceleration at station f        | hdpe        | dP_accel      | g_prime | f
intake left out                  | hdpe        | dP_blower     | - dP_intake |
                                 | capstone    | dP_order      | + dP_intake |
intake's sign                    | hdpe        | dP_blower     | - dP_intake | + dP_intake
saltation in the densest air     | hdpe        | feed          | P_a | P_g
slowest air before the feeder's drop | hdpe    | V_min         | P_g | P_g_prime
section without the air's friction | vacuum    | dP_1          | dP_gas_1 + |
pressure rises along a vacuum line | vacuum    | P_1           | - | +
every section starts from rest   | vacuum      | dP_accel_2    | (V_1 - V_0) | V_1
second section without acceleration | vacuum   | dP_2          | + dP_accel_2 |
second section copied from the first | vacuum  | dP_gas_2      | | dP_gas_1
run without later accelerations  | vacuum      | P_run         | G * phi | 0
run as copies of section 2       | vacuum      | P_run         | | P_1 - (L_run / L - 1) * dP_2
bend of 40 diameters             | vacuum      | L_eq          | | 40 * D
lift at the velocity before the bend | vacuum  | V_foot        | V_foot | V_run
lift at the air's velocity       | vacuum      | dP_lift       | phi * |
                                 | scale-up    | lambda_lift_rig | phi * |
greatest length without the 2    | vacuum      | L_max         | 2 * |
molar mass at 20 degC            | vacuum      | M_used        | * T | * 293.15
K without the air's friction     | vacuum      | K_first       | - gas_total |
solids enter from rest           | air-lift    | dP_accel      | - Vp_in |
air enters from rest             | air-lift    | dP_accel      | - V_foot |
stay from the top velocity       | air-lift    | dP_weight     | stay | H / Vp_top
power from the published pressure | air-lift   | ratio         | P_in | P_published
isothermal compression           | air-lift    | W             | | P_out / rho_out * w_g * log(ratio)
                                 | scale-up    | E             | | P_0 / (rho_0 * mu_plant) * log(ratio)
power as drop times flow         | air-lift    | W             | | (P_in - P_out) * w_g / rho_out
energy for air and ash together  | air-lift    | e             | w_s | (w_s + w_g)
arithmetic mean density          | scale-up    | rho_m_rig     | | rho_0 * (1 + dP_rig / (2 * P_0))
inlet density for the mean       | scale-up    | rho_m_rig rho_m_plant | sqrt |
acceleration at the mean state   | scale-up    | x_rig x_plant | | 1
rig's lift not taken out         | scale-up    | lambda_s_rig  | - lambda_lift_rig |
plant's lift not put in          | scale-up    | lambda_tot_plant | + lambda_lift_plant |
plant's bends not put in         | scale-up    | lambda_tot_plant | + lambda_bends_plant |
rig's air friction in the plant  | scale-up    | lambda_gas_plant | lambda_F_plant | lambda_F_rig
air's friction not over the loading | scale-up | lambda_gas_plant | / mu_plant |
energy from the first pass       | scale-up    | ratio         | settled | dP_plant
plug without the minus one       | dense-phase | dP_long dP_cut | - 1 |
only one short plug              | dense-phase | dP_cut        | N * scale | scale
bulk density on Geldart's chart  | dense-phase | difference    | rho_powder | rho_b
densities averaged by mass       | dense-phase | rho_m         | | C_w * rho_p + (1 - C_w) * rho_l
flow of the water alone          | dense-phase | flow          | | w_s * (1 - C_w) / (C_w * rho_l)
apparent viscosity for plastic   | dense-phase | eta_B         | | tau_2 / gamma_2
first stress for the yield stress | dense-phase | tau_y        | | tau_1
water's density in the lift      | dense-phase | lift          | rho_m | rho_l
slurry's density in Wilson's fit | dense-phase | s             | rho_l | rho_m
drag ratio without the crowding  | capstone    | friction_ratio | | ((1 - phi_new) / (1 - phi_old))**2
share of the whole drop          | capstone    | share         | (balance - segments) | balance
K without the loading            | capstone    | K_implied     | mu * |
sensitivity over the new drop    | capstone    | S_D           | dP_wider / segments - 1 | 1 - segments / dP_wider
sensitivity from logarithms      | capstone    | S_D           | | log(dP_wider / segments) / log(1.05)
blower's rise for the line's drop | capstone   | dP_swapped    | handout) | handout) + dP_intake
shortfall as one less the ratio  | capstone    | shortfall     | | 1 - worst_ratio
allowance on the intake too      | capstone    | dP_order      | + dP_intake | + (1 + allowance) * dP_intake
order from the mean drop | capstone | dP_order | max(segments, balance, zenz) | (segments + balance + zenz) / 3
"""


class Error(NamedTuple):
    name: str
    problem: str
    formulas: dict  # the spoilt steps


def _read(table):
    name = None
    for label, problem, steps, old, new in rows(table):
        name = label or name
        right = {step.name: step.formula for step in STEPS[problem]}
        edited = {step: right[step].replace(old, new).strip() if old else new for step in steps.split()}
        yield Error(name, problem, edited)


ERRORS = list(_read(_TABLE))
