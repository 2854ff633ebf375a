"""A synthetic student who works every problem on paper, to test the marker.

It is model-written, from the solved lessons alone, and shares no arithmetic with the library.

units      the student's own table of factors
fits       the correlations that several lessons use
printouts  the long sums that the lessons leave to the computer
steps      each problem's working, one line to each value that is written down
habits     honest ways to round and to type
errors     wrong methods, as edits to the steps
student    works a problem, and chooses which blanks to check
rates      the script that measures how the marker treats all this
"""
