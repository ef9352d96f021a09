"""The version of the package, and those of what it saves. A reader refuses a format that it does not know."""

RELEASE = "0.2.0"

# Matrix files, and the JSON of the commands, from which matrices can be read back.
FORMAT_VERSION = 1
# The same with formulas, which a reader of format 1 could take for missing pairs.
SYMBOLIC_FORMAT_VERSION = 101
# The same with long factors written once, by name.
FACTORED_FORMAT_VERSION = 102
# A whole group or hierarchy.
DECISION_FORMAT_VERSION = 201
# The same with no alternatives, shared criteria or scores of 0.
WIDER_DECISION_FORMAT_VERSION = 211
MAP_FORMAT_VERSION = 1
STUDY_FOLDER_VERSION = 1
