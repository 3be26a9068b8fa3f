"""Run with `panel serve dashboard/app.py --args [PATH...] [--workspace DIR]`."""

import sys

from closepass_dashboard.shell.page import TITLE, page_for_arguments

page_for_arguments(sys.argv[1:]).servable(title=TITLE)
