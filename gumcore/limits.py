"""Bounds, far above real use, that keep a stranger's file from hanging the program.

docs/limits.md states each of them.
"""

FILE_BYTES = 1_000_000
LOGO_BYTES = 10_000_000
FILE_NESTING = 20
# These two hold with aliases expanded.
FILE_VALUES = 50_000
FILE_CHARACTERS = 300_000  # in all its values
LISTED_READINGS = 1000  # of one input, that JSON and reports show one by one

TABLE_BYTES = 20_000_000  # of text
DOCUMENT_BYTES = 100_000_000  # of a workbook, a Word file or a PDF
UNPACKED_BYTES = 100_000_000  # of the parts of a workbook or a Word file that are read
SKIPPED_BYTES = 2_000_000_000  # of an ODS file, whose sheets are all in one part
TABLE_CELLS = 2_000_000  # in the rectangle around what a sheet holds
# A larger sheet is read only if the workbook has no other.
SHEET_CELLS = 100_000  # that are filled
SHEET_BYTES = 30_000_000
PAGES = 2000
PAGE_CHARACTERS = 100_000
CELL_LENGTH = 500
MARKUP_LENGTH = 2000  # of a cell, before its markup is taken out
RESULTS = 500  # for one measurand
SUBSETS = 200  # that are reported

NAME_LENGTH = 100
QUANTITY_LENGTH = 200
FORMULA_LENGTH = 600  # of a quantity equation
EQUATION_LENGTH = 50_000
EQUATION_NESTING = 50
EXPONENT = 1000
OPERATIONS = 30_000
FRINGES = 10_000  # that the method of exact fractions tries
SECOND_ORDER_WORK = 10**8  # elements of all the matrices of second derivatives
SECOND_ORDER_SOURCES = 2000  # of one such matrix
SECOND_ORDER_WORK_OF_A_FIT = 10**7

UNKNOWNS = 500  # of one entry under "solve"
SOLVE_OPERATIONS = 300_000  # in all the equations under "solve"
SOLVE_DERIVATIVES = 5_000_000
SOLVE_STEP_OPERATIONS = 1_000_000  # in solving the linear equations of one step of a trial

BUDGET_FILES = 30  # that one budget draws on
SOURCES = 10_000
CORRELATED_SOURCES = 300
OUTPUTS = 200
# These two count over all outputs.
ROWS = 60_000
OUTPUT_OPERATIONS = 400_000

TRIALS = 10**9
ADAPTIVE_TRIALS = 10**8
ADAPTIVE_WORK = 5 * 10**10  # trials times the cost of one, in additions
ADAPTIVE_WORK_OF_A_FIT = 10**10  # the same, for a budget with "solve"
KEPT_VALUES = 250_000_000  # the tails that are sorted for coverage intervals
SHARED_VALUES = 40_000_000  # the same, of all the points of a sweep that run side by side
EXACT_TRIALS = 10**8  # beyond which they are thinned
THINNED_VALUES = 10_000_000
THREADS = 1024
REGION_TRIALS = 2**20
SWEEP_POINTS = 1000
SET_ROWS = 5000

LISTED_FILES = 1000  # by the workbench
LISTED_DEPTH = 3  # of folders below its own
# Of a table that it shows beside its reading.
SHOWN_ROWS = 200
SHOWN_CELLS = 3000
EDITED_CELLS = 10_000  # that it takes from a file into a comparison

INDICES_SIZE = 1_000_000  # operands of all the copies of a model that sensitivity indices need
INDICES_WORK = 10**10  # additions in their trials, roughly
