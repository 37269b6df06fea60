# With these timers, no verdict on the vector "fails" depends on the machine's speed.
format: 1
base: reference
name: patient
checksum: plain
timers: {startup: 60, reaction: 60, hello: 90, update: 300, suspect: 200, end_node: 600}
known_failures: {fails: It is meant to}
skip: {judging: It is only to be read}
