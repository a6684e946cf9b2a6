"""A made-up program with a name that the start-up has taken."""

import app
