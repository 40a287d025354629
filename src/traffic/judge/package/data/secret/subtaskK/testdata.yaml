on_reject: break
accept_score: @POINTS@
range: 0 @POINTS@
grader_flags: min
input_validator_flags: --subtask @SUBTASK@
