"""Every limit that a user can meet. `make docs` turns the comments into docs/reference/limits.md."""

from exactpc.errors import LimitError

# --- The limits that you may meet ---
MAX_SIZE = 5_000  # Alternatives in a matrix
AUTO_EXACT_SIZE = 200  # Alternatives that get exact arithmetic by default, and for an exact promotion within a scale
MAX_EXACT_SIZE = 1_000  # Alternatives in exact arithmetic on request, and in a list with under half of the pairs
MAX_SYMBOLIC_SIZE = 30  # Alternatives in a matrix with symbols
MAX_SPECTRUM_DEGREE = 40  # Degree of an exact eigenvalue: n, times the degree of any radicals in the triads' products
MAX_PROOF_SIZE = 20  # n for `prove` at one size
MAX_FEWEST_SIZE = 100  # n for a promotion by the fewest judgments
MAX_REPAIR_SIZE = 30  # n for the fewest judgments under a limit on CR, as in `repair`
# Judgments in a decision for a full search of the fewest; beyond it the count has bounds
MAX_SEARCHED_JUDGMENTS = 5_000
MAX_FILE_BYTES = 512 * 2**20  # Size of a file

# --- Numbers ---
MAX_DIGITS = 4_000  # Digits of a numerator or denominator, counting any exponent
MAX_COMMON_DENOMINATOR_DIGITS = 50_000  # Digits of the common denominator of an additive matrix
MAX_POWER_DIGITS = 50_000  # Digits, roughly, that a power such as `2^x` or `exp(x)` stands for
MAX_CELL_LENGTH = 100_000  # Characters in a cell
MAX_NESTING = 20  # Depth of brackets in a cell, and levels in a YAML or pyAHP model
MAX_FLOAT = 1e150  # Size of a float entry, so that squares stay finite; the largest is at least its reciprocal
# Significant digits of a float that counts as an exact decimal. A random float is unlikely to look this simple
SHORT_DECIMAL_DIGITS = 12
SIMPLE_DENOMINATOR = 10_000  # Denominator of a float that counts as an exact fraction
MAX_TIE_TERMS = 300_000  # Products of terms in the proof that two exact values tie
MAX_TIE_DIGITS = 10_000  # Digits that are then tried to tell the two apart

# --- Measures ---
MAX_EXACT_MEASURE_SIZE = 60  # n for exact values of `indices` and `weightings`; beyond it they are floats
MAX_COFACTOR_SIZE = 6  # n for weighted least squares as a formula
MAX_COFACTOR_CLAIM_SIZE = 5  # n for weighted least squares in a statement
MAX_AXIOM_SIZE = 6  # n up to which `axioms` goes size by size, if it has no proof for every n
MAX_EFFICIENCY_SIZE = 1_000  # n for the efficiency of weights
MAX_PRECISION = 100_000  # Digits of CI or the eigenvector
MAX_RESIDUAL = 10_000  # An additive residual, for the eigenvalue
EIGENVECTOR_TIE_DIGITS = 40  # Digits to which the eigenvector's entries are compared; an unproved tie is marked
# Degree of an exact eigenvalue times the digits of the largest ratio's numerator, over the common denominator
MAX_SPECTRUM_DIGITS = 4_000
# Products of terms in a characteristic polynomial whose coefficients are not rational, with its eigenvector
MAX_POLYNOMIAL_PRODUCTS = 60_000
MAX_RADICAL_CHARACTERS = 100  # Characters of an exact eigenvalue in radicals; beyond it, it is a `CRootOf`
MAX_CANCELLED_BITS = 250  # Bits that cancel in an entry of the exact eigenvector, since SymPy's `evalf` gives up

# --- Changing a matrix ---
MAX_BASIS_SIZE = 200  # n for a basis, and for `equate` by Gram-Schmidt
MAX_BOUNDED_SIZE = 1_000  # n within a scale, in floats
MAX_BOUNDED_INCOMPLETE_SIZE = 40  # n within a scale, in exact arithmetic with missing pairs
MAX_COUNTED_INCOMPLETE_SIZE = 200  # n for an audit's bounds on the fewest judgments, if pairs are missing
MAX_REPAIR_RATIO = 1_000_000  # The largest ratio, for the fewest judgments under a limit on CR
MAX_RATIO_LIMIT = 1_000  # A limit on CR
MAX_RANKING_DIGITS = 1_000  # Digits for ranking by eigenvector
AUDIT_REPAIR_CASES = 12_000  # Cases for the repair in an audit, so that it stops alike on every machine
AUDIT_REPAIR_SECONDS = 2.0  # Seconds for the repair in an audit
REFINING_SECONDS = 2.0  # Seconds for making the fewest changes small, in `promote`
AUDIT_REFINING_SECONDS = 0.5  # The same in an audit
MAX_NEWTON_STRIDES = 2_000  # Strides of Newton's method for the least eigenvalue; a few are usual

