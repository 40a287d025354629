on_reject: continue
range: 0 @FULL_SCORE@
grader_flags: first_error accept_if_any_accepted
