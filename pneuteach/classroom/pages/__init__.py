"""Pages for one student. Each is one file that needs no network.

sheets, key         the sheet to work on, and its worked solution
exam, guidance      an exam paper and its mark scheme; what a marker needs beside each answer
feedback            the marked work
formulas, symbols   what a sheet lists
data, factors, runs what any page needs to be finished alone
needs               which steps the blanks need, and which can be done on paper
"""

from pneuteach.classroom.pages.feedback import feedback_page as feedback_page
from pneuteach.classroom.pages.key import key_page as key_page
from pneuteach.classroom.pages.sheets import sheet as sheet
from pneuteach.classroom.pages.sheets import sheets_page as sheets_page
