"""One file a job. Each defines `JOB`, and imports what it times inside its functions."""
