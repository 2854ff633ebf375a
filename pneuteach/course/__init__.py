"""The book's content, one folder to a lesson. The library finds it through `problems.registry`, and never imports it.

A lesson's folder has the name of its problem, with _ for -. In it, `problem.py` has `build(pick)`, which gives the
Problem. `pictures.py` has FIGURES and EXPLORERS, which map a name to a function that takes the Problem. The first
figure goes on printed sheets, so it shows no answer.

An exercise may set any given. So `build` is decorated with `set_givens.follows_givens`, and uses a LessonCalculation.
"""

# Each problem's name and its notebook, in the order of the lessons.
LESSONS = {
    "start": "00_start_here.ipynb",
    "particle": "01_particle_in_a_gas.ipynb",
    "saltation": "02_saltation.ipynb",
    "choking": "03_choking.ipynb",
    "momentum": "04_momentum_balance.ipynb",
    "friction": "05_wall_friction.ipynb",
    "sizing": "06_sizing_a_line.ipynb",
    "hdpe": "07_hdpe_design_example.ipynb",
    "vacuum": "08_vacuum_line.ipynb",
    "air-lift": "09_air_lift.ipynb",
    "scale-up": "10_scale_up.ipynb",
    "dense-phase": "11_dense_phase_and_slurries.ipynb",
    "capstone": "12_which_method.ipynb",
}