# --- Symbols ---
MAX_GENERIC_SIZE = 20  # n for `generic`
MAX_SYMBOLS = 200  # Symbols in a matrix
MAX_DEGREE = 100  # Degree of a formula, where a divisor counts as a factor does
MAX_FORMULA_TERMS = 1_000  # Terms of a formula when it is multiplied out
MAX_MATRIX_TERMS = 20_000  # Terms of all the formulas above the diagonal
MAX_FORMULA_PRODUCTS = 20 * MAX_FORMULA_TERMS  # Products of terms in one multiplication of formulas
MAX_CLEARING_PRODUCTS = 50 * MAX_FORMULA_TERMS  # Estimated products of terms that put a sum over one divisor
MAX_SIGN_DEGREE = 200  # Degree to which a comparison is multiplied out; beyond it, the sign counts as open
MAX_ISOLATING_WORK = 600_000  # Squared degree times bits of a polynomial whose roots are isolated; likewise
MAX_ANGLE = 10**6  # Size of an angle in a trigonometric function
MAX_CASES = 1_000  # Cases that `piecewise` and `where` explore, before equal values are merged
MAX_BOUNDARY_DEGREE = 60  # Degree of the end of an interval, for cases in one symbol

# --- Proofs ---
MAX_CLAIM_ARGUMENTS = 20  # Matrices and scalars of a claim
MAX_CLAIM_POWER = 12  # A whole power of anything but a ratio
MAX_CLAIM_TERMS = 2_000_000  # Products of terms in one multiplication within a claim
MAX_STATEMENT_POSITION = 40  # Positions that a statement names, counted from either end
MAX_TERM_POSITIONS = 6  # Positions on which one term of a statement depends
MAX_STATEMENT_TERMS = 50_000  # Terms in a statement
MAX_STATEMENT_DEPTH = 100  # Depth to which they nest
MAX_TRACED_STEPS = 40_000  # Operations that are traced to get a statement
MAX_TRACED_RUNS = 300  # Paths through one traced function
MAX_BRANCH_DEPTH = 200  # Comparisons on one of those paths
MAX_JOINED_POSITIONS = 5  # Positions in one sum that a proof for every n treats term by term
MAX_NORMAL_FORM_TERMS = 50_000  # Terms of one product in a proof for every n
MAX_SEARCHED_CELLS = 2_000_000  # n to the power of a term's positions, for the search in floats
MAX_COUNTED_MATRICES = 10_000_000_000  # Samples for `how_often`, or matrices of a family that it counts whole
MAX_MATRICES_ONE_BY_ONE = 2_000_000  # Matrices of a whole family, for a claim that `how_often` must run on each
MAX_COUNTED_CELLS = 100_000  # n to the power of a term's positions, for counting in floats and not one by one
MAX_CASE_COMPARISONS = 20_000  # Comparisons in one case of a claim
MAX_CASE_SPLITS = 300  # Forks in one case of a claim
MAX_CLAIM_DEGREE = 200  # Degree of a polynomial in the unknowns
MAX_COEFFICIENT_BITS = 200_000  # Bits of one of its coefficients
SOLVER_STEP_SECONDS = 8.0  # Seconds for one budgeted step of z3, which does not count all its work
MAX_COQ_STEPS = 2_000  # Steps of a proof that is exported to Coq, which checks that many in under 20 s
MAX_COQ_CHARACTERS = 1_000_000  # Characters of its file
MAX_COQ_EXPORT_SECONDS = 120  # Seconds for writing it

# --- Groups and hierarchies ---
MAX_MEMBERS = 100_000  # Members of a group
MAX_DEPTH = 50  # Levels of criteria in a hierarchy
MAX_NODES = 2_000  # Nodes of a hierarchy
MAX_DECISION_SIZE = 50_000_000  # Judgments times the rows of their matrices, for tipping points and the fewest
MAX_TIPPING_EQUATIONS = 50_000  # Pairs times the rivals who might lead through them, for tipping points
MAX_SEARCHED_SCALE = 50  # The additive scale and margin for the fewest judgments; more would overflow floats
MAX_COALITION_JUDGMENTS = 50_000  # Judgments in a group, for the fewest members or a change within a scale

