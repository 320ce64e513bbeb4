"""The job ``mark``, which runs no code of a student's. It has two steps.

1. **Taking in.** `arrivals` finds the files in folders and zip archives, `owners` works out whose
   each is, and `trays` copies it into that student's *tray*: their folder for that week.
2. **Marking.** `returned` reads each notebook in a tray, and `verdict` holds it against the key.
   Then `gradebook` writes the table of marks, and `pages` the HTML.

Only the trays pass from the first step to the second. So a teacher settles a doubtful case by moving
or deleting a file, and marks again.
"""
