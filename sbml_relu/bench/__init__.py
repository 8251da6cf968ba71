"""A CRN at the bench: its tolerance to errors, and its DNA circuit."""
