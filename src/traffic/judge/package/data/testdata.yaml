on_reject: continue
range: 0 @FULL_SCORE@
grader_flags: ignore_sample
