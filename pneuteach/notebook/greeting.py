"""What a sheet says about its remembered answers when it is opened."""

from pneuteach.notebook.answers import Answers
from pneuteach.tutor.records import answered

_LOST = (
    "This notebook's file cannot be found from here. If answers that you saved in it are missing, do not save yet. "
    "Run `sheet.take_over(...)` with the path of the notebook, or of its hand-in file, in quotes between the brackets."
)


def welcome_lines(answers: Answers) -> list[str]:
    """How many answers were remembered and whether to save, then any warning that the notebook cannot be found."""
    store, texts = answers.store, answers.texts
    lines = [_LOST] if store.is_lost else []
    if not texts:
        return lines
    saved = answered(store.saved.get(answers.owner, {}).values())
    unsaved = sum(saved.get(name) != text for name, text in texts.items())
    words = f"Welcome back. Answers remembered from before: {len(texts)}."
    if store.came_from and saved:
        words += f" They came along from {store.came_from}, and now belong to this notebook. Run all its cells."
    if unsaved and store.notebook:
        words += f" The saved notebook lacks {unsaved} of them, so save it."
    return [words, *lines]
