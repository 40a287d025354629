name: Traffic Congestion
source: IOI 2010
uuid: c3a364bd-f9e7-46de-99c5-dc61955e470d
type: scoring
validation: custom
limits:
  memory: @MEMORY_LIMIT@
grading:
  show_test_data_groups: true