# --- The study ---
MAX_STUDY_SIZE = 100  # n in a study
MAX_STUDY_VALUES = 1_000  # Values of alpha in a study
MAX_ALPHA = 100  # The largest alpha
MAX_JOBS = 256  # Local processes
MAX_STACK_ENTRIES = 200_000_000  # Entries in a stack of random matrices
MAX_SEED_BITS = 128  # Bits of the seed
CONNECT_SECONDS = 10  # Seconds to reach a Dask scheduler
WAIT_FOR_WORKER_SECONDS = 60  # Seconds to wait for a scheduler that has no workers

# --- Files ---
MAX_UNPACKED_BYTES = 64 * 2**20  # Size of a workbook when unpacked
MAX_ROWS = 1_000_000  # Rows in a file
MAX_CELLS = 30_000_000  # Cells in a file, and in all the matrices that are read from it at once
MAX_ROW_CELLS = 20_000  # Cells in one row, with room for labels, totals and further matrices
# Empty cells before the filled ones of an XLSX file, beyond one for each unpacked byte. Each costs memory
MAX_EMPTY_CELLS = 1_000_000
MAX_FORMULA_DEPTH = 100  # Length of a chain of spreadsheet formulas
MAX_FORMULA_LENGTH = 1_000  # Characters of a spreadsheet formula that is evaluated, and of its value
MAX_MODEL_ITEMS = 500_000  # Nodes and judgments in a YAML model
MAX_SAVED_TERMS = 50_000  # Terms in the cells of a shifted matrix in format 1; past this and the next, 102 is used
SHORT_SHIFT_TERMS = 24  # Terms in one shift of such a matrix

# --- Recognising a layout ---
MAX_LIST_COLUMNS = 24  # Columns of a list
MAX_TICK_COLUMNS = 60  # Columns of a questionnaire with ticks
LINES_BEFORE_TITLE = 8  # Lines above a matrix that are searched for its title
LINES_BEFORE_HEADER = 20  # Lines above a survey's headings
LINES_BEFORE_SCALE = 60  # Lines above a questionnaire's scale
MAX_QUESTION_LENGTH = 499  # Characters of a survey's question
MAX_SHARED_WORDS = 30  # Words that a survey's questions share at one end
MAX_COPIED_SIZE = 30  # Alternatives of a grid that is recognised as a working copy
MAX_COMPARED_LABELS = 60  # Labels of a list that are checked for misspellings of each other
LOWEST_SIGNED_ANSWER = -20  # The lowest signed answer; anything lower is a code such as -99
SAMPLED_LINES = 200  # Lines from which the separator is found

# --- What is shown ---
MAX_PRINTED_MATRIX_SIZE = 50  # n for which text output includes the matrix
MAX_REPR_SIZE = 12  # n for which `repr` gives the entries
MAX_WORKED_SIZE = 12  # n for a written derivation; beyond it, only the summary is written
MAX_PRINTED_BASIS_SIZE = 30  # n for `exactpc basis`, which prints about n^4 numbers; more is refused
MAX_AUDITED_POLYNOMIAL_SIZE = 6  # n for which the audit shows the characteristic polynomial
MAX_AUDIT_ROWS = 30  # Rows of the audit's table
MAX_RSI_TABLE_SIZE = 10  # n for which the audit shows every pair's RSI
MAX_AUDIT_CHARACTERS = 200_000_000  # n^3 times a weight's characters, for exact JSON of an audit with missing pairs
MAX_WRITTEN_DEGREE = 6  # Degree of an eigenvalue whose eigenvector is written exactly
MAX_WRITTEN_LEAVES = 1_000  # Numbers in a total or a tipping point that is written exactly
MAX_LISTED_POINTS = 10  # Tipping points in the report of a decision
MAX_SURVEY_POINTS = 100  # Tipping points of each kind in the JSON of a survey
MAX_LISTED_MEMBERS = 40  # Members in the report of a decision
MAX_LISTED_CHANGES = 60  # Changes in the report of a decision
MAX_WORKED_MEMBERS = 8  # Members whose matrices a worked example writes out
MAX_SHOWN_ITEMS = 200  # Matrices, inferences in one matrix, and other blocks of cells that `show` prints
MAX_LISTED_FAULTS = 50  # Faulty cells in one error
MAX_LISTED_NOTES = 20  # Matrices or notes in one message
MAX_RECORDED_IDENTITIES = 200  # Comparisons settled without the solver that an SMT-LIB script records


def require_size(n: int) -> None:
    if n > MAX_SIZE:
        raise LimitError(f"The matrix has {n:,} rows; the limit is {MAX_SIZE:,}. Compare fewer at once.")
