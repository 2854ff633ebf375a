"""Personal numbers that a test chooses, such as the ends of each list."""

from pneuteach.tutor.personal import Picker


def picking(choose):
    """A Picker that takes `choose(name, default, options)` for each given."""

    class Chosen(Picker):
        def __call__(self, name, default, options):
            return choose(name, default, options)

    return Chosen("any", "s1", "seed")
